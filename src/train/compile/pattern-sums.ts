import { addRows } from '../../crf/example.js';
import type { TrieSources } from '../../features/extractor.js';
import { NEW_TEXT, type Emit } from '../../features/source.js';
import { MAX_PATTERN_LENGTH, reachOf, vectorLengthOf, type PatternTree } from '../../model/pattern-tree.js';
import { doubled } from '../../support/arrays.js';
import { addChild, createTrie, reserve, ROOT, type Trie } from '../../text/trie.js';
import type { StringPatterns } from './string-patterns.js';

const LONGEST_VECTOR = vectorLengthOf(MAX_PATTERN_LENGTH);
/** A compiled model has lost its counts, but its patterns have all survived pruning once. */
const INHERITED_COUNT = 100;
const NODES_AT_A_TIME = 2 ** 13;
/** More than pruning would ever drop. */
const KEPT_COUNT = 1e6;

/** Compiling: the sum, for each string, of all the weights that its attributes carry. */
export class PatternSums {
  /** Of the reversed strings. */
  readonly trie = createTrie();
  /** By node: where its vector starts in `values`, or 0 if it has none. */
  starts = new Int32Array(1024);
  lengths = new Uint8Array(1024);
  /** By node: the most times that any source met the string. */
  counts = new Float32Array(1024);
  values = new Float32Array(4096);
  private filled = 1;

  private child(parent: number, symbol: number): number {
    const node = addChild(this.trie, parent, symbol);
    if (node === this.starts.length) {
      this.starts = doubled(this.starts);
      this.lengths = doubled(this.lengths);
      this.counts = doubled(this.counts);
    }
    this.lengths[node] = this.lengths[parent] + 1;
    return node;
  }

  private reversed({ parents, symbols }: Trie, node: number): number {
    let reversed = ROOT;
    for (let at = node; at !== ROOT; at = parents[at]) reversed = this.child(reversed, symbols[at]);
    return reversed;
  }

  private vectorAt(node: number, count: number): number {
    if (this.starts[node] === 0) {
      if (this.filled + LONGEST_VECTOR > this.values.length) this.values = doubled(this.values);
      this.starts[node] = this.filled;
      this.filled += vectorLengthOf(this.lengths[node]);
    }
    this.counts[node] = Math.max(this.counts[node], count);
    return this.starts[node];
  }

  /** Yields now and then, with the number of nodes that are done. */
  *addSources({ trie, members }: TrieSources, weights: Float32Array): Iterable<number> {
    reserve(this.trie, trie.size);
    const vector = new Float64Array(LONGEST_VECTOR);
    const lengths = new Uint8Array(trie.size);
    const sources = members.map(({ source }) => source);
    let reach = 0;
    let emitted = false;
    const emit: Emit = (offset, attribute) => {
      addRows(vector, 2 * (reach + offset), weights, attribute);
      emitted = true;
    };
    const addNodes = (first: number, end: number): void => {
      for (let node = first; node < end; node++) {
        const length = (lengths[node] = lengths[trie.parents[node]] + 1);
        reach = reachOf(length);
        emitted = false;
        for (let source = 0; source < sources.length; source++) sources[source].describe(node, length, emit, NEW_TEXT);
        if (!emitted) continue;
        let count = 0;
        for (let source = 0; source < sources.length; source++)
          count = Math.max(count, sources[source].count?.(node) ?? 0);
        const start = this.vectorAt(this.reversed(trie, node), count);
        const { values } = this;
        for (let index = vectorLengthOf(length) - 1; index >= 0; index--) {
          values[start + index] += vector[index];
          vector[index] = 0;
        }
      }
    };
    for (let first = 1; first < trie.size; first += NODES_AT_A_TIME) {
      yield first;
      addNodes(first, Math.min(trie.size, first + NODES_AT_A_TIME));
    }
  }

  /** Pruning keeps all of these. */
  addStrings({ trie, vectors }: StringPatterns): void {
    for (const [node, vector] of vectors) {
      const start = this.vectorAt(this.reversed(trie, node), KEPT_COUNT) + 2 * reachOf(vector.length >> 1);
      vector.forEach((score, index) => (this.values[start + index] += score));
    }
  }

  /** Adds the patterns of a compiled model, whose values are multiples of `step`. */
  addTree(tree: PatternTree, step: number): void {
    const nodes = new Int32Array(tree.parents.length);
    for (let node = 1; node < nodes.length; node++) {
      nodes[node] = this.child(nodes[tree.parents[node]], tree.alphabet[tree.labels[node] - 1]);
      if (tree.starts[node + 1] === tree.starts[node]) continue;
      let at = this.vectorAt(nodes[node], INHERITED_COUNT) + tree.skips[node];
      for (let value = tree.starts[node]; value < tree.starts[node + 1]; value++) {
        this.values[at++] += tree.values[value] * step;
      }
    }
  }
}
