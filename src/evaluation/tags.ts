// When a word's tag, lemma or reading counts, and when it is right.
import { toHiragana } from '../text/kana.js';
import type { WordAnnotation } from '../text/sentence.js';

/** The name of each field's score. */
export const TAG_SCORES = { tags: 'tag', fineTags: 'fineTag', lemmas: 'lemma', readings: 'reading' } as const;
export type TagScoreName = keyof typeof TAG_SCORES;
export const TAG_SCORE_NAMES = Object.keys(TAG_SCORES) as TagScoreName[];

const KANJI = /\p{Script=Han}/u;

/** Every reading that a word is given, in hiragana, since dictionaries differ in which kana they use. */
function readingsOf({ reading, otherReadings = [] }: WordAnnotation): string[] {
  return toHiragana([reading, ...otherReadings].join('/')).split('/');
}

/**
 * Whether a word is one of those over which a field is scored. Kana is its own reading, so only words with a kanji
 * count for readings. Many words rightly have no fine tag, but a reading that is left out is a miss.
 */
export function countsFor(name: TagScoreName, word: string, tags: WordAnnotation | undefined): boolean {
  if (name === 'readings') return KANJI.test(word);
  return name !== 'fineTags' || tags?.fineTag !== undefined;
}

/** A word that is given no lemma stands for itself, as it does wherever lemmas are used. */
export function agreesOn(name: TagScoreName, word: string, gold: WordAnnotation, predicted?: WordAnnotation): boolean {
  if (name === 'lemmas') return gold.lemma === (predicted?.lemma ?? word);
  if (name !== 'readings') return gold[TAG_SCORES[name]] === predicted?.[TAG_SCORES[name]];
  const right = readingsOf(gold);
  return predicted?.reading !== undefined && readingsOf(predicted).every((reading) => right.includes(reading));
}
