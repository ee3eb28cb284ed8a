/** The words that the reading pass works on. A word that recurs is the same object, and so is each reading of it. */
import type { Aligner } from './alignment.js';
import { Neighbour, type Choice, type TaggerWord } from './choices.js';
import type { Counter } from './counters.js';
import { pronounce } from './pronunciation.js';

/** What a word needs of the pass. Most words need nothing. */
export const enum Needs {
  Nothing = 0,
  /** The reader has not seen it yet. */
  Preparing = 1,
  Choice = 2,
  /** It starts a listed phrase. */
  Phrase = 4,
  Number = 8,
}

/** A word of the tagger's, with room for what the reader works out about it once. */
export interface Word extends TaggerWord {
  needs: Needs;
  /** Its first UTF-16 unit, and where the table of readings is after its form. Most words' notes then stay unread. */
  readonly first: number;
  node: number;
  notes: Notes;
}

/** A choice with its score apart from any context, in steps. */
export interface Scored extends Pick<Choice, 'label' | 'sort'> {
  readonly choice: Choice;
  readonly score: number;
  readonly isAttested: boolean;
  /** The words that it gives, once they are wanted. A phrase's reading that cannot be shared out gives none. */
  words: readonly Word[] | undefined;
}

const NO_CHOICES: readonly Scored[] = [];

/** A word's notes are shared by its copies with other readings. */
export class Notes extends Neighbour {
  /** The form under which its readings are listed. */
  base = '';
  /** Whether it may continue a numeral. */
  isInNumeral = false;
  choices: readonly Scored[] = NO_CHOICES;
  /** What it is after a number, or `null` if nothing. */
  counter: Counter | null | undefined = undefined;
  /** Its copies by their readings. */
  copies: Map<string, Word> | undefined = undefined;
  /** For a numeral: the numeral and each word that has counted it, as they are read together. */
  counted: Map<Counter, readonly [Word, Word]> | undefined = undefined;
}

/** Stands in a word's notes until it is prepared. */
export const NO_NOTES = /* @__PURE__ */ new Notes({ form: '', part: undefined });

/** A word with another choice's reading, lemma and conjugation. */
export function withChoice(word: Word, choice: Pick<Choice, 'reading' | 'lemma' | 'part'>, aligner: Aligner): Word {
  const { reading, lemma = word.lemma, part } = choice;
  if (reading === word.reading && lemma === word.lemma && !word.guessedReading) return word;
  const copy = { ...word };
  copy.reading = reading;
  copy.lemma = lemma;
  copy.conjugationType = part?.inflectionType;
  copy.conjugationForm = part?.inflectionForm;
  copy.guessedReading = copy.mecabLine = copy.variant = undefined;
  copy.pronunciation = pronounce(copy, reading, aligner);
  return copy;
}

/** A word with the reading that a phrase or a number gives it. */
export function withReading(word: Word, reading: string, aligner: Aligner): Word {
  const { notes } = word;
  let copy = notes.copies?.get(reading);
  if (copy) return copy;
  const listed = notes.choices.find(({ choice }) => choice.reading === reading)?.choice;
  copy = withChoice(word, listed ?? { reading, lemma: word.lemma, part: word.part }, aligner);
  (notes.copies ??= new Map()).set(reading, copy);
  return copy;
}
