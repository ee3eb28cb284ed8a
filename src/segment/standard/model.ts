// A standard overlay as a model file holds it. All its sections have names that start with `standard`.
import { ByteWriter, malformed, type ByteReader } from '../../model/bytes.js';
import { readSection, type ModelFile } from '../../model/model-file.js';

export const STANDARD_SECTION = 'standard';
export const CLASSES_SECTION = 'standard classes';
export const PHRASES_SECTION = 'standard phrases';
export const TAGGER_SECTION = 'standard tagger';
/** The terms of the `words` overlay, which this one must keep whole. */
export const TERMS_SECTION = 'listed';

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

/** In the order of unsigned numbers. */
export function sortedKeys(values: ReadonlyMap<number, number>): Int32Array {
  return new Int32Array(Uint32Array.from(values.keys()).sort().buffer);
}

/** Keys are odd and random, so each is stored as half its step up from the one before. */
export function writeKeyed(writer: ByteWriter, values: ReadonlyMap<number, number>): ByteWriter {
  const keys = sortedKeys(values);
  writer.unsigned(keys.length);
  keys.forEach((key, index) => writer.unsigned((key >>> 1) - (keys[index - 1] >>> 1)));
  for (const key of keys) writer.signed(values.get(key) as number);
  return writer;
}

export function readKeyed(reader: ByteReader): Map<number, number> {
  let half = 0;
  const keys = Array.from({ length: reader.count(2) }, () => ((half += reader.unsigned(2 ** 31)) << 1) | 1);
  const values = new Map<number, number>();
  for (const key of keys) {
    const value = reader.signed();
    if (Math.abs(value) >= 2 ** 15) throw malformed('a weight is out of range');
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

/** Labels that the model's rules would overrule are kept as user words, which outrank those. Each is a list of words. */
export function writePhrases(phrases: readonly (readonly string[])[]): Uint8Array {
  return phrases.reduce((writer, words) => writer.json(words), new ByteWriter().unsigned(phrases.length)).finish();
}

export function readPhrases(file: ModelFile): string[][] {
  if (!file.sections.has(PHRASES_SECTION)) return [];
  const reader = readSection(file, PHRASES_SECTION);
  return Array.from({ length: reader.count() }, () => reader.strings());
}

export function readTerms(file: ModelFile): string[] {
  return file.sections.has(TERMS_SECTION) ? readSection(file, TERMS_SECTION).strings() : [];
}

/**
 * Integers of 16 bits by key, or 0 for a key that it lacks. To stay in a processor's cache it keeps only 16 bits of each
 * key, so about one absent key in 20,000 gets another's value.
 */
export class KeyedTable {
  /** Buckets of eight keys and then their eight values, which the kernel reads as two vectors. */
  readonly slots: Int16Array;
  readonly size: number;
  private readonly shift: number;

  constructor(values: ReadonlyMap<number, number>) {
    this.size = values.size;
    this.shift = Math.clz32((values.size >> 2) + 1);
    const slots = (this.slots = new Int16Array(2 ** (36 - this.shift)));
    // In the order of a file, so that the same values always make the same table.
    for (const key of sortedKeys(values)) {
      let slot = this.bucketOf(key);
      while (slots[slot] !== 0) slot = this.slotAfter(slot);
      slots[slot] = checkOf(key);
      slots[slot + 8] = values.get(key) as number;
    }
  }

  private bucketOf(key: number): number {
    return (Math.imul(key, 0x9e3779b1) >>> this.shift) << 4;
  }

  private slotAfter(slot: number): number {
    return (slot + ((slot & 7) === 7 ? 9 : 1)) & (this.slots.length - 1);
  }

  get(key: number): number {
    const { slots } = this;
    const check = checkOf(key);
    let value = 0;
    for (let slot = this.bucketOf(key); slots[slot] !== 0; slot = this.slotAfter(slot)) {
      if (slots[slot] === check) value += slots[slot + 8];
    }
    return value;
  }
}

function checkOf(key: number): number {
  return ((key ^ (key >>> 15)) << 16) >> 16 || 1;
}
