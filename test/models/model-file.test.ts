import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import zlib from 'node:zlib';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { ByteWriter } from '../../src/model/bytes.js';
import { decodeModel, encodeModel, sectionOf, type Section } from '../../src/model/model-file.js';
import { ROOT } from '../support/command.js';

const modelWith = (sections: Record<string, Section>) =>
  encodeModel({ kind: 'mdl', settings: { seed: 1 }, sections: new Map(Object.entries(sections)) });
const thousand = zlib.deflateSync(new Uint8Array(1000));

/** The same file with another total length in its header, and a checksum that fits. */
function claiming(length: number, bytes: Uint8Array) {
  const file = Buffer.from(bytes);
  file.writeUInt32LE(length, 20);
  file.writeUInt32LE(zlib.crc32(file.subarray(16)), 12);
  return file;
}

describe.each(['native zlib', 'JavaScript'])('with %s', (inflater) => {
  beforeEach(() => {
    if (inflater === 'JavaScript') vi.spyOn(process, 'getBuiltinModule').mockReturnValue(undefined);
  });
  afterEach(() => void vi.restoreAllMocks());

  test('sections come back as they were, aligned, and also in another thread', async () => {
    const property = fc.asyncProperty(fc.dictionary(fc.string(), fc.uint8Array()), async (sections) => {
      const bytes = await modelWith(sections);
      const file = decodeModel(bytes);
      expect(await encodeModel(file)).toEqual(bytes);
      bytes.fill(0);
      expect(file).toMatchObject({ version: 3, kind: 'mdl', settings: { seed: 1 } });
      for (const [name, contents] of Object.entries(sections)) {
        expect(sectionOf(file, name).byteOffset % 8).toBe(0);
        expect(sectionOf(structuredClone(file), name)).toEqual(contents);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test('a model in format 1 stays in it', async () => {
    const file = decodeModel(readFileSync(join(ROOT, 'test/models/version-1/mdl.kireme')));
    expect(file.version).toBe(1);
    expect(decodeModel(await encodeModel(file))).toEqual(file);
  });

  test.each([
    ['is no zlib stream', { stored: new ByteWriter().json('text').finish(), length: 10 }],
    ['is cut short', { stored: thousand.subarray(0, 6), length: 1000 }],
    ['is longer than it claims', { stored: thousand, length: 999 }],
    ['is far longer than it claims', { stored: thousand, length: 0 }],
    ['is shorter than it claims', { stored: thousand, length: 1001 }],
    ['claims more than any stream gives', { stored: thousand, length: 2 ** 29 }],
  ])('a section that %s is malformed, once it is asked for', async (_, bad) => {
    const file = decodeModel(await modelWith({ bad, good: { stored: thousand, length: 1000 } }));
    expect(sectionOf(file, 'good')).toHaveLength(1000);
    expect(() => sectionOf(file, 'bad')).toThrow('malformed');
  });

  test('damage anywhere, and sizes past the limit, show on opening', async () => {
    const bytes = await modelWith({ unread: new Uint8Array(1000) });
    expect(() => decodeModel(claiming(2 ** 30 + 1, bytes))).toThrow('over the limit');
    expect(() => decodeModel(claiming(500, bytes))).toThrow('malformed');
    bytes[bytes.length - 1] ^= 1;
    expect(() => decodeModel(bytes)).toThrow('altered or damaged');
  });
});

test('a lack of memory is not blamed on the model', async () => {
  const bytes = await modelWith({});
  vi.spyOn(zlib, 'inflateSync').mockImplementationOnce(() => {
    throw new RangeError('Array buffer allocation failed');
  });
  expect(() => decodeModel(bytes)).toThrow('not enough memory');
});
