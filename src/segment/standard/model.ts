// A standard overlay as a model file holds it. All its sections have names that start with `standard`.
import { ByteWriter, malformed, type ByteReader } from '../../model/bytes.js';
import { readSection, type ModelFile } from '../../model/model-file.js';

export const STANDARD_SECTION = 'standard';
export const CLASSES_SECTION = 'standard classes';
export const TAGGER_SECTION = 'standard tagger';
/** The terms of the `words` overlay, which this one must keep whole. */
const TERMS_SECTION = 'listed';

/** The nats that one unit of a weight stands for. */
export const WEIGHT_STEP = 1 / 32;

export interface StandardModel {
  readonly templates: readonly string[];
  /** By feature, in units of `WEIGHT_STEP`. */
  readonly weights: ReadonlyMap<number, number>;
  /** The labelled gaps that the weights get wrong: by the hash of the text around each, 1 to cut or -1 to join. */
  readonly exceptions: ReadonlyMap<number, number>;
  /** The normalised words of the user's labels, and of a general dictionary that came with them. */
  readonly labelledWords: readonly string[];
  readonly dictionaryWords: readonly string[];
}

/** Keys are odd and random, so each is stored as half its step up from the one before. */
export function writeKeyed(writer: ByteWriter, values: ReadonlyMap<number, number>): ByteWriter {
  const keys = Uint32Array.from(values.keys()).sort();
  writer.unsigned(keys.length);
  keys.forEach((key, index) => writer.unsigned((key >>> 1) - (keys[index - 1] >>> 1)));
  for (const key of keys) writer.signed(values.get(key | 0) as number);
  return writer;
}

export function readKeyed(reader: ByteReader): Map<number, number> {
  let half = 0;
  const keys = Array.from({ length: reader.count(2) }, () => ((half += reader.unsigned(2 ** 31)) << 1) | 1);
  const values = new Map<number, number>();
  for (const key of keys) {
    const value = reader.signed();
    if (Math.abs(value) >= 2 ** 24) throw malformed('a weight is out of range');
    values.set(key, value);
  }
  return values;
}

export function writeStandard(model: StandardModel): Uint8Array {
  const writer = new ByteWriter().json(model.templates).json(model.labelledWords).json(model.dictionaryWords);
  return writeKeyed(writeKeyed(writer, model.weights), model.exceptions).finish();
}

export function readStandard(file: ModelFile): StandardModel {
  const reader = readSection(file, STANDARD_SECTION);
  const [templates, labelledWords, dictionaryWords] = [reader.strings(), reader.strings(), reader.strings()];
  return { templates, labelledWords, dictionaryWords, weights: readKeyed(reader), exceptions: readKeyed(reader) };
}

export function readTerms(file: ModelFile): string[] {
  return file.sections.has(TERMS_SECTION) ? readSection(file, TERMS_SECTION).strings() : [];
}

/** Integers by odd key, as a `Map` has them, but several times faster to read. A key that it lacks gives 0. */
export class KeyedTable {
  /** A key and then its value, so that both are in one cache line. */
  readonly slots: Int32Array;
  readonly size: number;
  private readonly shift: number;

  constructor(values: ReadonlyMap<number, number>) {
    this.size = values.size;
    this.shift = Math.clz32(3 * values.size + 1);
    this.slots = new Int32Array(2 ** (33 - this.shift));
    for (const [key, value] of values) {
      const slot = this.slotOf(key);
      this.slots[slot] = key;
      this.slots[slot + 1] = value;
    }
  }

  private slotOf(key: number): number {
    const { slots } = this;
    let slot = (Math.imul(key, 0x9e3779b1) >>> this.shift) << 1;
    while (slots[slot] !== key && slots[slot] !== 0) slot = (slot + 2) & (slots.length - 1);
    return slot;
  }

  get(key: number): number {
    return this.slots[this.slotOf(key) + 1];
  }
}
