import { malformed, type ByteReader, type ByteWriter } from '../../model/bytes.js';
import { ABSENT, ROOT } from '../../text/trie.js';
import { readColumn, runningTotals, sizesOf, writeColumn, type Column } from './columns.js';

const UNITS = 2 ** 16;
/** A key's unit and its index are sorted as one number. */
const INDEXES = 2 ** 32;

/** Sorts a range of `order` by each key's unit at `depth`. Keys that end there come first, and ties keep their order. */
function sortByUnit(keys: readonly string[], order: Int32Array, from: number, to: number, depth: number): void {
  const rank = (index: number): number =>
    (depth < keys[index].length ? keys[index].charCodeAt(depth) + 1 : 0) * INDEXES + index;
  let sorted = from + 1;
  while (sorted < to && rank(order[sorted - 1]) < rank(order[sorted])) sorted++;
  if (sorted >= to) return;
  const ranks = new Float64Array(to - from);
  for (let at = from; at < to; at++) ranks[at - from] = rank(order[at]);
  ranks.sort();
  for (let at = from; at < to; at++) order[at] = ranks[at - from] % INDEXES;
}

/**
 * A trie over UTF-16 units that never changes. Nodes are numbered level by level, so the children of a node are
 * consecutive and so are its entries: only their counts are stored, and loading just adds them up.
 */
export class LexiconTrie {
  /** The root has thousands of children, too many to search. */
  private readonly rootChildren = new Int32Array(UNITS).fill(ABSENT);

  private constructor(
    /** By node, the unit that leads to it. */
    private readonly units: Column,
    private readonly firstChild: Int32Array,
    /** The entries of a node are those from `firstEntry[node]` up to `firstEntry[node + 1]`. */
    readonly firstEntry: Int32Array,
  ) {
    for (let node = firstChild[ROOT]; node < firstChild[ROOT + 1]; node++) this.rootChildren[units[node]] = node;
  }

  /** `sources` gives, for each entry, the index of its key. */
  static build(keys: readonly string[]): { trie: LexiconTrie; sources: Int32Array } {
    const order = new Int32Array(keys.length).map((_, index) => index);
    const sources = new Int32Array(keys.length);
    const units = [0];
    const firstChild: number[] = [];
    const firstEntry: number[] = [];
    let entries = 0;
    // For each node of a level, the range of `order` whose keys pass through it.
    for (let depth = 0, ranges = [0, keys.length]; ranges.length > 0; depth++) {
      const below: number[] = [];
      for (let range = 0; range < ranges.length; range += 2) {
        let at = ranges[range];
        const end = ranges[range + 1];
        sortByUnit(keys, order, at, end, depth);
        firstChild.push(units.length);
        firstEntry.push(entries);
        while (at < end && keys[order[at]].length === depth) sources[entries++] = order[at++];
        while (at < end) {
          const from = at;
          const unit = keys[order[at]].charCodeAt(depth);
          while (at < end && keys[order[at]].charCodeAt(depth) === unit) at++;
          units.push(unit);
          below.push(from, at);
        }
      }
      ranges = below;
    }
    firstChild.push(units.length);
    firstEntry.push(entries);
    const trie = new LexiconTrie(new Uint16Array(units), new Int32Array(firstChild), new Int32Array(firstEntry));
    return { trie, sources };
  }

  static read(reader: ByteReader): LexiconTrie {
    const units = readColumn(reader);
    const firstChild = runningTotals(readColumn(reader, units.length), 1);
    // With these totals no node has two parents, so every walk from the root ends.
    if (firstChild[units.length] !== units.length) throw malformed('its lexicon is not a tree');
    return new LexiconTrie(units, firstChild, runningTotals(readColumn(reader, units.length)));
  }

  write(writer: ByteWriter): void {
    for (const column of [this.units, sizesOf(this.firstChild), sizesOf(this.firstEntry)]) writeColumn(writer, column);
  }

  get nodeCount(): number {
    return this.units.length;
  }

  /** The node one code point on, or `ABSENT`. The child of `ABSENT` is `ABSENT`. */
  child(node: number, codePoint: number): number {
    if (codePoint < UNITS) return this.step(node, codePoint);
    return this.step(this.step(node, 0xd7c0 + (codePoint >> 10)), 0xdc00 + (codePoint & 0x3ff));
  }

  hasChildren(node: number): boolean {
    return this.firstChild[node] < this.firstChild[node + 1];
  }

  /** The units that lead on from a node. */
  unitsAfter(node: number): Column {
    return this.units.subarray(this.firstChild[node], this.firstChild[node + 1]);
  }

  private step(node: number, unit: number): number {
    if (node <= ROOT) return node === ROOT ? this.rootChildren[unit] : ABSENT;
    const { units } = this;
    let first = this.firstChild[node];
    let count = this.firstChild[node + 1] - first;
    if (count === 0) return ABSENT;
    // A binary search with no branch to mispredict: the mask is all ones if the unit is in the upper half.
    while (count > 1) {
      const half = count >> 1;
      first += half & ((units[first + half] - unit - 1) >> 31);
      count -= half;
    }
    return units[first] === unit ? first : ABSENT;
  }

  /** Visits every key that has entries, shortest first. */
  forEachKey(visit: (key: string, node: number) => void): void {
    const { units, firstChild, firstEntry } = this;
    for (let first = ROOT, level = ['']; level.length > 0; first = firstChild[first]) {
      const below: string[] = [];
      level.forEach((key, index) => {
        const node = first + index;
        if (firstEntry[node] < firstEntry[node + 1]) visit(key, node);
        for (let child = firstChild[node]; child < firstChild[node + 1]; child++) {
          below.push(key + String.fromCharCode(units[child]));
        }
      });
      level = below;
    }
  }
}
