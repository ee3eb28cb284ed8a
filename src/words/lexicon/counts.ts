import { malformed, type ByteReader, type ByteWriter } from '../../model/bytes.js';
import { doubled } from '../../support/arrays.js';
import { ABSENT, addChild, childOf, createTrie, ROOT, type Trie } from '../../text/trie.js';

const LARGEST = 2 ** 31 - 1;
const [TOTAL, VARIETY] = [1, 2];

/** How often each outcome followed each context, where a context is a list of numbers. */
export class Counts {
  private readonly trie: Trie;
  /** By node: its count as an outcome, and as a context the total and the variety of its children's counts. */
  private tallies: Int32Array;

  constructor(expectedSize = 8) {
    this.trie = createTrie(expectedSize);
    this.tallies = new Int32Array(3 * this.trie.parents.length);
  }

  /** Every context's number is less than this. */
  get size(): number {
    return this.trie.size;
  }

  /** The context without its last number. */
  wider(context: number): number {
    return this.trie.parents[context];
  }

  /** The context with one more number, made if it is new. The empty context is `ROOT`. */
  open(context: number, symbol: number): number {
    const node = addChild(this.trie, context, symbol);
    if (3 * node === this.tallies.length) this.tallies = doubled(this.tallies);
    return node;
  }

  /** The context with one more number, or `ABSENT`, which `find` and `smooth` also take. */
  find(context: number, symbol: number): number {
    return childOf(this.trie, context, symbol);
  }

  add(context: number, outcome: number, count = 1): void {
    const node = this.open(context, outcome);
    if (this.tallies[3 * node] === 0 && count > 0) this.tallies[3 * context + VARIETY]++;
    this.tallies[3 * node] += count;
    this.tallies[3 * context + TOTAL] += count;
  }

  /**
   * Witten-Bell interpolation: the outcome's probability in a context, given that in a simpler one. The simpler
   * context counts for `caution` events for each different outcome seen. A negative outcome was never seen.
   */
  smooth(context: number, outcome: number, simpler: number, caution: number): number {
    if (context === ABSENT || this.tallies[3 * context + TOTAL] === 0) return simpler;
    const node = outcome < 0 ? ABSENT : childOf(this.trie, context, outcome);
    const prior = caution * this.tallies[3 * context + VARIETY];
    return (
      ((node === ABSENT ? 0 : this.tallies[3 * node]) + prior * simpler) / (this.tallies[3 * context + TOTAL] + prior)
    );
  }

  write(writer: ByteWriter): ByteWriter {
    const { size, parents, symbols } = this.trie;
    writer.unsigned(size - 1);
    for (let node = ROOT + 1; node < size; node++) {
      writer
        .unsigned(parents[node])
        .unsigned(symbols[node])
        .unsigned(this.tallies[3 * node]);
    }
    return writer;
  }

  /** Symbols are only ever looked up, so any value is safe. */
  static read(reader: ByteReader): Counts {
    const last = reader.count(3);
    const table = new Counts(last + 1);
    for (let node = ROOT + 1; node <= last; node++) {
      const context = reader.unsigned(node - 1);
      table.add(context, reader.unsigned(LARGEST), reader.unsigned(LARGEST - table.tallies[3 * context + TOTAL]));
      if (table.trie.size !== node + 1) throw malformed('a count is given twice');
    }
    return table;
  }
}
