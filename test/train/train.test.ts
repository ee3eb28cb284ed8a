import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { toFeatureSet } from '../../src/features/named-sets.js';
import { parsePartial } from '../../src/formats/labelled/partial.js';
import { evaluate, explain, induce, listAttributes, load, modelInfo, train, type Segmenter } from '../../src/index.js';
import { findSpan } from '../../src/text/trie.js';
import { startCompiling } from '../../src/train/compile/compile.js';
import { patternsThatMatter } from '../../src/train/compile/pruning.js';
import { gapVector, StringPatterns } from '../../src/train/compile/string-patterns.js';
import { readSample, sampleLines } from '../support/samples.js';

const [labelled, dev, raw] = ['train', 'dev', 'raw'].map((name) => sampleLines(`data/ja-${name}.txt`));
const fOf = (model: Segmenter, gold = dev) => evaluate(gold, model).token.f!;
const quick = { search: false };

let supervised: Segmenter;
let semiSupervised: Segmenter;
beforeAll(async () => {
  supervised = await train(labelled, quick);
  semiSupervised = await train(labelled, { ...quick, raw });
});

test('raw text helps, and the model reads back as it was', async () => {
  expect(fOf(supervised)).toBeGreaterThan(0.9);
  expect(fOf(semiSupervised)).toBeGreaterThan(fOf(supervised));
  const again = await load(await semiSupervised.toBytes());
  expect(raw.map((line) => again.split(line))).toEqual(raw.map((line) => semiSupervised.split(line)));
});

test('the seed alone decides the bytes', async () => {
  const bytesOf = async (seed: number) => Buffer.from(await (await train(labelled, { raw, seed })).toBytes());
  const [one, same, other] = [await bytesOf(1), await bytesOf(1), await bytesOf(2)];
  expect([one.equals(same), one.equals(other)]).toEqual([true, false]);
});

test('a model from induce stands in for its text', async () => {
  const viaModel = await train(labelled, { ...quick, raw: await induce(raw) });
  expect(Buffer.from(await viaModel.toBytes()).equals(await semiSupervised.toBytes())).toBe(true);
});

test('a model of morphs stands in for its words', async () => {
  const stems = ['walk', 'jump', 'lock', 'talk', 'play'];
  const words = stems.flatMap((stem) => ['s', 'ed', 'ing'].map((ending) => `${stem} ${ending}`));
  const counts = new Map(words.map((word, index) => [word.replace(' ', ''), index + 1]));
  const bytesWith = async (raw: Segmenter | typeof counts) =>
    (await train(words, { ...quick, raw, features: 'morphs' })).toBytes();
  expect(await bytesWith(await induce(counts, { method: 'morphs' }))).toEqual(await bytesWith(counts));
  await expect(bytesWith(await induce(counts, { method: 'morphs', keepText: false }))).rejects.toThrow(
    '`keepText: false`',
  );
});

test.each(['zhikov', 'lattice'])('the set %s carries its sentence evidence in the file', async (features) => {
  const transducer = features === 'lattice' ? readSample('data/grammar/ja.att') : undefined;
  const model = await load(await (await train(labelled, { ...quick, raw, features, transducer })).toBytes());
  expect(fOf(model)).toBeGreaterThan(0.9);
  const sources = new Set(
    explain(model, '野菜を食べなかった').flatMap((gap) => gap.evidence.map(({ source }) => source)),
  );
  expect(sources).toContain(features === 'lattice' ? 'path' : 'unsupervised');
});

test('a dictionary of the whole language takes the place of self-training, and a term list does not', async () => {
  const words = [...new Set(labelled.flatMap((line) => line.split(' ')))];
  const selfTrains = async (dictionary: string[]) =>
    (await train(labelled, { ...quick, raw, dictionary })).file.settings.groups.includes('selfCuts');
  expect([await selfTrains(words), await selfTrains(words.slice(-20))]).toEqual([false, true]);
});

test('a dictionary teaches words that the labels lack', async () => {
  const dictionary = [...new Set([...labelled, ...dev].flatMap((line) => line.split(' ')))];
  const unknownRecall = (model: Segmenter) => evaluate(dev, model).unknown.recall!;
  expect(unknownRecall(await train(labelled, { ...quick, dictionary }))).toBeGreaterThan(
    unknownRecall(supervised) + 0.05,
  );
});

test('the search takes a clearly better candidate, on held-out data or on dev', async () => {
  const set = toFeatureSet('supervised');
  const features = {
    ...set,
    training: { ...set.training, dropout: 0.95, epochs: 1 },
    search: [{ dropout: 0.3, epochs: 15 }],
  };
  const chosen = async (options: object) =>
    modelInfo(await train(labelled, { features, ...options })).settings.training;
  expect(await chosen({})).toMatchObject({ dropout: 0.3 });
  expect(await chosen({ dev })).toMatchObject({ dropout: 0.3 });
  expect(await chosen(quick)).toMatchObject({ dropout: 0.95 });
});

test('a size budget is kept, or refused', async () => {
  const maxBytes = Math.floor((await semiSupervised.toBytes()).length / 3);
  const small = await train(labelled, { ...quick, raw, maxBytes });
  expect((await small.toBytes()).length).toBeLessThanOrEqual(maxBytes);
  expect(fOf(small)).toBeGreaterThan(0.9);
  await expect(train(labelled, { ...quick, maxBytes: 100 })).rejects.toThrow('with no patterns at all');
});

test('words that are property names are ordinary words', async () => {
  const model = await train(Array(20).fill('constructor の __proto__ と toString'), { dictionary: ['__proto__'] });
  expect(model.split('constructorの__proto__とtoString')).toEqual(['constructor', 'の', '__proto__', 'と', 'toString']);
});

test('scores do not overflow on a long line', () => {
  const words = semiSupervised.split('猫がmilkを飲む'.repeat(60_000));
  const period = words.indexOf('milk', words.indexOf('milk') + 1) - words.indexOf('milk');
  expect(words.slice(-3 * period, -period)).toEqual(words.slice(period, 3 * period));
});

describe('continuing', () => {
  test('learns partial labels and keeps the old domain', async () => {
    expect(semiSupervised.split('今日は雨だ')[0]).toBe('今日');
    const answers = ['今|日 の 朝', '今|日 も 雨', '私 は 今|日 行 く'].map((line) => parsePartial(line));
    const continued = await train(Array(4).fill(answers).flat(), { from: semiSupervised });
    expect(continued.split('今日は雨だ')[0]).toBe('今');
    expect(fOf(continued)).toBeGreaterThan(fOf(semiSupervised) - 0.03);
    expect(continued.decoder.quickEnds).toBeDefined();
  });

  test('learns from a dictionary or from raw text with no labels', async () => {
    const dictionary = [...new Set([...labelled, ...dev].flatMap((line) => line.split(' ')))];
    expect(fOf(await train([], { from: supervised, dictionary }))).toBeGreaterThan(fOf(supervised));
    const withRaw = await train([], { from: supervised, raw });
    expect(modelInfo(withRaw).patterns).toBeGreaterThan(modelInfo(supervised).patterns!);
    expect(fOf(withRaw)).toBeGreaterThan(fOf(supervised) - 0.02);
  });
});

test("a gap's evidence adds up to its log odds", () => {
  const text = '今日は雨が降っている';
  const cuts = semiSupervised.label(text).marks;
  for (const { offset, evidence, cut } of explain(semiSupervised, text)) {
    const onlyThisGap = { text, marks: cuts.map((mark, gap) => (gap === offset ? 0 : mark)) };
    const [best, other] = semiSupervised.alternatives(onlyThisGap, 2);
    const sum = evidence.reduce((total, { weight }) => total + weight, 0);
    expect(sum).toBeCloseTo((cut ? 1 : -1) * Math.log(best.probability / other.probability), 6);
  }
});

test('a sentence never sees its own words in the vocabulary, but new text does', async () => {
  const corpus = ['甲乙 丙', '丁 戊'];
  const vocabularyOf = async (apply?: string[]) =>
    [...(await listAttributes(corpus, { apply }))][0]
      .flatMap(({ attributes }) => attributes)
      .filter((name) => name.startsWith('vocabulary'));
  expect(await vocabularyOf()).toEqual([]);
  expect(await vocabularyOf(['甲乙 丙'])).toContain('vocabulary:any2=0@1');
});

test('each character is listed with its place in its word', async () => {
  const [sentence] = await listAttributes(['甲乙丙 丁']);
  expect(sentence.map(({ label }) => label).join('')).toBe('BMES');
});

test('a feature set is refused if none of its groups has its input', async () => {
  const features = { ...toFeatureSet('default'), groups: [{ source: 'dictionary' }], search: [] };
  await expect(train(labelled, { features })).rejects.toThrow(/no group of the feature set/);
});

test('of very many patterns, only those that matter least are dropped', () => {
  const pair = (index: number) => [0x5000 + (index >> 9), 0x5000 + (index & 511)];
  const strings = new StringPatterns();
  strings.add('甲', gapVector([1, 1]));
  for (let index = 0; index < 110_000; index++) {
    strings.add(String.fromCodePoint(...pair(index)), gapVector([0, index < 50 ? 0.01 : 100, 0]));
  }
  const { patterns } = startCompiling();
  patterns.addStrings(strings);
  const nodeOf = (codePoints: number[]) => findSpan(patterns.trie, codePoints.reverse());
  patterns.counts.fill(0)[nodeOf(['甲'.charCodeAt(0)])] = 1000;
  const keeps = patternsThatMatter(patterns);
  expect([0, 49, 50, 109_999].map((index) => keeps(nodeOf(pair(index))))).toEqual([false, false, true, true]);
});

test('an abort stops the work, and unused inputs are reported', async () => {
  const controller = new AbortController();
  const onProgress = ({ stage }: { stage: string }) => stage === 'training' && controller.abort();
  await expect(train(labelled, { onProgress, signal: controller.signal })).rejects.toMatchObject({
    name: 'AbortError',
  });
  const warnings: string[] = [];
  await train(labelled, { ...quick, raw, features: 'supervised', onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining('the raw text is not used')]);
});

test.each([
  [[], {}, 'no labelled sentences'],
  [['今日は晴れ'], {}, 'is it raw text'],
  [['a b'], { raw: '\n' }, 'the raw text is empty'],
  [['a b'], { features: 'zikov' }, 'did you mean zhikov'],
])('train(%j, %j) is refused', (sentences, options, message) =>
  expect(train(sentences, options)).rejects.toThrow(message),
);

test.each([
  [{ groups: [{ source: 'entropi' }] }, 'groups.0.source is not a known source; did you mean entropy'],
  [{ groups: [{ source: 'characters' }] }, 'groups.0.window is missing'],
  [{ groups: [{ source: 'characters', margins: [1, 1, 1, 2] }] }, 'may be 2 only up to length 3'],
  [{ groups: [{ source: 'entropy', pase: 1 }] }, 'groups.0.pase is not a known field; did you mean pace'],
  [{ groups: [{ source: 'entropy' }, { source: 'entropy' }] }, 'two groups are named "entropy"'],
  [{ search: [{ without: ['clases'] }] }, 'did you mean classes'],
  [{ groups: [{ source: 'affixes' }], search: [] }, 'needs "unit": "morph"'],
])('a feature set with %j is refused', (change, message) => {
  expect(() => toFeatureSet({ ...toFeatureSet('default'), ...change })).toThrow(message);
});

const corpora = process.env.KIREME_CORPORA ?? '';
test.skipIf(!existsSync(corpora))('every 100th line of ja-wiki keeps its accuracy (needs KIREME_CORPORA)', async () => {
  const read = (name: string) => sampleLines(join(corpora, name));
  const few = read('ja-wiki/train.txt').filter((_, index) => index % 100 === 0);
  const models = [
    await train(few),
    await train(few, { raw: read('raw/ja-wiki.txt').filter((_, index) => index % 5 === 0) }),
  ];
  const [before, after] = models.map((model) => evaluate(read('ja-wiki/dev.txt'), model));
  expect(before.token.f).toBeGreaterThan(0.874);
  expect(after.token.f).toBeGreaterThan(0.893);
  expect(after.unknown.recall).toBeGreaterThan(before.unknown.recall!);
});
