import fc from 'fast-check';
import { expect, test } from 'vitest';
import { memoize } from '../../src/support/memo.js';
import { EDGE } from '../../src/text/characters.js';
import { ClassSpelling, TrigramSpelling } from '../../src/words/lexicon/spelling.js';

const RUNS = { seed: 1, numRuns: 100 };
const points = (text: string) => Array.from(text, (character) => character.codePointAt(0)!);
const word = fc.array(fc.constantFrom(...points('abカ語𠮷')), { minLength: 1, maxLength: 6 });

test.each(['word', 'morph'] as const)('each span of a text costs what it would alone, as a %s', (unit) => {
  fc.assert(
    fc.property(fc.array(word, { maxLength: 6 }), word, (words, text) => {
      const spelling = new TrigramSpelling(words, unit);
      const priceOf = spelling.pricesIn(text);
      for (let end = 1; end <= text.length; end++) {
        for (let start = 0; start < end; start++) {
          expect(priceOf(start, end)).toBeCloseTo(spelling.costOf(text.slice(start, end)), 9);
        }
      }
    }),
    RUNS,
  );
});

test.each([TrigramSpelling, ClassSpelling])('$name adds up a word inside a text step by step', (Model) => {
  fc.assert(
    fc.property(fc.array(word, { maxLength: 6 }), word, word, (words, before, own) => {
      const spelling = new Model(words);
      const text = [...before, ...own];
      const total = [...own, EDGE].reduce(
        (sum, next, place) => spelling.add(sum, text, before.length + place, Math.min(place, spelling.places), next),
        5,
      );
      expect(total).toBeCloseTo(5 + spelling.costOf(own), 9);
    }),
    { ...RUNS, numRuns: 30 },
  );
});

// Models store words and no costs, so these numbers are part of the format.
test('trigrams are smoothed by Witten and Bell', () => {
  const smooth = (count: number, total: number, prior: number, simpler: number) =>
    (count + prior * simpler) / (total + prior);
  // In "ab" every context was seen once, with one outcome. The morph "a" starts as it does, and ends as it does not.
  const letter = smooth(1, 3, 3, 1 / 100);
  const asMorph = smooth(1, 1, 1, smooth(1, 1, 1, letter)) * smooth(0, 1, 1, smooth(0, 1, 1, letter));
  expect(new TrigramSpelling([points('ab')], 'morph').costOf(points('a'))).toBeCloseTo(-Math.log(asMorph), 9);
  const first = smooth(1, 1, 1, 1 / 16) * smooth(1, 2, 2, 1 / 1000);
  const end = smooth(1, 2, 2, 1 / 16) * smooth(1, 1, 1, 1 / 1000);
  const asWord = smooth(1, 1, 2, smooth(1, 1, 2, first)) * smooth(0, 1, 2, smooth(0, 1, 2, end));
  expect(new TrigramSpelling([points('ab')]).costOf(points('a'))).toBeCloseTo(-Math.log(asWord), 9);
});

test('classes are counted by place, and characters within their class', () => {
  const spelling = new ClassSpelling(['ab', 'a', 'カ'].map(points));
  const step = (count: number, total: number) => (count + 0.1) / (total + 1.7);
  const probability = step(2, 3) * (2.5 / 4) * step(1, 2) * (0.5 / 4) * step(1, 1);
  expect(spelling.costOf(points('ac'))).toBeCloseTo(-Math.log2(probability), 9);
});

test('a memoized function gives its own results, and repeats little work', () => {
  let calls = 0;
  const remembered = memoize((first, second, third) => (calls++, first + second / 100 + third / 10_000 + 1));
  const triples = Array.from({ length: 50 ** 3 }, (_, index) => [
    (index % 50) - 1,
    ((index / 50) | 0) % 50,
    (index / 2500) | 0,
  ]);
  const isRight = ([a, b, c]: number[]) => remembered(a, b, c, 0) === a + b / 100 + c / 10_000 + 1;
  expect(triples.every((triple) => isRight(triple) && isRight(triple))).toBe(true);
  expect(calls).toBeLessThan(1.001 * triples.length);
});
