import { isSpace } from '../text/characters.js';
import { normalize } from '../text/normalize.js';
import { sampleEvenly } from './sample.js';

/** The longest n-gram is about as informative in every script: 4 Han characters, 6 Thai or 8 Latin ones. */
const BITS_PER_NGRAM = 34;
const LENGTHS = { least: 4, most: 8 };
/** The least count grows as the root of the text's size, and is 1 at this many characters. */
const CHARACTERS_FOR_ONE = 600_000;

function bitsPerCharacter(lines: readonly string[]): number {
  const counts = new Map<number, number>();
  let total = 0;
  for (const line of sampleEvenly(lines, 100_000)) {
    for (const codePoint of normalize(line).codePoints) {
      if (isSpace(codePoint)) continue;
      counts.set(codePoint, (counts.get(codePoint) ?? 0) + 1);
      total++;
    }
  }
  return [...counts.values()].reduce((bits, count) => bits + (count / total) * Math.log2(total / count), 0);
}

/** Which n-grams are worth counting in a raw text of so many characters, of which `lines` are a sample. */
export function ngramsSuiting(lines: readonly string[], characters: number): { maxLength: number; minCount: number } {
  const length = Math.round(BITS_PER_NGRAM / bitsPerCharacter(lines));
  return {
    maxLength: Math.min(LENGTHS.most, Math.max(LENGTHS.least, length)),
    minCount: Math.max(2, Math.round(Math.sqrt(characters / CHARACTERS_FOR_ONE))),
  };
}
