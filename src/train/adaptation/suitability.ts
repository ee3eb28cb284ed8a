// Raw text that would make a model worse.
import { CLASS_NAMES, classOf, type ClassName } from '../../text/characters.js';
import { normalize } from '../../text/normalize.js';
import { sampleEvenly } from '../../statistics/sample.js';

/** In a shorter text too few words recur. */
const FEWEST_CHARACTERS = 3000;
const SAMPLE_CHARACTERS = 100_000;
/** Chinese and Japanese overlap by 0.7, and two domains of one language by more than 0.95. */
const LEAST_OVERLAP = 0.85;
/** Technical text may be mostly Latin letters, but not nearly all. */
const LEAST_OWN_SHARE = 0.15;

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
export function isOtherLanguage(lines: readonly string[], vocabulary: readonly string[]): boolean {
  const own = scriptShares(vocabulary, (rank) => 1 / (rank + 10));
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

/** Why a model should not learn from this text, if it should not. */
export function objectionTo(lines: readonly string[], vocabulary: readonly string[]): string | undefined {
  const distinct = [...new Set(sampleEvenly(lines, 100 * SAMPLE_CHARACTERS))];
  if (isOtherLanguage(distinct, vocabulary)) return "it seems to be in another language than the model's";
  const characters = distinct.reduce((sum, line) => sum + line.replace(/\s/g, '').length, 0);
  if (characters >= FEWEST_CHARACTERS) return undefined;
  return `it is too little to learn from, ${characters} characters in distinct lines; give 3,000 at least, and 25,000 if you can`;
}
