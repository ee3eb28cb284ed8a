// Whether raw text and a dictionary suit a model's labels.
import { CLASS_NAMES, classOf, type ClassName } from '../../text/characters.js';
import type { DictionaryEntry } from '../../text/resources.js';
import { normalize, normalizeString } from '../../text/normalize.js';
import { sampleEvenly } from '../../statistics/sample.js';

/** In a shorter text too few words recur. */
const FEWEST_CHARACTERS = 3000;
const SAMPLE_CHARACTERS = 100_000;
/** Chinese and Japanese overlap by 0.7, and two domains of one language by more than 0.95. */
const LEAST_OVERLAP = 0.85;
/** Technical text may be mostly Latin letters, but not nearly all. */
const LEAST_OWN_SHARE = 0.15;
/** A script with a smaller share of the labels' letters than this was barely covered by them. */
const LEAST_COVERAGE = 0.03;
/** A dictionary of the whole language has at least half of so many of the commonest words. */
const COMMON_WORDS = 1000;

const SCRIPTS: Partial<Record<ClassName, string>> = {
  upper: 'cased',
  lower: 'cased',
  hiragana: 'kana',
  katakana: 'kana',
  han: 'han',
  hanNumeral: 'han',
  hangul: 'hangul',
};

/** Other scripts are told apart by their Unicode blocks. */
function scriptOf(codePoint: number): string {
  return SCRIPTS[CLASS_NAMES[classOf(codePoint)]] ?? String(codePoint >> 7);
}

/** Each script's share of the letters. */
function scriptShares(texts: readonly string[], weightOf: (index: number) => number): Map<string, number> {
  const shares = new Map<string, number>();
  let total = 0;
  texts.forEach((text, index) => {
    for (const codePoint of normalize(text.replace(/\P{L}/gu, '')).codePoints) {
      shares.set(scriptOf(codePoint), (shares.get(scriptOf(codePoint)) ?? 0) + weightOf(index));
      total += weightOf(index);
    }
  });
  return new Map([...shares].map(([script, count]) => [script, count / total]));
}

/** `vocabulary` has a model's labelled words, commonest first, which by Zipf's law says how common each is. */
function sharesInLabels(vocabulary: readonly string[]): Map<string, number> {
  return scriptShares(vocabulary, (rank) => 1 / (rank + 10));
}

/**
 * Whether raw text may teach a model anything about a character: only about letters, of the scripts that its labels
 * covered. Latin letters turn up in every language, and count only if they are most of the labels.
 */
export function learnableScripts(vocabulary: readonly string[]): (codePoint: number) => boolean {
  const shares = sharesInLabels(vocabulary);
  const answers = new Map<number, boolean>();
  const answer = (codePoint: number): boolean => {
    const script = scriptOf(codePoint);
    const isCovered = (shares.get(script) ?? 0) >= (script === 'cased' ? 0.5 : LEAST_COVERAGE);
    return isCovered && /[\p{L}\p{M}]/u.test(String.fromCodePoint(codePoint));
  };
  return (codePoint) => answers.get(codePoint) ?? (answers.set(codePoint, answer(codePoint)).get(codePoint) as boolean);
}

export function isOtherLanguage(lines: readonly string[], vocabulary: readonly string[]): boolean {
  const own = sharesInLabels(vocabulary);
  const other = scriptShares(sampleEvenly(lines, SAMPLE_CHARACTERS), () => 1);
  const casedShare = (shares: Map<string, number>): number => shares.get('cased') ?? 0;
  if (own.size === 0) return false;
  if (casedShare(own) > 0.5) return casedShare(other) < LEAST_OWN_SHARE;
  if (casedShare(other) > 1 - LEAST_OWN_SHARE) return true;
  // The Bhattacharyya coefficient of the scripts other than Latin, which turns up in every language.
  let overlap = 0;
  for (const [script, share] of own) if (script !== 'cased') overlap += Math.sqrt(share * (other.get(script) ?? 0));
  return overlap < LEAST_OVERLAP * Math.sqrt((1 - casedShare(own)) * (1 - casedShare(other)));
}

/** Why a model should not learn from this text, if it should not. It has learned from `earlier` characters before. */
export function objectionTo(lines: readonly string[], vocabulary: readonly string[], earlier = 0): string | undefined {
  const distinct = [...new Set(sampleEvenly(lines, 100 * SAMPLE_CHARACTERS))];
  if (isOtherLanguage(distinct, vocabulary)) return "it seems to be in another language than the model's";
  const characters = distinct.reduce((sum, line) => sum + line.replace(/\s/g, '').length, 0);
  if (earlier + characters >= FEWEST_CHARACTERS) return undefined;
  return `it is too little to learn from, ${characters} characters in distinct lines; give 3,000 at least, and 25,000 if you can`;
}

/** Whether a dictionary is of the whole language, and so has its own idea of a word, or is a list of terms. */
export function isGeneral(dictionary: readonly DictionaryEntry[], vocabulary: readonly string[]): boolean {
  const missing = new Set(vocabulary.filter((word) => word.length > 1).slice(0, COMMON_WORDS));
  const common = missing.size;
  for (const { form } of dictionary) missing.delete(normalizeString(form));
  return missing.size < common / 2;
}
