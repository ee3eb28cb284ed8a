import { CLASS, CLASS_NAMES } from '../../text/characters.js';
import { malformed } from '../../model/bytes.js';
import { reachOf, type PatternTree } from '../../model/pattern-tree.js';

export const MAX_CLASS_PATTERN_LENGTH = 4;
/** A row is the gap and single scores from four characters before a pattern's last to three after it. */
export const ROW_LANES = 16;

const GAP_BEFORE_LAST = 8;

/** Where in a row a pattern's vector starts. A long one starts before the row. */
export function firstLaneOf(length: number): number {
  return 2 * (5 - length - reachOf(length));
}
/** The runs of two letters, but for a capital after a small one. */
const INSIDE_A_WORD = [
  [CLASS.lower, CLASS.lower],
  [CLASS.upper, CLASS.lower],
  [CLASS.upper, CLASS.upper],
].map(([first, last]) => (first << 4) | last);

/**
 * Classes are few, so the kernel has a row for every run of them, at four bits a class with the last one lowest.
 * `penalty` is taken from the score of each cut between letters that have case.
 */
export function classRowsOf(tree: PatternTree, penalty: number): Int16Array {
  const { alphabet, parents, labels, lengths, starts, skips, values } = tree;
  const longest = lengths[lengths.length - 1];
  if (longest > MAX_CLASS_PATTERN_LENGTH || alphabet.some((symbol) => symbol >= CLASS_NAMES.length)) {
    throw malformed('a pattern of classes is impossible');
  }
  const rows = new Int16Array(ROW_LANES << (4 * Math.max(longest, 2)));
  const runs = new Int32Array(parents.length);
  let filled = ROW_LANES;
  for (let node = 1; node < runs.length; node++) {
    const length = lengths[node];
    // A longer run starts as a copy of its suffix's row, which is complete since the tree is breadth first.
    for (; filled < ROW_LANES << (4 * length); filled *= 2) rows.copyWithin(filled, 0, filled);
    runs[node] = runs[parents[node]] | (alphabet[labels[node] - 1] << (4 * (length - 1)));
    let lane = ROW_LANES * runs[node] + firstLaneOf(length) + skips[node];
    for (let value = starts[node]; value < starts[node + 1]; value++) rows[lane++] += values[value];
  }
  for (; filled < rows.length; filled *= 2) rows.copyWithin(filled, 0, filled);
  for (const pair of INSIDE_A_WORD) {
    for (let run = pair; run < rows.length / ROW_LANES; run += 256) rows[ROW_LANES * run + GAP_BEFORE_LAST] -= penalty;
  }
  return rows;
}
