/** A decoder sees one stretch of a text at a time: a line if it finds words, and a word if it finds morphs. */
import { CLASS, classOf, codePointAt, IS_LETTER, propertiesOf } from '../text/characters.js';
import { detachInvisibles, FILLER } from '../text/respelling.js';
import { BOUNDARY, NO_BOUNDARY, UNKNOWN, type Sentence, type WordAnnotation } from '../text/sentence.js';
import type { Decoder, ScoredView } from './decoder.js';

/** A sentence whose words are cut further, into morphs. */
export interface MorphSentence extends Sentence {
  /** 1 at each boundary between words, and 0 at one between the morphs of a word. Indexed as `marks` is. */
  readonly wordStarts?: Uint8Array;
}

const APOSTROPHES = "'’";
const INNER_PUNCTUATION = `${APOSTROPHES}-‐‑:`;

function isWordCharacter(text: string, index: number): boolean {
  if (index >= text.length) return false;
  const codePoint = codePointAt(text, index);
  return (propertiesOf(codePoint) & IS_LETTER) !== 0 || classOf(codePoint) === CLASS.digit;
}

/**
 * Cuts running text into words where nothing else is marked, and returns the gaps between words. A word is letters and
 * digits, with single hyphens, apostrophes and colons inside, and a final apostrophe unless that closes a quotation.
 */
export function markWords({ text, marks }: Sentence): Uint8Array {
  const wordStarts = new Uint8Array(marks.length);
  let inWord = false;
  let afterLetter = false;
  let quoted = false;
  for (let index = 0; index < text.length; index++) {
    const isLetter = isWordCharacter(text, index);
    const isInner = afterLetter && INNER_PUNCTUATION.includes(text[index]) && isWordCharacter(text, index + 1);
    // Combining marks and the second halves of surrogate pairs go with what they follow.
    if (!isLetter && !isInner && marks[index] === NO_BOUNDARY) continue;
    const isOuterApostrophe = !isInner && APOSTROPHES.includes(text[index]);
    const isPart: boolean = isLetter || isInner || (isOuterApostrophe && afterLetter && !quoted);
    if (!(isPart && inWord) && marks[index] !== NO_BOUNDARY) {
      marks[index] = BOUNDARY;
      wordStarts[index] = 1;
    }
    if (isOuterApostrophe || text[index] === '‘') quoted = !quoted && !afterLetter;
    if (text[index] === '\n') quoted = false;
    inWord = isLetter || isInner;
    afterLetter = isLetter;
  }
  wordStarts[text.length] = 1;
  return wordStarts;
}

function stretchEnd({ text, marks, wordStarts }: MorphSentence, start: number): number {
  if (wordStarts) return wordStarts.indexOf(1, start + 1);
  const lineEnd = text.indexOf('\n', start);
  return lineEnd < 0 ? text.length : marks.indexOf(BOUNDARY, lineEnd + 1);
}

/** Visits the stretches that have something to decide. Each is respelled, and shares the sentence's marks. */
export function forEachStretch(sentence: MorphSentence, visit: (stretch: Sentence, start: number) => void): void {
  const { marks } = sentence;
  const text = sentence.respelled ?? sentence.text;
  for (let start = 0; start < text.length;) {
    const end = stretchEnd(sentence, start);
    const isWhole = end - start === text.length && text === sentence.text;
    const stretch = isWhole ? sentence : { text: text.slice(start, end), marks: marks.subarray(start, end + 1) };
    if (stretch.marks.includes(UNKNOWN)) visit(stretch, start);
    start = end;
  }
}

/** What follows the decoder's decisions. */
function finish(sentence: Sentence): void {
  const { marks } = sentence;
  detachInvisibles(sentence);
  for (let gap = 1; gap < marks.length; gap++) if (marks[gap] === UNKNOWN) marks[gap] = NO_BOUNDARY;
}

/** Decides every unknown gap, in place. */
export function decodeStretches(decoder: Decoder, sentence: MorphSentence): void {
  forEachStretch(sentence, (stretch) => decoder.decode(stretch));
  finish(sentence);
}

function shifted(words: readonly WordAnnotation[], by: number): readonly WordAnnotation[] {
  return by === 0 ? words : words.map((word) => ({ ...word, start: word.start + by, end: word.end + by }));
}

/** Words without the invisible characters that were detached from their ends, and lemmas without fillers. */
function trimmed(words: readonly WordAnnotation[], { respelled, marks }: Sentence): readonly WordAnnotation[] {
  if (respelled === undefined) return words;
  return words.map((word) => ({
    ...word,
    end: Math.min(word.end, marks.indexOf(BOUNDARY, word.start + 1)),
    lemma: word.lemma?.replaceAll(FILLER, ''),
  }));
}

/** Decides every unknown gap in place, and returns the sentence with the model's tags under those that it came with. */
export function annotateStretches(decoder: Decoder, sentence: MorphSentence): MorphSentence {
  const { marks, annotations: given = [] } = sentence;
  if (!decoder.annotate) {
    decodeStretches(decoder, sentence);
    return given.length === 0 ? sentence : { ...sentence, annotations: trimmed(given, sentence) };
  }
  const text = sentence.respelled ?? sentence.text;
  const words: WordAnnotation[] = [];
  for (let start = 0, end, next = 0; start < text.length; start = end) {
    end = stretchEnd(sentence, start);
    const first = next;
    while (next < given.length && given[next].start < end) next++;
    const annotations = shifted(given.slice(first, next), -start);
    const stretch = { text: text.slice(start, end), marks: marks.subarray(start, end + 1), annotations };
    for (const word of shifted(decoder.annotate(stretch).annotations ?? [], start)) words.push(word);
  }
  finish(sentence);
  if (given.length === 0) return { ...sentence, annotations: trimmed(words, sentence) };
  const byStart = new Map(words.map((word) => [word.start, word]));
  for (const word of given) byStart.set(word.start, overlay(byStart.get(word.start), word));
  return {
    ...sentence,
    annotations: trimmed(
      [...byStart.values()].sort((one, other) => one.start - other.start),
      sentence,
    ),
  };
}

/** A user's tags over the model's. What refines the model's tag or follows from its reading does not outlive it. */
function overlay(guessed: WordAnnotation | undefined, given: WordAnnotation): WordAnnotation {
  if (guessed?.end !== given.end) return given;
  const hasOtherTag = given.tag !== undefined && given.tag !== guessed.tag;
  return {
    ...guessed,
    ...(hasOtherTag && { fineTag: undefined, conjugationType: undefined, conjugationForm: undefined }),
    ...(given.reading !== undefined && { pronunciation: undefined, guessedReading: undefined }),
    ...given,
  };
}

/** The chains of the stretches, end to end. Characters outside them are left out, since nothing there is in doubt. */
export function scoreStretches(score: (stretch: Sentence) => ScoredView, sentence: MorphSentence): ScoredView {
  const room = sentence.text.length;
  const codePoints = new Int32Array(room);
  const offsets = new Uint32Array(room + 1);
  const marks = new Uint8Array(room + 1).fill(BOUNDARY);
  const gap = new Float64Array(room + 1);
  const single = new Float64Array(room);
  let count = 0;
  forEachStretch(sentence, (stretch, start) => {
    const { view, chain } = score(stretch);
    codePoints.set(view.codePoints, count);
    marks.set(view.marks, count);
    gap.set(chain.gap, count);
    single.set(chain.single, count);
    for (let index = 0; index < view.codePoints.length; index++) offsets[count++] = start + view.offsets[index];
    offsets[count] = start + stretch.text.length;
  });
  return {
    view: {
      codePoints: codePoints.subarray(0, count),
      offsets: offsets.subarray(0, count + 1),
      marks: marks.subarray(0, count + 1),
    },
    chain: { gap: gap.subarray(0, count + 1), single: single.subarray(0, count) },
  };
}
