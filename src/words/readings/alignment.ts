/** Finds which kana of a reading belong to which character. */
import { toHiragana } from '../../text/kana.js';

/** The readings that a kanji has inside words. */
export type KanjiReadings = (kanji: string) => readonly string[];

export interface Piece {
  readonly character: string;
  readonly kana: string;
  /** The listed reading that the kana are a form of. A kanji has none in a word that is read as a whole, such as 今日. */
  readonly listed: string | undefined;
}

const KANJI = /[\p{Script=Han}〆]/u;
const KANA = /[ぁ-ゖー]/;
const SILENT = /[\p{P}\p{S}\p{Z}]/u;
const VOICEABLE = 'かきくけこさしすせそたちつてとはひふへほ';
/** Pairs of a kana as it is spelt and as a transcript of speech may have it. */
const SPOKEN = new Set('はわ へえ をお ぢじ づず じぢ ずづ うお いえ ゔぶ ゐい ゑえ'.split(' '));
const VOWELS = 'あいうえおぁぃぅぇぉ';
/** The first of any of those pairs, and whatever may be a long vowel. */
const MAY_CHANGE = `はへをぢづじずゔゐゑー${VOWELS}`;
const NEVER_FIRST = 'ゃゅょんっー';
const MOST_KANA = 5;
/** Enough for a paragraph of 1,500 characters. The work grows with the square of the length. */
const MOST_STATES = 4_000_000;
/** What a character costs when none of its readings fits. A changed sound costs 1. */
const UNLISTED = 10;

/** A reading with its first sound voiced, as はこ is in ほんばこ, or `undefined` if it cannot be. */
export function voiced(reading: string): string | undefined {
  return VOICEABLE.includes(reading[0]) ? String.fromCharCode(reading.charCodeAt(0) + 1) + reading.slice(1) : undefined;
}

/** Whether `kana` has a spelling at a place, or has the way in which it is spoken: こう may be こー, and は may be わ. */
export function soundsAt(spelling: string, kana: string, at: number): boolean {
  if (at + spelling.length > kana.length) return false;
  for (let index = 0; index < spelling.length; index++) {
    if (spelling.charCodeAt(index) === kana.charCodeAt(at + index)) continue;
    const spelt = spelling[index];
    if (!MAY_CHANGE.includes(spelt)) return false;
    const found = kana[at + index];
    if (found === 'ー' ? VOWELS.includes(spelt) : spelt === 'ー' && VOWELS.includes(found)) continue;
    // Only a long vowel changes its letter, and 言う is spoken ゆう.
    const isChanged = SPOKEN.has(spelt + found) && (at + index > 0 || !VOWELS.includes(spelt));
    if (!isChanged && !(spelt === 'い' && found === 'ゆ' && /[うー]/.test(kana[at + index + 1] ?? ''))) return false;
  }
  return true;
}

/** A reading as it may be inside a word, after another character and before another. */
function changedForms(reading: string): string[] {
  const starts = [reading, voiced(reading)];
  if (/^[はひふへほ]/.test(reading)) starts.push(String.fromCharCode(reading.charCodeAt(0) + 2) + reading.slice(1));
  const all = starts.filter((start) => start !== undefined);
  return /.[つちくき]$/.test(reading) ? [...all, ...all.map((start) => `${start.slice(0, -1)}っ`)] : all;
}

/** The ways in which a character may be read, each with the reading that it is a form of. */
type Sounds = readonly (readonly [kana: string, listed: string])[];

export class Aligner {
  private readonly sounds = new Map<string, Sounds>();

  private readonly starts = new Map<string, string>();

  constructor(private readonly readingsOf: KanjiReadings) {}

  private soundsOf(character: string): Sounds {
    let sounds = this.sounds.get(character);
    if (sounds) return sounds;
    let listed: readonly string[] = [];
    if (KANJI.test(character)) listed = this.readingsOf(character);
    else if (/[ヶヵケ]/.test(character)) listed = ['か', 'け'];
    sounds = listed.flatMap((reading) => changedForms(reading).map((kana) => [kana, reading] as const));
    const own = toHiragana(character);
    if (sounds.length === 0 && KANA.test(own)) sounds = [[own, own]];
    if (SILENT.test(character)) sounds = [['', '']];
    this.sounds.set(character, sounds);
    return sounds;
  }

  /** Whether any reading of a kanji starts with a kana. */
  mayStartWith(character: string, kana: string): boolean {
    let starts = this.starts.get(character);
    if (starts === undefined) {
      starts = KANJI.test(character)
        ? this.readingsOf(character)
            .map((reading) => reading[0])
            .join('')
        : '';
      this.starts.set(character, starts);
    }
    return starts.includes(kana);
  }

  /** The piece of each character of a normalised text, or `undefined` if the hiragana cannot be its reading. */
  align(text: string, kana: string): Piece[] | undefined {
    const characters = [...text];
    const width = kana.length + 1;
    if (characters.length * width > MOST_STATES) return undefined;
    // By the number of characters and of kana used so far: the least cost, and the last step.
    const costs = new Array<number>((characters.length + 1) * width).fill(Infinity);
    const lengths = new Array<number>(costs.length).fill(0);
    const readings = new Array<string | undefined>(costs.length).fill(undefined);
    costs[0] = 0;
    const step = (from: number, length: number, cost: number, listed: string | undefined): void => {
      if (cost >= costs[from + length]) return;
      costs[from + length] = cost;
      lengths[from + length] = length;
      readings[from + length] = listed;
    };
    characters.forEach((character, index) => {
      const sounds = this.soundsOf(character === '々' && index > 0 ? characters[index - 1] : character);
      const isKanji = KANJI.test(character);
      const isFree = isKanji || !KANA.test(toHiragana(character));
      // A zero may be silent, and one digit may be さんびゃくまん.
      const [fewest, most] = isKanji ? [1, MOST_KANA] : [0, 2 * MOST_KANA];
      for (let at = 0; at < width; at++) {
        const cost = costs[index * width + at];
        if (cost === Infinity) continue;
        const mayStart = !isFree || at === kana.length || !NEVER_FIRST.includes(kana[at]);
        const next = (index + 1) * width + at;
        for (const [sound, listed] of sounds) {
          if ((!mayStart && sound !== '') || !soundsAt(sound, kana, at)) continue;
          step(next, sound.length, cost + (kana.startsWith(listed, at) ? 0 : 1), listed);
        }
        for (let length = fewest; isFree && length <= (mayStart ? most : 0) && at + length < width; length++) {
          step(next, length, cost + UNLISTED + ((length - 2) * (length - 2)) / 4, undefined);
        }
      }
    });
    if (costs[costs.length - 1] === Infinity) return undefined;
    const pieces = new Array<Piece>(characters.length);
    for (let index = characters.length, end = kana.length; index > 0; index--) {
      const state = index * width + end;
      pieces[index - 1] = {
        character: characters[index - 1],
        kana: kana.slice(end - lengths[state], end),
        listed: readings[state],
      };
      end -= lengths[state];
    }
    return pieces;
  }
}
