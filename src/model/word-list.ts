/** A set of short words, as a section of a model stores it. */
import { ByteReader, ByteWriter, malformed } from './bytes.js';

/** In UTF-16 units, so that a word's two lengths fit in one byte. */
export const LONGEST_LISTED_WORD = 15;

/**
 * Words are sorted, and each is stored as the length that it shares with the one before, and then the rest. The first
 * unit of the rest is stored as a step up from the one that it replaces.
 * High and low bytes go apart, which compresses better.
 */
export function writeWordList(words: Iterable<string>): Uint8Array {
  const [lengths, high, low]: number[][] = [[], [], []];
  let previous = '';
  for (const word of [...new Set(words)].sort()) {
    let shared = 0;
    while (shared < previous.length && word[shared] === previous[shared]) shared++;
    lengths.push((shared << 4) | word.length);
    for (let index = shared; index < word.length; index++) {
      const unit = word.charCodeAt(index) - ((index === shared && previous.charCodeAt(index)) || 0);
      high.push(unit >> 8);
      low.push(unit & 255);
    }
    previous = word;
  }
  return [lengths, high, low]
    .reduce((writer, bytes) => writer.bytes(Uint8Array.from(bytes)), new ByteWriter())
    .finish();
}

export function readWordList(bytes: Uint8Array): string[] {
  const reader = new ByteReader(bytes);
  const [lengths, high, low] = [reader.bytes(), reader.bytes(), reader.bytes()];
  let previous = '';
  let next = 0;
  const words = Array.from(lengths, (both) => {
    const shared = both >> 4;
    let word = previous.slice(0, shared);
    for (let index = shared; index < (both & 15); index++, next++) {
      word += String.fromCharCode(
        ((high[next] << 8) | low[next]) + ((index === shared && previous.charCodeAt(index)) || 0),
      );
    }
    return (previous = word);
  });
  if (next !== high.length || next !== low.length) throw malformed('its listed words and their lengths do not agree');
  return words;
}
