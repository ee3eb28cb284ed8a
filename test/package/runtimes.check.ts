import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support/command.js';
import { BY_NAME, EXPECTED, PROJECT, run, TOOLS, write } from './project.js';

const NODE = process.execPath;
const COMMAND = join(PROJECT, 'node_modules/kireme/dist/cli/main.js');
const tool = (name: string) => join(TOOLS, 'node_modules/.bin', name);
const byImport = write(
  'by-import.js',
  "import { kernel, words } from './ready.js'; console.log(kernel, JSON.stringify(words));",
);
const byName = write('by-name.js', BY_NAME);
const text = readFileSync(join(ROOT, 'data/ja-raw.txt'), 'utf8');
const segment = (runtime: string[]) => run([...runtime, COMMAND, 'segment', '-m', 'ja'], { input: text });
const segmented = segment([NODE]);
const SMALL_ADDRESS_SPACE = ['bash', '-c', 'ulimit -v 4000000 && exec "$@"', 'bash', NODE];

test('the samples are cut into words', () => {
  expect(JSON.parse(EXPECTED)[0][0]).toEqual(['今日', 'は', '晴れ', 'です', '。']);
});

const RUNTIMES: [name: string, command: string[], isHere: boolean, kernel?: string][] = [
  ['this Node', [NODE], true],
  ['a current Node', [process.env.CURRENT_NODE ?? 'CURRENT_NODE-is-not-set'], 'CURRENT_NODE' in process.env],
  ['Node without WebAssembly', [NODE, '--no-expose-wasm'], true, 'javascript'],
  ['Node without SIMD', [NODE, '--no-enable-sse4-1'], process.arch === 'x64', 'javascript'],
  ['Node in a small address space', SMALL_ADDRESS_SPACE, process.platform === 'linux', 'javascript'],
  ['Bun', [tool('bun'), '--no-install'], true],
  ['Deno', [tool('deno'), 'run', '--cached-only', '--allow-read', '--allow-env', '--allow-sys'], true],
];

for (const [name, runtime, isHere, kernel = 'webassembly'] of RUNTIMES) {
  describe.runIf(isHere)(name, () => {
    test('imports the ready models', () => expect(run([...runtime, byImport])).toBe(`${kernel} ${EXPECTED}`));
    test('loads them by name', () => expect(run([...runtime, byName])).toBe(EXPECTED));
    test('runs the command', () => expect(segment(runtime)).toBe(segmented));
  });
}

test('Deno needs no permission for a ready model', () => {
  expect(run([tool('deno'), 'run', '--cached-only', '--no-prompt', byImport])).toContain(EXPECTED);
});

test('CommonJS requires a ready model', () => {
  expect(run([NODE, '--print', "JSON.stringify(require('./ready.js').words)"])).toBe(EXPECTED);
});

test.runIf(process.platform === 'linux')('eight threads label in a small address space', () => {
  const copies = Math.ceil(3e6 / Buffer.byteLength(text));
  const label = ['label', write('long.txt', text.repeat(copies)), '-m', 'ja', '-o', 'labelled', '--threads', '8'];
  run([...SMALL_ADDRESS_SPACE, COMMAND, ...label]);
  expect(readFileSync(join(PROJECT, 'labelled/long.txt'), 'utf8') === `${segmented}\n`.repeat(copies)).toBe(true);
});

test.runIf(process.env.CURRENT_NODE)('a current Node trains in threads', () => {
  const data = (name: string) => join(ROOT, 'data', `ja-${name}.txt`);
  const flags = ['--raw', data('raw'), '--test', data('dev'), '--fractions', '1', '--trials', '1', '--threads', '2'];
  const { runs } = JSON.parse(run([process.env.CURRENT_NODE!, COMMAND, 'compare', data('train'), ...flags, '--json']));
  expect(runs[0].semiSupervised.token.f).toBeGreaterThan(0.7);
});

test('a ready model is one of the library, whose trainer loads only when it is called', () => {
  write(
    'trace.js',
    `import { readFileSync, writeSync } from 'node:fs';
    export function load(url, context, next) {
      if (url.startsWith('file:') && /^\\/\\/ dist\\/(crf\\/train|training\\/train)/m.test(readFileSync(new URL(url), 'utf8'))) writeSync(1, 'trainer\\n');
      return next(url, context);
    }`,
  );
  const program = `
    import { writeSync } from 'node:fs';
    (await import('node:module')).register('./trace.js', import.meta.url);
    const { evaluate, KiremeError, train } = await import('kireme');
    const { ja } = await import('kireme/ja');
    try { ja.with({ protect: ['nothing'] }); } catch (error) { writeSync(1, (error instanceof KiremeError) + '\\n'); }
    await train(['猫 が 寝る'], { from: ja });`;
  expect(run([NODE, write('lazy.js', program)])).toMatch(/^true(\ntrainer)+$/);
});

test('the playground is served from the package', () => {
  const program = `
    const playground = await (await import('kireme')).servePlayground({ port: 0 });
    for (const file of ['', 'main.js', 'models/ja.kireme']) {
      const response = await fetch(playground.url + file);
      console.log(response.ok && (await response.arrayBuffer()).byteLength > 0);
    }
    await playground.close();`;
  expect(run([NODE, write('playground.js', program)])).toBe('true\ntrue\ntrue');
});

// scripts/check-package.js has compiled the same program under nodenext.
test('the types resolve under bundler', () => {
  const flags = '--noEmit --strict --target es2022 --module preserve --moduleResolution bundler';
  run([NODE, join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags.split(' '), 'consumer.ts']);
});
