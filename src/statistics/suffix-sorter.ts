import { timesLog } from './information.js';
import { copyRows, createRows, selectRows, type NgramRows } from './statistics.js';
import { END, type SymbolText } from './symbol-text.js';

/** Counts the characters on one side of an n-gram's occurrences. */
class Neighbours {
  readonly counts: Int32Array;
  /** The symbols that were counted, in order of first sight. */
  readonly seen: Int32Array;
  kinds = 0;

  constructor(private readonly isBreak: Uint8Array) {
    this.counts = new Int32Array(isBreak.length);
    this.seen = new Int32Array(isBreak.length);
  }

  add(symbol: number): void {
    if (this.counts[symbol]++ === 0) this.seen[this.kinds++] = symbol;
  }

  summarise(row: number, total: number, entropy: Float32Array, variety: Uint32Array, breaks: Uint32Array): void {
    const ends = this.counts[END];
    let bits = timesLog(total);
    let nextToBreak = 0;
    for (let kind = 0; kind < this.kinds; kind++) {
      const symbol = this.seen[kind];
      if (symbol !== END) bits -= timesLog(this.counts[symbol]);
      nextToBreak += this.isBreak[symbol] * this.counts[symbol];
    }
    entropy[row] = bits / total;
    variety[row] = this.kinds + Math.max(0, ends - 1);
    breaks[row] = nextToBreak;
  }

  clear(): void {
    while (this.kinds > 0) this.counts[this.seen[--this.kinds]] = 0;
  }
}

/**
 * Radix-sorts a suffix array, first character first, and writes a row for each run of suffixes that share a prefix.
 * It goes no deeper than `maxLength` and drops runs shorter than `minCount`, so the time is linear on any text.
 */
export class SuffixSorter {
  readonly rows: NgramRows;
  size = 1;
  private readonly left: Neighbours;
  private readonly right: Neighbours;
  private readonly keys: Int32Array;
  private readonly unsorted: Int32Array;
  /** Where the runs that are still to be visited end, for every depth. */
  private readonly runEnds: number[] = [];

  /** When the rows reach `capacity`, which must exceed the alphabet, `minCount` rises to make room. */
  constructor(
    private readonly text: SymbolText,
    private readonly maxLength: number,
    public minCount: number,
    capacity: number,
    longestRun: number,
  ) {
    this.rows = createRows(capacity);
    this.left = new Neighbours(text.isBreak);
    this.right = new Neighbours(text.isBreak);
    this.keys = new Int32Array(longestRun);
    this.unsorted = new Int32Array(longestRun);
  }

  /** Describes the n-gram of `length` that starts at each of the given suffixes, and then all that extend it. */
  visit(suffixes: Int32Array, start: number, end: number, length: number): void {
    while (this.size === this.rows.count.length) this.dropRarest();
    if (length > 1 && end - start < this.minCount) return;
    this.describe(suffixes, start, end, length);
    const firstRun = this.runEnds.length;
    if (length < this.maxLength) this.sortByNext(suffixes, start, end);
    this.right.clear();
    const lastRun = this.runEnds.length;
    for (let run = firstRun; run < lastRun; run++) {
      this.visit(suffixes, run === firstRun ? start : this.runEnds[run - 1], this.runEnds[run], length + 1);
    }
    while (this.runEnds.length > firstRun) this.runEnds.pop();
  }

  private describe(suffixes: Int32Array, start: number, end: number, length: number): void {
    const { left, right, keys, unsorted, rows } = this;
    const { symbols, codePoints } = this.text;
    const total = end - start;
    // The reads that miss the cache have a loop without branches to themselves, so that they overlap.
    for (let index = 0; index < total; index++) {
      const position = suffixes[start + index];
      unsorted[index] = symbols[position - 1];
      keys[index] = symbols[position + length];
    }
    for (let index = 0; index < total; index++) {
      left.add(unsorted[index]);
      right.add(keys[index]);
    }
    const row = this.size++;
    rows.symbol[row] = codePoints[symbols[suffixes[start] + length - 1]];
    rows.length[row] = length;
    rows.count[row] = total;
    left.summarise(row, total, rows.leftEntropy, rows.leftVariety, rows.leftBreaks);
    right.summarise(row, total, rows.rightEntropy, rows.rightVariety, rows.rightBreaks);
    left.clear();
  }

  /** A counting sort on the keys that `describe` left. */
  private sortByNext(suffixes: Int32Array, start: number, end: number): void {
    const { keys, unsorted } = this;
    const { counts, seen, kinds } = this.right;
    let next = start;
    for (let kind = 0; kind < kinds; kind++) {
      const symbol = seen[kind];
      const count = counts[symbol];
      const isKept = symbol !== END && count >= this.minCount;
      counts[symbol] = isKept ? next : -1;
      if (isKept) this.runEnds.push((next += count));
    }
    if (next === start) return;
    for (let index = start; index < end; index++) unsorted[index - start] = suffixes[index];
    for (let index = 0; index < end - start; index++) {
      if (counts[keys[index]] >= 0) suffixes[counts[keys[index]]++] = unsorted[index];
    }
  }

  private dropRarest(): void {
    this.minCount += Math.ceil(this.minCount / 4);
    const selected = selectRows(this.rows, this.size, this.maxLength, this.minCount);
    copyRows(this.rows, selected, this.rows);
    this.size = selected.length;
  }
}
