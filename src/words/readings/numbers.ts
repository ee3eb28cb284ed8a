/** Reads the numbers of a sentence, which the tagger may have cut into several words, with their counters. */
import { hasKanji } from '../../text/kana.js';
import type { Aligner } from './alignment.js';
import { AFTER_COUNTERS, count, counterBetween, counterOf, readCounted, type Counter } from './counters.js';
import { NUMERAL, readDigits, readNumeral } from './numerals.js';
import { Needs, withReading, type Word } from './word.js';

const MOST_WORDS_IN_NUMBER = 16;
const WHOLE_NUMERAL = new RegExp(`^${NUMERAL}$`);
const NUMERAL_STARTS = '0123456789〇一二三四五六七八九十百千万億零何数幾';
const NUMERAL_CHARACTERS = '0123456789,.・〇一二三四五六七八九十百千万億兆京数';
const IN_NUMERAL = new RegExp(`^[${NUMERAL_CHARACTERS}]+$`);

/** Notes a word's part in numbers. If it is surely a number, with or without a counter, this reads it and returns true. */
export function prepareNumber(word: Word): boolean {
  const { form } = word;
  word.notes.isInNumeral = NUMERAL_CHARACTERS.includes(form[0]) && IN_NUMERAL.test(form);
  const counted = NUMERAL_STARTS.includes(form[0]) ? readCounted(form) : undefined;
  if (counted === undefined) return false;
  // 何 is a number only before a counter, and 万一 is none.
  const isNumber = form < 'A' || (word.fineTag === '数詞' && !/^[何数幾]$/.test(form));
  const mayBeNumber = isNumber || form.length === 1 || word.reading === undefined;
  if (mayBeNumber && WHOLE_NUMERAL.test(form)) word.needs |= Needs.Number;
  if (isNumber) word.reading = counted;
  return isNumber;
}

/** The counter that the word at `at` is, after the number that starts at `from`. */
function counterAt(words: readonly Word[], from: number, at: number): Counter | undefined {
  const { form, fineTag = '', notes, reading } = words[at];
  if (notes.counter === undefined) {
    // A counter that the tables lack follows the general rule, unless the context must choose its reading.
    const isRegular = fineTag.endsWith('助数辞') && hasKanji(form) && notes.choices.length === 0;
    notes.counter = counterOf(form) ?? (isRegular && reading !== undefined ? { reading } : null);
  }
  const { counter } = notes;
  // 何カレー asks what sort, and not how many.
  if (!counter || (counter.doubledBy && words[at - 1].form === '何' && !fineTag.endsWith('助数辞'))) return undefined;
  if (!counter.irregular && counter.reading !== 'ふん') return counter;
  const twoFrom = (first: number): string => (words[first]?.form ?? '') + (words[first + 1]?.form ?? '');
  return counterBetween(counter, twoFrom(from - 2), twoFrom(at + 1));
}

/** Whether digits are a group of a telephone number or a postal code, which has a group that starts with 0. */
function isCode(words: readonly Word[], at: number): boolean {
  const isHyphen = (index: number): boolean => index > 0 && index < words.length && words[index].form === '-';
  if ((!isHyphen(at - 1) && !isHyphen(at + 1)) || !/^\d+$/.test(words[at].form)) return false;
  // The year of 2024-04 is no code, but the start of 100-0001 is.
  const hasZero = (step: number): boolean => (step > 0 ? /^0\d{3}$/ : /^0\d/).test(words[at + step]?.form ?? '');
  return [-4, -2, 0, 2].some(hasZero);
}

/** Reads the word after a counter if it belongs with it, as 玉 does in 百円玉. Returns where they end. */
function readRest(words: Word[], at: number, aligner: Aligner): number {
  const reading =
    at < words.length && words[at].needs !== Needs.Nothing ? AFTER_COUNTERS.get(words[at].form) : undefined;
  if (reading === undefined) return at;
  words[at] = withReading(words[at], reading, aligner);
  return at + 1;
}

/** Reads the number that starts at a word, and its counter. Returns where they end, or 0 if the word is left as it is. */
export function readNumber(
  words: Word[],
  starts: ArrayLike<number>,
  ends: ArrayLike<number>,
  from: number,
  aligner: Aligner,
): number {
  const first = words[from];
  let numeral = first.form;
  let end = from + 1;
  for (let next = end, text = numeral; next < Math.min(words.length, from + MOST_WORDS_IN_NUMBER); next++) {
    if (starts[next] !== ends[next - 1] || !words[next].notes.isInNumeral) break;
    // 数 is a digit only after a unit, as in 十数.
    if (words[next].form === '数' && !/[十百千]$/.test(text)) break;
    if (WHOLE_NUMERAL.test((text += words[next].form))) [numeral, end] = [text, next + 1];
  }
  const isOneWord = end === from + 1;
  const counter = end < words.length ? counterAt(words, from, end) : undefined;
  const known = counter && isOneWord ? first.notes.counted?.get(counter) : undefined;
  if (known && known[1].notes === words[end].notes) {
    words[from] = known[0];
    words[end] = known[1];
    return readRest(words, end + 1, aligner);
  }
  if (!counter && isOneWord && !isCode(words, from)) return 0;

  let kana = !counter && isOneWord ? readDigits(numeral) : readNumeral(numeral);
  // 09時 is nine o'clock.
  if (counter && /^0\d$/.test(numeral)) kana = ['', ...readNumeral(numeral[1])];
  if (counter) words[end] = withReading(words[end], count(kana, counter), aligner);
  for (let at = from; at < end; at++) {
    const own = kana.splice(0, words[at].form.length).join('');
    if (own !== '' || words[at].reading !== undefined) words[at] = withReading(words[at], own, aligner);
  }
  if (!counter) return end;
  if (isOneWord) (first.notes.counted ??= new Map()).set(counter, [words[from], words[end]]);
  return readRest(words, end + 1, aligner);
}
