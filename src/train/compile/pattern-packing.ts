import { MAX_ALPHABET, vectorLengthOf, type PatternTree } from '../../model/pattern-tree.js';
import { EDGE } from '../../text/characters.js';
import { ROOT } from '../../text/trie.js';
import { assignBases } from './double-array.js';
import type { PatternSums } from './pattern-sums.js';

const LARGEST_VALUE = 2 ** 13;

/** The edge, which the kernel knows as label 1, and then the symbols of the kept patterns, commonest first. */
function alphabetOf({ trie, counts }: PatternSums, needed: Uint8Array, edge: number): Int32Array {
  const uses = new Float64Array(EDGE + 1);
  const symbols = [edge];
  uses[edge] = Infinity;
  for (let node = 1; node < trie.size; node++) {
    if (!needed[node]) continue;
    const symbol = trie.symbols[node];
    if (uses[symbol] === 0) symbols.push(symbol);
    uses[symbol] += 1 + counts[node] / 64;
  }
  symbols.sort((symbol, other) => uses[other] - uses[symbol] || symbol - other);
  return Int32Array.from(symbols.slice(0, MAX_ALPHABET));
}

/** The needed nodes breadth first, with siblings in order of label. */
function breadthFirst({ trie }: PatternSums, labelOf: Uint16Array): Int32Array {
  const byLabel = new Int32Array(2 ** 16 + 1);
  for (let node = 1; node < trie.size; node++) byLabel[labelOf[node] + 1]++;
  for (let label = 1; label < byLabel.length; label++) byLabel[label] += byLabel[label - 1];
  const unlabelled = byLabel[1];
  const sorted = new Int32Array(trie.size - 1);
  for (let node = 1; node < trie.size; node++) sorted[byLabel[labelOf[node]]++] = node;
  const firstChild = new Int32Array(trie.size);
  const nextSibling = new Int32Array(trie.size);
  for (let index = sorted.length - 1; index >= unlabelled; index--) {
    const node = sorted[index];
    nextSibling[node] = firstChild[trie.parents[node]];
    firstChild[trie.parents[node]] = node;
  }
  const order = new Int32Array(trie.size);
  let size = 1;
  for (let index = 0; index < size; index++) {
    for (let child = firstChild[order[index]]; child !== ROOT; child = nextSibling[child]) order[size++] = child;
  }
  return order.subarray(0, size);
}

/** Rounds the vectors of the patterns that `keeps` to multiples of `step`, and arranges them for the kernel. */
export function packPatterns(
  sums: PatternSums,
  step: number,
  keeps: (node: number) => boolean = () => true,
  edge: number = EDGE,
): PatternTree {
  const { trie } = sums;
  const rounded = (index: number): number =>
    Math.max(-LARGEST_VALUE, Math.min(LARGEST_VALUE, Math.floor(sums.values[index] / step + 0.5)));
  const needed = new Uint8Array(trie.size);
  const firsts = new Uint8Array(trie.size);
  const ends = new Uint8Array(trie.size);
  // Rounded here, where the vectors are read in the order in which they lie in memory.
  const roundedValues = new Int16Array(sums.values.length);
  const roundedStarts = new Int32Array(trie.size);
  let valueCount = 0;
  for (let node = trie.size - 1; node > ROOT; node--) {
    const start = sums.starts[node];
    if (start > 0 && keeps(node)) {
      let first = 0;
      let end = vectorLengthOf(sums.lengths[node]);
      while (first < end && rounded(start + first) === 0) first++;
      while (first < end && rounded(start + end - 1) === 0) end--;
      firsts[node] = first;
      ends[node] = end;
      roundedStarts[node] = valueCount;
      for (let index = first; index < end; index++) roundedValues[valueCount++] = rounded(start + index);
      if (end > first) needed[node] = 1;
    }
    needed[trie.parents[node]] |= needed[node];
  }
  const alphabet = alphabetOf(sums, needed, edge);
  const labelOfSymbol = new Uint16Array(EDGE + 1);
  alphabet.forEach((symbol, index) => (labelOfSymbol[symbol] = index + 1));
  const labelOf = new Uint16Array(trie.size);
  for (let node = 1; node < trie.size; node++) if (needed[node]) labelOf[node] = labelOfSymbol[trie.symbols[node]];

  const order = breadthFirst(sums, labelOf);
  const places = new Int32Array(trie.size);
  const parents = new Int32Array(order.length);
  const labels = new Uint16Array(order.length);
  const lengths = new Uint8Array(order.length);
  const skips = new Uint8Array(order.length);
  const starts = new Int32Array(order.length + 1);
  const values = new Int16Array(valueCount);
  // The reads that miss the cache have loops to themselves, so that they overlap.
  for (let place = 0; place < order.length; place++) places[order[place]] = place;
  for (let place = 0; place < order.length; place++) {
    const node = order[place];
    parents[place] = places[trie.parents[node]];
    labels[place] = labelOf[node];
    lengths[place] = sums.lengths[node];
    skips[place] = firsts[node];
    starts[place + 1] = starts[place] + ends[node] - firsts[node];
  }
  for (let place = 0; place < order.length; place++) {
    let from = roundedStarts[order[place]];
    for (let index = starts[place]; index < starts[place + 1]; index++) values[index] = roundedValues[from++];
  }
  const bases = assignBases(parents, labels);
  return { alphabet, parents, labels, lengths, bases, starts, skips, values: values.subarray(0, starts[order.length]) };
}
