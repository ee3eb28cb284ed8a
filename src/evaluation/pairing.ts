import { Segmenter } from '../segment/segmenter.js';
import { KiremeError } from '../support/errors.js';
import {
  forEachWord,
  INVISIBLE,
  BOUNDARY,
  isFullyLabelled,
  isUnseen,
  rawSentence,
  toSentence,
  type Labelled,
  type Sentence,
  type WordAnnotation,
} from '../text/sentence.js';

/**
 * A sentence's words with its whitespace taken out. Formats differ in the whitespace that they keep, and none of it
 * is scored.
 */
export interface Cut {
  readonly text: string;
  /** Where each word ends in `text`. */
  readonly ends: readonly number[];
  /** Of each word, if the sentence has any. */
  readonly tags?: readonly (WordAnnotation | undefined)[];
}

/** Invisible characters go with whitespace, since a model may make tokens of them that formats leave out. */
const WHITESPACE = new RegExp(`[\\p{White_Space}${INVISIBLE}]+`, 'gu');
const EXCERPT_LENGTH = 12;

export function withoutWhitespace(text: string): string {
  return text.replace(WHITESPACE, '');
}

export function cutOf(sentence: Sentence): Cut {
  const { text, annotations } = sentence;
  const seen = withoutWhitespace(text);
  const isPlain = seen.length === text.length;
  const ends: number[] = [];
  const tags: (WordAnnotation | undefined)[] = [];
  let length = 0;
  let next = 0;
  forEachWord(sentence, (word, start, end) => {
    const own = isPlain ? word.length : withoutWhitespace(word).length;
    if (own === 0) return;
    ends.push((length += own));
    if (!annotations) return;
    while (annotations[next]?.start < start) next++;
    tags.push(annotations[next]?.start === start && annotations[next].end === end ? annotations[next] : undefined);
  });
  return { text: seen, ends, ...(annotations && { tags }) };
}

/** The words of a cut from number `from` up to number `to`. */
export function wordsIn({ text, ends }: Cut, from = 0, to = ends.length): string[] {
  return ends.slice(from, to).map((end, index) => text.slice(ends[from + index - 1] ?? 0, end));
}

/** The sentences that are not blank, each with a line number. Fails on one that is only partly labelled. */
export function scorableSentences(labelled: readonly Labelled[]): Sentence[] {
  return labelled.flatMap((item, index) => {
    const given = toSentence(item);
    const sentence = { ...given, line: given.line ?? index + 1 };
    if (isUnseen(sentence.text)) return [];
    if (isFullyLabelled(sentence)) return [sentence];
    if (sentence.annotations?.some(({ reading }) => reading) && !sentence.marks.subarray(1, -1).includes(BOUNDARY)) {
      const cause = 'the sentence is labelled only with kana or ruby, which give no words to score';
      throw new KiremeError(`${cause}; use text that is cut into words`, sentence);
    }
    throw new KiremeError('the sentence has unknown gaps, and only fully labelled text can be scored', sentence);
  });
}

function placeOf({ source, line }: Sentence): string {
  return source === undefined ? `line ${line}` : `${source}:${line}`;
}

function checkSameText(gold: Sentence, predicted: Sentence): void {
  if (gold.text === predicted.text) return;
  const [expected, found] = [gold, predicted].map(({ text }) => [...withoutWhitespace(text)]);
  let same = 0;
  while (same < expected.length && expected[same] === found[same]) same++;
  if (same === expected.length && same === found.length) return;
  const excerpt = (characters: string[]): string =>
    same < characters.length ? JSON.stringify(characters.slice(same, same + EXCERPT_LENGTH).join('')) : 'nothing';
  throw new KiremeError(
    `the predicted text differs from the gold text (${placeOf(gold)}) at character ${same + 1}, not counting ` +
      `spaces: it has ${excerpt(found)} where the gold has ${excerpt(expected)}`,
    predicted,
  );
}

/** One predicted sentence for each gold one: a model's cut of its text, or the given one if it has the same text. */
export function predictionsFor(gold: readonly Sentence[], predicted: Segmenter | readonly Labelled[]): Sentence[] {
  if (predicted instanceof Segmenter) {
    return gold.map(({ text, source, line }) => predicted.annotate({ ...rawSentence(text), source, line }));
  }
  const given = scorableSentences(predicted);
  const shared = Math.min(gold.length, given.length);
  for (let index = 0; index < shared; index++) checkSameText(gold[index], given[index]);
  const counts = `${given.length} predicted, ${gold.length} gold`;
  if (gold.length > shared) throw new KiremeError(`this gold sentence has no prediction (${counts})`, gold[shared]);
  if (given.length > shared) throw new KiremeError(`this prediction has no gold sentence (${counts})`, given[shared]);
  return given;
}

/**
 * Visits the spans between the boundaries that two cuts of one text share, as ranges of word numbers. A span
 * of one word on each side is a word that they agree on.
 */
export function forEachSharedSpan(
  gold: { readonly ends: ArrayLike<number> },
  predicted: { readonly ends: ArrayLike<number> },
  visit: (goldFrom: number, goldTo: number, predictedFrom: number, predictedTo: number) => void,
): void {
  let goldAt = 0;
  let predictedAt = 0;
  while (goldAt < gold.ends.length) {
    const goldFrom = goldAt;
    const predictedFrom = predictedAt;
    while (gold.ends[goldAt] !== predicted.ends[predictedAt]) {
      if (gold.ends[goldAt] < predicted.ends[predictedAt]) goldAt++;
      else predictedAt++;
    }
    visit(goldFrom, ++goldAt, predictedFrom, ++predictedAt);
  }
}
