import { KiremeError } from '../../support/errors.js';
import { CLASS, classOf } from '../../text/characters.js';
import { normalizeString } from '../../text/normalize.js';
import { isCounts, rawLines, type RawText } from '../../text/resources.js';

/** Letters, with the apostrophes and hyphens between them. */
const WORD = /\p{L}[\p{L}\p{M}\u200c\u200d]*(?:['’-]\p{L}[\p{L}\p{M}\u200c\u200d]*)*/gu;
const APOSTROPHE = 0x27;

/** The words of running text and of count lists, normalised, with their counts added up. */
export function countWords(raws: readonly RawText[]): Map<string, number> {
  const counts = new Map<string, number>();
  const add = (word: string, count: number): unknown => counts.set(word, (counts.get(word) ?? 0) + count);
  for (const raw of raws) {
    if (!isCounts(raw)) {
      for (const line of rawLines(raw)) for (const [word] of normalizeString(line).matchAll(WORD)) add(word, 1);
      continue;
    }
    for (const [word, count] of raw) {
      if (!Number.isSafeInteger(count) || count < 0) {
        throw new KiremeError(`the count of ${JSON.stringify(word)} is ${count}; it must be a whole number, 0 or more`);
      }
      if (count > 0) add(normalizeString(word), count);
    }
  }
  return counts;
}

/** Whether a plain character is never part of a longer morph. An apostrophe may be: `'s`. */
export function standsAlone(codePoint: number): boolean {
  const kind = classOf(codePoint);
  return kind === CLASS.space || (kind === CLASS.punctuation && codePoint !== APOSTROPHE);
}
