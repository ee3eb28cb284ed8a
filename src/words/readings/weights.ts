import { malformed, type ByteReader, type ByteWriter } from '../../model/bytes.js';
import { columnOf, readColumn, runningTotals, sizesOf, writeColumn, type Column } from '../lexicon/columns.js';

/** A weight is a whole number of these, in nats. */
export const STEP = 1 / 16;
const CHECK_BITS = 16;
const LARGEST = 127;
/** Is set in the first of a bucket's four cells if it has more weights than that. */
const OVERFLOWS = 1 << 8;

/**
 * The weights of features, by their 32-bit hashes. A hash's high bits name a bucket and its low bits are stored there,
 * so a feature that training never saw gets no other feature's weight.
 */
export class SparseWeights {
  private readonly shift: number;
  /** The weights again, four cells to a bucket, each with its hash's low bits above its value. */
  private cells: Int32Array | undefined;

  private constructor(
    private readonly starts: Int32Array,
    private readonly checks: Column,
    private readonly values: Int8Array,
  ) {
    this.shift = 32 - Math.log2(starts.length - 1);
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
    const { starts, checks } = this;
    const bucket = hash >>> this.shift;
    for (let at = starts[bucket], end = starts[bucket + 1]; at < end; at++) {
      if (checks[at] === (hash & 0xffff)) return this.values[at];
    }
    return 0;
  }

  /**
   * Replaces each of the first `count` hashes by its weight, as `get` gives it. This is several times faster, since it
   * misses the cache once for a hash, has no branch to mispredict, and lets the misses overlap.
   */
  getAll(hashes: Int32Array, count: number): void {
    const { shift } = this;
    const cells = (this.cells ??= this.spreadOut());
    let flags = 0;
    for (let at = 0; at < count; at++) flags |= cells[(hashes[at] >>> shift) << 2];
    for (let at = 0; at < count; at++) {
      const hash = hashes[at];
      const bucket = (hash >>> shift) << 2;
      const check = hash << 16;
      const first = cells[bucket];
      const second = cells[bucket + 1];
      const third = cells[bucket + 2];
      const fourth = cells[bucket + 3];
      // Each mask is all ones if the cell has this check. An empty cell adds nothing.
      const found =
        (first & ((((first ^ check) >>> 16) - 1) >> 31)) |
        (second & ((((second ^ check) >>> 16) - 1) >> 31)) |
        (third & ((((third ^ check) >>> 16) - 1) >> 31)) |
        (fourth & ((((fourth ^ check) >>> 16) - 1) >> 31));
      hashes[at] = first & flags & OVERFLOWS ? this.get(hash) : (found << 24) >> 24;
    }
  }

  private spreadOut(): Int32Array {
    const { starts, checks, values } = this;
    const cells = new Int32Array(4 * (starts.length - 1));
    for (let bucket = 0; bucket + 1 < starts.length; bucket++) {
      const first = starts[bucket];
      const size = starts[bucket + 1] - first;
      if (size > 4) cells[4 * bucket] = OVERFLOWS;
      else
        for (let at = 0; at < size; at++)
          cells[4 * bucket + at] = (checks[first + at] << 16) | (values[first + at] & 255);
    }
    return cells;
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
