import type { Place } from '../../support/errors.js';
import { isBlank, sentenceFromEnds, tokenEnds, type Sentence, type WordAnnotation } from '../../text/sentence.js';
import type { Source } from '../input.js';

/** A token, with what the corpus says of it. */
export interface Word extends Omit<WordAnnotation, 'start' | 'end'> {
  readonly form: string;
}

type Writable<Fields> = { -readonly [Name in keyof Fields]: Fields[Name] };

export interface Origin extends Place {
  readonly document?: string;
}

/** What a format is told of the file that it reads. */
export type CorpusFile = Pick<Source, 'name' | 'warn' | 'format' | 'field'>;

export interface CorpusFormat {
  /** `sample` is some lines from all over the file, cut short and none of them blank. */
  recognises(sample: readonly string[], lines: readonly string[]): boolean;
  read(lines: readonly string[], file: CorpusFile): Iterable<Sentence>;
}

/** The fully labelled sentence that some tokens make. Empty ones are left out. */
export function buildSentence(words: readonly (string | Word)[], origin: Origin): Sentence {
  const forms: string[] = [];
  const ends: number[] = [];
  const annotations: WordAnnotation[] = [];
  let end = 0;
  for (const word of words) {
    const form = typeof word === 'string' ? word : word.form;
    const start = end;
    end += form.length;
    forms.push(form);
    ends.push(end);
    if (typeof word === 'string' || isBlank(form)) continue;
    const { tag, fineTag, lemma, reading, otherReadings, inflectionType, inflectionForm } = word;
    if ((tag ?? fineTag ?? lemma ?? reading) === undefined) continue;
    const annotation: Writable<WordAnnotation> = { start, end, tag, fineTag, lemma };
    if (reading !== undefined) annotation.reading = reading;
    if (otherReadings !== undefined) annotation.otherReadings = otherReadings;
    if (inflectionType !== undefined) annotation.inflectionType = inflectionType;
    if (inflectionForm !== undefined) annotation.inflectionForm = inflectionForm;
    annotations.push(annotation);
  }
  // Spreading would give each sentence a hidden class of its own, which doubles the memory of a corpus.
  const { text, marks } = sentenceFromEnds(forms.join(''), ends);
  return Object.assign(annotations.length > 0 ? { text, marks, annotations } : { text, marks }, origin);
}

/** The sentences of a format that has one on each line that is not blank. */
export function* lineByLine(
  lines: readonly string[],
  { name: source }: CorpusFile,
  parse: (text: string, place: Place) => Sentence,
): Iterable<Sentence> {
  for (const [index, text] of lines.entries()) if (!isBlank(text)) yield parse(text, { source, line: index + 1 });
}

export const BLANK_LINE = /^\s*$/;
export const END_OF_SENTENCE = /^EOS\s*$/;

export interface Row {
  readonly text: string;
  readonly place: Place;
}

/** The runs of rows between the lines that end a sentence. Blank lines are no rows. */
export function* blocks(lines: readonly string[], { name: source }: CorpusFile, end: RegExp): Iterable<Row[]> {
  let rows: Row[] = [];
  for (const [index, text] of lines.entries()) {
    if (end.test(text)) {
      if (rows.length > 0) yield rows;
      rows = [];
    } else if (!isBlank(text)) {
      rows.push({ text, place: { source, line: index + 1 } });
    }
  }
  if (rows.length > 0) yield rows;
}

/**
 * As `blocks`, where an empty line ends a sentence. Among empty lines, one of spaces or tabs is a stray row, unless a
 * sentence seems to end before it.
 */
export function paragraphs(lines: readonly string[], file: CorpusFile): Iterable<Row[]> {
  const isBetweenRows = (index: number): boolean => Boolean(lines[index - 1] && lines[index + 1]);
  if (!lines.some((line, index) => line === '' && isBetweenRows(index))) return blocks(lines, file, BLANK_LINE);
  const isEnd = (index: number): boolean => !isBetweenRows(index) || /^[。．.！!？?][\t ]/.test(lines[index - 1]);
  const tidied = lines.map((line, index) => (isBlank(line) && isEnd(index) ? '' : line));
  const stray = tidied.findIndex((line) => line !== '' && isBlank(line));
  if (stray >= 0) file.warn(`${file.name}:${stray + 1}: skipped a line of spaces; to end a sentence, make it empty`);
  return blocks(tidied, file, /^$/);
}

/** A sentence's tokens, whitespace too. */
export function tokenTexts(sentence: Sentence): string[] {
  let start = 0;
  return Array.from(tokenEnds(sentence), (end) => sentence.text.slice(start, (start = end)));
}

const PIECES_AT_A_TIME = 4096;

/** Joins as it goes, so that a huge line never has all its small pieces in memory at once. */
export function concatenate(pieces: Iterable<string>): string {
  let text = '';
  const batch: string[] = [];
  for (const piece of pieces) if (batch.push(piece) === PIECES_AT_A_TIME) text += batch.splice(0).join('');
  return text + batch.join('');
}
