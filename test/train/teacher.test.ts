import fc from 'fast-check';
import { expect, test } from 'vitest';
import { marginals } from '../../src/crf/marginals.js';
import { findSpan } from '../../src/text/trie.js';
import { rawView } from '../../src/train/read/sentences.js';
import { Candidates } from '../../src/train/self-training/candidates.js';
import { findWords } from '../../src/train/self-training/teacher.js';
import { AT, FEATURE_COUNT } from '../../src/train/self-training/word-types.js';

function lineOf(text: string, score: (gap: number) => number) {
  const view = rawView({}, text);
  const length = view.codePoints.length;
  const gap = Float64Array.from({ length: length + 1 }, (_, at) => score(at));
  return { view, chain: { gap, single: Float64Array.from({ length }, (_, at) => score(length + 1 + at)) } };
}

const near = (values: ArrayLike<number>) => Array.from(values, (value) => expect.closeTo(value, 4));
const doubtful = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: 11, maxLength: 11 });

test("with no word scores, the candidates give the CRF's own probabilities, with labels and without", async () => {
  const marks = fc.array(fc.integer({ min: 0, max: 2 }), { minLength: 4, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(doubtful, marks, async (scores, inner) => {
      const line = lineOf('甲乙丙丁戊', (at) => scores[at]);
      const candidates = await Candidates.find([line], {});
      const none = new Float32Array(candidates.words.size);
      const labels = Uint8Array.from([1, ...inner, 1]);
      expect([...candidates.marginals(0, 1, none).boundaries]).toEqual(
        near(marginals(line.chain, line.view.marks).cut),
      );
      expect([...candidates.marginals(0, 1, none, labels).boundaries]).toEqual(near(marginals(line.chain, labels).cut));
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('a sure word of any length is a candidate, and labels that no path fits still give probabilities', async () => {
  const candidates = await Candidates.find([lineOf('ア'.repeat(40), () => -40)], {});
  const labels = new Uint8Array(41).fill(1);
  expect([...candidates.marginals(0, 1, new Float32Array(candidates.words.size), labels).edges]).toEqual([1]);
});

test('a word type pools the evidence of all its occurrences', async () => {
  const sure = (text: string) => lineOf(text, (gap) => (gap === 2 ? -30 : gap <= 4 ? 30 : 0));
  const { candidates, types } = await findWords(['在甲乙的', '和甲乙了', '是甲乙吗'].map(sure), ['的', '甲', '乙'], {});
  const features = new Float32Array(FEATURE_COUNT);
  types.describe(findSpan(candidates.words, rawView({}, '甲乙').codePoints), features);
  const named = Object.fromEntries(Object.entries(AT).map(([name, index]) => [name, features[index]]));
  expect(named).toMatchObject({ isKnown: 0, recurs: 1, partsAreKnown: 1, shareOfLeftPart: 1, innerEntropy: 0 });
  expect([named.crfShare, named.crfCount, named.leftEntropy]).toEqual(near([1, Math.log(4) / 3, Math.log2(3) / 4]));
});

test('a string that occurs once is the less likely a word, the longer it is', async () => {
  const { candidates, types } = await findWords([lineOf('甲乙丙丁戊', () => 0)], [], {});
  const [one, two, three] = ['甲', '甲乙', '甲乙丙'].map((word) => {
    const features = new Float32Array(FEATURE_COUNT);
    types.describe(findSpan(candidates.words, rawView({}, word).codePoints), features);
    return features[AT.unigramScore];
  });
  expect([one > two, two > three]).toEqual([true, true]);
});
