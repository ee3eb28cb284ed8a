import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { stringFromCodePoints } from '../../src/text/normalize.js';
import { BOUNDARY, NO_BOUNDARY, UNKNOWN } from '../../src/text/sentence.js';
import { collectStatistics } from '../../src/statistics/collect.js';
import { Segmentation, toCorpus, type Corpus } from '../../src/methods/mdl/segmentation.js';
import { branchingEntropies, entropyRises, entropyTable } from '../../src/methods/mdl/entropy-table.js';
import { codePointsOf } from '../../src/text/characters.js';
import { UNKNOWN_TOKENS_PER_TYPE, sortWords, WordSearch } from '../../src/methods/mdl/lexicon.js';
import { cleanLexicon, compressTokens } from '../../src/methods/mdl/refine.js';
import { scoreGaps } from '../../src/methods/mdl/script-cues.js';
import { cutAbove, NO_PRIOR, rankGaps, searchThreshold } from '../../src/methods/mdl/threshold.js';
import { ClassSpelling } from '../../src/words/lexicon/spelling.js';
import { findSpan } from '../../src/text/trie.js';
import { inventText, unspaced } from './language.js';

function tokensOf({ codePoints }: Corpus, cuts: Uint8Array) {
  const ends = [...cuts.keys()].filter((gap) => cuts[gap] === 1);
  return ends.slice(1).map((end, index) => stringFromCodePoints(codePoints, ends[index], end));
}

/** The paper's equations, from nothing. */
function plainBits(tokens: string[]) {
  const code = (items: string[], size: number) => {
    const counts = [...new Set(items)].map((kind) => items.filter((item) => item === kind).length);
    const data = counts.reduce((sum, count) => sum - count * Math.log2(count / items.length), 0);
    return data + ((counts.length - 1) / 2) * Math.log2(size);
  };
  const spelling = [...[...new Set(tokens)].join('')];
  return code(tokens, tokens.join('').length) + code(spelling, spelling.length);
}

function segmentationOf(spaced: string[]) {
  const cuts = toCorpus(spaced).marks.map((mark) => Number(mark === BOUNDARY));
  return new Segmentation(toCorpus(unspaced(spaced)), cuts);
}

const wordsIn = (segmentation: Segmentation) => tokensOf(segmentation.corpus, segmentation.cuts);
const word = fc.string({ unit: fc.constantFrom('a', 'b', 'c'), minLength: 1, maxLength: 4 });
const spacedLines = fc.array(
  fc.array(word, { minLength: 1, maxLength: 8 }).map((words) => words.join(' ')),
  { minLength: 1, maxLength: 6 },
);
const RUNS = { seed: 1, numRuns: 50 };

describe('description length', () => {
  it('takes a split or a merge exactly when that shortens the code', () => {
    const property = fc.property(spacedLines, (lines) => {
      const segmentation = segmentationOf(lines);
      for (let gap = 0; gap < segmentation.cuts.length; gap++) {
        if (!segmentation.isFree(gap)) continue;
        const toggled = segmentation.cuts.with(gap, 1 - segmentation.cuts[gap]);
        const gain = plainBits(wordsIn(segmentation)) - plainBits(tokensOf(segmentation.corpus, toggled));
        expect(segmentation.tryToggling([gap], 1)).toBe(gain > 1e-6);
        expect(segmentation.cost.bits).toBeCloseTo(plainBits(wordsIn(segmentation)), 6);
      }
    });
    fc.assert(property, RUNS);
  });

  it('stays exact through all three algorithms, none of which lengthens it', async () => {
    const property = fc.asyncProperty(spacedLines, async (lines) => {
      const table = entropyTable(await collectStatistics(unspaced(lines), { maxLength: 2, minCount: 2 }), 2);
      const corpus = scoreGaps(toCorpus(unspaced(lines)), table, 2);
      const { threshold, bits } = await searchThreshold(corpus, NO_PRIOR, {});
      const segmentation = new Segmentation(corpus, cutAbove(corpus, threshold));
      expect(bits).toBeCloseTo(segmentation.cost.bits, 6);
      for (const refine of [
        () => compressTokens(segmentation, rankGaps(corpus), {}),
        () => cleanLexicon(segmentation, {}),
      ]) {
        const before = segmentation.cost.bits;
        expect(before).toBeCloseTo(plainBits(wordsIn(segmentation)), 6);
        await refine();
        expect(segmentation.cost.bits).toBeCloseTo(plainBits(wordsIn(segmentation)), 6);
        expect(segmentation.cost.bits).toBeLessThanOrEqual(before + 1e-9);
      }
    });
    await fc.assert(property, { ...RUNS, numRuns: 25 });
  });

  const corpora = process.env.KIREME_CORPORA;
  it.skipIf(!corpora)("is the paper's for the gold cut of the Bernstein-Ratner corpus", () => {
    const gold = readFileSync(`${corpora}/en-childes/all.txt`, 'utf8').trim().split('\n');
    expect(segmentationOf(gold).cost.bits.toFixed(2)).toBe('300490.52');
  });
});

describe('the search', () => {
  it('bisects to within a hundredth of the best threshold', async () => {
    const lines = unspaced(inventText(200));
    const table = entropyTable(await collectStatistics(lines, { maxLength: 3, minCount: 2 }), 3);
    const corpus = scoreGaps(toCorpus(lines), table, 3);
    const found = (await searchThreshold(corpus, NO_PRIOR, {})).bits;
    const segmentation = new Segmentation(corpus, cutAbove(corpus, 0));
    const all = [...new Set(corpus.scores)].map((threshold) => {
      segmentation.recut(cutAbove(corpus, threshold));
      return segmentation.cost.bits;
    });
    expect(found).toBeLessThan(1.01 * Math.min(...all));
  });

  it('splits every token of a type at once', async () => {
    const segmentation = segmentationOf([...Array(200).fill('the'), ...Array(200).fill('dog'), 'thedog', 'thedog']);
    await cleanLexicon(segmentation, {});
    expect(new Set(wordsIn(segmentation))).toEqual(new Set(['the', 'dog']));
  });

  it('merges a repeat without overlap, and never across a line end', async () => {
    const others = Array(100).fill('oh');
    const segmentation = segmentationOf([...others, ...Array(30).fill('haha'), 'ha ha', 'ha ha', 'ha ha ha', 'ha']);
    await cleanLexicon(segmentation, {});
    expect(wordsIn(segmentation)).toEqual([...others, ...Array(33).fill('haha'), 'ha', 'ha']);
    expect(segmentation.cost.bits).toBeCloseTo(plainBits(wordsIn(segmentation)), 6);
  });
});

describe('gap scores', () => {
  it('agree with looking up each n-gram', async () => {
    const property = fc.asyncProperty(spacedLines, async (spaced) => {
      const lines = unspaced(spaced);
      const statistics = await collectStatistics(lines, { maxLength: 6, minCount: 1 });
      const steps = (side: 'left' | 'right', text: string) =>
        Math.round(16 * statistics[`${side}Entropy`][findSpan(statistics.trie, codePointsOf(text))]);
      const table = entropyTable(statistics, 6);
      for (const line of lines) {
        const corpus = toCorpus([line]);
        const [summed, rises] = [branchingEntropies(table, corpus, 3), entropyRises(table, corpus)];
        for (let gap = 1; gap < line.length; gap++) {
          const before = [1, 2, 3, 4, 5, 6].filter((n) => n <= gap).map((n) => line.slice(gap - n, gap));
          const after = [1, 2, 3, 4, 5, 6].filter((n) => gap + n <= line.length).map((n) => line.slice(gap, gap + n));
          const entropies = [
            ...before.slice(0, 3).map((text) => steps('right', text)),
            ...after.slice(0, 3).map((text) => steps('left', text)),
          ];
          expect(summed[gap]).toBe(entropies.reduce((sum, entropy) => sum + entropy));
          const forward = before.slice(1).map((text) => steps('right', text) - steps('right', text.slice(0, -1)));
          const backward = after.slice(1).map((text) => steps('left', text) - steps('left', text.slice(1)));
          expect(rises[gap]).toBe(Math.max(0, ...forward, ...backward));
        }
      }
    });
    await fc.assert(property, RUNS);
  });
});

describe('the frozen search', () => {
  it('finds the cheapest of all the cuts that the marks allow', () => {
    const lexicon = fc.uniqueArray(fc.tuple(word, fc.integer({ min: 1, max: 50 })), { selector: ([text]) => text });
    const mark = fc.constantFrom(UNKNOWN, UNKNOWN, UNKNOWN, BOUNDARY, NO_BOUNDARY);
    const place = fc.tuple(fc.constantFrom('a', 'b', 'c', '語'), mark, fc.integer({ min: 0, max: 200 }));
    const property = fc.property(lexicon, fc.array(place, { minLength: 1, maxLength: 9 }), (entries, places) => {
      const search = new WordSearch(sortWords(entries), 2, 100);
      const corpus = {
        codePoints: Int32Array.from(places, ([character]) => character.codePointAt(0)!),
        marks: Uint8Array.of(BOUNDARY, ...places.slice(1).map((item) => item[1]), BOUNDARY),
        scores: Int16Array.of(...places.map((item) => item[2]), 0),
      };
      const spelling = new ClassSpelling(entries.map(([text]) => codePointsOf(text)));
      const tokens = entries.reduce((sum, [, count]) => sum + count, 1);
      const wordBits = (token: string) => {
        const asNew =
          UNKNOWN_TOKENS_PER_TYPE * Math.max(1, entries.length) * 2 ** -spelling.costOf(codePointsOf(token));
        return Math.log2(tokens / ((new Map(entries).get(token) ?? 0) + asNew));
      };
      const bitsOf = (cuts: Uint8Array) => {
        const allowed = corpus.marks.every(
          (known, gap) => known === UNKNOWN || cuts[gap] === Number(known === BOUNDARY),
        );
        const words = tokensOf(corpus, cuts).reduce((sum, token) => sum + wordBits(token), 0);
        return allowed
          ? cuts.reduce((sum, cut, gap) => sum + cut * search.cutBits(corpus.scores[gap]), words)
          : Infinity;
      };
      const all = Array.from({ length: 2 ** (places.length - 1) }, (_, bits) =>
        bitsOf(corpus.marks.map((_, gap) => (gap % places.length === 0 ? 1 : (bits >> (gap - 1)) & 1))),
      );
      expect(bitsOf(search.cut(corpus))).toBeCloseTo(Math.min(...all), 6);
    });
    fc.assert(property, { ...RUNS, numRuns: 100 });
  });
});
