import type { NgramStatistics } from '../../statistics/statistics.js';
import { BOUNDARY } from '../../text/sentence.js';
import { ABSENT, addChild, childOf, createTrie, ROOT, type Trie } from '../../text/trie.js';
import type { Corpus } from './segmentation.js';

/** Entropies are whole numbers of these steps, so that each fits a byte and a text's gaps sort in linear time. */
export const STEPS_PER_BIT = 16;
/** The longest context that word induction looks at. */
export const MAX_ORDER = 6;
/** The order of the entropy H″ that the paper gives its CRF. */
export const EVIDENCE_ORDER = 3;

/** The branching entropies that a model carries, by node. An n-gram that is not there has none. */
export interface EntropyTable {
  /** Numbered in depth-first order. */
  readonly trie: Trie;
  readonly left: Uint8Array;
  readonly right: Uint8Array;
}

function toSteps(bits: number): number {
  return Math.min(255, Math.round(bits * STEPS_PER_BIT));
}

export function entropyTable(statistics: NgramStatistics, maxLength: number): EntropyTable {
  const { trie: source, length, leftEntropy, rightEntropy } = statistics;
  const isKept = new Uint8Array(source.size);
  let size = 1;
  for (let node = source.size - 1; node > ROOT; node--) {
    const branches = length[node] <= maxLength && leftEntropy[node] + rightEntropy[node] > 0;
    if (!isKept[node] && !branches && length[node] > 1) continue;
    isKept[node] = 1;
    isKept[source.parents[node]] = 1;
    size++;
  }
  const table = { trie: createTrie(size), left: new Uint8Array(size), right: new Uint8Array(size) };
  const path = new Int32Array(maxLength + 1);
  for (let node = 1; node < source.size; node++) {
    if (!isKept[node]) continue;
    const copy = addChild(table.trie, path[length[node] - 1], source.symbols[node]);
    path[length[node]] = copy;
    table.left[copy] = toSteps(leftEntropy[node]);
    table.right[copy] = toSteps(rightEntropy[node]);
  }
  return table;
}

/**
 * For each gap, the entropies of what follows the n-grams that end there and of what precedes those that start there,
 * summed for n from `lowest` to `highest`: Zhikov's H″ from 1, and his H′ where the two are equal.
 */
export function branchingEntropies(table: EntropyTable, corpus: Corpus, highest: number, lowest = 1): Int16Array {
  const { trie, left, right } = table;
  const { codePoints, marks } = corpus;
  const scores = new Int16Array(marks.length);
  for (let start = 0; start < codePoints.length; start++) {
    let node = ROOT;
    for (let length = 1; length <= highest; length++) {
      node = childOf(trie, node, codePoints[start + length - 1]);
      if (node === ABSENT) break;
      if (length >= lowest) {
        scores[start] += left[node];
        scores[start + length] += right[node];
      }
      if (marks[start + length] === BOUNDARY) break;
    }
  }
  return scores;
}

/**
 * Jin and Tanaka-Ishii's measure: for each gap, the most that branching entropy rises as any string grows by one
 * character to reach it, from either side. A fall counts as no rise.
 */
export function entropyRises({ trie, left, right }: EntropyTable, { codePoints, marks }: Corpus): Int16Array {
  const rises = new Int16Array(marks.length);
  // By length, the n-grams that start one character on. Each is overwritten once the next longer has used it.
  const later = new Int32Array(MAX_ORDER + 1);
  for (let start = codePoints.length - 1; start >= 0; start--) {
    let node = ROOT;
    let suffix = ROOT;
    let length = 1;
    for (; length <= MAX_ORDER; length++) {
      const end = start + length;
      const prefix = node;
      node = childOf(trie, prefix, codePoints[end - 1]);
      if (node === ABSENT) break;
      if (length > 1) {
        rises[end] = Math.max(rises[end], right[node] - right[prefix]);
        rises[start] = Math.max(rises[start], left[node] - left[suffix]);
      }
      suffix = later[length];
      later[length] = node;
      if (marks[end] === BOUNDARY) node = ABSENT;
    }
    // The root's entropy is 0, as is that of any n-gram that the table leaves out.
    for (; length <= MAX_ORDER; length++) later[length] = ROOT;
  }
  return rises;
}
