/** How common each word is in the language at large, and what kind of word it is. Keywords are measured against this. */
import { ByteWriter, malformed } from '../../model/bytes.js';
import { readSection, type ModelFile } from '../../model/model-file.js';
import { readWordList, writeWordList } from '../../model/word-list.js';
import type { Decoder } from '../decoder.js';

export const FREQUENCIES_SECTION = 'frequencies';

/**
 * A `noun` is any word that can name a topic. A `verb`, which includes adjectives, seldom starts a term. An `affix` is
 * part of a term but never a whole one, and a `function` word or a numeral is no part of any.
 */
export const WORD_CLASSES = ['noun', 'verb', 'affix', 'function'] as const;
export type WordClass = (typeof WORD_CLASSES)[number];

export interface GeneralWord {
  /** Its share of the words of general text. */
  readonly share: number;
  readonly wordClass: WordClass;
}

export type WordFrequencies = ReadonlyMap<string, GeneralWord>;

/** Each word takes one byte: the class in the low two bits, and above them the share as a negative power of two. */
export function writeFrequencies(frequencies: WordFrequencies): Uint8Array {
  const sorted = [...frequencies].sort(([one], [other]) => (one < other ? -1 : 1));
  const facts = sorted.map(
    ([, { share, wordClass }]) => (Math.round(-Math.log2(share)) << 2) | WORD_CLASSES.indexOf(wordClass),
  );
  return new ByteWriter().bytes(writeWordList(frequencies.keys())).bytes(Uint8Array.from(facts)).finish();
}

/** By Zipf's law, a word's share is about this much divided by its rank. */
const ZIPF = 0.1;
/** In any language, nearly all of the commonest words are function words. */
const FUNCTION_WORDS = 50;

/** A model that stores no frequencies has them estimated from its vocabulary, which is commonest first. */
function readFrequencies(decoder: Decoder, file: ModelFile): WordFrequencies {
  if (!file.sections.has(FREQUENCIES_SECTION)) {
    return new Map(
      Array.from(decoder.vocabulary?.() ?? [], (word, rank) => [
        word,
        { share: ZIPF / (rank + 1), wordClass: rank < FUNCTION_WORDS ? 'function' : 'noun' },
      ]),
    );
  }
  const reader = readSection(file, FREQUENCIES_SECTION);
  const [words, facts] = [readWordList(reader.bytes()), reader.bytes()];
  if (words.length !== facts.length) throw malformed('its words and their frequencies do not agree');
  return new Map(
    words.map((word, index) => [word, { share: 2 ** -(facts[index] >> 2), wordClass: WORD_CLASSES[facts[index] & 3] }]),
  );
}

const opened = new WeakMap<Decoder, WordFrequencies>();

/** They are read once, when first asked for. */
export function frequenciesOf(decoder: Decoder, file: ModelFile): WordFrequencies {
  const frequencies = opened.get(decoder) ?? readFrequencies(decoder, file);
  opened.set(decoder, frequencies);
  return frequencies;
}
