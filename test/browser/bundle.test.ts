import { build } from 'esbuild';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../support/command.js';
import { lacksChromium, useChromium } from './chromium.js';

const FOLDER = join(ROOT, 'dist/browser');

/** A file of the build and those that it imports before it can run, without the models. */
function loadedWith(name: string): string[] {
  const imports = readFileSync(join(FOLDER, name), 'utf8').matchAll(/(?:from|import)"\.\/(.*?)"/g);
  return [name, ...[...imports].flatMap(([, other]) => loadedWith(other))];
}

const ready = readdirSync(join(ROOT, 'dist/models'));
test.each(['kireme.js', ...ready])('the code that a page loads with %s is as small as the manual says', (entry) => {
  const sizes = [...new Set(loadedWith(entry))].map((name) => gzipSync(readFileSync(join(FOLDER, name))).length);
  expect(sizes.length).toBeGreaterThan(1);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(entry === 'ja-tagged.js' ? 95_000 : 60_000);
});

test('it imports only its own files, and names nothing of Node', async () => {
  const entryPoints = [join(FOLDER, 'kireme.js')];
  const { metafile, outputFiles } = await build({ entryPoints, bundle: true, write: false, metafile: true });
  expect(Object.keys(metafile.inputs).filter((input) => !input.includes('dist/browser/'))).toEqual([]);
  expect(outputFiles[0].text).not.toMatch(/["']node:|\bprocess\.|\bBuffer\b|\brequire\(/);
});

describe.skipIf(lacksChromium)('through a bundler', { timeout: 60_000 }, () => {
  const visit = useChromium();

  test('a page segments, and fetches only the model that it uses', async () => {
    const contents = `
      import { load } from 'kireme';
      import address from 'kireme/models/ja.kireme';
      load(address).then((ja) => (document.body.innerHTML = '<p>' + ja.split('雨が降る').join(' ')));`;
    const { outputFiles, warnings } = await build({
      stdin: { contents, resolveDir: ROOT },
      bundle: true,
      loader: { '.kireme': 'file' },
      outfile: 'page.js',
      write: false,
    });
    expect(warnings).toEqual([]);
    const files = new Map<string, Uint8Array | string>(outputFiles.map((file) => [basename(file.path), file.contents]));
    files.set(
      '',
      '<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><script defer src="page.js"></script>',
    );
    const server = createServer((request, response) => response.end(files.get(request.url!.slice(1))));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());

    const { page, requests, errors } = await visit(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    expect(await page.textContent('p')).toBe('雨 が 降る');
    expect(requests.slice(1).map((url) => basename(url))).toEqual(['page.js', expect.stringMatching(/^ja-.*kireme$/)]);
    expect(errors).toEqual([]);
  });
});
