/** How Japanese reads a number that is written in digits, in kanji or in both. */

const DIGIT_NAMES = ['ぜろ', 'いち', 'に', 'さん', 'よん', 'ご', 'ろく', 'なな', 'はち', 'きゅう'];
const KANJI_DIGITS = '〇一二三四五六七八九';
/** "How many" and "several" stand where a digit would. */
const VAGUE_DIGITS: Readonly<Record<string, string>> = { 何: 'なん', 数: 'すう', 幾: 'いく' };
const SMALL_UNITS = '十百千';
const SMALL_UNIT_NAMES = ['じゅう', 'ひゃく', 'せん'];
const LARGE_UNITS = '万億兆京';
/** The powers of 10,000. */
const LARGE_UNIT_NAMES = (
  'まん おく ちょう けい がい じょ じょう こう かん せい さい ごく ' +
  'ごうがしゃ あそうぎ なゆた ふかしぎ むりょうたいすう'
).split(' ');

const DIGITS = '(?:\\d{1,3}(?:,\\d{3})+(?!\\d)|\\d+|[〇一二三四五六七八九]+)(?:[.・]\\d+|・[〇一二三四五六七八九]+)*';
/** The source of a regular expression for a numeral. 兆 and 京 alone are other words. */
export const NUMERAL = `(?:${DIGITS}|[十百千万零何数幾]|億)(?:(?<![\\d〇一二三四五六七八九])${DIGITS}|[十百千万億兆京数])*`;
const PARTS = new RegExp(`${DIGITS}|.`, 'g');

/** The ends of a number that may lose their last sound and double the next, as いち does in いっぽん. */
const DOUBLED_BEFORE: readonly (readonly [RegExp, RegExp])[] = [
  [/^[かきくけこはひふへほぱぴぷぺぽ]/, /(いち|ろく|はち|じゅう|[ひびぴ]ゃく)$/],
  [/^[さしすせそたちつてと]/, /(いち|はち|じゅう)$/],
];

export function doubled(number: string): string {
  return `${number.slice(0, -1)}っ`;
}

/** Whether the end of a number doubles the first sound of a Sino-Japanese word. */
export function doublesBefore(number: string, next: string): boolean {
  return DOUBLED_BEFORE.some(([starts, ends]) => starts.test(next) && ends.test(number));
}

function digitOf(character: string): number {
  return character <= '9' ? Number(character) : KANJI_DIGITS.indexOf(character);
}

/** The kana of each character of a numeral. A comma and most zeros have none. */
class NumeralReading {
  readonly kana: string[];
  /** The last character that has any. */
  private last = -1;

  constructor(length: number) {
    this.kana = new Array<string>(length).fill('');
  }

  say(at: number, kana: string): void {
    this.kana[at] += kana;
    this.last = at;
  }

  /** Says a unit, with the changes of さんびゃく, はっせん and いっちょう. */
  sayUnit(at: number, unit: string, followsDigit: boolean): void {
    const before = this.kana[this.last] ?? '';
    if (!followsDigit) return this.say(at, unit);
    if (/(さん|なん)$/.test(before)) return this.say(at, unit.replace(/^ひゃく/, 'びゃく').replace(/^せん/, 'ぜん'));
    if (!doublesBefore(before, unit)) return this.say(at, unit);
    this.kana[this.last] = doubled(before);
    this.say(at, unit.replace(/^ひ/, 'ぴ'));
  }

  sayEach(digits: string, start: number): void {
    for (let index = 0; index < digits.length; index++) {
      if (digits[index] !== ',') this.say(start + index, DIGIT_NAMES[digitOf(digits[index])]);
    }
  }

  /** Digits whose places give their values. `isScaled` tells that 万 or a larger unit follows them. */
  sayInteger(digits: string, start: number, isScaled: boolean): void {
    let place = digits.replaceAll(',', '').length;
    for (let index = 0, inGroup = false; index < digits.length; index++) {
      if (digits[index] === ',') continue;
      const digit = digitOf(digits[index]);
      const small = --place % 4;
      // 100 is ひゃく and 1,000 is せん, but 1,000万 is いっせんまん.
      const isSaid = digit > 1 || (digit === 1 && (small === 0 || (small === 3 && (isScaled || place > 3))));
      if (isSaid) this.say(start + index, DIGIT_NAMES[digit]);
      if (digit > 0 && small > 0) this.sayUnit(start + index, SMALL_UNIT_NAMES[small - 1], isSaid);
      inGroup ||= digit > 0;
      if (small > 0) continue;
      if (inGroup && place > 0) this.sayUnit(this.last, LARGE_UNIT_NAMES[place / 4 - 1], true);
      inGroup = false;
    }
  }

  sayDigits(part: string, start: number, isScaled: boolean): void {
    const [whole, ...fractions] = part.split(/[.・]/);
    // 二三 is "two or three", and 007 is a name.
    const isRange = whole.length === 2 && whole > '9' && KANJI_DIGITS.includes(whole);
    const isTooLong = whole.replaceAll(',', '').length > 4 * (LARGE_UNIT_NAMES.length + 1);
    if (digitOf(whole[0]) === 0 && whole.length === 1 && fractions.length > 0) this.say(start, 'れい');
    else if (digitOf(whole[0]) === 0 || isRange || isTooLong) this.sayEach(whole, start);
    else this.sayInteger(whole, start, isScaled);
    let at = start + whole.length;
    for (const fraction of fractions) {
      this.sayUnit(at, 'てん', true);
      this.sayEach(fraction, at + 1);
      at += fraction.length + 1;
    }
  }
}

/** The kana of each character of a normalised text that matches `NUMERAL`. */
export function readNumeral(numeral: string): string[] {
  const reading = new NumeralReading(numeral.length);
  let followsDigit = false;
  for (const { 0: part, index } of numeral.matchAll(PARTS)) {
    const small = SMALL_UNITS.indexOf(part);
    const large = LARGE_UNITS.indexOf(part);
    if (small >= 0) reading.sayUnit(index, SMALL_UNIT_NAMES[small], followsDigit);
    else if (large >= 0) reading.sayUnit(index, LARGE_UNIT_NAMES[large], index > 0);
    else if (part === '零') reading.say(index, 'れい');
    else if (part in VAGUE_DIGITS) reading.say(index, VAGUE_DIGITS[part]);
    else reading.sayDigits(part, index, LARGE_UNITS.includes(numeral[index + part.length] ?? '-'));
    followsDigit = small < 0 && large < 0;
  }
  return reading.kana;
}

/** The digits of a telephone number or a postal code, each by its name. */
export function readDigits(digits: string): string[] {
  return Array.from(digits, (digit) => DIGIT_NAMES[digitOf(digit)]);
}
