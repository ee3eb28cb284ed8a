/** Learns from listed words how each kanji is most often read in each place of a word. */
import { hasKanji } from '../../text/kana.js';
import type { DictionaryEntry } from '../../text/resources.js';
import type { Piece } from '../../words/readings/alignment.js';
import { guessKeys, READING_TAGS, type ReadingDictionary } from '../../words/readings/dictionary.js';
import { partsSurely } from './labels.js';

/** A key that fewer words share says nothing that a more general one does not. */
const FEWEST_WORDS = 2;
/** A compound that no dictionary has is Sino-Japanese more often than a listed one. */
const ON_WEIGHT = 3;

/** Entries under `guessKeys`. A key is left out where the next more general one gives the same reading. */
export function learnGuesses(entries: Iterable<DictionaryEntry>, dictionary: ReadingDictionary): DictionaryEntry[] {
  const { aligner } = dictionary;
  const sinoJapanese = new Map<string, string[]>();
  const isOn = ({ character, listed = '' }: Piece): boolean => {
    let readings = sinoJapanese.get(character);
    readings ??= dictionary
      .listed(character)
      .flatMap(({ reading, tags }) => (tags.includes(READING_TAGS.on) ? reading : []));
    sinoJapanese.set(character, readings);
    return readings.includes(listed);
  };
  const tallies = new Map<string, { readonly general?: string; readonly counts: Map<string, number> }>();
  for (const { form, reading = '', tags = [] } of entries) {
    const pieces = hasKanji(form) ? aligner.align(form, reading) : undefined;
    if (!pieces || tags.includes(READING_TAGS.part)) continue;
    const characters = pieces.map(({ character }) => character);
    const isName = tags.length > 0 && tags.every((tag) => tag === READING_TAGS.person || tag === READING_TAGS.place);
    pieces.forEach((piece, at) => {
      const isSure = [at - 1, at].every(
        (gap) => !pieces[gap] || !pieces[gap + 1] || partsSurely(pieces[gap], pieces[gap + 1]),
      );
      if (!isSure || !hasKanji(piece.character) || piece.character === '々') return;
      // A guess doubles sounds by rule, so it wants がく of 学校 and not がっ.
      const kana = /っ$|^[ぱぴぷぺぽ]/.test(piece.kana) ? (piece.listed ?? piece.kana) : piece.kana;
      if (kana.endsWith('っ') && !/[ぁ-ゖ]/.test(characters[at + 1] ?? '')) return;
      const keys = guessKeys(characters, at, isName);
      keys.forEach((key, level) => {
        let tally = tallies.get(key);
        if (!tally) tallies.set(key, (tally = { general: keys[level + 1], counts: new Map() }));
        // Names count for little in the guesses at other words.
        const weight = isName ? (level > 0 ? 0.05 : 1) : /[fml]$/.test(key) && isOn(piece) ? ON_WEIGHT : 1;
        tally.counts.set(kana, (tally.counts.get(kana) ?? 0) + weight);
      });
    });
  }
  const guessOf = (key: string | undefined): string | undefined => {
    const tally = tallies.get(key ?? '');
    if (!tally) return undefined;
    const [kana, count] = [...tally.counts].reduce((best, other) => (other[1] > best[1] ? other : best));
    const isBeforeKana = key?.includes('k');
    return count >= (isBeforeKana ? 1 : FEWEST_WORDS) || tally.general === undefined ? kana : guessOf(tally.general);
  };
  return [...tallies].flatMap(([form, { general }]) => {
    const reading = guessOf(form);
    return reading === guessOf(general) ? [] : [{ form, reading }];
  });
}
