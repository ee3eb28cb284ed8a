import { describe, expect, it } from 'vitest';
import { isBeyondChance, pairedBootstrap } from '../../src/evaluation/compare/bootstrap.js';
import { summariseRun, wordsWon } from '../../src/evaluation/compare/summary.js';
import { holdOut } from '../../src/evaluation/compare/test-sets.js';
import { cutOf } from '../../src/evaluation/pairing.js';
import { tally } from '../../src/evaluation/scores.js';
import { studentBounds } from '../../src/evaluation/statistics.js';
import { createRandom } from '../../src/support/random.js';
import { rawSentence, toSentence } from '../../src/text/sentence.js';

const cuts = (lines: string[]) => lines.map((line) => cutOf(toSentence(line)));

/** Of 400 sentences, those from `from` up to `to` are right, and the others wholly wrong. */
function rightOn(from: number, to: number) {
  const lines = Array.from({ length: 400 }, (_, index) => (index >= from && index < to ? 'a bc' : 'ab c'));
  return tally(cuts(lines.map(() => 'a bc')), cuts(lines), new Set(['a']));
}

describe('the paired bootstrap', () => {
  it('gives the normal interval of paired differences', () => {
    const gain = pairedBootstrap([rightOn(0, 200)], [rightOn(0, 240)], 1).tokenF!;
    const margin = 1.96 * Math.sqrt((0.1 * 0.9) / 400);
    expect(gain.value).toBeCloseTo(0.1, 12);
    expect(gain.low).toBeCloseTo(0.1 - margin, 2);
    expect(gain.high).toBeCloseTo(0.1 + margin, 2);
    expect(gain.p).toBeLessThan(0.01);
    // Four gains in 400 lie two standard errors from zero.
    expect(pairedBootstrap([rightOn(0, 200)], [rightOn(0, 204)], 1).tokenF!.p).toBeCloseTo(0.045, 1);
  });

  it('finds nothing between systems that are equally good', () => {
    expect(pairedBootstrap([rightOn(0, 200)], [rightOn(0, 200)], 1).tokenF).toEqual({
      value: 0,
      low: 0,
      high: 0,
      p: 1,
    });
    const { low, high, p } = pairedBootstrap([rightOn(0, 200)], [rightOn(100, 300)], 1).unknownRecall!;
    expect([low < 0, high > 0, p > 0.8]).toEqual([true, true, true]);
  });

  it('doubts a gain that only one trial shows', () => {
    const same = rightOn(0, 200);
    expect(pairedBootstrap([same, same, same], [same, same, rightOn(0, 400)], 1).tokenF!.low).toBeLessThan(0);
  });

  it('claims nothing from a single sentence', () => {
    const [wrong, right] = ['ab c', 'a bc'].map((line) => tally(cuts(['a bc']), cuts([line]), new Set()));
    expect(isBeyondChance(pairedBootstrap([wrong], [right], 1).tokenF)).toBe(false);
  });

  // Each system has its own luck on each sentence, and with `luck` each of its trainings is better or worse throughout.
  it.each([
    { trials: 1, luck: 0, runs: 200 },
    { trials: 3, luck: 0.06, runs: 120 },
  ])(
    'excludes zero about one time in twenty for equally good systems, with $trials trials',
    ({ trials, luck, runs }) => {
      const random = createRandom(1);
      const gold = cuts(Array.from({ length: 30 }, () => 'a bc a bc a bc a bc'));
      const train = (chances: number[]) => {
        const shift = luck * 2 * (random() + random() + random() - 1.5);
        const lines = chances.map((chance) =>
          [1, 2, 3, 4].map(() => (random() < chance + shift ? 'ab c' : 'a bc')).join(' '),
        );
        return tally(gold, cuts(lines), new Set());
      };
      let excluded = 0;
      for (let run = 0; run < runs; run++) {
        const difficulty = gold.map(() => 0.1 + 0.3 * random());
        const [first, second] = [0, 1].map(() => {
          const chances = difficulty.map((chance) => chance + 0.2 * random());
          return Array.from({ length: trials }, () => train(chances));
        });
        excluded += Number(isBeyondChance(pairedBootstrap(first, second, run).tokenF));
      }
      expect(excluded / runs).toBeGreaterThan(0.015);
      expect(excluded / runs).toBeLessThan(0.1);
    },
  );
});

it.each([
  [1, 12.706],
  [2, 4.303],
  [10, 2.228],
  [1e6, 1.962],
])("gives Student's bound for %d degrees of freedom", (degrees, bound) => {
  expect(studentBounds(degrees)(0.95)).toBeCloseTo(bound, 2);
});

it('summarises trials by their mean and sample deviation', () => {
  const setting = { test: 'dev', fraction: 1, sentences: 9 };
  const run = summariseRun(setting, [rightOn(0, 100), rightOn(0, 300)], [rightOn(0, 200), rightOn(0, 400)], 1);
  expect([run.supervised.token.f, run.semiSupervised.token.f, run.errorReduction]).toEqual([0.5, 0.75, 0.5]);
  expect(run.spread!.supervised.token.f).toBeCloseTo(Math.SQRT2 / 4, 12);
  expect(run.difference.errorReduction!.value).toBe(0.5);
});

it('compares the tags of two systems, and leaves out the fields that neither has', () => {
  const taggedAs = (tag: string) => cutOf({ ...toSentence('a'), annotations: [{ start: 0, end: 1, tag }] });
  const gold = Array.from({ length: 100 }, () => taggedAs('N'));
  const [first, second] = [50, 75].map((right) =>
    tally(
      gold,
      gold.map((cut, index) => (index < right ? cut : taggedAs('V'))),
      new Set(),
    ),
  );
  const run = summariseRun({ test: 'dev', fraction: 1, sentences: 9 }, [first], [second], 1);
  expect([run.supervised.tags!.f, run.semiSupervised.tags!.unknown.recall]).toEqual([0.5, 0.75]);
  expect([run.difference.tagF!.value, run.difference.tagF!.low > 0, run.difference.tagKnownRecall]).toEqual([
    0.25,
    true,
    null,
  ]);
  expect(run.difference).not.toHaveProperty('lemmaF');
});

it('lists the words that only one system finds, in their context', () => {
  expect(wordsWon(cuts(['x ab c de y']), cuts(['x ab cde y']), cuts(['x a bc de y']))).toEqual([
    { word: 'ab', count: 1, example: { before: ['x'], right: ['ab', 'c'], wrong: ['a', 'bc'], after: ['de', 'y'] } },
  ]);
});

describe('holding out', () => {
  const corpus = (size: number, documentOf: (index: number) => string | undefined) =>
    Array.from({ length: size }, (_, index) => ({
      ...toSentence(`a ${index}`),
      line: index,
      document: documentOf(index),
    }));

  it('takes whole documents', () => {
    const { training, test } = holdOut(
      corpus(200, (index) => String(index % 20)),
      1,
    );
    const documents = new Set(test.gold.map((sentence) => toSentence(sentence).document));
    expect([test.gold.length, documents.size, training.length]).toEqual([20, 2, 180]);
    expect(training.filter(({ document }) => documents.has(document))).toEqual([]);
  });

  it.each([undefined, 'only'])('takes contiguous blocks when the document is %s', (document) => {
    const lines = holdOut(
      corpus(500, () => document),
      1,
    ).test.gold.map((sentence) => toSentence(sentence).line!);
    expect([lines.length, new Set(lines.map((line) => Math.floor(line / 10))).size]).toEqual([50, 5]);
  });

  it('takes the smallest of a few large documents', () => {
    expect(
      holdOut(
        corpus(100, (index) => String(index < 70)),
        1,
      ).test.gold,
    ).toHaveLength(30);
  });

  it('leaves partial labels in the training data', () => {
    const partial = Array.from({ length: 50 }, () => rawSentence('abc'));
    const { training, test } = holdOut([...partial, ...corpus(2, () => undefined)], 1);
    expect([training.length, test.gold.length]).toEqual([51, 1]);
    expect(() => holdOut(partial, 1)).toThrow('`tests`');
  });
});
