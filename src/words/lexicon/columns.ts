/** The columns of a lexicon: arrays of small integers, and tables of the distinct values that they stand for. */
import { malformed, type ByteReader, type ByteWriter } from '../../model/bytes.js';

export type Column = Uint8Array | Uint16Array | Uint32Array;

const TYPES = [Uint8Array, Uint16Array, Uint32Array];

function largestOf(values: ArrayLike<number>): number {
  let largest = 0;
  for (let index = 0; index < values.length; index++) if (values[index] > largest) largest = values[index];
  return largest;
}

/** The values in the narrowest array that holds them. */
export function columnOf(values: ArrayLike<number>): Column {
  const largest = largestOf(values);
  return new TYPES[largest < 2 ** 8 ? 0 : largest < 2 ** 16 ? 1 : 2](values);
}

/** Stores the array's own bytes, which are little-endian wherever WebAssembly runs. */
export function writeColumn(writer: ByteWriter, column: Column): void {
  const bytes = new Uint8Array(column.buffer, column.byteOffset, column.byteLength);
  writer.unsigned(Math.log2(column.BYTES_PER_ELEMENT)).bytes(bytes);
}

/** A view of the model's bytes, or a copy where they are not aligned. Values are checked against any `limit`. */
export function readColumn(reader: ByteReader, length?: number, limit?: number): Column {
  const Type = TYPES[reader.unsigned(TYPES.length - 1)];
  const stored = reader.bytes();
  const count = stored.length / Type.BYTES_PER_ELEMENT;
  if (!Number.isInteger(count) || count !== (length ?? count)) throw malformed('a column has the wrong length');
  const bytes = stored.byteOffset % Type.BYTES_PER_ELEMENT === 0 ? stored : new Uint8Array(stored);
  const column = new Type(bytes.buffer as ArrayBuffer, bytes.byteOffset, count);
  if (limit !== undefined && count > 0 && largestOf(column) >= limit) throw malformed('a column is out of range');
  return column;
}

/** Where each item starts, and then where the last one ends. */
export function runningTotals(sizes: ArrayLike<number>, first = 0): Int32Array {
  const starts = new Int32Array(sizes.length + 1);
  let total = (starts[0] = first);
  for (let index = 0; index < sizes.length; index++) starts[index + 1] = total += sizes[index];
  if (total >= 2 ** 31) throw malformed('a column is out of range');
  return starts;
}

export function sizesOf(starts: Int32Array): Column {
  return columnOf(starts.subarray(1).map((end, index) => end - starts[index]));
}

/** Numbers values in the order in which they are first met, which keeps a column of those numbers compressible. */
export class Interner<Value> {
  readonly values: Value[] = [];
  private readonly ids = new Map<unknown, number>();

  idOf(value: Value, key: unknown = value): number {
    let id = this.ids.get(key);
    if (id === undefined) this.ids.set(key, (id = this.values.push(value) - 1));
    return id;
  }
}

/** How to make a lemma or a reading from a form: so many UTF-16 units give way to a text. */
export interface Edit {
  readonly replaced: number;
  readonly text: string;
}

/** A table of edits. The inflected forms of a word share a few, where each would need a string of its own. */
export class Edits {
  private constructor(
    readonly replaced: Column,
    private readonly starts: Int32Array,
    private readonly units: Column,
  ) {}

  static of(edits: readonly Edit[]): Edits {
    const joined = edits.map(({ text }) => text).join('');
    const units = new Uint16Array(joined.length).map((_, index) => joined.charCodeAt(index));
    const starts = runningTotals(edits.map(({ text }) => text.length));
    return new Edits(columnOf(edits.map(({ replaced }) => replaced)), starts, units);
  }

  static read(reader: ByteReader): Edits {
    const replaced = readColumn(reader);
    const starts = runningTotals(readColumn(reader, replaced.length));
    return new Edits(replaced, starts, readColumn(reader, starts[replaced.length]));
  }

  write(writer: ByteWriter): void {
    for (const column of [this.replaced, sizesOf(this.starts), this.units]) writeColumn(writer, column);
  }

  text(edit: number): string {
    let text = '';
    for (let at = this.starts[edit]; at < this.starts[edit + 1]; at++) text += String.fromCharCode(this.units[at]);
    return text;
  }
}
