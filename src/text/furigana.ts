/** Puts a word's reading over its kanji alone. */
import { hasKanji, KANJI, toHiragana } from './kana.js';
import { normalizeString } from './normalize.js';

/** A stretch of a text, with the kana that go over it if it is kanji. */
export interface Furigana {
  text: string;
  reading?: string;
}

/** Kanji, with the variation selectors that choose their shapes. */
const KANJI_RUNS = new RegExp(`((?:[${KANJI}]\\p{Variation_Selector}?)+)`, 'u');
/** A longer word takes its reading whole, since the search for a match could take long. */
const MOST_RUNS = 6;

/** Shares `reading` from `at` among the runs from `index`, of which the odd ones are kanji. */
function share(runs: readonly string[], index: number, reading: string, at: number): Furigana[] | undefined {
  if (index === runs.length) return at === reading.length ? [] : undefined;
  const text = runs[index];
  if (index % 2 === 0) {
    const kana = toHiragana(normalizeString(text));
    const rest = reading.startsWith(kana, at) ? share(runs, index + 1, reading, at + kana.length) : undefined;
    return rest && text !== '' ? [{ text }, ...rest] : rest;
  }
  // Each kanji is taken to have a kana of its own, so that 五つ is いつ and つ. A few names have fewer.
  const fewest = runs.length === 3 ? 1 : [...text].length;
  for (let end = at + fewest; end <= reading.length; end++) {
    const rest = share(runs, index + 1, reading, end);
    if (rest) return [{ text, reading: reading.slice(at, end) }, ...rest];
  }
  return undefined;
}

/** The stretches of some tokens. Neighbours that have no reading are joined. */
export function furiganaOf(tokens: Iterable<Furigana>): Furigana[] {
  const stretches: Furigana[] = [];
  for (const { text, reading } of tokens) {
    let pieces: Furigana[] = [{ text }];
    if (reading && hasKanji(text)) {
      const runs = text.split(KANJI_RUNS);
      pieces = (runs.length <= 2 * MOST_RUNS && share(runs, 0, toHiragana(reading), 0)) || [{ text, reading }];
    }
    for (const piece of pieces) {
      const last = stretches.at(-1);
      if (last && last.reading === undefined && piece.reading === undefined) last.text += piece.text;
      else stretches.push(piece);
    }
  }
  return stretches;
}
