import { build, type BuildOptions } from 'esbuild';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import * as vite from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { useChromium } from '../browser/chromium.js';
import { scratchFolder } from '../support/command.js';
import { EXPECTED, PROJECT, run, TOOLS, write } from './project.js';

/** No node_modules lies in it or above it. */
const elsewhere = scratchFolder();

async function esbuild(contents: string, options: BuildOptions) {
  const result = await build({ stdin: { contents, resolveDir: PROJECT }, bundle: true, ...options, write: false });
  expect(result.warnings).toEqual([]);
  return result.outputFiles[0].text;
}

async function webpack(entry: string, target: string, path: string, mode = 'production') {
  const compile = promisify(createRequire(join(TOOLS, 'package.json'))('webpack'));
  const stats = await compile({ context: PROJECT, entry, target, mode, output: { path }, performance: false });
  expect(stats.toString('errors-warnings')).toContain('compiled successfully');
}

describe('a bundled server, run from an empty folder', () => {
  const SERVER = `
    import { load, train } from 'kireme';
    import { words } from './ready.js';
    (async () => {
      const mine = await train(['猫 が 寝る', '犬 が 走る', '猫 が 走る', '犬 が 寝る']);
      const refusal = await load('ja').then(() => 'loaded', (error) => error.message);
      console.log(JSON.stringify({ words, trained: (await load(await mine.toBytes())).split('猫が寝る'), refusal }));
    })();`;
  const expectItWorks = (file: string, refusal = "import { ja } from 'kireme/ja'") =>
    expect(JSON.parse(run([process.execPath, file], { cwd: elsewhere.folder }))).toEqual({
      words: JSON.parse(EXPECTED),
      trained: ['猫', 'が', '寝る'],
      refusal: expect.stringContaining(refusal),
    });

  test.each([
    ['esm', 'server.mjs'],
    ['cjs', 'server.cjs'],
  ] as const)('works from esbuild as %s', async (format, name) => {
    expectItWorks(elsewhere.write(name, await esbuild(SERVER, { platform: 'node', format })));
  });

  test('works from webpack', async () => {
    await webpack(write('server.js', SERVER), 'node', elsewhere.path('webpack'), 'none');
    // webpack writes the package's path into the bundle, so on the machine that built it the files are found.
    expectItWorks(elsewhere.path('webpack/main.js'), 'loaded');
  });
});

describe('a page in Chromium', () => {
  const visit = useChromium();
  const SHOW =
    "document.body.append(Object.assign(document.createElement('p'), { title: kernel, textContent: JSON.stringify(words) }));";
  const pageWith = (script: string) => `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">${script}`;
  const entry = write('page.js', `import { kernel, words } from './ready.js'; ${SHOW}`);
  write('index.html', pageWith('<script type="module" src="/page.js"></script>'));

  async function serve(folder: string, headers: Record<string, string> = {}) {
    const server = createServer(({ url = '' }, response) => {
      const path = join(folder, url === '/' ? 'index.html' : url);
      const type = path.endsWith('.js') ? 'text/javascript' : 'text/html';
      response.writeHead(existsSync(path) ? 200 : 404, { 'content-type': type, ...headers });
      response.end(existsSync(path) ? readFileSync(path) : '');
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  }

  async function expectWordsAt(address: string, kernel = 'webassembly') {
    const { page, errors } = await visit(address);
    expect(errors).toEqual([]);
    expect(await page.textContent('p')).toBe(EXPECTED);
    expect(await page.getAttribute('p', 'title')).toBe(kernel);
  }

  const VITE = { root: PROJECT, configFile: false, logLevel: 'error' } as const;

  test('works from Vite, also under a policy that forbids WebAssembly', async () => {
    await vite.build(VITE);
    await expectWordsAt(await serve(join(PROJECT, 'dist')));
    await expectWordsAt(
      await serve(join(PROJECT, 'dist'), { 'content-security-policy': "script-src 'self'" }),
      'javascript',
    );
  });

  test("works from Vite's development server", async () => {
    const server = await (await vite.createServer({ ...VITE, server: { host: '127.0.0.1', port: 0 } })).listen();
    onTestFinished(() => server.close());
    await expectWordsAt(server.resolvedUrls!.local[0]);
  });

  test('works from webpack', async () => {
    await webpack(entry, 'web', join(PROJECT, 'webpack'));
    write('webpack/index.html', pageWith('<script defer src="main.js"></script>'));
    await expectWordsAt(await serve(join(PROJECT, 'webpack')));
  });

  test('works with no bundler', async () => {
    const ready = readFileSync(join(PROJECT, 'ready.js'), 'utf8');
    const script = ready.replace(/'kireme\/(.*)'/g, "'/node_modules/kireme/dist/browser/$1.js'") + SHOW;
    write('plain.html', pageWith(`<script type="module">${script}</script>`));
    await expectWordsAt(`${await serve(PROJECT)}plain.html`);
  });
});

describe('a Cloudflare Worker', () => {
  // As wrangler bundles it.
  const WORKER = { format: 'esm', conditions: ['workerd', 'worker', 'browser'] } satisfies BuildOptions;

  test.each([[[]], [['nodejs_compat']]])(
    'cuts at its top level, and loads bytes in a request, with flags %j',
    async (flags) => {
      const program = `
      import { load } from 'kireme';
      import { ja } from 'kireme/ja';
      import { words } from './ready.js';
      export default {
        async test() {
          const loaded = await load(await ja.toBytes());
          const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);
          if (ja.kernel !== 'javascript') throw new Error(ja.kernel);
          if (!same(words, ${EXPECTED}) || !same(loaded.split('今日は晴れです。'), words[0][0])) throw new Error(words);
        },
      };`;
      write('worker/worker.js', await esbuild(program, WORKER));
      const config = `
      using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [(name = "main", worker = (
        modules = [(name = "worker.js", esModule = embed "worker.js")],
        compatibilityDate = "2025-01-01",
        compatibilityFlags = ${JSON.stringify(flags)},
      ))]);`;
      run([join(TOOLS, 'node_modules/.bin/workerd'), 'test', write('worker/config.capnp', config)]);
    },
  );

  test('with kireme/ja is under 3 MB compressed, and its code under 60 kB', async () => {
    const bundle = await esbuild("export { ja } from 'kireme/ja';", WORKER);
    const model = readFileSync(join(PROJECT, 'node_modules/kireme/models/ja.kireme'), 'base64');
    expect(gzipSync(bundle).length).toBeLessThan(3e6);
    expect(gzipSync(bundle.replace(model, '')).length).toBeLessThan(60_000);
  });
});
