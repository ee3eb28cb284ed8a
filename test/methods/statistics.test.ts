import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../src/support/random.js';
import { normalizeString } from '../../src/text/normalize.js';
import { ABSENT, findSpan } from '../../src/text/trie.js';
import { collectStatistics } from '../../src/statistics/collect.js';
import { mutualInformation, type NgramStatistics } from '../../src/statistics/statistics.js';

const nodeOf = (statistics: NgramStatistics, text: string) =>
  findSpan(
    statistics.trie,
    [...text].map((character) => character.codePointAt(0)!),
  );

/** The neighbours of every occurrence of every n-gram; each end is a neighbour like no other. */
function listNeighbours(lines: string[], maxLength: number) {
  const ngrams = new Map<string, { left: string[]; right: string[] }>();
  let ends = 0;
  for (const run of lines.flatMap((line) => normalizeString(line).split(/\s/))) {
    const characters = [...run];
    for (let start = 0; start < characters.length; start++) {
      for (let end = start + 1; end <= Math.min(characters.length, start + maxLength); end++) {
        const ngram = characters.slice(start, end).join('');
        if (!ngrams.has(ngram)) ngrams.set(ngram, { left: [], right: [] });
        ngrams.get(ngram)!.left.push(characters[start - 1] ?? `。${ends++}`);
        ngrams.get(ngram)!.right.push(characters[end] ?? `。${ends++}`);
      }
    }
  }
  return ngrams;
}

function entropy(items: string[]) {
  const share = (item: string) => items.filter((other) => other === item).length / items.length;
  return items.reduce((sum, item) => sum - Math.log2(share(item)) / items.length, 0);
}

const random = createRandom(1);
const noise = Array.from({ length: 400 }, () =>
  Array.from({ length: 30 }, () => String.fromCodePoint(0x4e00 + Math.floor(40 * random() ** 2))).join(''),
);

describe('n-gram statistics', () => {
  it('agree with listing every occurrence', async () => {
    const line = fc.string({ unit: fc.constantFrom('a', 'ａ', 'b', '𠮷', '。', ' '), maxLength: 25, size: 'max' });
    const limits = [fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 3 })] as const;
    const property = fc.asyncProperty(fc.array(line), ...limits, async (lines, maxLength, minCount) => {
      const statistics = await collectStatistics(lines, { maxLength, minCount });
      let kept = 0;
      for (const [ngram, sides] of listNeighbours(lines, maxLength)) {
        const node = nodeOf(statistics, ngram);
        const characters = [...ngram];
        expect(node !== ABSENT).toBe(characters.length === 1 || sides.left.length >= minCount);
        if (node === ABSENT) continue;
        kept++;
        expect([statistics.length[node], statistics.count[node]]).toEqual([characters.length, sides.left.length]);
        expect(statistics.suffix[node]).toBe(nodeOf(statistics, characters.slice(1).join('')));
        for (const side of ['left', 'right'] as const) {
          expect(statistics[`${side}Entropy`][node]).toBeCloseTo(entropy(sides[side]), 4);
          expect(statistics[`${side}Variety`][node]).toBe(new Set(sides[side]).size);
          expect(statistics[`${side}Breaks`][node]).toBe(sides[side].filter((item) => item[0] === '。').length);
        }
      }
      expect(statistics.trie.size).toBe(kept + 1);
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('give pointwise mutual information', async () => {
    const statistics = await collectStatistics(['abab', 'cdcb'], { maxLength: 2, minCount: 1 });
    const between = (left: string, right: string) =>
      mutualInformation(
        statistics,
        ...([left + right, left, right].map((text) => nodeOf(statistics, text)) as [0, 0, 0]),
      );
    expect(between('a', 'b')).toBeCloseTo(Math.log2(2 / 8 / ((2 / 8) * (3 / 8))));
    expect(between('a', 'c')).toBe(-Infinity);
  });

  it('drop the rarest n-grams to fit a budget, say so, and keep the rest exact', async () => {
    const warnings: string[] = [];
    const options = { maxLength: 5, minCount: 1 };
    const task = { onWarning: (message: string) => warnings.push(message) };
    const tight = await collectStatistics(noise, { ...options, memoryBudget: 200_000 }, task);
    expect(tight.minCount).toBeGreaterThan(1);
    expect(warnings).toEqual([expect.stringContaining(`fewer than ${tight.minCount} times`)]);
    expect(tight).toEqual(await collectStatistics(noise, { ...options, minCount: tight.minCount }));
  });

  it('refuse a budget that the text alone exceeds', async () => {
    await expect(collectStatistics(noise, { maxLength: 2, minCount: 1, memoryBudget: 1000 })).rejects.toThrow(/budget/);
  });

  it('tell apart more characters than 16 bits can', async () => {
    const characters = Array.from({ length: 70_000 }, (_, index) => String.fromCodePoint(0xf0000 + index));
    const statistics = await collectStatistics([characters.join('')], { maxLength: 2, minCount: 1 });
    expect(statistics.trie.size).toBe(2 * characters.length);
    expect(statistics.count[nodeOf(statistics, characters.slice(-2).join(''))]).toBe(1);
  });
});
