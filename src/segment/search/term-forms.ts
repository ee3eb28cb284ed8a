/** What a search term is made of, how it is spelt, and what a user may change about that. */
import { UsageError } from '../../support/errors.js';
import { CLASS, classOf, codePointAt, COMPOSES, normalizeCodePoint, propertiesOf } from '../../text/characters.js';
import { knownForm, respellCharacters } from '../../text/respelling.js';

// The kinds of character, as bits, so that those of a span can be gathered in one number.
export const HIRAGANA = 1;
export const KATAKANA = 2;
export const HAN = 4;
/** A letter of another script that is written without spaces, such as Thai. */
export const UNSPACED = 8;
/** A digit, or a letter of a script that is written with spaces. */
export const SPACED = 16;
/** Whitespace, punctuation and symbols, which are in no term. */
export const SEPARATOR = 32;
/** A mark or a long vowel, which belongs to the letter before it. */
export const DEPENDENT = 64;
/** Added to a character that a term spells otherwise. */
export const RESPELLED = 128;
export const SCRIPTS = HIRAGANA | KATAKANA | HAN | UNSPACED | SPACED;
export const ANY_KIND = 255;

/** Thai's marks of repetition and abbreviation count as letters in Unicode, but a query seldom has them. */
const NO_PART_OF_A_TERM = /[^\p{L}\p{M}\p{N}]|[ๆໆៗฯຯ]/u;
const WITHOUT_SPACES =
  /(?!\p{N})[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}\p{sc=Bopomofo}\p{sc=Yi}]/u;

function findKind(codePoint: number): number {
  const original = String.fromCodePoint(codePoint);
  const normal = normalizeCodePoint(codePointAt(respellCharacters(original), 0));
  const character = String.fromCodePoint(normal);
  if (NO_PART_OF_A_TERM.test(character)) return SEPARATOR;
  const isRespelled = character.toLowerCase() !== original || propertiesOf(codePoint) & COMPOSES;
  const kind = classOf(normal);
  const flag = isRespelled ? RESPELLED : 0;
  if (/[\p{M}ー]/u.test(character)) return DEPENDENT | flag;
  if (kind === CLASS.han || kind === CLASS.hanNumeral) return HAN | flag;
  if (kind === CLASS.hiragana || kind === CLASS.katakana) return (kind === CLASS.hiragana ? HIRAGANA : KATAKANA) | flag;
  return (WITHOUT_SPACES.test(character) ? UNSPACED : SPACED) | flag;
}

const kindsInBmp = new Uint8Array(2 ** 16);

/** The kind of the character at a UTF-16 unit. The second half of a surrogate pair depends on the first. */
export function kindAt(text: string, index: number): number {
  return kindsInBmp[text.charCodeAt(index)] || unusualKindAt(text, index);
}

function unusualKindAt(text: string, index: number): number {
  const unit = text.charCodeAt(index);
  if ((unit & 0xf800) !== 0xd800) return (kindsInBmp[unit] = findKind(unit));
  if (unit < 0xdc00) return findKind(codePointAt(text, index));
  return index > 0 && codePointAt(text, index - 1) > 0xffff ? DEPENDENT : SEPARATOR;
}

export function kindsOf(word: string): number {
  let kinds = 0;
  for (let index = 0; index < word.length; index++) kinds |= kindAt(word, index);
  return kinds;
}

/**
 * The kinds that end a run which starts with a character of this kind. No term goes beyond a run, which has no
 * separator, and is all of scripts with spaces or all of scripts without.
 */
export function stopsAfter(kind: number): number {
  if (!(kind & SCRIPTS)) return SCRIPTS;
  return SEPARATOR | (kind & SPACED ? SCRIPTS & ~SPACED : SPACED);
}

/** Marks that repeat, lengthen or abbreviate what comes before them are letters in Unicode, but start no word. */
export function startsWithMark(word: string): boolean {
  return /^[ๆໆៗฯຯ々〻ゝゞヽヾー]/.test(word);
}

/** These Thai words make a noun or an adverb of the next one. Nearly every document has them, so alone they tell nothing. */
export function isPrefix(word: string): boolean {
  const { length } = word;
  if (length === 3) return word === 'การ' || word === 'ผู้' || word === 'นัก';
  return length === 4 ? word === 'ความ' : length === 5 && word === 'อย่าง';
}

const LONG_VOWEL = 0x30fc;
/** サーバー is also written サーバ, but the long vowel of a shorter word, such as コピー, is never left out. */
const SHORTEST_WITH_OPTIONAL_VOWEL = 4;

/** A word as a term: in its usual width and spelling, in lower case, and without a long vowel that is optional. */
export function termOf(word: string, kinds = kindsOf(word)): string {
  const term = kinds & RESPELLED ? knownForm(word).toLowerCase() : word;
  const hasOptionalVowel =
    kinds & KATAKANA && term.length >= SHORTEST_WITH_OPTIONAL_VOWEL && term.charCodeAt(term.length - 1) === LONG_VOWEL;
  return hasOptionalVowel ? term.slice(0, -1) : term;
}

/** Where a Japanese word's ending in hiragana starts, as in 可変|な and 書|いた. It is `end` if the word has none. */
export function stemEnd(text: string, start: number, end: number): number {
  let stem = end;
  for (let at = end - 1; at >= start; at--) {
    const kind = kindAt(text, at);
    if (kind & HIRAGANA) stem = at;
    else if (!(kind & DEPENDENT)) return stem;
  }
  return end;
}

/** What a user may change about terms. */
export interface TermOptions {
  /** More words that are never terms or keywords. */
  readonly stopWords?: Iterable<string>;
  /** Is given each normalised term, and returns the term to use, or `''` for none. It replaces any earlier one. */
  readonly mapTerm?: (term: string) => string;
}

/** The stop words and the hook that calls of `with` have added. */
export class TermFilter {
  constructor(
    private readonly stopWords: ReadonlySet<string> = new Set(),
    readonly mapTerm?: TermOptions['mapTerm'],
  ) {}

  with(stopWords: readonly string[], mapTerm = this.mapTerm): TermFilter {
    if (mapTerm !== undefined && typeof mapTerm !== 'function') throw new UsageError('`mapTerm` must be a function');
    return new TermFilter(new Set([...this.stopWords, ...stopWords.map((word) => termOf(word))]), mapTerm);
  }

  applyAll(terms: string[]): string[] {
    return this.stopWords.size === 0 && !this.mapTerm ? terms : terms.map((term) => this.apply(term)).filter(Boolean);
  }

  /** The term to use, or `''`. A stop word may be spelt as the hook's input or as its output. */
  apply(term: string): string {
    if (this.stopWords.has(term)) return '';
    const mapped: unknown = this.mapTerm ? this.mapTerm(term) : term;
    if (typeof mapped !== 'string') throw new UsageError(`\`mapTerm\` must return a string, and did not for "${term}"`);
    return this.stopWords.has(mapped) ? '' : mapped;
  }
}

export function listStopWords(words: Iterable<string>): string[] {
  const list = typeof words === 'object' && Symbol.iterator in Object(words) ? [...words] : undefined;
  if (!list?.every((word) => typeof word === 'string')) throw new UsageError('`stopWords` takes a list of strings');
  return list;
}
