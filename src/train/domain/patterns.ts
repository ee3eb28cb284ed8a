// Decides, from the counts alone, what to change about each string, and writes that as a pattern. A string without
// strong evidence gets none, and so stays as the base cuts it.
import { CLASS, classOf } from '../../text/characters.js';
import { PatternSums } from '../compile/pattern-sums.js';
import type { DomainCounts, StringCounts } from './counts.js';
import { edgeFeatures, logOdds, wordFeatures, type KnownWords } from './features.js';
import { DOMAIN } from './settings.js';

/** For a string of n characters, 2n + 1 scores: of each gap, and between them of each character as a word alone. */
type Vector = Float32Array;

function weigh<Feature extends string>(
  weights: Record<Feature, number>,
  features: Record<NoInfer<Feature>, number>,
): number {
  let sum = 0;
  for (const name in weights) sum += weights[name] * features[name];
  return sum;
}

/** A number in Han numerals is cut by its standard's convention, about which counts say nothing. */
function hasNumber(characters: readonly string[]): boolean {
  const isNumeral = characters.map((character) => classOf(character.codePointAt(0) as number) === CLASS.hanNumeral);
  return isNumeral.every(Boolean) || isNumeral.some((own, index) => own && isNumeral[index + 1]);
}

/**
 * Favours the paths on which the string is a word. A character CRF has no score for a whole word, so `strength` is
 * spread over its inner gaps, and over the scores that say that a word of several characters starts and ends here.
 */
function favourWord(vector: Vector, { cuts }: StringCounts, strength: number, edgeShare: number): void {
  const last = vector.length - 1;
  const doubts = Array.from(cuts, (cut) => 0.01 - Math.log(1 - Math.min(cut, 0.995))).slice(1, -1);
  const total = doubts.reduce((sum, doubt) => sum + doubt);
  doubts.forEach((doubt, index) => {
    vector[2 * index + 2] -= strength * Math.max(doubt / total, DOMAIN.patterns.leastInnerShare);
  });
  const edge = edgeShare * strength;
  for (const at of [0, 2, last - 2, last]) vector[at] += edge;
  for (const at of [1, last - 1]) vector[at] -= edge;
}

/** How strong a term's pattern must be for the base to keep it whole in a typical context. */
function strengthOfTerm(odds: number, { probability }: StringCounts): number {
  const { termMargin, fullStrengthAt } = DOMAIN.patterns;
  const deficit = Math.max(0, -logOdds(probability)) / DOMAIN.counting.flattening;
  return odds <= 0 ? 0 : Math.min(odds, termMargin) + Math.min(1, odds / fullStrengthAt) * deficit;
}

/** Takes back what shorter patterns add inside a word, so that a term cannot cut up a longer word that holds it. */
function protect(vector: Vector, characters: readonly string[], vectors: ReadonlyMap<string, Vector>): void {
  for (let start = 0; start < characters.length; start++) {
    let inner = '';
    for (let end = start + 1; end <= characters.length && end - start < characters.length; end++) {
      vectors.get((inner += characters[end - 1]))?.forEach((score, index) => {
        const at = 2 * start + index;
        if (at > 0 && at < vector.length - 1) vector[at] -= score;
      });
    }
  }
}

/** The overlay's patterns, and how many of them join a term that the base mostly cut apart. */
export function domainPatterns(
  domain: DomainCounts,
  known: KnownWords,
  hasDictionary: boolean,
): { patterns: PatternSums; terms: number } {
  const { termEdge, wordEdge, wordMargin } = DOMAIN.patterns;
  const vectors = new Map<string, Vector>();
  const patterns = new PatternSums();
  let terms = 0;
  const texts = [...new Set([...domain.strings.keys(), ...known.ranks.keys(), ...known.compounds])];
  for (const text of texts.sort((one, other) => one.length - other.length)) {
    const characters = [...text];
    const vector = new Float32Array(2 * characters.length + 1);
    const counts = domain.strings.get(text);
    let isWord = known.ranks.has(text) || known.compounds.has(text);
    if (counts && counts.occurrences > 1 && !hasNumber(characters)) {
      const isMostlyWhole = 2 * counts.asWord > counts.occurrences;
      if (characters.length > 1) {
        const features = wordFeatures(text, counts, domain, known);
        const asTerm = strengthOfTerm(weigh(DOMAIN.term, features), counts);
        const asWord = counts.asWord > 0 ? Math.min(wordMargin, weigh(DOMAIN.word, features)) : 0;
        const strength = Math.max(asTerm, asWord);
        if (strength > 0) favourWord(vector, counts, strength, asTerm > asWord ? termEdge : wordEdge);
        if (asTerm > Math.max(0, asWord) && !isMostlyWhole) terms++;
        isWord ||= strength > 0 || isMostlyWhole;
      }
      if (!hasDictionary) {
        vector[0] += weigh(DOMAIN.edge, edgeFeatures(text, counts, 0, known));
        vector[vector.length - 1] += weigh(DOMAIN.edge, edgeFeatures(text, counts, 1, known));
      }
    }
    if (isWord) protect(vector, characters, vectors);
    if (!vector.some(Boolean)) continue;
    vectors.set(text, vector);
    patterns.addPattern(text, vector);
  }
  return { patterns, terms };
}
