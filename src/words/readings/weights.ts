import { malformed, type ByteReader, type ByteWriter } from '../../model/bytes.js';
import { columnOf, readColumn, runningTotals, sizesOf, writeColumn, type Column } from '../lexicon/columns.js';
import { mix } from '../tagging/hashes.js';

/** A weight is a whole number of these, in nats. */
export const STEP = 1 / 16;
const CHECK_BITS = 16;
const LARGEST = 127;
/** In memory, each bucket has 2 to the power of these: cells of the hash table, and bits of the filter. */
const CELL_BITS = 2;
const FILTER_BITS = 4;

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

/**
 * The weights of features, by their 32-bit hashes. A hash's high bits name a bucket and its low bits are stored there,
 * so a feature that training never saw gets no other feature's weight.
 */
export class SparseWeights {
  private readonly shift: number;
  /** An open hash table, which takes one cache line for a weight. A cell has a hash's low 24 bits above its weight. */
  private readonly cells: Int32Array;
  /** A bit for the high bits of each hash. Most features have no weight, and this is small enough to stay in the cache. */
  private readonly filter: Int32Array;

  private constructor(
    private readonly starts: Int32Array,
    private readonly checks: Column,
    private readonly values: Int8Array,
  ) {
    const buckets = starts.length - 1;
    const shift = (this.shift = 32 - Math.log2(buckets));
    // Cells are filled in order and never wrap around, so the last ones may need room for all the weights.
    const cells = (this.cells = new Int32Array((buckets << CELL_BITS) + values.length + 1));
    const filter = (this.filter = new Int32Array(buckets >> (5 - FILTER_BITS)));
    for (let bucket = 0, cell = -1; bucket < buckets; bucket++) {
      for (let at = starts[bucket]; at < starts[bucket + 1]; at++) {
        const hash = (bucket << shift) | checks[at];
        cell = Math.max(cell + 1, hash >>> (shift - CELL_BITS));
        cells[cell] = (hash << 8) | (values[at] & 255);
        filter[hash >>> (shift - FILTER_BITS + 5)] |= 1 << (hash >>> (shift - FILTER_BITS));
      }
    }
  }

  /** From weights in nats. Those that round to nothing are left out. */
  static of(weights: Iterable<readonly [hash: number, weight: number]>): SparseWeights {
    const kept = Array.from(weights, ([hash, weight]) => [hash >>> 0, Math.round(weight / STEP)])
      .filter(([, steps]) => steps !== 0)
      .sort(([one], [other]) => one - other);
    const bits = Math.max(32 - CHECK_BITS, Math.ceil(Math.log2(kept.length + 1)) - 1);
    const sizes = new Int32Array(2 ** bits);
    for (const [hash] of kept) sizes[hash >>> (32 - bits)]++;
    return new SparseWeights(
      runningTotals(sizes),
      columnOf(kept.map(([hash]) => hash & 0xffff)),
      Int8Array.from(kept, ([, steps]) => Math.max(-LARGEST, Math.min(LARGEST, steps))),
    );
  }

  static read(reader: ByteReader): SparseWeights {
    const starts = runningTotals(readColumn(reader));
    const bits = Math.log2(starts.length - 1);
    const checks = readColumn(reader, starts[starts.length - 1]);
    const { buffer, byteOffset, length } = reader.bytes();
    if (!Number.isInteger(bits) || bits < 32 - CHECK_BITS || length !== checks.length) {
      throw malformed('its readings have the wrong number of weights');
    }
    return new SparseWeights(starts, checks, new Int8Array(buffer, byteOffset, length));
  }

  write(writer: ByteWriter): ByteWriter {
    const { buffer, byteOffset, length } = this.values;
    writeColumn(writer, sizesOf(this.starts));
    writeColumn(writer, this.checks);
    return writer.bytes(new Uint8Array(buffer, byteOffset, length));
  }

  get size(): number {
    return this.values.length;
  }

  /** In steps. */
  get(hash: number): number {
    const { cells } = this;
    let at = hash >>> (this.shift - CELL_BITS);
    while (cells[at] !== 0 && (cells[at] ^ (hash << 8)) >> 8 !== 0) at++;
    return (cells[at] << 24) >> 24;
  }

  /** The summed weights of a label crossed with each of the first `count` contexts, of which there are at most 32. */
  sum(label: number, contexts: Int32Array, count: number): number {
    const { cells, filter } = this;
    const shift = this.shift - FILTER_BITS;
    // The first two loops have no branch that depends on a load, so their cache misses overlap.
    let likely = 0;
    for (let at = 0; at < count; at++) {
      const hash = mix(label, contexts[at]);
      likely |= ((filter[hash >>> (shift + 5)] >> (hash >>> shift)) & 1) << at;
    }
    let some = 0;
    for (let rest = likely; rest !== 0; rest &= rest - 1) {
      some |= cells[mix(label, contexts[lowestBit(rest)]) >>> (shift + FILTER_BITS - CELL_BITS)];
    }
    let sum = 0;
    for (let rest = some && likely; rest !== 0; rest &= rest - 1)
      sum += this.get(mix(label, contexts[lowestBit(rest)]));
    return sum;
  }

  /** Each hash with its weight in nats. */
  *entries(): Iterable<[hash: number, weight: number]> {
    const { starts, checks, values } = this;
    for (let bucket = 0; bucket + 1 < starts.length; bucket++) {
      for (let at = starts[bucket]; at < starts[bucket + 1]; at++)
        yield [(bucket << this.shift) | checks[at], STEP * values[at]];
    }
  }
}
