import { codePointsOf } from '../../text/characters.js';
import { stringFromCodePoints } from '../../text/normalize.js';
import { spell } from '../../text/trie.js';
import { DescriptionLength } from './description-length.js';

/** Word types with their counts, the commonest first. */
export interface WordCounts {
  readonly words: readonly string[];
  readonly counts: Uint32Array;
}

export function sortWords(counts: Iterable<readonly [string, number]>): WordCounts {
  const entries = [...counts].sort((first, second) => second[1] - first[1] || (first[0] < second[0] ? -1 : 1));
  return { words: entries.map(([word]) => word), counts: Uint32Array.from(entries, ([, count]) => count) };
}

export function wordCountsOf(cost: DescriptionLength): WordCounts {
  const entries: [string, number][] = [];
  const codePoints: number[] = [];
  for (let word = 1; word < cost.trie.size; word++) {
    if (cost.countOf(word) === 0) continue;
    entries.push([stringFromCodePoints(codePoints, 0, spell(cost.trie, word, codePoints)), cost.countOf(word)]);
  }
  return sortWords(entries);
}

/** Counts words into a description length, and returns their nodes. */
export function addWords(cost: DescriptionLength, { words, counts }: WordCounts): number[] {
  return words.map((word, index) => {
    const codePoints = codePointsOf(word);
    return cost.add(codePoints, 0, codePoints.length, counts[index]);
  });
}

/** Each word's part of the description length. They sum to 1. */
export function sharesOf(lexicon: WordCounts): Float64Array {
  const cost = new DescriptionLength();
  const nodes = addWords(cost, lexicon);
  // One word of one repeated character takes no bits, give or take rounding.
  if (nodes.length === 1) return Float64Array.of(1);
  const total = cost.bits;
  return Float64Array.from(nodes, (node) => cost.contribution(node) / total);
}
