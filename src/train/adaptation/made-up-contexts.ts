import { createRandom } from '../../support/random.js';

/** What stands before and after a word. */
export type Context = readonly [before: string, after: string];

const WORDS_EACH_SIDE = 2;

/** Draws a model's own words, which follow Zipf's law, to stand for ordinary text. `vocabulary` is commonest first. */
export function wordDrawer(vocabulary: readonly string[], random: () => number): () => string {
  return () => vocabulary[Math.floor(vocabulary.length ** random()) - 1] ?? '';
}

export function contextDrawer(vocabulary: readonly string[], seed: number): () => Context {
  const word = wordDrawer(vocabulary, createRandom(seed));
  const side = (): string => Array.from({ length: WORDS_EACH_SIDE }, word).join('');
  return () => [side(), side()];
}
