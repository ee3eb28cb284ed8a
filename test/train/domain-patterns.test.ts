import { expect, test } from 'vitest';
import { CrfDecoder } from '../../src/segment/crf-decoder.js';
import { packOverlay } from '../../src/train/base.js';
import type { StringCounts } from '../../src/train/domain/counts.js';
import { wordFeatures } from '../../src/train/domain/features.js';
import { domainPatterns } from '../../src/train/domain/patterns.js';
import { rawView } from '../../src/train/read/sentences.js';

/** A string that occurs freely, and that the base takes for a word in this share of its occurrences. */
function counts(share: number, more: Partial<StringCounts> = {}): StringCounts {
  const side = { breaks: 0, neighbours: -1 };
  const own = { occurrences: 200, asWord: 200 * share, probability: Math.max(0.05, share) };
  return { ...own, cuts: [0.99, 1 - own.probability, 0.99], sides: [side, side], ...more };
}
// The size of the vocabulary says how rare an unknown string is in ordinary text.
const OTHER_WORDS = Array.from({ length: 5000 }, (_, index) => String(index));
const bound = { breaks: 0, neighbours: 1 };
const FRAGMENT = counts(0, { probability: 0.01, cuts: [0.5, 0.9, 0.3], sides: [bound, bound] });

/** What the overlay adds to each gap of a text, and how many terms it found. */
function learn(strings: Record<string, StringCounts>, { known = [] as string[], hasDictionary = true } = {}) {
  const domain = { characters: 150_000, tokens: 100_000, strings: new Map(Object.entries(strings)) };
  const ranks = new Map([...OTHER_WORDS, ...known].map((word, rank) => [word, rank]));
  const { patterns, terms } = domainPatterns(domain, { ranks, compounds: new Set(), hasDictionary });
  const decoder = new CrfDecoder(packOverlay(patterns), []);
  const chainOf = (text: string) => decoder.chain(rawView({}, `。${text}。`));
  return { terms, chainOf, gapsOf: (text: string) => [...chainOf(text).gap.subarray(1, -1)] };
}

test('a term is joined by more than the base cuts it, and gets a cut at each edge', () => {
  const { terms, gapsOf, chainOf } = learn({ 甲乙: counts(0) });
  const [before, inside, after] = gapsOf('甲乙');
  const { single } = chainOf('甲乙');
  expect([terms, before > 0, after, single[1], single[2]]).toEqual([1, true, before, -before, -before]);
  expect(inside + single[1] + single[2]).toBeLessThan(-Math.log(0.95 / 0.05) / 0.4);
});

test('a word that the base already finds is favoured, but is no new term', () => {
  const { terms, gapsOf } = learn({ 甲乙: counts(0.99, { occurrences: 4, asWord: 4 }) }, { known: ['甲乙'] });
  expect([terms, gapsOf('甲乙')[0] > 0]).toEqual([0, true]);
});

test('a fragment of Han characters is cut, unless it is a known word', () => {
  expect(learn({ 甲乙: FRAGMENT }).gapsOf('甲乙')).toEqual([0, 3, 0]);
  expect(learn({ 甲乙: FRAGMENT }, { known: ['甲乙'] }).gapsOf('甲乙')).toEqual([0, 0, 0]);
  expect(learn({ あい: FRAGMENT }).gapsOf('あい')).toEqual([0, 0, 0]);
});

test('a term does not cut up a longer known word that holds it', () => {
  const innerGaps = (known: string[]) =>
    learn({ 甲乙: counts(0) }, { known })
      .gapsOf('丙甲乙丁')
      .slice(1, -1);
  expect(innerGaps([])[0]).toBeGreaterThan(0);
  expect(innerGaps(['丙甲乙丁'])).toEqual([0, 0, 0]);
});

test('numbers, and strings that occurred once, are left alone', () => {
  const { gapsOf, terms } = learn({ 三百: counts(0), 甲乙: counts(0, { occurrences: 1 }), 万剑: counts(0) });
  expect([gapsOf('三百'), gapsOf('甲乙'), terms]).toEqual([[0, 0, 0], [0, 0, 0], 1]);
});

test('only a base without a dictionary learns to cut around a character that is a word', () => {
  const strings = { 甲: counts(0.99, { cuts: [0.99, 0.99] }) };
  expect(learn(strings).gapsOf('甲')).toEqual([0, 0]);
  expect(learn(strings, { hasDictionary: false }).gapsOf('甲').map(Math.sign)).toEqual([1, 1]);
});

test('a string that the base cuts after a very common word starts with a function word', () => {
  const known = { ranks: new Map([['的', 0]]), compounds: new Set<string>(), hasDictionary: true };
  const own = counts(0, { cuts: [0.99, 0.9, 0.1, 0.99] });
  const features = wordFeatures('的甲乙', own, { characters: 1500, tokens: 1000, strings: new Map() }, known);
  expect(features).toMatchObject({ startsWithFunctionWord: Math.log(100), endsInFunctionWord: 0, endsInSuffix: 0 });
});
