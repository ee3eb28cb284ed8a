import { EDGE } from '../text/characters.js';
import { ByteReader, ByteWriter, malformed } from './bytes.js';

export const MAX_PATTERN_LENGTH = 32;
export const MAX_ALPHABET = 0xfffd;
const MAX_BASE = 2 ** 24 - 1;

/** How many characters on either side of it a pattern may score. The kernel's rows allow no more. */
export function reachOf(length: number): number {
  return length <= 3 ? 2 : 1;
}

/** A pattern's vector is the gap score and single score of each character in reach, and a last gap score. */
export function vectorLengthOf(length: number): number {
  return 2 * (length + 2 * reachOf(length)) + 1;
}

/**
 * The patterns of a model as a trie of their reversed strings, breadth first, with siblings in order of label.
 * Node 0 is the root. All arrays but `alphabet` and `values` are by node.
 */
export interface PatternTree {
  /** The symbol of each label, from label 1. Frequent ones come first. */
  readonly alphabet: Int32Array;
  readonly parents: Int32Array;
  readonly labels: Uint16Array;
  readonly lengths: Uint8Array;
  /** Where the node's children go in the double array, at their labels from here. Distinct, and 0 for a leaf. */
  readonly bases: Int32Array;
  /** The node's vector is zero but for `values[starts[node]]` up to `starts[node + 1]`, which begin at `skips[node]`. */
  readonly starts: Int32Array;
  readonly skips: Uint8Array;
  readonly values: Int16Array;
}

/** Stands in the stream of one-byte values for one that is in the stream of large ones. */
const LARGE = -128;

/** Like goes with like in separate streams, which compress better. */
export function writePatternTree(tree: PatternTree): Uint8Array {
  const { parents, labels, bases, starts, skips, values } = tree;
  const [fanouts, steps, places, spans, large] = Array.from({ length: 5 }, () => new ByteWriter());
  let child = 1;
  let lastBase = 0;
  for (let node = 0; node < parents.length; node++) {
    const firstChild = child;
    for (; parents[child] === node; child++)
      steps.unsigned(labels[child] - (child > firstChild ? labels[child - 1] : 0));
    fanouts.unsigned(child - firstChild);
    if (node > 0 && child > firstChild) {
      places.signed(bases[node] - lastBase);
      lastBase = bases[node];
    }
    spans.unsigned(starts[node + 1] - starts[node]);
    if (starts[node + 1] > starts[node]) spans.unsigned(skips[node]);
  }
  const small = new Int8Array(values.length);
  values.forEach((value, index) => {
    small[index] = Math.abs(value) < -LARGE ? value : LARGE;
    if (small[index] === LARGE) large.signed(value);
  });
  const writer = new ByteWriter().unsigned(tree.alphabet.length);
  for (const symbol of tree.alphabet) writer.unsigned(symbol);
  writer.unsigned(bases.reduce((most, base) => Math.max(most, base))).unsigned(parents.length);
  for (const stream of [fanouts, steps, places, spans, large]) writer.bytes(stream.finish());
  return writer.bytes(new Uint8Array(small.buffer)).finish();
}

function readValues(large: ByteReader, bytes: Uint8Array): Int16Array {
  const values = new Int16Array(new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length));
  for (let at = bytes.indexOf(LARGE & 255); at >= 0; at = bytes.indexOf(LARGE & 255, at + 1))
    values[at] = large.signed();
  return values;
}

/** A tree as it is stored, which is also how the kernel takes it. */
export interface PackedPatterns {
  readonly alphabet: Int32Array;
  readonly size: number;
  readonly largestBase: number;
  /** Fanouts, label steps, base steps, spans, large values and small values. */
  readonly streams: readonly Uint8Array[];
}

export function readPackedPatterns(bytes: Uint8Array): PackedPatterns {
  const reader = new ByteReader(bytes);
  const alphabet = Int32Array.from({ length: reader.count() }, () => reader.unsigned(EDGE));
  const largestBase = reader.unsigned(MAX_BASE);
  const size = reader.count(2);
  if (size === 0 || size > MAX_BASE || alphabet.length === 0 || alphabet.length > MAX_ALPHABET) {
    throw malformed('its patterns have an impossible size');
  }
  return { alphabet, size, largestBase, streams: Array.from({ length: 6 }, () => reader.bytes()) };
}

export function readPatternTree(bytes: Uint8Array): PatternTree {
  return unpackPatterns(readPackedPatterns(bytes));
}

export function unpackPatterns({ alphabet, size, largestBase, streams }: PackedPatterns): PatternTree {
  const [fanouts, steps, places, spans, large] = streams.map((stream) => new ByteReader(stream));
  const values = readValues(large, streams[5]);
  const parents = new Int32Array(size);
  const labels = new Uint16Array(size);
  const lengths = new Uint8Array(size);
  const bases = new Int32Array(size);
  const starts = new Int32Array(size + 1);
  const skips = new Uint8Array(size);
  let child = 1;
  let base = 0;
  for (let node = 0; node < size; node++) {
    const length = lengths[node];
    const fanout = fanouts.unsigned(length < MAX_PATTERN_LENGTH ? size - child : 0);
    if (node >= child) throw malformed('a pattern has no parent');
    if (node > 0 && fanout > 0) {
      bases[node] = base += places.signed();
      if (base < 1 || base > largestBase) throw malformed('a pattern lies outside its table');
    }
    for (let label = 0, last = child + fanout; child < last; child++) {
      labels[child] = label += steps.unsigned(alphabet.length - label);
      if (label === 0) throw malformed('a pattern has no character');
      parents[child] = node;
      lengths[child] = length + 1;
    }
    const count = spans.unsigned(node === 0 ? 0 : vectorLengthOf(length));
    if (count > 0) skips[node] = spans.unsigned(vectorLengthOf(length) - count);
    starts[node + 1] = starts[node] + count;
  }
  if (starts[size] !== values.length) throw malformed('its patterns and scores do not agree');
  return { alphabet, parents, labels, lengths, bases, starts, skips, values };
}
