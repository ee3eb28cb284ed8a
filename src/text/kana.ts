/** The two Japanese syllabaries, and how to tell them from kanji. */

const KANA = /^[ぁ-ゖゝゞァ-ヶヽヾー]+$/;
const TO_KATAKANA = 'ァ'.charCodeAt(0) - 'ぁ'.charCodeAt(0);

/** The characters that take furigana, as the inside of a class in a regular expression. ヶ is read か or が. */
export const KANJI = '\\p{Script=Han}〆ヵヶ';
const SOME_KANJI = new RegExp(`[${KANJI}]`, 'u');

export function isKana(text: string): boolean {
  return KANA.test(text);
}

export function hasKanji(text: string): boolean {
  return SOME_KANJI.test(text);
}

/** Moves the letters of the syllabary that starts at `first`, and its two marks of repetition. */
function shifted(text: string, first: number, by: number): string {
  let result = '';
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    const place = unit - first;
    result += String.fromCharCode((place >= 0 && place < 86) || place === 92 || place === 93 ? unit + by : unit);
  }
  return result;
}

export function toHiragana(text: string): string {
  return /[ァ-ヾ]/.test(text) ? shifted(text, 0x30a1, -TO_KATAKANA) : text;
}

export function toKatakana(text: string): string {
  return shifted(text, 0x3041, TO_KATAKANA);
}
