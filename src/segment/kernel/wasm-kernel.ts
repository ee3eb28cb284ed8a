/** The host of assembly/segment. It owns the memory. */
import { malformed } from '../../model/bytes.js';
import { KINDS, type CharacterTable } from './character-table.js';
import { ROW_LANES } from './class-rows.js';
import type { Kernel, KernelTables, Line } from './kernel.js';
import { MAX_PATTERN_LENGTH, vectorLengthOf } from '../../model/pattern-tree.js';
import { WASM_BASE64 } from './segment.wasm.js';
import { openWasm, wasmModule } from './wasm.js';

interface Exports {
  startLoading(...addressesAndSizes: number[]): void;
  loadNodes(count: number): number;
  readonly rowsEnd: { readonly value: number };
  setModel(...addresses: number[]): void;
  setLine(...addresses: number[]): void;
  readonly score: (length: number) => void;
  readonly decide: (length: number) => void;
  readUsual(input: number, from: number, units: number, length: number, previous: number): number;
  writeEnds(length: number, spaceStarts: number, ends: number): number;
  spaceLines(input: number, end: number, output: number): number;
  readonly outputEnd: { readonly value: number };
}

const PAGE = 65536;
const BLOCK = 1024;
const NODES_AT_A_CALL = 2048;
const VALUE_WINDOW = NODES_AT_A_CALL * vectorLengthOf(MAX_PATTERN_LENGTH);
const ADDRESS_LIMIT = 2 ** 28 - PAGE;
/** What `loadNodes` returns when the memory cannot grow. */
const NO_MEMORY = -2;
// The memory starts with these, then holds the class rows, the slots, the stored patterns, their rows, and a line.
const STREAM_BOUNDS = 1024;
const VALUE_BOUNDS = STREAM_BOUNDS + 40;
const DESCRIPTIONS = 2048;
const PAIRS = DESCRIPTIONS + 4 * 2 ** 16;
const MATCHES = PAIRS + KINDS * KINDS;
const ACTIVE = MATCHES + 4 * BLOCK;
const CLASS_ROWS = ACTIVE + 8 * BLOCK + 64;
/** Around each of a line's arrays, for the edges and for scores that reach past them. */
const MARGIN = 256;
/** The bytes that a line's arrays take for each unit of input. UTF-8 is written where the ends are. */
const LINE_ARRAYS = { ids: 2, classes: 1, marks: 1, scores: 4, cuts: 1, input: 2, offsets: 4, spaceStarts: 4, ends: 4 };
type LineAddresses = Record<keyof typeof LINE_ARRAYS, number>;
const NOTHING_READ = { bytesRead: 0, output: new Uint8Array(0) };

class WasmKernel implements Kernel {
  readonly name = 'webassembly';
  readonly score: Kernel['score'];
  readonly decide: Kernel['decide'];
  private readonly memory: WebAssembly.Memory;
  private readonly exports: Exports;
  private capacity = -1;
  private kindsCopied = 0;
  private at!: LineAddresses;
  private line!: Line;
  private units!: Uint16Array;

  constructor(
    module: WebAssembly.Module,
    { patterns: { alphabet, size, largestBase, streams }, classRows }: KernelTables,
    private readonly table: CharacterTable,
  ) {
    const slots = CLASS_ROWS + classRows.byteLength;
    const queue = slots + 8 * (largestBase + alphabet.length + 2);
    const values = streams[streams.length - 1];
    let streamsEnd = queue + 4 * size;
    const copied = [...streams.slice(0, -1), values.subarray(0, VALUE_WINDOW)];
    const bounds = copied.flatMap(({ length }) => [streamsEnd, (streamsEnd += length)]);
    const rows = MARGIN * Math.ceil(streamsEnd / MARGIN);
    if (rows > ADDRESS_LIMIT) throw malformed('it has too many patterns');
    this.memory = new WebAssembly.Memory({ initial: Math.ceil(rows / PAGE) + 1 });
    const { buffer } = this.memory;
    new Int16Array(buffer, CLASS_ROWS).set(classRows);
    new Uint32Array(buffer, STREAM_BOUNDS).set(bounds);
    copied.forEach((stream, index) => new Uint8Array(buffer, bounds[2 * index]).set(stream));

    const imports = { env: { memory: this.memory }, read: { describe: (unit: number) => this.describe(unit) } };
    this.exports = new WebAssembly.Instance(module, imports).exports as unknown as Exports;
    this.exports.startLoading(STREAM_BOUNDS, queue, slots, rows, size, alphabet.length, largestBase);
    this.loadNodes(values, bounds[bounds.length - 2]);
    const classMask = classRows.length / ROW_LANES - 1;
    this.exports.setModel(DESCRIPTIONS, PAIRS, slots, CLASS_ROWS, classMask, rows, MATCHES, ACTIVE);
    this.score = this.exports.score;
    this.decide = this.exports.decide;
  }

  /** Fresh memory is most of the cost of loading, so the largest stream passes through a small window. */
  private loadNodes(values: Uint8Array, window: number): void {
    for (let rest = values, left = 1; left > 0;) {
      const piece = rest.subarray(0, VALUE_WINDOW);
      new Uint8Array(this.memory.buffer, window).set(piece);
      new Uint32Array(this.memory.buffer, VALUE_BOUNDS).set([window, window + piece.length]);
      left = this.exports.loadNodes(NODES_AT_A_CALL);
      if (left < 0) throw left === NO_MEMORY ? new RangeError() : malformed('its patterns do not make a tree');
      rest = rest.subarray(new Uint32Array(this.memory.buffer, VALUE_BOUNDS)[0] - window);
    }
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
    for (let index = 0, { length } = text; index < length; index++) units[index] = text.charCodeAt(index);
  }

  readUsual(from: number, units: number, length: number, previous: number): number {
    this.copyNewPairs();
    return this.exports.readUsual(this.at.input, from, units, length, previous);
  }

  writeEnds(length: number): number {
    return this.exports.writeEnds(length, this.at.spaceStarts, this.at.ends);
  }

  reserve(length: number): Line | undefined {
    if (length <= this.capacity) return this.line;
    const capacity = Math.max(4096, length + (length >> 3));
    let end = this.exports.rowsEnd.value;
    const addresses = Object.entries(LINE_ARRAYS).map(([name, width]) => {
      const address = MARGIN * (Math.ceil(end / MARGIN) + 1);
      end = address + width * capacity + MARGIN;
      return [name, address];
    });
    try {
      this.memory.grow(Math.max(0, Math.ceil((end - this.memory.buffer.byteLength) / PAGE)));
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
    this.exports.setLine(at.ids, at.classes, at.offsets, at.marks, at.scores, at.cuts);
    const [ids, scores] = [new Uint16Array(buffer, at.ids, size), new Int16Array(buffer, at.scores, 2 * size)];
    const [offsets, spaceStarts, ends] = [at.offsets, at.spaceStarts, at.ends].map(
      (start) => new Uint32Array(buffer, start, size),
    );
    this.units = new Uint16Array(buffer, at.input, size);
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
