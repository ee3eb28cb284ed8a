import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ByteReader } from '../../src/model/bytes.js';
import type { ModelFile } from '../../src/model/model-file.js';
import { stringFromCodePoints } from '../../src/text/normalize.js';
import { ABSENT, addSpan, createTrie, findSpan, longestMatches, spell } from '../../src/text/trie.js';
import { frontEndSections, reportSampling, statisticsOf } from '../../src/methods/front-end.js';
import { readRawCorpus } from '../../src/statistics/raw-corpus.js';
import { lengthOf } from '../../src/statistics/sample.js';
import { collectStatistics } from '../../src/statistics/collect.js';
import { StatisticsSum } from '../../src/statistics/merge.js';
import type { NgramStatistics } from '../../src/statistics/statistics.js';
import { readStatistics, writeStatistics } from '../../src/statistics/stored.js';
import { inventText, unspaced } from './language.js';

const raw = unspaced(inventText(3000));
const OPTIONS = { maxLength: 4, minCount: 2 };

function byNgram(statistics: NgramStatistics) {
  const { trie, count, leftVariety, rightVariety, leftBreaks, rightBreaks, leftEntropy, rightEntropy } = statistics;
  const columns = [count, leftVariety, rightVariety, leftBreaks, rightBreaks, leftEntropy, rightEntropy];
  const symbols: number[] = [];
  const rows = new Map<string, number[]>();
  for (let node = 1; node < trie.size; node++) {
    rows.set(
      stringFromCodePoints(symbols, 0, spell(trie, node, symbols)),
      columns.map((column) => column[node]),
    );
  }
  return rows;
}

function* inBatches(lines: string[], size = 100) {
  for (let line = 0; line < lines.length; line += size) yield lines.slice(line, line + size);
}

async function modelOf(lines: string[]): Promise<ModelFile> {
  const sections = new Map(await frontEndSections(lines, { sampleLength: 2000 }, {}));
  return { kind: 'mdl', settings: { characters: lengthOf(lines) }, sections };
}

it('finds the longest match at every position, as one walk at a time does', () => {
  const symbols = fc.array(fc.nat(3), { maxLength: 12 });
  const property = fc.property(fc.array(symbols, { maxLength: 60, size: 'max' }), symbols, (words, text) => {
    const trie = createTrie();
    for (const word of words) addSpan(trie, word);
    const expected = text.map((_, start) => {
      let end = Math.min(text.length, start + 5);
      while (findSpan(trie, text, start, end) === ABSENT) end--;
      return findSpan(trie, text, start, end);
    });
    expect([...longestMatches(trie, Int32Array.from(text), 5).subarray(0, text.length)]).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

describe('a stream of raw text', () => {
  it('is counted whole while the budget allows, though only a sample is kept as lines', async () => {
    const corpus = await readRawCorpus(inBatches(raw), { sampleLength: 5000 });
    expect(await statisticsOf(corpus, OPTIONS)).toEqual(await collectStatistics(raw, OPTIONS));
    expect(lengthOf(corpus.sample)).toBeLessThanOrEqual(5000);
    expect(lengthOf(corpus.sample)).toBeGreaterThan(4500);
  });

  it.each([
    ['short lines', ['a', 'b', 'c', 'd'].flatMap((letter) => new Array<string>(10_000).fill(letter.repeat(20)))],
    ['long lines', ['a', 'b', 'c', 'd'].flatMap((letter) => new Array<string>(5).fill(letter.repeat(400_000)))],
  ])('of %s is sampled evenly past the budget, and that is said', async (_name, lines) => {
    const total = lengthOf(lines);
    const limits = { sampleLength: total / 20, memoryBudget: (12 * total) / 5 };
    const corpus = await readRawCorpus(inBatches(lines, Math.ceil(lines.length / 50)), limits);
    const statistics = await statisticsOf(corpus, OPTIONS);
    expect(statistics.characters).toBeLessThan(total / 5);
    expect(statistics.characters / corpus.countedLength).toBeCloseTo(1, 1);
    for (const letter of 'abcd') {
      expect(byNgram(statistics).get(letter)![0] / statistics.characters).toBeCloseTo(1 / 4, 1);
      expect(lengthOf(corpus.sample.filter((line) => line[0] === letter)) / limits.sampleLength).toBeCloseTo(1 / 4, 1);
    }
    const warnings: string[] = [];
    reportSampling(corpus, { onWarning: (warning) => warnings.push(warning) });
    expect(warnings).toEqual([expect.stringMatching(/counted in an even sample .*memoryBudget/)]);
  });

  it('gives the same samples however it is divided into batches', async () => {
    const limits = { sampleLength: 1000, memoryBudget: 100_000 };
    expect(await readRawCorpus(inBatches(raw, 7), limits)).toEqual(await readRawCorpus([raw], limits));
  });

  it('stops as soon as it outgrows a budget that cannot hold its sample', async () => {
    const batches = inBatches(raw);
    await expect(readRawCorpus(batches, { sampleLength: 5000, memoryBudget: 10_000 })).rejects.toThrow(
      /raise the budget/,
    );
  });
});

describe('the statistics of shards', () => {
  it('add up to those of the whole, when no n-gram is left out', async () => {
    const line = fc.string({ unit: fc.constantFrom('a', 'b', 'c', '。', ' '), maxLength: 25, size: 'max' });
    const shards = fc.array(fc.array(line), { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(shards, fc.integer({ min: 1, max: 3 }), async (shards, minCount) => {
      const sum = new StatisticsSum();
      for (const shard of shards) sum.add(await collectStatistics(shard, { maxLength: 4, minCount: 1 }));
      const summed = byNgram(sum.finish(3, minCount));
      const whole = byNgram(await collectStatistics(shards.flat(), { maxLength: 3, minCount }));
      expect([...summed.keys()].sort()).toEqual([...whole.keys()].sort());
      for (const [ngram, row] of whole) expect(summed.get(ngram)).toEqual(row.map((value) => expect.closeTo(value, 3)));
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it('count the text that models of long shards did not keep, and other text beside them', async () => {
    const parts = [await modelOf(raw.slice(0, 1000)), raw.slice(1000, 1200), await modelOf(raw.slice(1200))];
    const corpus = await readRawCorpus(parts, { sampleLength: 2000 });
    const summed = byNgram(await statisticsOf(corpus, OPTIONS));
    const common = [...byNgram(await collectStatistics(raw, OPTIONS))].filter(([, [count]]) => count > 300);
    expect(common.length).toBeGreaterThan(20);
    for (const [ngram, row] of common) {
      expect(summed.get(ngram)![0]).toBe(row[0]);
      expect(Math.abs(summed.get(ngram)![6] - row[6])).toBeLessThan(0.15);
    }
    expect([corpus.length, lengthOf(corpus.sample) <= 2000]).toEqual([lengthOf(raw), true]);
  });

  it('are read from one model as they were counted, or with a warning if it has too few', async () => {
    const corpus = await readRawCorpus([await modelOf(raw)], {});
    const statistics = await collectStatistics(raw, OPTIONS);
    expect(byNgram(await statisticsOf(corpus, OPTIONS))).toEqual(byNgram(statistics));
    const warnings: string[] = [];
    await statisticsOf(corpus, { ...OPTIONS, maxLength: 12 }, { onWarning: (message) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringContaining('up to length 9')]);
    const damaged = new ByteReader(writeStatistics(statistics).subarray(0, -1));
    expect(() => readStatistics(damaged, OPTIONS)).toThrow(/malformed/);
  });
});
