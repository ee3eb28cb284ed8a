import { CLASS, classOf, IS_LETTER, propertiesOf } from '../../text/characters.js';
import { BOUNDARY, NO_BOUNDARY, UNKNOWN } from '../../text/sentence.js';
import { branchingEntropies, STEPS_PER_BIT, type EntropyTable } from './entropy-table.js';
import type { Corpus } from './segmentation.js';

/**
 * How much the kind of a character says about words. Among `caseless` letters (Han, kana, Thai…) it says much. In
 * `cased` text it says little: that may be a phonetic alphabet, which spells sounds with digits and symbols too.
 */
export const WRITINGS = ['caseless', 'cased'] as const;
export type Writing = (typeof WRITINGS)[number];

/** In a text with at least this share of caseless letters, Latin words are loanwords. */
const CASELESS_SHARE = 1 / 4;
/** A gap inside katakana loses this many bits for each order, since long and rare loanwords are cut too freely. */
const KATAKANA_COHESION = 3;
const LONG_VOWEL = 0x30fc;
const SENTENCE_PUNCTUATION = new Set(Array.from('.,;!?"', (character) => character.charCodeAt(0)));
const NUMBER_SEPARATORS = new Set(Array.from('.,', (character) => character.charCodeAt(0)));

/** Maps each character class to the one class that represents its script. */
const SCRIPT_OF = Uint8Array.from(Object.values(CLASS));
SCRIPT_OF[CLASS.upper] = CLASS.lower;
SCRIPT_OF[CLASS.hanNumeral] = CLASS.han;
SCRIPT_OF[CLASS.symbol] = CLASS.punctuation;
SCRIPT_OF[CLASS.consonant] = CLASS.other;
SCRIPT_OF[CLASS.leadingVowel] = CLASS.other;

export function writingOf({ codePoints }: Corpus): Writing {
  let caseless = 0;
  for (const codePoint of codePoints) {
    if (propertiesOf(codePoint) & IS_LETTER && SCRIPT_OF[classOf(codePoint)] !== CLASS.lower) caseless++;
  }
  return caseless >= CASELESS_SHARE * codePoints.length ? 'caseless' : 'cased';
}

function scriptOf(codePoint: number, previousScript: number, writing: Writing): number {
  const script = SCRIPT_OF[classOf(codePoint)];
  if (script === CLASS.mark || codePoint === LONG_VOWEL) return previousScript;
  if (writing === 'caseless') return script;
  const punctuates = codePoint < 0x80 ? SENTENCE_PUNCTUATION.has(codePoint) : script === CLASS.punctuation;
  return punctuates ? CLASS.punctuation : CLASS.other;
}

function separatesDigits(codePoints: Int32Array, index: number): boolean {
  if (index === 0 || index === codePoints.length - 1 || !NUMBER_SEPARATORS.has(codePoints[index])) return false;
  return classOf(codePoints[index - 1]) === CLASS.digit && classOf(codePoints[index + 1]) === CLASS.digit;
}

function markBetween(codePoints: Int32Array, gap: number, before: number, after: number): number {
  if (before === CLASS.punctuation || after === CLASS.punctuation) {
    if (separatesDigits(codePoints, gap) || separatesDigits(codePoints, gap - 1)) return NO_BOUNDARY;
    return codePoints[gap - 1] === codePoints[gap] ? UNKNOWN : BOUNDARY;
  }
  if (before === after) return before === CLASS.digit || before === CLASS.lower ? NO_BOUNDARY : UNKNOWN;
  const mayBeEnding = before === CLASS.han && after === CLASS.hiragana;
  return mayBeEnding ? UNKNOWN : BOUNDARY;
}

/** A corpus with a score for each gap: the higher, the likelier a boundary. */
export interface ScoredCorpus extends Corpus {
  readonly scores: Int16Array;
}

/**
 * Scores gaps by H″, and marks those that the scripts decide: punctuation stands alone, numbers and borrowed Latin
 * words stay whole, and a change of script is a boundary, but for Han to hiragana. Without `writing` it marks none.
 */
export function scoreGaps(corpus: Corpus, table: EntropyTable, order: number, writing?: Writing): ScoredCorpus {
  const { codePoints } = corpus;
  const scores = branchingEntropies(table, corpus, order);
  const marks = corpus.marks.slice();
  if (!writing) return { codePoints, marks, scores };
  let before = CLASS.other;
  for (let gap = 0; gap < codePoints.length; gap++) {
    const after = scriptOf(codePoints[gap], marks[gap] === BOUNDARY ? CLASS.other : before, writing);
    if (marks[gap] === UNKNOWN) {
      marks[gap] = markBetween(codePoints, gap, before, after);
      if (before === CLASS.katakana) scores[gap] -= KATAKANA_COHESION * STEPS_PER_BIT * order;
    }
    before = after;
  }
  return { codePoints, marks, scores };
}
