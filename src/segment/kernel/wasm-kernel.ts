/** The host of assembly/segment. It owns the memory. */
import { malformed } from '../../model/bytes.js';
import { KINDS, type CharacterTable } from './character-table.js';
import { ROW_LANES } from './class-rows.js';
import type { Kernel, KernelTables, Line } from './kernel.js';
import { WASM_BASE64 } from './segment.wasm.js';
import { newMemory, openWasm, PAGE, wasmModule } from './wasm.js';

interface Exports {
  startIndex(cursors: number, nodes: number): number;
  indexNodes(count: number): number;
  readonly rowUnits: { readonly value: number };
  openRoot(...addressesAndSizes: number[]): void;
  setModel(...addresses: number[]): void;
  setLine(...addresses: number[]): void;
  readonly score: (length: number) => void;
  readonly decide: (length: number) => void;
  readUsual(input: number, from: number, units: number, length: number, previous: number): number;
  writeEnds(length: number, ends: number): number;
  spaceLines(input: number, end: number, output: number): number;
  readonly outputEnd: { readonly value: number };
}

const BLOCK = 1024;
/** Enough for nearly every model, for each of its nodes, and for the command's chunks. */
const USUAL_ROW_BYTES = 64;
const USUAL_LINE_BYTES = 2 ** 22;
const NODES_AT_A_CALL = 4096;
/** A slot has 24 bits for a node's number, or else for a row's place in units of 16 bytes, counted on from there. */
const MOST_NODES_AND_ROW_UNITS = 2 ** 24 - 2;
// The memory starts with these, then holds the class rows, the slots, the stored patterns, their rows, and a line.
const CURSOR = 1024;
const STREAM_ENDS = CURSOR + 32;
const DESCRIPTIONS = 2048;
const PAIRS = DESCRIPTIONS + 4 * 2 ** 16;
const MATCHES = PAIRS + KINDS * KINDS;
const ACTIVE = MATCHES + 8 * BLOCK;
const CLASS_ROWS = ACTIVE + BLOCK + 64;
/** Around each of a line's arrays, for the edges and for scores that reach past them. */
const MARGIN = 256;
/** The bytes that a line's arrays take for each unit of input. UTF-8 is written where the ends are. */
const LINE_ARRAYS = { ids: 2, classes: 1, marks: 1, scores: 4, cuts: 1, input: 2, offsets: 4, spaceStarts: 4, ends: 4 };
type LineAddresses = Record<keyof typeof LINE_ARRAYS, number>;
/** A loop copies this many units in the time that a call of native code takes. */
const SHORT_TEXT = 40;
const NOTHING_READ = { bytesRead: 0, output: new Uint8Array(0) };

function aligned(address: number): number {
  return MARGIN * Math.ceil(address / MARGIN);
}

function fault(): never {
  throw malformed('its patterns do not make a tree');
}

class WasmKernel implements Kernel {
  readonly name = 'webassembly';
  readonly score: Kernel['score'];
  readonly decide: Kernel['decide'];
  private readonly memory: WebAssembly.Memory;
  private readonly exports: Exports;
  private readonly rowsEnd: number;
  private capacity = -1;
  private kindsCopied = 0;
  private at!: LineAddresses;
  private line!: Line;
  private units!: Uint16Array;
  /** The same memory, where Node can copy a string into it. */
  private nativeInput?: Buffer;

  constructor(
    module: WebAssembly.Module,
    { patterns: { alphabet, size, largestBase, streams }, classRows }: KernelTables,
    private readonly table: CharacterTable,
  ) {
    const slots = CLASS_ROWS + classRows.byteLength;
    const cursors = aligned(slots + 8 * (largestBase + alphabet.length + 2));
    let end = cursors + 2 * size + MARGIN;
    const starts = streams.map(({ length }) => (end += length) - length);
    const rows = aligned(end + MARGIN);
    this.memory = newMemory(rows + USUAL_ROW_BYTES * size + USUAL_LINE_BYTES);
    const { buffer } = this.memory;
    new Int16Array(buffer, CLASS_ROWS).set(classRows);
    new Uint32Array(buffer, CURSOR).set(starts);
    new Uint32Array(buffer, STREAM_ENDS).set([...starts.slice(1), end]);
    streams.forEach((stream, index) => new Uint8Array(buffer, starts[index]).set(stream));

    const imports = { env: { memory: this.memory }, read: { describe: this.describe.bind(this) }, streams: { fault } };
    this.exports = new WebAssembly.Instance(module, imports).exports as unknown as Exports;
    const fanout = this.exports.startIndex(cursors, size);
    while (this.exports.indexNodes(NODES_AT_A_CALL) > 0);
    const rowUnits = this.exports.rowUnits.value;
    if (size + rowUnits > MOST_NODES_AND_ROW_UNITS) throw malformed('it has too many patterns');
    // Any node may get a pair of slots, which takes one unit.
    const pairs = Math.min(size, MOST_NODES_AND_ROW_UNITS - size - rowUnits);
    // The system gives a page of this room only when a row is first written there.
    this.growTo((this.rowsEnd = rows + 16 * (2 + rowUnits + pairs)));
    const classMask = classRows.length / ROW_LANES - 1;
    this.exports.setModel(DESCRIPTIONS, PAIRS, slots, CLASS_ROWS, classMask, MATCHES, ACTIVE);
    this.exports.openRoot(fanout, starts[1], alphabet.length, largestBase, rows, this.rowsEnd, pairs);
    this.score = this.exports.score;
    this.decide = this.exports.decide;
  }

  private growTo(end: number): void {
    const missing = end - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE));
  }

  private describe(unit: number): number {
    const description = this.table.describe(unit);
    this.copyNewPairs();
    return description;
  }

  private copyNewPairs(): void {
    if (this.table.kindCount === this.kindsCopied) return;
    this.kindsCopied = this.table.kindCount;
    new Uint8Array(this.memory.buffer).set(this.table.pairs, PAIRS);
  }

  setText(text: string): void {
    const { units } = this;
    if (text.length > SHORT_TEXT && this.nativeInput) return void this.nativeInput.write(text, 'utf16le');
    for (let index = 0, { length } = text; index < length; index++) units[index] = text.charCodeAt(index);
  }

  readUsual(from: number, units: number, length: number, previous: number): number {
    this.copyNewPairs();
    return this.exports.readUsual(this.at.input, from, units, length, previous);
  }

  writeEnds(length: number): number {
    return this.exports.writeEnds(length, this.at.ends);
  }

  reserve(length: number): Line | undefined {
    if (length <= this.capacity) return this.line;
    const capacity = Math.max(4096, length + (length >> 3));
    let end = this.rowsEnd;
    const addresses = Object.entries(LINE_ARRAYS).map(([name, width]) => {
      const address = aligned(end + MARGIN);
      end = address + width * capacity + MARGIN;
      return [name, address];
    });
    try {
      this.growTo(end);
    } catch {
      return undefined;
    }
    const at = (this.at = Object.fromEntries(addresses) as LineAddresses);
    const { buffer } = this.memory;
    const size = (this.capacity = capacity) + 2;
    const [classes, marks, cuts] = [at.classes, at.marks, at.cuts].map((start) => new Uint8Array(buffer, start, size));
    // What lies before the first edge must match nothing, and the edge has a class of its own.
    new Uint16Array(buffer)[at.ids / 2 - 1] = this.table.unknownId;
    classes[0] = 0;
    this.exports.setLine(at.ids, at.classes, at.offsets, at.marks, at.scores, at.cuts, at.spaceStarts);
    const [ids, scores] = [new Uint16Array(buffer, at.ids, size), new Int16Array(buffer, at.scores, 2 * size)];
    const [offsets, spaceStarts, ends] = [at.offsets, at.spaceStarts, at.ends].map(
      (start) => new Uint32Array(buffer, start, size),
    );
    this.units = new Uint16Array(buffer, at.input, size);
    this.nativeInput = globalThis.Buffer?.from(buffer, at.input, 2 * size);
    return (this.line = { ids, classes, marks, cuts, scores, offsets, spaceStarts, ends });
  }

  spaced(lines: Uint8Array): { bytesRead: number; output: Uint8Array } {
    const length = lines.lastIndexOf(0x0a) + 1;
    if (!this.reserve(length)) return NOTHING_READ;
    const { input, ends: output } = this.at;
    const bytes = new Uint8Array(this.memory.buffer);
    bytes.set(lines.subarray(0, length), input);
    const bytesRead = this.exports.spaceLines(input, input + length, output) - input;
    return { bytesRead, output: bytes.subarray(output, this.exports.outputEnd.value) };
  }
}

const MODULE = wasmModule(WASM_BASE64);

export function openWasmKernel(tables: KernelTables, table: CharacterTable): Kernel | undefined {
  return openWasm(MODULE, (module) => new WasmKernel(module, tables, table));
}
