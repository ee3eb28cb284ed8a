import { expect, test } from 'vitest';
import * as kireme from '../../src/index.js';
import { withFlags } from '../../src/support/options.js';

const ja = await kireme.load(new URL('../../models/ja.kireme', import.meta.url));
const stray = { rwa: 1 } as never;

test.each(
  Object.entries({
    annotate: () => kireme.annotate([], stray),
    compare: () => kireme.compare([], stray),
    compareModels: () => kireme.compareModels(ja, ja, stray),
    createAnalyzer: () => kireme.createAnalyzer(stray),
    createLatticeBuilder: () => kireme.createLatticeBuilder(stray),
    evaluate: () => kireme.evaluate([], ja, stray),
    findNewWords: () => kireme.findNewWords('', ja, stray),
    induce: () => kireme.induce('', stray),
    labelFiles: () => kireme.labelFiles(ja, [], 'out', stray),
    listAttributes: () => kireme.listAttributes([], stray),
    load: () => kireme.load('ja', stray),
    readLabelled: () => kireme.readLabelled('a.txt', stray),
    runWorker: () => kireme.runWorker('', stray),
    segmentFiles: () => kireme.segmentFiles(ja, [], stray),
    segmentStream: () => kireme.segmentStream(ja, '', stray),
    suggest: () => kireme.suggest('', ja, stray),
    tokens: () => ja.tokens('', stray),
    trainTagger: () => kireme.trainTagger([], stray),
    with: () => ja.with(stray),
  }),
)('%s refuses an option that it would ignore', async (name, call) => {
  const message = expect.stringContaining(`${name}() has no option "rwa"`);
  await expect((async () => call())()).rejects.toMatchObject({ name: 'UsageError', message });
});

test.each([
  ['rwa', 'raw'],
  ['dict', 'dictionary'],
  ['maxSize', 'maxBytes'],
  ['onprogress', 'onProgress'],
])('%s suggests %s', async (typed, meant) => {
  await expect(kireme.train([], { [typed]: 1 })).rejects.toThrow(`did you mean ${meant}?`);
});

test('the library names options, and the command names flags', () => {
  const message = "`morphSeparator` needs `to: 'spaced'`";
  expect(withFlags(message)).toBe('--morph-separator needs --to spaced');
  expect(withFlags('"a `b`" lacks `dictionary` or `keepText: false`')).toBe('"a `b`" lacks --dict or --no-text');
});

test('a reader refuses what is no path', async () => {
  await expect(kireme.readLabelled(Buffer.from('雨 が'))).rejects.toThrow('an input is a path');
});

test('a misspelt option inside another is an error too', async () => {
  const { evaluate, readRaw } = await import('../../src/index.js');
  await expect(readRaw({ path: 'a.txt', fromat: 'raw' } as never)).rejects.toThrow('did you mean format?');
  const morphemes = { labels: new Map(), alignon: [] };
  expect(() => evaluate(['a b'], ['a b'], { morphemes })).toThrow('did you mean alignOn?');
});
