/** The host of assembly/standard, which gives the same scores as a `StandardScorer`, many times faster. */
import { classOf } from '../../text/characters.js';
import { newMemory, openWasm, PAGE, wasmModule } from '../kernel/wasm.js';
import { WEIGHT_STEP } from './model.js';
import type { BaseLine, StandardScorer } from './scorer.js';
import { WASM_BASE64 } from './standard.wasm.js';

interface Exports {
  readonly MODEL: { readonly value: number };
  setModel(...addressesSizesAndScales: number[]): void;
  roomFor(capacity: number): number;
  setLine(...addressesAndCapacity: number[]): void;
  rescore(length: number): void;
}

const MODULE = wasmModule(WASM_BASE64);
/** Besides the large tables: for the templates, and for any usual line. */
const USUAL_BYTES = 2 ** 23;
/** Where the kernel looks for the first and last template of each group. */
const GROUPS = 256;
/** A longer line is left to the scorer, since the kernel's memory could never be given back. */
const LONGEST_LINE = 2 ** 22;

export class StandardKernel {
  private readonly memory: WebAssembly.Memory;
  private readonly exports: Exports;
  private readonly modelEnd: number;
  private capacity = 0;
  private codePoints = new Int32Array(0);
  private scores = new Int16Array(0);
  private marks = new Uint8Array(0);
  private cuts = new Uint8Array(0);

  private constructor(module: WebAssembly.Module, scorer: StandardScorer) {
    const { attributes, templates, weights, exceptions, priorScale, step } = scorer;
    const { wordClasses, slots, filter } = attributes.table;
    const arrays = [wordClasses.folding, wordClasses.classes, slots, filter, weights.slots];
    this.memory = newMemory(
      [...arrays, exceptions.slots].reduce((sum, { byteLength }) => sum + byteLength, USUAL_BYTES),
    );
    const imports = { env: { memory: this.memory }, index: { classOf } };
    this.exports = new WebAssembly.Instance(module, imports).exports as unknown as Exports;
    let end = this.exports.MODEL.value;
    const copy = ({ buffer, byteOffset, byteLength }: ArrayBufferView): number => {
      const start = end;
      this.growTo((end += 16 * Math.ceil(byteLength / 16)));
      new Uint8Array(this.memory.buffer).set(new Uint8Array(buffer, byteOffset, byteLength), start);
      return start;
    };
    const bounds = Object.values(templates).flatMap(({ numbers }) => [copy(numbers), end]);
    const tables = arrays.map(copy);
    const bits = [slots.length, weights.slots.length / 16, exceptions.slots.length / 16].map(Math.log2);
    const exceptionsAt = exceptions.size > 0 ? copy(exceptions.slots) : 0;
    this.exports.setModel(...tables, exceptionsAt, ...bits.map(Math.round), priorScale, WEIGHT_STEP / step);
    new Uint32Array(this.memory.buffer, GROUPS).set(bounds);
    this.modelEnd = end;
  }

  /** Gives `undefined` where the kernel cannot run. */
  static open(scorer: StandardScorer): StandardKernel | undefined {
    return openWasm(MODULE, (module) => new StandardKernel(module, scorer));
  }

  private growTo(end: number): void {
    const missing = end - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE));
  }

  private reserve(length: number): boolean {
    if (length > LONGEST_LINE) return false;
    const capacity = 4096 * Math.ceil((1.125 * length + 8) / 4096);
    const [codePoints, scores, marks, cuts, free] = [0, 4, 8, 9, 10].map((bytes) => this.modelEnd + bytes * capacity);
    try {
      this.growTo(free + this.exports.roomFor(capacity));
    } catch {
      return false;
    }
    this.exports.setLine(codePoints, scores, marks, cuts, free, (this.capacity = capacity));
    const { buffer } = this.memory;
    this.codePoints = new Int32Array(buffer, codePoints, capacity);
    this.scores = new Int16Array(buffer, scores, 2 * capacity);
    [this.marks, this.cuts] = [marks, cuts].map((address) => new Uint8Array(buffer, address, capacity));
    return true;
  }

  /** As the scorer's `rescore`. Returns false, with the line as it was, if there is no room for it. */
  rescore({ view: { codePoints, marks }, scores, cuts }: BaseLine): boolean {
    const { length } = codePoints;
    if (length + 8 > this.capacity && !this.reserve(length)) return false;
    this.codePoints.set(codePoints);
    this.marks.set(marks);
    this.cuts.set(cuts.subarray(0, length + 2));
    this.scores.set(scores.subarray(0, 2 * length + 2));
    this.exports.rescore(length);
    scores.set(this.scores.subarray(0, 2 * length + 2));
    return true;
  }
}
