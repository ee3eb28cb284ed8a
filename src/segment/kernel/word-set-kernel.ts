/** The host of assembly/word-set, which finds user words in a block of text. */
import { newMemory, openWasm, wasmModule } from './wasm.js';
import { WASM_BASE64 } from './word-set.wasm.js';

/** The tables of a `WordSet`. */
export interface WordTables {
  readonly filter: Int32Array;
  readonly slots: Int32Array;
  readonly pool: Int32Array;
  readonly shortest: number;
}

interface Exports {
  setTables(...addressesAndSizes: number[]): void;
  scan(length: number): number;
}

const MODULE = wasmModule(WASM_BASE64);
// Where the kernel lists its matches, and where the room for those ends.
const MATCHES = 16384;
const TABLES = 2 ** 17;
/** Lists with tables this small take turns in one kernel, since a program may make one for each request. */
const SHARED_BYTES = 2 ** 15;

export class WordSetKernel {
  /** For each match of the last scan, its place and its word. */
  readonly matches: Int32Array;
  private readonly cells: Int32Array;
  private readonly exports: Exports;
  private tables?: WordTables;

  constructor(module: WebAssembly.Module, tableBytes: number) {
    const memory = newMemory(TABLES + tableBytes);
    this.exports = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Exports;
    this.cells = new Int32Array(memory.buffer);
    this.matches = this.cells.subarray(MATCHES / 4);
  }

  /** Takes the code points from a block's start, as far as its words may reach. Returns the length of `matches`. */
  scan(tables: WordTables, codePoints: Int32Array): number {
    if (tables !== this.tables) this.load(tables);
    this.cells.set(codePoints);
    return this.exports.scan(codePoints.length);
  }

  /** The kernel's own copy of a list's pool, if it serves no other list. Reading that copy spares the cache. */
  poolOf(tables: WordTables): Int32Array {
    if (this === shared) return tables.pool;
    this.load(tables);
    const start = TABLES / 4 + tables.filter.length + tables.slots.length;
    return this.cells.subarray(start, start + tables.pool.length);
  }

  private load(tables: WordTables): void {
    const { filter, slots, pool, shortest } = (this.tables = tables);
    const slotsAt = TABLES + filter.byteLength;
    const poolAt = slotsAt + slots.byteLength;
    this.cells.set(filter, TABLES / 4);
    this.cells.set(slots, slotsAt / 4);
    this.cells.set(pool, poolAt / 4);
    this.exports.setTables(TABLES, Math.log2(filter.length), slotsAt, Math.log2(slots.length / 2), poolAt, shortest);
  }
}

let shared: WordSetKernel | undefined;

export function openWordSetKernel({ filter, slots, pool }: WordTables): WordSetKernel | undefined {
  const bytes = filter.byteLength + slots.byteLength + pool.byteLength;
  if (bytes > SHARED_BYTES) return openWasm(MODULE, (module) => new WordSetKernel(module, bytes));
  return (shared ??= openWasm(MODULE, (module) => new WordSetKernel(module, SHARED_BYTES)));
}
