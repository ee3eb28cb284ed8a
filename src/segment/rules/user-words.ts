import { UsageError } from '../../support/errors.js';
import { CLASS, classOf } from '../../text/characters.js';
import { normalize, normalizeString } from '../../text/normalize.js';
import { respell } from '../../text/respelling.js';
import type { TaggedWord, UserEntry } from '../../text/resources.js';
import {
  BOUNDARY,
  NO_BOUNDARY,
  TAG_FIELDS,
  UNKNOWN,
  type Sentence,
  type WordAnnotation,
  type WordTags,
} from '../../text/sentence.js';
import { BLOCK, NO_WORD, WordSet } from './word-set.js';

/** An entry that is more than one plain word. */
interface Pieces {
  /** The characters, counted from 0, that start its second and later pieces. */
  readonly cuts: readonly number[];
  readonly tags: readonly (WordTags | undefined)[];
}

/** Normalised user words, so that an entry matches its other widths and its decomposed spelling. */
export interface UserDictionary {
  readonly words: WordSet;
  /** By the word's number. */
  readonly pieces: ReadonlyMap<number, Pieces>;
  readonly hasTags: boolean;
  readonly hasWhitespace: boolean;
  /** The length of its longest word, in UTF-16 units. */
  readonly longest: number;
}

const WHOLE: Pieces = { cuts: [], tags: [] };
const WHITESPACE = /\p{White_Space}/u;

function cutsBetween(text: string, pieces: readonly string[]): number[] {
  const { offsets } = normalize(text);
  let end = 0;
  return pieces
    .map((piece) => offsets.indexOf((end += piece.length)))
    .filter((at) => at > 0 && at < offsets.length - 1);
}

function isPiece(piece: unknown): piece is string | TaggedWord {
  if (typeof piece !== 'object' || piece === null) return typeof piece === 'string';
  const { form, ...tags } = piece as Record<string, unknown>;
  const isTag = ([field, value]: [string, unknown]): boolean =>
    TAG_FIELDS.some((known) => known === field) && (value === undefined || typeof value === 'string');
  return typeof form === 'string' && Object.entries(tags).every(isTag);
}

function isUserWord(word: unknown): word is UserEntry {
  return Array.isArray(word) ? word.every(isPiece) : isPiece(word);
}

function tagsOf(piece: string | TaggedWord): WordTags | undefined {
  if (typeof piece === 'string') return undefined;
  const tags: WordTags = {};
  for (const field of TAG_FIELDS) if (piece[field] !== undefined) tags[field] = piece[field];
  return tags;
}

/** Checks what a caller gave as user words, and copies it. */
export function listUserWords(words: Iterable<UserEntry>): UserEntry[] {
  const expected =
    'userWords takes a list, each item a word, { form, tag, fineTag, lemma, reading }, or an array of pieces';
  if (typeof words !== 'object' || !(Symbol.iterator in Object(words))) throw new UsageError(expected);
  return Array.from(words, (word) => {
    if (!isUserWord(word)) throw new UsageError(`${expected}, not ${JSON.stringify(word)}`);
    return word;
  });
}

export function createUserDictionary(entries: readonly UserEntry[], respells: boolean): UserDictionary {
  const spell = (text: string): string => (respells ? respell(text) : text);
  const pieces = new Map<number, Pieces>();
  const words = entries.map((entry, number) => {
    if (typeof entry === 'string') return normalizeString(spell(entry));
    const given = [entry].flat();
    const forms = given.map((piece) => (typeof piece === 'string' ? piece : piece.form));
    const text = spell(forms.join(''));
    pieces.set(number, { cuts: forms.length === 1 ? WHOLE.cuts : cutsBetween(text, forms), tags: given.map(tagsOf) });
    return normalizeString(text);
  });
  const hasTags = [...pieces.values()].some(({ tags }) => tags.some(Boolean));
  const hasWhitespace = words.some((word) => WHITESPACE.test(word));
  const longest = words.reduce((most, word) => Math.max(most, word.length), 0);
  return { words: new WordSet(words), pieces, hasTags, hasWhitespace, longest };
}

const LATIN = /\p{Script=Latin}/u;

function isLatinOrDigit(codePoint: number): boolean {
  // Kana and Han, which need no look at the table of classes.
  if (codePoint >= 0x3000 && codePoint < 0xa000) return false;
  const kind = classOf(codePoint);
  if (kind !== CLASS.upper && kind !== CLASS.lower) return kind === CLASS.digit;
  return codePoint < 0x80 || LATIN.test(String.fromCodePoint(codePoint));
}

/** Whether the gap before a normalised character lies inside a run of Latin letters or digits. */
export function isInsideLatinRun(codePoints: Int32Array, gap: number, length = codePoints.length): boolean {
  return gap > 0 && gap < length && isLatinOrDigit(codePoints[gap]) && isLatinOrDigit(codePoints[gap - 1]);
}

/** Normalised text, whitespace included, with the marks that outrank user words. The arrays may be longer. */
export interface MatchedText {
  readonly codePoints: Int32Array;
  readonly marks: Uint8Array;
  readonly length: number;
}

function mayCut({ codePoints, marks, length }: MatchedText, gap: number): boolean {
  return marks[gap] !== NO_BOUNDARY && !isInsideLatinRun(codePoints, gap, length);
}

/** Whether the inside of a match can be marked without overruling a grapheme or one of the input's own marks. */
function fits({ marks }: MatchedText, start: number, end: number, { cuts }: Pieces): boolean {
  for (let gap = start + 1; gap < end; gap++) {
    if (marks[gap] !== UNKNOWN && marks[gap] === (cuts.includes(gap - start) ? NO_BOUNDARY : BOUNDARY)) return false;
  }
  return true;
}

type Visit = (start: number, end: number, pieces: Pieces) => void;

/** Visits the longest entry that fits at a place of the block just scanned, and returns its end, or 0. */
function visitLongest(
  dictionaries: readonly UserDictionary[],
  text: MatchedText,
  start: number,
  place: number,
  visit: Visit,
): number {
  if (!mayCut(text, start)) return 0;
  let longest = 0;
  let best = WHOLE;
  for (let index = 0; index < dictionaries.length; index++) {
    const { words, pieces } = dictionaries[index];
    for (let word = words.longestAt(place); word !== NO_WORD; word = words.shorter(word)) {
      const end = start + words.lengthOf(word);
      if (end < longest) break;
      const entry = (pieces.size > 0 && pieces.get(words.numberOf(word))) || WHOLE;
      if (!mayCut(text, end) || !fits(text, start, end, entry)) continue;
      longest = end;
      best = entry;
      break;
    }
  }
  if (longest > 0) visit(start, longest, best);
  return longest;
}

/** Of entries that overlap, the leftmost wins, then the longest, then the one given last. */
export function forEachMatch(dictionaries: readonly UserDictionary[], text: MatchedText, visit: Visit): void {
  const { codePoints, length } = text;
  for (let from = 0, free = 0; from < length; from += BLOCK) {
    for (let index = 0; index < dictionaries.length; index++) dictionaries[index].words.scan(codePoints, from, length);
    for (let cell = 0; cell < BLOCK / 32 && from + 32 * cell < length; cell++) {
      let places = 0;
      for (let index = 0; index < dictionaries.length; index++) places |= dictionaries[index].words.places[cell];
      for (; places !== 0; places &= places - 1) {
        const place = 32 * cell + 31 - Math.clz32(places & -places);
        if (from + place >= free) free = visitLongest(dictionaries, text, from + place, place, visit) || free;
      }
    }
  }
}

/** Marks the user words of a respelled sentence, and returns their tags. */
export function markUserWords({ text, marks }: Sentence, dictionaries: readonly UserDictionary[]): WordAnnotation[] {
  const annotations: WordAnnotation[] = [];
  const { codePoints, offsets } = normalize(text);
  const given = new Uint8Array(offsets.length);
  for (let gap = 0; gap < given.length; gap++) given[gap] = marks[offsets[gap]];
  forEachMatch(dictionaries, { codePoints, marks: given, length: codePoints.length }, (start, end, { cuts, tags }) => {
    for (let gap = offsets[start] + 1; gap < offsets[end]; gap++) marks[gap] ||= NO_BOUNDARY;
    const edges = [0, ...cuts, end - start].map((gap) => offsets[start + gap]);
    for (const edge of edges) marks[edge] = BOUNDARY;
    if (tags.length !== cuts.length + 1) return;
    tags.forEach((own, piece) => own && annotations.push({ start: edges[piece], end: edges[piece + 1], ...own }));
  });
  return annotations;
}
