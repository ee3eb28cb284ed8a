import { markGraphemes } from '../../text/graphemes.js';
import { normalize } from '../../text/normalize.js';
import { BOUNDARY, NO_BOUNDARY, rawSentence, UNKNOWN, type Sentence } from '../../text/sentence.js';
import type { Language } from './language.js';

/** Bounds that keep every step linear in the text. docs/methods.md lists them for users. */
export const LATTICE_LIMITS = {
  /** Characters in one lexeme. A transducer with a cycle would otherwise give n² edges on n digits. */
  lexemeLength: 256,
  /** Characters in an unknown word that filling or the tagger pieces together from several fragments. */
  unknownWordLength: 24,
  /** Partial paths that a transducer may follow for one word. */
  transducerPaths: 100_000,
} as const;

/** Stands for any run of delimiters. */
export const SPACE = 0x20;

/** Normalised text in morpho-fragments (Yamashita and Matsumoto, section 4). Positions count its code points. */
export interface Fragments {
  readonly codePoints: Int32Array;
  /** The gap before each position and after the last: inside a fragment, between two, or crossed by no word. */
  readonly cuts: Uint8Array;
  readonly language: Language;
}

export interface SentenceFragments extends Fragments {
  readonly text: string;
  /** Where each position starts in the text, and then the text's length. */
  readonly offsets: Uint32Array;
}

/** Positions in `Fragments`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Whether a position lies between words. A space that the marks tie to a neighbour does not. */
export function isDelimiter({ codePoints, cuts }: Fragments, position: number): boolean {
  return codePoints[position] === SPACE && cuts[position] !== NO_BOUNDARY && cuts[position + 1] !== NO_BOUNDARY;
}

/** Where the fragment that ends at `end` starts. */
export function fragmentStart({ cuts }: Fragments, end: number): number {
  let start = end - 1;
  while (cuts[start] === NO_BOUNDARY) start--;
  return start;
}

/** Where the fragment that starts at `start` ends. */
export function fragmentEnd({ cuts }: Fragments, start: number): number {
  let end = start + 1;
  while (cuts[end] === NO_BOUNDARY) end++;
  return end;
}

/** Each fragment but the delimiters: the words, if the sentence was fully labelled. */
export function wordSpans(fragments: Fragments): Span[] {
  const spans: Span[] = [];
  for (let start = 0; start < fragments.codePoints.length; start = fragmentEnd(fragments, start)) {
    if (!isDelimiter(fragments, start)) spans.push({ start, end: fragmentEnd(fragments, start) });
  }
  return spans;
}

function startsClitic({ codePoints, language }: Fragments, position: number): boolean {
  return language.clitics.some((clitic) => {
    if (!clitic.every((codePoint, index) => codePoints[position + index] === codePoint)) return false;
    const end = position + clitic.length;
    return end === codePoints.length || !language.isOrdinary(codePoints[end]);
  });
}

function joinLetters(fragments: Fragments): void {
  const { codePoints, cuts, language } = fragments;
  for (let gap = 1; gap < codePoints.length; gap++) {
    if (cuts[gap] !== UNKNOWN || !language.isOrdinary(codePoints[gap - 1])) continue;
    if (language.isOrdinary(codePoints[gap]) && !startsClitic(fragments, gap)) cuts[gap] = NO_BOUNDARY;
  }
}

/** The sentence's own marks overrule the language. */
export function sentenceFragments({ text, marks }: Sentence, language: Language): SentenceFragments {
  const { codePoints, offsets } = normalize(text);
  const cuts = new Uint8Array(codePoints.length + 1);
  let count = 0;
  for (let index = 0; index < codePoints.length; index++) {
    const codePoint = language.isDelimiter(codePoints[index]) ? SPACE : codePoints[index];
    const mark = marks[offsets[index]];
    if (codePoint === SPACE && count > 0 && codePoints[count - 1] === SPACE && mark !== BOUNDARY) continue;
    cuts[count] = mark;
    offsets[count] = offsets[index];
    codePoints[count++] = codePoint;
  }
  offsets[count] = text.length;
  cuts[0] = BOUNDARY;
  cuts[count] = BOUNDARY;
  const fragments = {
    text,
    language,
    codePoints: codePoints.subarray(0, count),
    offsets: offsets.subarray(0, count + 1),
    cuts: cuts.subarray(0, count + 1),
  };
  if (language.definition.segmented) joinLetters(fragments);
  return fragments;
}

export function textFragments(text: string, language: Language): SentenceFragments {
  const sentence = rawSentence(text);
  markGraphemes(sentence);
  return sentenceFragments(sentence, language);
}
