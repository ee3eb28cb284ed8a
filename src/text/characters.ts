/**
 * What Kireme knows of a single code point. Models store class numbers and normalised characters,
 * so changing either changes the model format.
 */
import { INVISIBLE } from './sentence.js';

export const CLASS_NAMES = [
  'edge',
  'other',
  'space',
  'punctuation',
  'symbol',
  'digit',
  'upper',
  'lower',
  'hiragana',
  'katakana',
  'han',
  'hanNumeral',
  'hangul',
  'consonant',
  'leadingVowel',
  'mark',
] as const;

export type ClassName = (typeof CLASS_NAMES)[number];
export const CLASS = Object.fromEntries(CLASS_NAMES.map((name, index) => [name, index])) as Record<ClassName, number>;

/** The padding symbol beyond either end of a line. It is one past the last code point. */
export const EDGE = 0x110000;

const HAN_NUMERAL = /[〇○零一二三四五六七八九十百千万萬億亿兆]/u;
/** The first rule that matches gives the class. */
const CLASS_RULES: readonly (readonly [ClassName, RegExp])[] = [
  ['space', /\p{White_Space}/u],
  ['hanNumeral', HAN_NUMERAL],
  ['digit', /\p{Nd}/u],
  ['hiragana', /\p{Script=Hiragana}/u],
  ['katakana', /[\p{Script=Katakana}ー]/u],
  ['han', /[\p{Script=Han}〆]/u],
  ['hangul', /\p{Script=Hangul}/u],
  ['leadingVowel', /[\u0e40-\u0e44\u0ec0-\u0ec4]/u],
  ['mark', /[\p{M}\u0e30\u0e32\u0e33\u0e45\u0eb0\u0eb2\u0eb3]/u],
  ['consonant', /[\u0e01-\u0e2e\u0e81-\u0eae\u1000-\u1021\u1780-\u17a2]/u],
  ['upper', /[\p{Lu}\p{Lt}]/u],
  ['lower', /\p{Ll}/u],
  ['punctuation', /\p{P}/u],
  ['symbol', /[\p{S}\p{N}\p{Cc}\p{Cf}]/u],
];

export const IS_SPACE = 1 << 4;
/** Never starts a token: combining marks, joiners, skin tones. */
export const JOINS_PREVIOUS = 1 << 5;
/** Never ends a token before a letter: the leading vowels of Thai and Lao. */
export const JOINS_LETTER = 1 << 6;
export const IS_LETTER = 1 << 7;
/** May merge with the character before it when normalised. */
export const COMPOSES = 1 << 8;
/** Has grapheme rules that look at more than one neighbour, or is a control character. */
export const IS_INTRICATE = 1 << 9;
export const IS_INVISIBLE = 1 << 10;
const DESCRIBED = 1 << 11;

/** Scripts in which a virama or its like joins the next consonant. */
export const LINKER =
  /[\u094d\u09cd\u0acd\u0b4d\u0c4d\u0d4d\u1039\u17d2\u1a60\u1b44\u1bab\ua9c0\uaaf6\u{10a3f}\u{11133}\u{113d0}\u{1193e}\u{11a47}\u{11a99}\u{11f42}]/u;
export const PREPEND =
  /[\u0600-\u0605\u06dd\u070f\u0890\u0891\u08e2\u0d4e\u{110bd}\u{110cd}\u{111c2}\u{111c3}\u{113d1}\u{1193f}\u{11941}\u{11a3a}\u{11a84}-\u{11a89}\u{11d46}\u{11f02}]/u;
export const JAMO = /[\u1100-\u11ff\ua960-\ua97c\ud7b0-\ud7fb\u{16d63}-\u{16d6a}]/u;

const FLAG_RULES: readonly (readonly [number, RegExp])[] = [
  [IS_SPACE, /\p{White_Space}/u],
  [JOINS_PREVIOUS, /[\p{M}\p{Grapheme_Extend}\p{Emoji_Modifier}\u0e33\u0eb3]|\u200d/u],
  [JOINS_LETTER, /[\u0e40-\u0e44\u0ec0-\u0ec4]/u],
  [IS_LETTER, /\p{L}/u],
  [COMPOSES, /(?!\p{Script=Thai})\p{M}|[\u1161-\u1175\u11a8-\u11c2\uff9e\uff9f]/u],
  [IS_INTRICATE, /(?!\p{White_Space})[\p{Cc}\p{Cf}\p{Cs}\p{Regional_Indicator}]/u],
  [IS_INVISIBLE, new RegExp(`[${INVISIBLE}]`)],
  [IS_INTRICATE, LINKER],
  [IS_INTRICATE, PREPEND],
  [IS_INTRICATE, JAMO],
];

// Filled as characters are met: describing them all would cost every start-up a quarter of a second.
const properties = new Uint16Array(EDGE + 1);
const normalForms = new Int32Array(EDGE + 1);
properties[EDGE] = DESCRIBED;
normalForms[EDGE] = EDGE;

/** Whether a character is in the first block of Han, whose thousands of characters need no test each. */
export function isCommonHan(codePoint: number): boolean {
  return codePoint >= 0x4e00 && codePoint <= 0x9fa5;
}

function describe(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  if (isCommonHan(codePoint) && !HAN_NUMERAL.test(character)) {
    normalForms[codePoint] = codePoint;
    return (properties[codePoint] = DESCRIBED | CLASS.han | IS_LETTER);
  }
  const isWidthVariant = codePoint === 0x3000 || (codePoint >= 0xff01 && codePoint <= 0xffee);
  const candidate = character.normalize(isWidthVariant ? 'NFKC' : 'NFC');
  const normalized = [...candidate].length === 1 ? candidate : character;
  let bits = DESCRIBED | CLASS[CLASS_RULES.find(([, rule]) => rule.test(normalized))?.[0] ?? 'other'];
  for (const [flag, rule] of FLAG_RULES) if (rule.test(character)) bits |= flag;
  normalForms[codePoint] = normalized.codePointAt(0) ?? codePoint;
  return (properties[codePoint] = bits);
}

/** The class in the low four bits, and the flags above. */
export function propertiesOf(codePoint: number): number {
  return properties[codePoint] || describe(codePoint);
}

export function classOf(codePoint: number): number {
  return propertiesOf(codePoint) & 15;
}

export function isSpace(codePoint: number): boolean {
  return (propertiesOf(codePoint) & IS_SPACE) !== 0;
}

const CONTROL = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u;

/** Whether a character is a grapheme whatever surrounds it. */
export function isControl(codePoint: number): boolean {
  const bits = propertiesOf(codePoint);
  if (!(bits & (IS_INTRICATE | IS_SPACE)) || bits & JOINS_PREVIOUS) return false;
  const character = String.fromCodePoint(codePoint);
  return CONTROL.test(character) && !PREPEND.test(character);
}

/** A normalised character as morph models have it: in lower case, and with one kind of apostrophe. */
export function plainCodePoint(codePoint: number): number {
  if (codePoint === 0x2019) return 0x27;
  return classOf(codePoint) === CLASS.upper ? codePointAt(String.fromCodePoint(codePoint).toLowerCase(), 0) : codePoint;
}

/** The usual-width form of a code point. Case is kept. */
export function normalizeCodePoint(codePoint: number): number {
  if (properties[codePoint] === 0) describe(codePoint);
  return normalForms[codePoint];
}

export function codePointsOf(text: string): number[] {
  return Array.from(text, (character) => codePointAt(character, 0));
}

/** The code point at an index that is known to be inside the text. */
export function codePointAt(text: string, index: number): number {
  return text.codePointAt(index) as number;
}
