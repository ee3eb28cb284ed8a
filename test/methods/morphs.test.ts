import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { openModel } from '../../src/loading/open.js';
import { ByteWriter } from '../../src/model/bytes.js';
import { decodeModel } from '../../src/model/model-file.js';
import { UsageError } from '../../src/support/errors.js';
import { BOUNDARY, NO_BOUNDARY, UNKNOWN } from '../../src/text/sentence.js';
import { createCosts, logGamma } from '../../src/methods/morphs/costs.js';
import { createCutter, openDecoder } from '../../src/methods/morphs/morph-decoder.js';
import { induceMorphs, morphEntries } from '../../src/methods/morphs/induce.js';
import { countWords, learnMorphs } from '../../src/methods/morphs/learn.js';
import { SplitSearch } from '../../src/methods/morphs/search.js';
import { morphSettings, type MorphSettings } from '../../src/methods/morphs/settings.js';
import { codePointsOf } from '../../src/text/characters.js';
import { TrigramSpelling } from '../../src/words/lexicon/spelling.js';

const STEMS = 'walk jump climb paint print cook kick wash push pull call play open mark count hunt'.split(' ');
const WORDS = STEMS.flatMap((stem) => ['', 's', 'ed', 'ing', 'er'].map((ending) => stem + ending));
const TEXT = WORDS.filter((word) => word !== 'hunting').join(' ');

const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);
const logFactorial = (count: number) => sum(Array.from({ length: count }, (_, index) => Math.log(index + 1)));
const word = (longest: number) =>
  fc.string({ unit: fc.constantFrom('a', 'b', '𠮷'), minLength: 1, maxLength: longest });

function tally(items: [string, number][]) {
  const counts = new Map<string, number>();
  for (const [item, count] of items) counts.set(item, (counts.get(item) ?? 0) + count);
  return counts;
}

/** The papers' equations as they are written, for a whole morph length. */
function costAfresh(morphs: Map<string, number>, { method, morphLength, hapaxShare }: MorphSettings) {
  const tokens = sum(morphs.values());
  const characters = tally(
    [...morphs].flatMap(([morph, count]) => [...morph].map((one) => [one, count] as [string, number])),
  );
  if (method === 'recursive-mdl') {
    const rarest = Math.min(...characters.values()) / sum(characters.values());
    const bits = characters.size === 3 && rarest > 0.01 ? 2 : 1;
    return (
      Math.LN2 * sum([...morphs].map(([morph, count]) => bits * [...morph].length - count * Math.log2(count / tokens)))
    );
  }
  let logProbability = logFactorial(morphs.size) - logFactorial(tokens);
  for (const [morph, count] of morphs) {
    const { length } = [...morph];
    const rounded = 1.59 ** Math.round(Math.log(count) / Math.log(1.59));
    logProbability += Math.log(length ** morphLength * Math.exp(-length)) - logFactorial(morphLength);
    logProbability += sum([...morph].map((one) => Math.log(characters.get(one)! / sum(characters.values()))));
    logProbability += Math.log(hapaxShare * rounded ** (-hapaxShare / Math.log(1.59))) + logFactorial(count);
  }
  return -logProbability;
}

describe('the search', () => {
  it('keeps its incremental cost equal to the cost computed afresh', () => {
    const compound = fc.string({ unit: fc.constantFrom('abba', 'b𠮷a', 'aa𠮷𠮷b', 'b'), minLength: 1, maxLength: 4 });
    const settings = fc.record({
      method: fc.constantFrom('morphs' as const, 'recursive-mdl' as const),
      morphLength: fc.integer({ min: 1, max: 8 }),
      hapaxShare: fc.double({ min: 0.05, max: 0.95, noNaN: true }),
    });
    const entries = fc.array(fc.tuple(compound, fc.constantFrom(1, 1, 1, 2, 3, 20)), {
      minLength: 1,
      maxLength: 30,
      size: 'max',
    });
    let splitsSeen = 0;
    fc.assert(
      fc.property(entries, settings, fc.array(fc.nat(), { maxLength: 30, size: 'max' }), (items, options, picks) => {
        const corpus = tally(items);
        const search = new SplitSearch(corpus, createCosts(morphSettings(options), corpus));
        for (const pick of picks) search.resplit(search.words[pick % corpus.size]);
        const cuts = [...search.words].map((node) => search.morphsOf(node));
        const counts = [...corpus.values()];
        const morphs = tally(
          cuts.flatMap((cut, index) => cut.map((morph) => [morph, counts[index]] as [string, number])),
        );
        splitsSeen += cuts.filter((cut) => cut.length > 1).length;
        expect(cuts.map((cut) => cut.join(''))).toEqual([...corpus.keys()]);
        expect(search.lexicon()).toEqual(morphs);
        expect(search.cost).toBeCloseTo(costAfresh(morphs, morphSettings(options)), 6);
      }),
      { seed: 1, numRuns: 100 },
    );
    expect(splitsSeen).toBeGreaterThan(100);
  });

  it('has the gamma function right, between whole numbers and far out', () => {
    expect(logGamma(0.5)).toBeCloseTo(Math.log(Math.PI) / 2, 10);
    expect(logGamma(30_001)).toBeCloseTo(logFactorial(30_000), 6);
  });
});

describe('cutting', () => {
  it('finds the cheapest of all cuts that the marks allow', () => {
    const gaps = fc.array(fc.constantFrom(UNKNOWN, UNKNOWN, UNKNOWN, BOUNDARY, NO_BOUNDARY), {
      minLength: 8,
      maxLength: 8,
    });
    const entries = fc.array(fc.tuple(word(3), fc.integer({ min: 1, max: 50 })), { minLength: 1 });
    fc.assert(
      fc.property(entries, word(8), gaps, (items, text, given) => {
        const morphs = tally(items);
        const tokens = sum(morphs.values());
        const spelling = new TrigramSpelling([...morphs.keys()].map(codePointsOf), 'morph');
        const codePoints = [...text].map((one) => one.codePointAt(0)!);
        const costOfMorph = (morph: number[]) => {
          const count = morphs.get(String.fromCodePoint(...morph)) ?? 0;
          return 1 + Math.min(Math.log(tokens / count), Math.log(tokens / morphs.size) + spelling.costOf(morph));
        };
        const marks = Uint8Array.from([BOUNDARY, ...given.slice(1, codePoints.length), BOUNDARY]);
        const costOf = (isCut: (gap: number) => boolean) => {
          if (marks.some((mark, gap) => mark === (isCut(gap) ? NO_BOUNDARY : BOUNDARY))) return Infinity;
          const cuts = [...marks.keys()].filter(isCut);
          return sum(cuts.slice(1).map((end, index) => costOfMorph(codePoints.slice(cuts[index], end))));
        };
        const all = Array.from({ length: 2 ** marks.length }, (_, bits) => costOf((gap) => ((bits >> gap) & 1) === 1));
        const decided = marks.slice();
        createCutter({ settings: morphSettings({}), morphs })(Int32Array.from(codePoints), decided);
        expect(costOf((gap) => decided[gap] === BOUNDARY)).toBeCloseTo(Math.min(...all), 9);
      }),
      { seed: 1, numRuns: 150 },
    );
  });
});

describe('induceMorphs', () => {
  it.each(['morphs', 'recursive-mdl'] as const)('%s finds stems and endings, in unseen words too', async (method) => {
    const model = await induceMorphs(TEXT, { method });
    expect(model.split('painted hunting')).toEqual(['paint', 'ed', 'hunt', 'ing']);
    expect(model.split('Jumping WALKED ｃｏｏｋｓ')).toEqual(['Jump', 'ing', 'WALK', 'ED', 'ｃｏｏｋ', 'ｓ']);
    expect(model.split('push-pull')).toEqual(['push', '-', 'pull']);
    expect(sum(morphEntries(model).map(({ share }) => share))).toBeCloseTo(1);
  });

  it('cuts a word far longer than any morph without loss', async () => {
    const long = `${'walking'.repeat(3000)}e${'\u0323'.repeat(300)}`;
    expect((await induceMorphs(TEXT)).split(long).join('')).toBe(long);
  });

  it('gives the same bytes for text as for its counts, and loads them back', async () => {
    const bytes = await (await induceMorphs(TEXT)).toBytes();
    expect(await (await induceMorphs(countWords([TEXT]))).toBytes()).toEqual(bytes);
    expect((await openModel(await decodeModel(bytes))).split('hunting')).toEqual(['hunt', 'ing']);
  });

  it('weighs words by types, log counts or tokens', async () => {
    const counts = new Map([
      ['X', 3],
      ['x', 4],
    ]);
    const weigh = async (weighting: 'types' | 'log' | 'tokens') =>
      (await learnMorphs(counts, { weighting })).morphs.get('x');
    expect([await weigh('types'), await weigh('log'), await weigh('tokens')]).toEqual([1, 3, 7]);
  });

  it('counts the words of running text', () => {
    expect([...countWords(["Don't, 12 constructor; well-known", new Map([['constructor', 2]])])]).toEqual([
      ["Don't", 1],
      ['constructor', 3],
      ['well-known', 1],
    ]);
  });

  it('warns of words too long to learn from', async () => {
    const warnings: string[] = [];
    await induceMorphs(`${TEXT} ${'x'.repeat(101)}`, { onWarning: (warning) => warnings.push(warning) });
    expect(warnings).toEqual(['words of over 100 letters left out: 1']);
  });

  it.each([
    { morphLength: 0 },
    { morphLength: NaN },
    { hapaxShare: 0 },
    { hapaxShare: 1 },
    { weighting: 'x' as 'log' },
  ])('refuses %o', (options) => expect(induceMorphs(TEXT, options)).rejects.toThrow(UsageError));

  it('refuses bad counts and text with no words', async () => {
    for (const count of [-1, 1.5, NaN])
      await expect(induceMorphs(new Map([['a', count]]))).rejects.toThrow('count of "a"');
    await expect(induceMorphs('12, 34')).rejects.toThrow('no words');
  });

  it('stops when aborted', () => expect(induceMorphs(TEXT, { signal: AbortSignal.abort() })).rejects.toThrow(/abort/));

  it('refuses a model whose contents make no sense', () => {
    const open = (settings: Record<string, unknown>, writer: ByteWriter) => () =>
      openDecoder({ kind: 'morphs', settings, sections: new Map([['morphs', writer.finish()]]) });
    expect(open({}, new ByteWriter().json(['a']).unsigned(1))).not.toThrow();
    expect(open({}, new ByteWriter().json(['a']).unsigned(0))).toThrow('malformed');
    expect(open({}, new ByteWriter().json(['a']))).toThrow('malformed');
    expect(open({ hapaxShare: 7 }, new ByteWriter().json(['a']).unsigned(1))).toThrow('malformed');
  });
});
