import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { isModelFile, load } from '../../src/formats/model.js';
import { modelInfo, train } from '../../src/index.js';
import { load as loadInBrowser } from '../../src/loading/load.js';
import { encodeModel, MODEL_KINDS } from '../../src/model/model-file.js';
import { kireme, ROOT, scratchFolder } from '../support/command.js';
import { sampleLines } from '../support/samples.js';

const { write } = scratchFolder();
const KEPT = join(ROOT, 'test/models/version-1');
const path = join(KEPT, 'mdl.kireme');
const bytes = readFileSync(path);

describe.each([1, 2, 3])('models in format %i', (version) => {
  const folder = join(ROOT, `test/models/version-${version}`);
  const names = readdirSync(folder).filter((name) => name.endsWith('.kireme'));
  const outputs = readdirSync(folder).filter((name) => /\.(pipe|mecab)$/.test(name));

  test.each(outputs)('give %s as they always have', (output) => {
    const [name, format] = output.split('.');
    const model = join(folder, `${name}.kireme`);
    const { stdout, stderr } = kireme([
      'segment',
      join(version === 3 ? join(folder, '../version-2') : folder, 'input.txt'),
      '-m',
      model,
      '--to',
      format,
    ]);
    expect(stdout, stderr).toBe(readFileSync(join(folder, output), 'utf8'));
  });

  test('are kept of every kind', async () => {
    const models = await Promise.all(names.map((name) => load(join(folder, name))));
    // Format 3 changed only the CRF.
    expect(new Set(models.map(({ file }) => file.kind))).toEqual(new Set(version === 3 ? ['crf'] : MODEL_KINDS));
    expect(new Set(models.map(({ file }) => file.version))).toEqual(new Set([version]));
  });

  test('can be continued', async () => {
    const from = await load(join(folder, 'crf.kireme'));
    const model = await train(Array(5).fill('今日 は 良 い天気 です 。'), {
      from,
      raw: sampleLines('data/ja-raw.txt'),
    });
    expect(from.split('今日は良い天気です。')).not.toContain('い天気');
    expect(model.split('今日は良い天気です。')).toContain('い天気');
  });
});

test('the overlays of a model in format 3 go on from what they stored', async () => {
  const from = await load(join(ROOT, 'test/models/version-3/overlays.kireme'));
  const raw = sampleLines('data/game/raw.txt').slice(100, 300);
  const { overlays } = modelInfo(await train([], { from, raw, dictionary: ['自動車保険'] }));
  expect(overlays).toMatchObject([{ kind: 'domain', lines: 300 }, { kind: 'characters' }, { words: 23 }]);
});

const changed = (at: number, value: number) => Buffer.from(bytes).fill(value, at, at + 1);
test.each([
  ['empty', Buffer.alloc(0), 'it is empty'],
  ['truncated', bytes.subarray(0, -1), 'truncated'],
  ['altered', changed(100, bytes[100] ^ 1), 'altered or damaged'],
  ['newer', changed(8, 4), 'newer than this release'],
  ['foreign', Buffer.from('今日 は 晴れ\n'), 'not a Kireme model'],
])('a file that is %s gets its own message', async (name, contents, message) => {
  const file = write(name, contents);
  await expect(load(file)).rejects.toMatchObject({ source: file, message: expect.stringContaining(message) });
  await expect(loadInBrowser(contents)).rejects.toThrow(message);
});

test("a fault in a model's contents names its file too", async () => {
  const file = write('hollow', await encodeModel({ kind: 'mdl', settings: {}, sections: new Map() }));
  await expect(load(file)).rejects.toMatchObject({ name: 'KiremeError', source: file });
  expect([await isModelFile(file), await isModelFile(join(KEPT, 'input.txt'))]).toEqual([true, false]);
});

test('a piped model is read, and refused as soon as it shows to be none or passes the limit', async () => {
  const piped = (pieces: Iterable<Uint8Array>) => {
    vi.spyOn(process, 'stdin', 'get').mockReturnValueOnce(Readable.from(pieces) as never);
    return load('-');
  };
  const zeros = Buffer.alloc(2 ** 24);
  function* endless(start: Uint8Array) {
    for (yield start; ;) yield zeros;
  }
  expect((await piped([bytes.subarray(0, 3), bytes.subarray(3)])).file.kind).toBe('mdl');
  await expect(piped(endless(zeros))).rejects.toThrow('not a Kireme model');
  await expect(piped(endless(bytes))).rejects.toThrow('over the limit of 1073741824 bytes');
});

describe('by address', () => {
  const server = createServer(({ url }, response) => {
    response.statusCode = url === '/missing' ? 404 : 200;
    response.end(url === '/model' ? bytes : '<!doctype html><title>Welcome</title>');
  });
  const address = (name: string) => `http://127.0.0.1:${(server.address() as AddressInfo).port}/${name}`;
  beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
  afterAll(() => void server.close());

  test('every kind of source gives the same model', async () => {
    const sources = [
      address('model'),
      new URL(address('model')),
      pathToFileURL(path),
      bytes,
      Uint8Array.from(bytes).buffer,
    ];
    const { file } = await load(path);
    for (const source of sources) expect((await load(source)).file.settings).toEqual(file.settings);
    expect((await loadInBrowser(address('model'))).file.settings).toEqual(file.settings);
  });

  test.each([load, loadInBrowser])('a page in its place is named, without the query', async (open) => {
    await expect(open(address('page?key=1'))).rejects.toThrow(`${address('page?…')}: not a Kireme model but an HTML`);
    await expect(open(address('missing'))).rejects.toThrow(`${address('missing')}: the server answered 404`);
    await expect(open(address('model'), { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('a browser says how to load a ready model', async () => {
    await expect(loadInBrowser('ja')).rejects.toThrow(/from 'kireme\/ja'.*kireme\/models\/ja.kireme/);
  });
});
