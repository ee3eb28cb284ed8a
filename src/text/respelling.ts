/**
 * The first step of normalisation 2: each unusual spelling becomes the usual one. The text keeps its length, so its
 * offsets and marks hold for the original too. These tables are part of the model format.
 */
import { normalizeString } from './normalize.js';
import { isCounts, rawLines, type DictionaryEntry, type RawText } from './resources.js';
import { BOUNDARY, INVISIBLE, type Sentence } from './sentence.js';

/** Takes the place of a unit that is dropped. It is a variation selector, which the second step leaves out. */
export const FILLER = '\ufe0d';

/** The ideographs for U+2E80 to U+2EF3, from Unicode's EquivalentUnifiedIdeograph.txt. One beyond the BMP is not used. */
const RADICALS =
  '⺀厂乛乚乙亻冂⺇刀刂卜㔾小小兀尣尢⺑巳幺彑⺕忄心扌攵⺚旡日月歺母民氵氺灬爫爫丬牛' +
  '犭王⺪目示礻⺮糹纟罓罒㓁冗⺵羊⺷⺸耂肀聿肉⺽艹艹艹虎衤覀西见角⻇讠贝⻊车辶辶辶邑' +
  '钅長镸长门⻕阝雨青韦页风飞食⻞飠饣⻡马骨鬼鱼鸟卤麦黄黾斉齐歯齿竜龙龜亀龟';

const SPACES_AND_CONTROLS = '\\0- \\x7f-\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000';
const JOINERS = '\\u034f\\u200c\\u200d';
/** A joiner before a symbol makes one emoji of two. */
const NOT_IN_EMOJI = '(?!(?<=\\u200d)[\\u2190-\\u2bff\\ud83c-\\ud83e])';
const ZERO_WIDTH_SPACE = /[\u200b\u3164\uffa0]/;
const HYPHENS = '\\u02d7\\u2010-\\u2013\\u2043\\u2212\\ufe63';
const DASHES = '\\u2014\\u2015\\u2500\\u2501\\ufe31\\ufe58';
/** The kana that a long vowel can follow: not ン or ッ. */
const KATAKANA = 'ァ-ヂツ-ヲヴｦ-ｮｱ-ﾜﾞﾟ\\u3099\\u309a';
const KANA = 'ぁ-ヶ';
const DIGITS = '0-9０-９';
const TONES = '\\u0e48-\\u0e4b\\u0ec8-\\u0ecb';
const THAI_VOWEL_MARKS = '\\u0e31\\u0e34-\\u0e39';
const THAI_MARKS = '\\u0e31\\u0e34-\\u0e3a\\u0e47-\\u0e4e';

type Replace = (match: string, ...groups: string[]) => string;
/** What a match is replaced with. Both are written without the `u` flag, so lengths are in UTF-16 units. */
type Respelling = readonly [source: string, replace: Replace];

const next = (character: string, by: number): string => String.fromCharCode(character.charCodeAt(0) + by);
const swap: Replace = (pair) => pair[1] + pair[0];
const blank: Replace = (run) => ' '.repeat(run.length);
const drop: Replace = (run) => FILLER.repeat(run.length);

/** Spellings that depend on their neighbours. Lao has Thai's layout, so one row serves both. */
const IN_CONTEXT: readonly Respelling[] = [
  [`(?<=[^${SPACES_AND_CONTROLS}${INVISIBLE}])[${JOINERS}]+${NOT_IN_EMOJI}`, drop],
  // Other invisible characters are part of a space that they touch, and otherwise count as absent.
  [
    `([^${SPACES_AND_CONTROLS}${INVISIBLE}]?)([${INVISIBLE}]+)${NOT_IN_EMOJI}(?=([^${SPACES_AND_CONTROLS}]?))`,
    (_, before, run, after) => before + (before && after && !ZERO_WIDTH_SPACE.test(run) ? drop(run) : blank(run)),
  ],
  // SARA AE typed as two SARA E. It stays next to its consonant, with which it makes a grapheme.
  ['(?:เเ|ເເ)([ก-ฮກ-ຮ]?)', (match, consonant) => next(match, 1) + consonant + FILLER],
  [`([${THAI_MARKS}])\\1{1,32}`, (run, mark) => mark.padEnd(run.length, FILLER)],
  // SARA AM typed as NIKHAHIT and SARA AA, and tone marks typed out of order.
  [`[\\u0e4d\\u0ecd]([${TONES}]?)([าາ])`, (_, tone, vowel) => tone + next(vowel, 1) + FILLER],
  [`[ำຳ][${TONES}]|[${TONES}][${THAI_VOWEL_MARKS}]`, swap],
  // A doubled dash is a real one, and so is a hyphen before a number or a Latin letter.
  [`(?<=[${KATAKANA}])(?:[${DASHES}]|[${HYPHENS}－](?![${DIGITS}A-Za-zＡ-Ｚ]))(?![${DASHES}${HYPHENS}－])`, () => 'ー'],
  [`(?<=[${DIGITS}])[ーｰ](?=[${DIGITS}])`, () => '-'],
  // Unicode gives these radicals their old forms, which Japanese no longer writes.
  [`[⼾⿈⿊](?:(?<=[${KANA}].{1,8})|(?=.{0,8}[${KANA}]))`, (radical) => '戸黄黒'['⼾⿈⿊'.indexOf(radical)]],
];

/** Characters that are respelled wherever they stand. */
const ALONE: readonly Respelling[] = [
  ['[\\u200b]', blank],
  [`[${HYPHENS}]`, () => '-'],
  [`[${DASHES}]`, () => '—'],
  ['[〜∼]', () => '~'],
  ['[\\u2e80-\\u2ef3]', (radical) => RADICALS[radical.charCodeAt(0) - 0x2e80]],
  ['⾭', () => '青'],
  // Kangxi radicals, and the vertical and small forms of punctuation.
  ['[\\u2f00-\\u2fd5\\ufe10-\\ufe18\\ufe35-\\ufe44\\ufe50-\\ufe6b]', (character) => character.normalize('NFKC')],
];

/** Two neighbours, each as the inside of a character class. An empty first one stands for anything or nothing. */
export type Pair = readonly [first: string, second: string];

/** A text with none of these needs only the respellings of single characters. */
export const RESPELLED_PAIRS: readonly Pair[] = [
  ['', '\\xad\\u034f\\u061c\\u180e\\u200c-\\u200f\\u202a-\\u202e\\u2060-\\u206f\\u3164\\ufeff\\uffa0⼾⿈⿊'],
  ['เເ', 'เເ'],
  ['\\u0e4d\\u0ecd', `าາ${TONES}`],
  [`ำຳ${TONES}`, `${TONES}${THAI_VOWEL_MARKS}`],
  [THAI_VOWEL_MARKS, THAI_VOWEL_MARKS],
  ['\\u0e3a\\u0e47\\u0e4c-\\u0e4e', '\\u0e3a\\u0e47\\u0e4c-\\u0e4e'],
  [KATAKANA, `${HYPHENS}${DASHES}－`],
  [DIGITS, 'ーｰ'],
];

/** A regular expression's source for any of some pairs. */
export function anyPair(pairs: readonly Pair[]): string {
  return pairs.map(([first, second]) => `${first && `[${first}]`}[${second}]`).join('|');
}

/** Applies respellings in order. Most text needs none, which one search for their `signs` shows. */
function respeller(respellings: readonly Respelling[], signs: string): (text: string) => string {
  const sign = new RegExp(signs);
  const steps = respellings.map(([source, replace]) => [new RegExp(source, 'g'), replace] as const);
  return (text) => (sign.test(text) ? steps.reduce((now, [from, to]) => now.replace(from, to), text) : text);
}

const respellInContext = respeller(IN_CONTEXT, anyPair(RESPELLED_PAIRS));

/** Respells only what needs no context. */
export const respellCharacters = respeller(
  ALONE,
  `[${ALONE.map(([source]) => source.replace(/[[\]]/g, '')).join('')}]`,
);

export function respell(text: string): string {
  return respellCharacters(respellInContext(text));
}

/** For a word of a list, or any text whose offsets do not matter. */
export function respellWord(text: string): string {
  const respelled = respell(text);
  return respelled === text ? text : respelled.replaceAll(FILLER, '');
}

/** The form by which a word is known, whatever its widths and spelling variants. */
export function knownForm(word: string): string {
  return normalizeString(respellWord(word));
}

export function respellRaw(raw: RawText): RawText {
  if (!isCounts(raw)) return rawLines(raw).map(respellWord);
  const counts = new Map<string, number>();
  for (const [word, count] of raw) counts.set(respellWord(word), (counts.get(respellWord(word)) ?? 0) + count);
  return counts;
}

export function respellEntry(entry: DictionaryEntry): DictionaryEntry {
  const form = respellWord(entry.form);
  return form === entry.form ? entry : { ...entry, form };
}

export function respellSentence<Kind extends Sentence>(sentence: Kind): Kind {
  const text = respell(sentence.text);
  return text === sentence.text ? sentence : { ...sentence, text };
}

const SOME_INVISIBLE = new RegExp(`[${INVISIBLE}]`);
const INVISIBLE_RUN = new RegExp(`(?![${JOINERS}])[${INVISIBLE}]+`, 'g');

export function hasInvisibles(text: string): boolean {
  return SOME_INVISIBLE.test(text);
}

/** The model decides as if invisible characters were absent. Where it cuts, they become a token, as whitespace is. */
export function detachInvisibles(sentence: Sentence): void {
  const { text, respelled, marks } = sentence;
  if (respelled === undefined) return;
  for (const { index, 0: run } of text.matchAll(INVISIBLE_RUN)) {
    if (respelled[index] === FILLER && marks[index + run.length] === BOUNDARY) marks[index] = BOUNDARY;
  }
}
