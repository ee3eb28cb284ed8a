// Made-up text, for trying out words when there is no real text at hand.
import { createRandom } from '../../support/random.js';
import type { DictionaryEntry } from '../../text/resources.js';
import { WORD_LIST } from './settings.js';

/** What stands before and after a word. */
export type Context = readonly [before: string, after: string];

const WORDS_EACH_SIDE = 2;

/** Draws a model's own words by Zipf's law, to stand for ordinary text. `vocabulary` is commonest first. */
function wordDrawer(vocabulary: readonly string[], random: () => number): () => string {
  return () => vocabulary[Math.floor(vocabulary.length ** random()) - 1] ?? '';
}

export function contextDrawer(vocabulary: readonly string[], seed: number): () => Context {
  const word = wordDrawer(vocabulary, createRandom(seed));
  const side = (): string => Array.from({ length: WORDS_EACH_SIDE }, word).join('');
  return () => [side(), side()];
}

/** Lines that have a dictionary's words at random among the model's own. */
export function madeUpText(
  vocabulary: readonly string[],
  dictionary: readonly DictionaryEntry[],
  seed: number,
): string[] {
  const { sentences, words, fromDictionary } = WORD_LIST.madeUpText;
  const random = createRandom(seed);
  const ownWord = wordDrawer(vocabulary, random);
  const word = (): string =>
    random() < fromDictionary || vocabulary.length === 0
      ? dictionary[Math.floor(random() * dictionary.length)].form
      : ownWord();
  return Array.from({ length: sentences }, () => Array.from({ length: words }, word).join(''));
}
