import { UsageError } from '../support/errors.js';
import { codePointAt, IS_INVISIBLE, IS_SPACE, propertiesOf } from '../text/characters.js';
import { tokenEnds, type WordTags } from '../text/sentence.js';
import type { QuickWord, QuickWords } from './decoder.js';
import type { MorphSentence } from './stretches.js';

export const OFFSET_UNITS = ['utf16', 'codepoint', 'utf8'] as const;
export type OffsetUnit = (typeof OFFSET_UNITS)[number];

/** A span of a text. It has tags where the model or a user word knows them. */
export interface Token extends WordTags {
  text: string;
  start: number;
  end: number;
  /** The probability that exactly this span is a token. */
  confidence?: number;
  /** The finer cut of a compound, or with `search` the likely shorter words inside it. */
  parts?: Token[];
  /** Set on a morph that belongs to the same word as the token before it. */
  continues?: true;
}

/** The length of a text in a unit. A lone surrogate takes the three bytes of its replacement character. */
export function lengthIn(unit: OffsetUnit, text: string): number {
  if (unit === 'utf16') return text.length;
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    const codePoint = codePointAt(text, index);
    if (codePoint > 0xffff) index++;
    if (unit === 'codepoint' || codePoint < 0x80) length += 1;
    else length += codePoint < 0x800 ? 2 : codePoint <= 0xffff ? 3 : 4;
  }
  return length;
}

function addTags(token: Token, tags: WordTags): void {
  const { tag, fineTag, lemma, reading, pronunciation, conjugationType, conjugationForm } = tags;
  if (tag !== undefined) token.tag = tag;
  if (fineTag !== undefined) token.fineTag = fineTag;
  if (lemma !== undefined) token.lemma = lemma;
  if (reading !== undefined) token.reading = reading;
  if (pronunciation !== undefined) token.pronunciation = pronunciation;
  if (conjugationType !== undefined) token.conjugationType = conjugationType;
  if (conjugationForm !== undefined) token.conjugationForm = conjugationForm;
  if (tags.guessedReading === true) token.guessedReading = true;
}

/** V8 makes a string of one unit without a call, which is quicker than any cache of strings. */
function pieceOf(text: string, start: number, end: number): string {
  return end - start === 1 ? String.fromCharCode(text.charCodeAt(start)) : text.substring(start, end);
}

export function tokensFromEnds(text: string, ends: Uint32Array, unit: OffsetUnit = 'utf16'): Token[] {
  if (!OFFSET_UNITS.includes(unit)) throw new UsageError(`offsets must be one of ${OFFSET_UNITS.join(', ')}`);
  const tokens = new Array<Token>(ends.length);
  const isUtf16 = unit === 'utf16';
  for (let index = 0, from = 0, start = 0; index < ends.length; index++) {
    const piece = pieceOf(text, from, (from = ends[index] | 0));
    tokens[index] = { text: piece, start, end: (start = isUtf16 ? from : start + lengthIn(unit, piece)) };
  }
  return tokens;
}

/** The usual sets of fields are written out, since each field that is added to an object later costs an allocation. */
function taggedToken(word: QuickWord, start: number, end: number): Token {
  const { form: text, tag, fineTag, lemma, reading, pronunciation, conjugationType, conjugationForm } = word;
  if (tag !== undefined && lemma !== undefined && word.guessedReading !== true) {
    const isRead = reading !== undefined && pronunciation !== undefined;
    if (conjugationType === undefined && conjugationForm === undefined && fineTag !== undefined) {
      if (isRead) return { text, start, end, tag, fineTag, lemma, reading, pronunciation };
      if (reading === undefined && pronunciation === undefined) return { text, start, end, tag, fineTag, lemma };
      if (reading !== undefined) return { text, start, end, tag, fineTag, lemma, reading };
    } else if (isRead && conjugationType !== undefined && conjugationForm !== undefined && fineTag === undefined) {
      return { text, start, end, tag, lemma, reading, pronunciation, conjugationType, conjugationForm };
    }
  }
  const token: Token = { text, start, end };
  addTags(token, word);
  return token;
}

/** Tagged words as tokens, with the whitespace between them. */
export function tokensFromWords(
  text: string,
  { words, starts, ends }: QuickWords,
  unit: OffsetUnit = 'utf16',
): Token[] {
  if (!OFFSET_UNITS.includes(unit)) throw new UsageError(`offsets must be one of ${OFFSET_UNITS.join(', ')}`);
  const tokens: Token[] = [];
  let start = 0;
  for (let index = 0; index < words.length; index++) {
    const next = starts[index] | 0;
    if (next > start) tokens.push({ text: text.slice(start, next), start, end: next });
    tokens.push(taggedToken(words[index], next, (start = ends[index] | 0)));
  }
  if (start < text.length) tokens.push({ text: text.slice(start), start, end: text.length });
  if (unit === 'utf16') return tokens;
  let end = 0;
  for (const token of tokens) [token.start, token.end] = [end, (end += lengthIn(unit, token.text))];
  return tokens;
}

/** The tokens of a labelled sentence, whitespace included. Its annotations must be in order. */
export function tokensOf(sentence: MorphSentence, unit?: OffsetUnit): Token[] {
  const { text, wordStarts, annotations = [] } = sentence;
  const ends = tokenEnds(sentence);
  const tokens = tokensFromEnds(text, ends, unit);
  for (let index = 0, from = 0, next = 0; index < ends.length; from = ends[index++]) {
    for (; next < annotations.length && annotations[next].start <= from; next++) {
      if (annotations[next].start === from && annotations[next].end === ends[index])
        addTags(tokens[index], annotations[next]);
    }
    if (wordStarts?.[from] === 0) tokens[index].continues = true;
  }
  return tokens;
}

type BlankTest = (token: string) => boolean;

function mayBeBlank(firstUnit: number): boolean {
  // Han, kana and Thai need no look at the table, which the kernel has pushed out of the cache.
  const isLetter =
    ((firstUnit - 0x3400) >>> 0 < 0xa400 ? 1 : 0) |
    ((firstUnit - 0x3001) >>> 0 < 0xff ? 1 : 0) |
    ((firstUnit - 0xe00) >>> 0 < 0x100 ? 1 : 0);
  return isLetter === 0 && (propertiesOf(firstUnit) & (IS_SPACE | IS_INVISIBLE)) !== 0;
}

/** The tokens that are not whitespace. */
export function sliceWords(text: string, ends: Uint32Array, isBlank: BlankTest): string[] {
  const words = new Array<string>(ends.length);
  let count = 0;
  let start = 0;
  for (let index = 0; index < ends.length; index++) {
    // Without the `| 0`, an engine takes an unsigned number for a float.
    const end = ends[index] | 0;
    const word = pieceOf(text, start, end);
    if (!mayBeBlank(text.charCodeAt(start)) || (word !== ' ' && !isBlank(word))) words[count++] = word;
    start = end;
  }
  if (count < ends.length) words.length = count;
  return words;
}

/** The token ends of a text from those of its lines. Whitespace on either side of a line feed joins it. */
export function endsByLine(text: string, endsOf: (line: string) => Uint32Array, isBlank: BlankTest): Uint32Array {
  const ends = new Uint32Array(text.length);
  let count = 0;
  let lineStart = 0;
  let afterBlank = false;
  const add = (end: number): void => {
    const start = count === 0 ? 0 : ends[count - 1];
    const blank = mayBeBlank(text.charCodeAt(start)) && isBlank(text.slice(start, end));
    ends[blank && afterBlank ? count - 1 : count++] = end;
    afterBlank = blank;
  };
  for (const line of text.split('\n')) {
    for (const end of endsOf(line)) add(lineStart + end);
    lineStart += line.length + 1;
    if (lineStart <= text.length) add(lineStart);
  }
  return ends.subarray(0, count);
}
