import { ABSENT, addChild, childOf, createTrie, ROOT, type Trie } from '../text/trie.js';

export const MAX_NGRAM_LENGTH = 32;
export const MAX_COUNT = 2 ** 32 - 1;

/** What is known of each n-gram, by node. An n-gram's number is greater than its prefix's. */
export interface NgramColumns {
  readonly length: Uint8Array;
  readonly count: Uint32Array;
  /** Of the character before and after, in bits. */
  readonly leftEntropy: Float32Array;
  readonly rightEntropy: Float32Array;
  /** Accessor variety: how many different characters come before and after. */
  readonly leftVariety: Uint32Array;
  readonly rightVariety: Uint32Array;
  /** Occurrences next to punctuation, whitespace or a line end. */
  readonly leftBreaks: Uint32Array;
  readonly rightBreaks: Uint32Array;
}

/**
 * The n-grams of normalised text, none of which spans whitespace or a line end. It is plain data. In entropy and
 * variety, each such end counts as a neighbour of its own, since anything could have stood there.
 */
export interface NgramStatistics extends NgramColumns {
  readonly trie: Trie;
  /** How many the text has, without whitespace. It is also the root's count. */
  readonly characters: number;
  readonly maxLength: number;
  /** Rarer n-grams are left out, but for single characters. A memory budget may have raised it. */
  readonly minCount: number;
  /** The node without the first character. */
  readonly suffix: Int32Array;
}

/** Statistics before they are indexed: rows in depth-first order, so that `length` gives the tree's shape. */
export interface NgramRows extends NgramColumns {
  /** The last code point. */
  readonly symbol: Int32Array;
}

export function createRows(capacity: number): NgramRows {
  return {
    symbol: new Int32Array(capacity),
    length: new Uint8Array(capacity),
    count: new Uint32Array(capacity),
    leftEntropy: new Float32Array(capacity),
    rightEntropy: new Float32Array(capacity),
    leftVariety: new Uint32Array(capacity),
    rightVariety: new Uint32Array(capacity),
    leftBreaks: new Uint32Array(capacity),
    rightBreaks: new Uint32Array(capacity),
  };
}

const COLUMNS = Object.keys(createRows(0)) as (keyof NgramRows)[];

export function rowsOf(statistics: NgramStatistics): NgramRows {
  return { ...statistics, symbol: statistics.trie.symbols };
}

/** The rows among the first `size` that are within the limits. */
export function selectRows(rows: NgramRows, size: number, maxLength: number, minCount: number): Int32Array {
  const selected = new Int32Array(size);
  let kept = 0;
  for (let row = 0; row < size; row++) {
    const length = rows.length[row];
    if (length <= 1 || (length <= maxLength && rows.count[row] >= minCount)) selected[kept++] = row;
  }
  return selected.subarray(0, kept);
}

/** Copies the selected rows to the start of `target`, which may be `source`. */
export function copyRows(source: NgramRows, selected: Int32Array, target: NgramRows): void {
  for (const name of COLUMNS) {
    const from = source[name];
    const to = target[name];
    for (let row = 0; row < selected.length; row++) to[row] = from[selected[row]];
  }
}

/** All that a trie needs of the rows. */
export type Shape = Pick<NgramRows, 'length' | 'symbol'>;

export function trieOfShape({ length, symbol }: Shape, size = length.length): Trie {
  const trie = createTrie(size);
  const path = new Int32Array(MAX_NGRAM_LENGTH + 1);
  for (let row = 1; row < size; row++) path[length[row]] = addChild(trie, path[length[row] - 1], symbol[row]);
  return trie;
}

export function indexRows(rows: NgramRows, size: number, maxLength: number, minCount: number): NgramStatistics {
  const trie = trieOfShape(rows, size);
  const suffix = new Int32Array(size);
  for (let node = 1; node < trie.size; node++) {
    const parent = trie.parents[node];
    if (parent !== ROOT) suffix[node] = childOf(trie, suffix[parent], trie.symbols[node]);
  }
  const columns = COLUMNS.filter((name) => name !== 'symbol').map((name) => [name, rows[name].subarray(0, size)]);
  const characters = rows.count[ROOT];
  return { ...(Object.fromEntries(columns) as NgramColumns), trie, suffix, characters, maxLength, minCount };
}

/** Without the spare room behind its columns, which would be copied along to another thread. */
export function trimmed(statistics: NgramStatistics): NgramStatistics {
  const columns = COLUMNS.filter((name) => name !== 'symbol').map((name) => [name, statistics[name].slice()]);
  return { ...statistics, ...(Object.fromEntries(columns) as NgramColumns) };
}

/**
 * Pointwise mutual information in bits, log₂ P(whole) / (P(left) P(right)), where the nodes `left` and `right` spell
 * `whole`. It is -Infinity if any of them is `ABSENT`.
 */
export function mutualInformation(statistics: NgramStatistics, whole: number, left: number, right: number): number {
  if (whole === ABSENT || left === ABSENT || right === ABSENT) return -Infinity;
  const { count, characters } = statistics;
  return Math.log2((count[whole] * characters) / (count[left] * count[right]));
}
