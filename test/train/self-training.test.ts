import { describe, expect, test } from 'vitest';
import { CUT, FREE, JOIN } from '../../src/crf/chain.js';
import { needOf } from '../../src/features/catalogue.js';
import { toFeatureSet } from '../../src/features/named-sets.js';
import { train } from '../../src/index.js';
import { toSentence } from '../../src/text/sentence.js';
import { rankedWords } from '../../src/train/read/labels.js';
import { prepareSentences, rawView } from '../../src/train/read/sentences.js';
import { ownCuts, pseudoLabel } from '../../src/train/self-training/pseudo-labels.js';
import { findWords, teacherCuts, untrainedTeacher } from '../../src/train/self-training/teacher.js';
import { trainTeacher } from '../../src/train/self-training/train-teacher.js';
import { errorOf, labelled, newDev, newRaw, oldRaw } from './domains.js';

test('pseudo-labels are the sure gaps of each distinct line, but none that a space or a rule has cut', async () => {
  const scores = [0, 9, -9, 0, 9, 9, 0];
  const chainOf = () => ({ gap: Float64Array.from(scores), single: new Float64Array(6) });
  const settings = { normalization: 2, rules: ['latin'] };
  const lines = await pseudoLabel(['甲乙丙丁 ab', '甲乙丙丁 ab'], settings, chainOf, ownCuts, {});
  expect(lines.map(({ labels }) => [...labels])).toEqual([[CUT, CUT, JOIN, FREE, FREE, JOIN, CUT]]);
});

test('training sees the marks of the writing rules, unless a label contradicts them', () => {
  const marksOf = (line: string) =>
    [...prepareSentences([toSentence(line)], { normalization: 2, rules: ['latin'] })[0].view.marks].join('');
  expect([marksOf('甲 abc'), marksOf('甲 a bc')]).toEqual(['10221', '10021']);
});

test('the labelled words are ranked by their counts', () => {
  expect(rankedWords(prepareSentences(['甲 乙丙', '乙丙 丁 乙丙 丁'].map(toSentence), {}))).toEqual([
    '乙丙',
    '丁',
    '甲',
  ]);
});

describe("the teacher's priors", () => {
  /** The teacher's probability of a cut inside a pair of characters, where the CRF has no opinion and the teacher has learned nothing. */
  async function cutInside(vocabulary: string[], { word = '甲乙', gapScore = 0, before = '' } = {}) {
    const occurrences = 100;
    const other = (index: number) => String.fromCodePoint(0x5000 + index);
    const lines = Array.from({ length: 200 }, (_, index) => {
      const pair = index < occurrences ? word : other(index + 600).repeat(2);
      const gap = Float64Array.from([30, 30, index < occurrences ? gapScore : 30, 30, 30]);
      return {
        view: rawView({}, (before || other(index)) + pair + other(index + 300)),
        chain: { gap, single: new Float64Array(4) },
      };
    });
    return teacherCuts(untrainedTeacher(), await findWords(lines, vocabulary, {}))[0][2];
  }
  const rare = Array.from({ length: 3000 }, (_, index) => `word${index}`);

  test('join a string that recurs', async () => expect(await cutInside(rare)).toBeLessThan(0.2));

  test('cut a frequent pair of common words that the labels never joined', async () =>
    expect(await cutInside(['甲', '乙', ...rare])).toBeGreaterThan(0.8));

  test('do not cut such a pair if it ends in hiragana', async () =>
    expect(await cutInside(['甲', 'う', ...rare], { word: '甲う' })).toBeLessThan(0.5));

  test('doubt a string that changes its script, or always has the same neighbour', async () => {
    const free = await cutInside(rare);
    expect(await cutInside(rare, { word: '甲ア' })).toBeGreaterThan(2 * free);
    expect(await cutInside(rare, { before: '丙' })).toBeGreaterThan(2 * free);
  });

  test('yield to a CRF that is sure', async () => expect(await cutInside(rare, { gapScore: 25 })).toBeGreaterThan(0.9));
});

const features = toFeatureSet('supervised');

test('a trained teacher corrects a CRF better than its priors alone', async () => {
  const model = await train(labelled, { features, search: false });
  const sentences = prepareSentences(labelled.map(toSentence), {});
  const gold = prepareSentences(newDev.map(toSentence), {});
  const lines = gold.map(({ view }) => ({ view, chain: model.decoder.chain(view) }));
  const words = await findWords(lines, rankedWords(sentences), {});
  const lossOf = (teacher: Float32Array) =>
    teacherCuts(teacher, words).reduce(
      (sum, cuts, line) =>
        sum + cuts.reduce((own, cut, gap) => own + (cut - +(gold[line].labels[gap] === CUT)) ** 2, 0),
      0,
    );
  expect(lossOf(await trainTeacher(sentences, features, {}, {}))).toBeLessThan(0.9 * lossOf(untrainedTeacher()));
});

test('distillation alone teaches a CRF the words of the raw text', async () => {
  const options = { raw: newRaw, search: false };
  const [without, withTeacher] = [
    await train(labelled, { features, search: false }),
    await train(labelled, { ...options, features: { ...features, teacher: true } }),
  ];
  expect(errorOf(withTeacher, newDev)).toBeLessThan(0.7 * errorOf(without, newDev));
});

test("a first model's cut alone teaches a CRF the words of the raw text", async () => {
  const cuts = toFeatureSet('default').groups.filter((group) => needOf(group) === 'cuts');
  const withCuts = { ...features, groups: [...features.groups, ...cuts] };
  const without = await train(labelled, { features, search: false });
  const model = await train(labelled, { features: withCuts, raw: [...oldRaw, ...newRaw], search: false });
  expect(errorOf(model, newDev)).toBeLessThan(0.9 * errorOf(without, newDev));
});

test('with a tagged dictionary, a word model is the teacher', async () => {
  const words = new Set([...labelled, ...newDev].join(' ').split(' '));
  const options = { dictionary: [...words].map((form) => ({ form, tags: ['N'] })), search: false };
  const stages = new Set<string>();
  const onProgress = ({ stage }: { stage: string }) => void stages.add(stage);
  const without = await train(labelled.slice(0, 100), { ...options, features });
  const taught = await train(labelled.slice(0, 100), {
    ...options,
    features: { ...features, teacher: true },
    raw: newRaw,
    onProgress,
  });
  expect(stages).toContain('training the word model');
  expect(errorOf(taught, newDev)).toBeLessThan(0.9 * errorOf(without, newDev));
});
