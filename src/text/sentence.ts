/** What is known of a gap between two characters. */
export const UNKNOWN = 0;
export const BOUNDARY = 1;
export const NO_BOUNDARY = 2;

/** What may be known of a word besides its spelling. */
export interface WordTags {
  /** The main part of speech, such as `名詞` or `NOUN`. */
  tag?: string;
  /** A finer one, such as `普通名詞`. */
  fineTag?: string;
  /** The dictionary form. */
  lemma?: string;
  /** How the word is spelt in hiragana, such as `とうきょう`. */
  reading?: string;
  /** How it is spoken, in katakana, such as `トーキョー`. */
  pronunciation?: string;
  /** The class by which it conjugates, such as `母音動詞`. */
  conjugationType?: string;
  /** The form that it has here, such as `タ形`. */
  conjugationForm?: string;
  /** Set if no dictionary lists the reading, which was built from the word's kanji. */
  guessedReading?: true;
}

/** The main tags of Universal Dependencies. */
export const UPOS = /^(ADJ|ADP|ADV|AUX|CCONJ|DET|INTJ|NOUN|NUM|PART|PRON|PROPN|PUNCT|SCONJ|SYM|VERB|X)$/;

export const TAG_FIELDS = [
  'tag',
  'fineTag',
  'lemma',
  'reading',
  'pronunciation',
  'conjugationType',
  'conjugationForm',
] as const satisfies (keyof WordTags)[];

/** The tags of one word of a sentence. Offsets are UTF-16 units. */
export interface WordAnnotation extends Readonly<WordTags> {
  readonly start: number;
  readonly end: number;
  /** Readings that the corpus holds to be as right as `reading`. */
  readonly otherReadings?: readonly string[];
  /** The class by which the word inflects, such as `母音動詞`. */
  readonly inflectionType?: string;
  /** The form that it has here, such as `タ形`. */
  readonly inflectionForm?: string;
}

/** Text with a mark for each gap. Raw, partly labelled, gold and predicted text are all this type. */
export interface Sentence {
  readonly text: string;
  /**
   * `marks[i]` is the gap before UTF-16 unit `i`: 0 unknown, 1 boundary, 2 no boundary.
   * There are `text.length + 1`, and the first and last are boundaries.
   */
  readonly marks: Uint8Array;
  readonly annotations?: readonly WordAnnotation[];
  /** @internal The text as the model that cut it read it, where that differs. It has the same length. */
  readonly respelled?: string;
  /** Shared by the sentences of one document, where the corpus marks documents. */
  readonly document?: string;
  /** Where it was read, for error messages. */
  readonly source?: string;
  readonly line?: number;
}

/** A labelled sentence as the library takes it: words between spaces, an array of words, or a `Sentence`. */
export type Labelled = string | readonly string[] | Sentence;

/** Unicode's default ignorable characters in the BMP, less the variation selectors and fillers of scripts. */
export const INVISIBLE = '\\u034f\\xad\\u061c\\u180e\\u200b-\\u200f\\u202a-\\u202e\\u2060-\\u206f\\u3164\\ufeff\\uffa0';
const UNSEEN = new RegExp(`^[\\p{White_Space}${INVISIBLE}]*$`, 'u');
const BLANK = /^\p{White_Space}*$/u;
const SPACES = /\p{White_Space}+/u;

/** Whether a text holds nothing but whitespace. */
export function isBlank(text: string): boolean {
  return BLANK.test(text);
}

/** Whether a text holds nothing but whitespace and invisible characters, which normalisation 2 treats alike. */
export function isUnseen(text: string): boolean {
  return UNSEEN.test(text);
}

/** @internal The test for those tokens of a sentence that are no words. */
export function blankTestOf({ respelled }: Sentence): (token: string) => boolean {
  return respelled === undefined ? isBlank : isUnseen;
}

export function splitAtSpaces(line: string): string[] {
  return line.split(SPACES).filter((word) => word !== '');
}

/** A sentence of which only the two ends are known. */
export function rawSentence(text: string): Sentence {
  const marks = new Uint8Array(text.length + 1);
  marks[0] = BOUNDARY;
  marks[text.length] = BOUNDARY;
  return { text, marks };
}

/** A fully labelled sentence, from where its tokens end. */
export function sentenceFromEnds(text: string, ends: Iterable<number>): Sentence {
  const marks = new Uint8Array(text.length + 1).fill(NO_BOUNDARY);
  marks[0] = BOUNDARY;
  for (const end of ends) marks[end] = BOUNDARY;
  marks[text.length] = BOUNDARY;
  return { text, marks };
}

/** A fully labelled sentence whose text is the tokens joined. */
export function sentenceFromTokens(tokens: readonly string[]): Sentence {
  let end = 0;
  return sentenceFromEnds(
    tokens.join(''),
    tokens.map((token) => (end += token.length)),
  );
}

export function toSentence(labelled: Labelled): Sentence {
  if (typeof labelled === 'string') return sentenceFromTokens(splitAtSpaces(labelled));
  return 'marks' in labelled ? labelled : sentenceFromTokens(labelled);
}

export function isFullyLabelled(sentence: Sentence): boolean {
  return !sentence.marks.includes(UNKNOWN);
}

/** Where each token ends, whitespace tokens too. Unknown gaps count as no boundary. */
export function tokenEnds({ marks }: Sentence): Uint32Array {
  let count = 0;
  for (let gap = 1; gap < marks.length; gap++) if (marks[gap] === BOUNDARY) count++;
  const ends = new Uint32Array(count);
  count = 0;
  for (let gap = 1; gap < marks.length; gap++) if (marks[gap] === BOUNDARY) ends[count++] = gap;
  return ends;
}

/** Visits each span between two boundaries that has no unknown gap inside. */
export function forEachKnownSpan(marks: Uint8Array, visit: (start: number, end: number) => void): void {
  for (let start = 0, end = 1; end < marks.length; end++) {
    if (marks[end] === UNKNOWN) start = -1;
    if (marks[end] !== BOUNDARY) continue;
    if (start >= 0) visit(start, end);
    start = end;
  }
}

/** Visits each token that is not whitespace and has no unknown gap inside. */
export function forEachWord(
  { text, marks }: Sentence,
  visit: (word: string, start: number, end: number) => void,
): void {
  forEachKnownSpan(marks, (start, end) => {
    const word = text.slice(start, end);
    if (!isBlank(word)) visit(word, start, end);
  });
}

/** The words that `forEachWord` visits. */
export function wordsOf(sentence: Sentence): string[] {
  const words: string[] = [];
  forEachWord(sentence, (word) => words.push(word));
  return words;
}
