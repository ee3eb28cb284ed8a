/** The readings that a model lists, and its guess at a word that it does not. */
import { hasKanji, isKana, toHiragana } from '../../text/kana.js';
import { ABSENT, ROOT } from '../../text/trie.js';
import type { Lexicon } from '../lexicon/lexicon.js';
import { Aligner, voiced } from './alignment.js';

/** The tags of listed readings that the code knows. Any others are evidence, which training weighs. */
export const READING_TAGS = {
  /** A kanji's reading only inside a word, as た is of 食. */
  part: 'part',
  /** A kanji's Sino-Japanese reading. */
  on: 'on',
  /** The names of people and of places. */
  person: 'person',
  place: 'place',
  /** One of the readings that a dictionary marks as in common use. */
  common: 'common',
  /** A reading that the labels have and no dictionary does. */
  labels: 'labels',
} as const;

export interface Listed {
  readonly reading: string;
  readonly tags: readonly string[];
}

/** Old and personal shapes of kanji, each followed by the usual one. Names have them, and dictionaries often do not. */
const SHAPES =
  '髙高﨑崎嵜崎碕崎邊辺邉辺齋斎齊斉澤沢濱浜濵浜廣広國国櫻桜嶋島嶌島𠮷吉德徳瀨瀬眞真惠恵榮栄條条萬万與与龍竜瀧滝桒桑栁柳舘館冨富' +
  '峯峰槇槙黑黒淸清學学藝芸實実壽寿會会關関圓円團団傳伝禮礼豐豊增増橫横賴頼綠緑藏蔵鹽塩驛駅縣県舊旧體体來来亞亜嶽岳曾曽渕淵靜静' +
  '𠀋丈𡈽土兒児內内戶戸步歩每毎淺浅狹狭稻稲穗穂莊荘藪薮邨村鐵鉄鷗鴎樂楽氣気';
const USUAL_SHAPES = new Map([...SHAPES.matchAll(/(.)(.)/gu)].map(([, old, usual]) => [old, usual]));
/** The shape of a reading that is not voiced when it is repeated, as 堂々 is not and 時々 is. */
const SINO_JAPANESE = /^.[ゃゅょ]?[んういくつ]?$/;
const LONGEST_PIECE = 8;

/**
 * The keys under which a model lists its guesses at a kanji, the most specific first. They tell where it stands in the
 * word: alone, first, later, or before some kana. No form starts with a tab.
 */
export function guessKeys(characters: readonly string[], at: number, isName: boolean): string[] {
  const [before = '', kanji, after = ''] = [characters[at - 1], characters[at], characters[at + 1]];
  let place = hasKanji(before) ? (hasKanji(after) ? 'm' : 'l') : hasKanji(after) ? 'f' : 'a';
  if (/[ぁ-ゖ]/.test(after)) place = 'k';
  const keys = [`\t${kanji}${place}`, `\t${kanji}`];
  if (place === 'k') return [`\t${kanji}k${after}`, ...keys];
  return isName ? [`\t${kanji}${place}n`, ...keys] : keys;
}

/** Joins the readings of two kanji, as がく and こう make がっこう. */
function joined(first: string, second: string): string {
  const doubles = /.つ$/.test(first)
    ? /^[か-こさ-そた-とは-ほ]/.test(second)
    : /.く$/.test(first) && /^[かきくけこ]/.test(second);
  if (!doubles || voiced(second) === undefined) return first + second;
  return `${first.slice(0, -1)}っ${second.replace(/^[はひふへほ]/, (kana) => String.fromCharCode(kana.charCodeAt(0) + 2))}`;
}

/** The node that a text leads to from another, or `ABSENT`. */
export function follow(lexicon: Lexicon, from: number, text: string): number {
  let node = from;
  for (let index = 0; index < text.length && node !== ABSENT; index++)
    node = lexicon.child(node, text.charCodeAt(index));
  return node;
}

export function entriesOf(lexicon: Lexicon, form: string): number[] {
  const node = follow(lexicon, ROOT, form);
  const entries: number[] = [];
  if (node === ABSENT) return entries;
  for (let entry = lexicon.firstEntry[node]; entry < lexicon.firstEntry[node + 1]; entry++) entries.push(entry);
  return entries;
}

export class ReadingDictionary {
  readonly aligner = new Aligner((kanji) => this.readingsOf(USUAL_SHAPES.get(kanji) ?? kanji));

  /** `table` has the readings that the tagger's `lexicon` lacks, and those of phrases that the tagger cuts. */
  constructor(
    readonly lexicon: Lexicon,
    readonly table: Lexicon,
  ) {}

  /** What the table has for a form, or for a conjugating word's dictionary form. */
  listed(form: string): Listed[] {
    const { table } = this;
    return entriesOf(table, form).map((entry) => ({
      reading: table.reading(entry, form) ?? '',
      tags: table.tags(entry),
    }));
  }

  /** The form with the usual shapes of its kanji. */
  usualForm(form: string): string {
    return Array.from(form, (character) => USUAL_SHAPES.get(character) ?? character).join('');
  }

  /** Every reading of a form, the table's first. */
  private readingsOf(form: string): string[] {
    const { lexicon } = this;
    const ofLexicon = entriesOf(lexicon, form).flatMap((entry) => lexicon.reading(entry, form) ?? []);
    return [...new Set([...this.listed(form).map(({ reading }) => reading), ...ofLexicon])].filter(isKana);
  }

  private guessKanji(characters: readonly string[], at: number, isName: boolean): string | undefined {
    for (const key of guessKeys(characters, at, isName)) {
      const [guess] = this.listed(key);
      if (guess) return guess.reading;
    }
    return this.readingsOf(characters[at])[0];
  }

  /**
   * A reading built from the longest listed words inside a form, and from its other kanji one by one. There is none
   * if the form has a character that is neither kana nor a known kanji.
   */
  guess(form: string, isName: boolean, longestPiece = LONGEST_PIECE): string | undefined {
    const characters = [...this.usualForm(form).replace(/[・=]/g, '').replace(/[〜~]/g, 'ー')];
    let reading = '';
    // The reading of the character before, if that was a kanji that was guessed by itself.
    let last = '';
    for (let at = 0, end; at < characters.length; at = end) {
      const character = characters[at];
      let piece: string | undefined;
      for (end = Math.min(characters.length, at + longestPiece); hasKanji(character) && end > at + 1; end--) {
        // A piece may not take the kanji that a mark of repetition needs.
        if (characters[end] !== '々') piece = this.readingsOf(characters.slice(at, end).join(''))[0];
        if (piece !== undefined) break;
      }
      if (piece !== undefined) {
        [reading, last] = [reading + piece, ''];
        continue;
      }
      end = at + 1;
      if (character === '々') piece = SINO_JAPANESE.test(last) ? last : last && (voiced(last) ?? last);
      else if (/[ヶヵ]/.test(character)) piece = isName ? 'が' : 'か';
      else piece = isKana(character) ? toHiragana(character) : this.guessKanji(characters, at, isName);
      if (!piece) return undefined;
      reading = hasKanji(character)
        ? reading.slice(0, reading.length - last.length) + joined(last, piece)
        : reading + piece;
      last = hasKanji(character) ? piece : '';
    }
    return reading || undefined;
  }
}
