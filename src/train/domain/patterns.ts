// Decides, from the counts alone, what to change about each string, and writes that as a pattern. A string without
// strong evidence gets none, and so stays as the base cuts it.
import { MAX_PATTERN_LENGTH } from '../../model/pattern-tree.js';
import { CLASS, classOf } from '../../text/characters.js';
import { StringPatterns, type Vector } from '../compile/string-patterns.js';
import { CRF } from '../fit/settings.js';
import type { DomainCounts, StringCounts } from './counts.js';
import { edgeFeatures, logOdds, weakestGap, wordFeatures, type KnownWords } from './features.js';
import { DOMAIN } from './settings.js';

function weigh<Feature extends string>(
  weights: Record<Feature, number>,
  features: Record<NoInfer<Feature>, number>,
): number {
  let sum = 0;
  for (const name in weights) sum += weights[name] * features[name];
  return sum;
}

/** A number in Han numerals is cut by its standard's convention, about which counts say nothing. */
function hasNumber(characters: Int32Array): boolean {
  const isNumeral = Array.from(characters, (character) => classOf(character) === CLASS.hanNumeral);
  return isNumeral.every(Boolean) || isNumeral.some((own, index) => own && isNumeral[index + 1]);
}

/**
 * Favours the paths on which the string is a word. A character CRF has no score for a whole word, so `strength` is
 * taken from each inner gap, and a share of it moves to the scores that say that a word of several characters starts and ends here.
 */
function favourWord(vector: Vector, strength: number, edgeShare: number): void {
  const last = vector.length - 1;
  for (let gap = 2; gap < last; gap += 2) vector[gap] -= strength;
  const edge = edgeShare * strength;
  for (const at of [0, 2, last - 2, last]) vector[at] += edge;
  for (const at of [1, last - 1]) vector[at] -= edge;
}

/** How strong a term's pattern must be for the base to keep it whole in a typical context. */
function strengthOfTerm(odds: number, { probability }: StringCounts): number {
  const { termMargin, fullStrengthAt } = DOMAIN.patterns;
  const deficit = Math.max(0, -logOdds(probability)) / CRF.likelyWords.flattening;
  return odds <= 0 ? 0 : Math.min(odds, termMargin) + Math.min(1, odds / fullStrengthAt) * deficit;
}

type Verdict = 'term' | 'word' | 'fragment' | 'unchanged';

/** Decides what a string of two or more characters is, and writes that into its vector. */
function decide(vector: Vector, text: string, counts: StringCounts, domain: DomainCounts, known: KnownWords): Verdict {
  const { termEdge, wordEdge, wordMargin, fragmentMargin } = DOMAIN.patterns;
  const features = wordFeatures(text, counts, domain, known);
  const asTerm = strengthOfTerm(weigh(DOMAIN.term, features), counts);
  const asWord = counts.asWord > 0 ? Math.min(wordMargin, weigh(DOMAIN.word, features)) : 0;
  if (asTerm > 0 || asWord > 0) {
    favourWord(vector, Math.max(asTerm, asWord), asTerm > asWord ? termEdge : wordEdge);
    return asTerm > asWord ? 'term' : 'word';
  }
  if (!known.hasDictionary || !features.isHan || features.isKnown || features.isCompound) return 'unchanged';
  const asFragment = Math.min(fragmentMargin, weigh(DOMAIN.fragment, features));
  if (asFragment <= 0) return 'unchanged';
  vector[2 * weakestGap(counts)] += asFragment;
  return 'fragment';
}

/** The overlay's patterns, and how many of them join a term that the base mostly cut apart. */
export function domainPatterns(domain: DomainCounts, known: KnownWords): { patterns: StringPatterns; terms: number } {
  const patterns = new StringPatterns();
  let terms = 0;
  // Shorter strings come first, so that a longer word has the last say on what lies inside it.
  const texts = [...new Set([...domain.strings.keys(), ...known.ranks.keys(), ...known.compounds])];
  for (const text of texts.sort((one, other) => one.length - other.length)) {
    const characters = Int32Array.from(text, (character) => character.codePointAt(0) as number);
    if (characters.length > MAX_PATTERN_LENGTH) continue;
    const vector = new Float32Array(2 * characters.length + 1);
    const counts = domain.strings.get(text);
    let isWord = known.ranks.has(text) || known.compounds.has(text);
    if (counts && counts.occurrences > 1 && !hasNumber(characters)) {
      const isMostlyWhole = 2 * counts.asWord > counts.occurrences;
      const verdict = characters.length > 1 ? decide(vector, text, counts, domain, known) : 'unchanged';
      isWord ||= verdict === 'unchanged' ? isMostlyWhole : verdict !== 'fragment';
      if (verdict === 'term' && !isMostlyWhole) terms++;
      if (!known.hasDictionary) {
        vector[0] += weigh(DOMAIN.edge, edgeFeatures(text, counts, 0, known));
        vector[vector.length - 1] += weigh(DOMAIN.edge, edgeFeatures(text, counts, 1, known));
      }
    }
    patterns.add(text, isWord ? patterns.protect(characters, vector) : vector);
  }
  return { patterns, terms };
}
