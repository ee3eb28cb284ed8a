import { vectorLengthOf } from '../../model/pattern-tree.js';
import type { PatternSums } from './pattern-sums.js';

/** In squared nats for each character of text. Next to no decision turns on so little. */
const NEGLIGIBLE_ERROR = 0.15;
/** So few fit in a processor's cache, and dropping some would buy no speed. */
const FEW_PATTERNS = 100_000;
/** Added to every count, since a word of a dictionary may occur although it has not yet. */
const CAUTIOUS_COUNT = 4;

/** Patterns in the order in which to drop them. */
class Ranking {
  private readonly worth: Float32Array;
  /** The worth of each pattern, least first. */
  readonly sorted: Float32Array;

  /** `weigh` multiplies a pattern's squared length, which is the squared error of one occurrence without it. */
  constructor(
    { trie, starts, lengths, counts, values }: PatternSums,
    weigh: (count: number, length: number) => number,
  ) {
    this.worth = new Float32Array(trie.size);
    const sorted = new Float32Array(trie.size);
    let size = 0;
    for (let node = 1; node < trie.size; node++) {
      if (starts[node] === 0) continue;
      const end = starts[node] + vectorLengthOf(lengths[node]);
      let squares = 0;
      for (let index = starts[node]; index < end; index++) squares += values[index] * values[index];
      this.worth[node] = weigh(counts[node], lengths[node]) * squares;
      if (this.worth[node] > 0) sorted[size++] = this.worth[node];
    }
    // Positive floats are in the order of their bits, which sort faster.
    new Int32Array(sorted.buffer, 0, size).sort();
    this.sorted = sorted.subarray(0, size);
  }

  /** Whether a node is among the `count` best. */
  best(count: number): (node: number) => boolean {
    const least = this.sorted[this.sorted.length - count - 1] ?? 0;
    return (node) => this.worth[node] > least;
  }
}

/** Whether a pattern stays when only those that do not matter may go. */
export function patternsThatMatter(sums: PatternSums): (node: number) => boolean {
  const ranking = new Ranking(sums, (count) => count + CAUTIOUS_COUNT);
  let allowance = 0;
  for (let node = 1; node < sums.trie.size; node++)
    if (sums.lengths[node] === 1) allowance += NEGLIGIBLE_ERROR * sums.counts[node];
  let kept = ranking.sorted.length;
  for (const error of ranking.sorted) {
    if (kept <= FEW_PATTERNS || (allowance -= error) < 0) break;
    kept--;
  }
  return ranking.best(kept);
}

/**
 * By the error that a pattern saves for the room that it takes. Past four characters, each is a node of its own. Short
 * strings count for more, since their counts hold better in other text.
 */
export function rankForSize(sums: PatternSums): Ranking {
  return new Ranking(sums, (count, length) => (count + 3) * (length < 3 ? 1 : length === 3 ? 0.6 : 0.3 / (length - 3)));
}
