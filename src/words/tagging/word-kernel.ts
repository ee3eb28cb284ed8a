/** The host of assembly/words, which finds the same best path as a `WordLattice`, several times faster. */
import { newMemory, openWasm, wasmModule } from '../../segment/kernel/wasm.js';
import type { CharacterView } from '../../text/character-view.js';
import { classOf, EDGE } from '../../text/characters.js';
import { ABSENT } from '../../text/trie.js';
import { NO_ENTRY } from '../lattice/lattice.js';
import { Field, NO_TAG, type Candidates } from './candidates.js';
import { listClassPair } from './features.js';
import { EXACT_STEP, type WordModel } from './model.js';
import { NO_CANDIDATE, type CandidateSource } from './spans.js';
import type { Search } from './word-lattice.js';
import { WASM_BASE64 } from './words.wasm.js';

interface Exports {
  setModel(...sizesBeamsAndScales: number[]): number;
  allocateMatrix(rows: number, columns: number): number;
  clear(): void;
  reserve(length: number): void;
  readonly characters: { readonly value: number };
  readonly scores: { readonly value: number };
  search(length: number): number;
  addForm(length: number, count: number, isListed: number, hash: number): void;
  addCandidate(...fields: number[]): void;
}

/** For each word in turn, its candidate and the gap at which it ends. The next line may overwrite it. */
export type WordPath = Int32Array;

const MODULE = wasmModule(WASM_BASE64);
// How a character is packed with its code point. assembly/words/memory.ts has the same numbers.
const CLASS_SHIFT = 21;
const SPACED_SHIFT = 25;
const MARK_SHIFT = 26;
/** The kernel keeps flags above a weight's index. */
const MOST_WEIGHTS = 2 ** 26;
/** The kernel charges twice this for breaking a mark. */
const WIDEST_BEAM = 2 ** 19;

/** For a full cache of forms. */
const USUAL_BYTES = 2 ** 25;
const MOST_CLASSES = 2 ** 12;

/** The rows of the connection matrix are tags with conjugation forms, and its columns tags with conjugation types. */
interface Classes {
  /** The end of the line is first, and then each tag without inflection. */
  readonly members: readonly (readonly [tag: number, hash: number])[];
  readonly ofParts: Int32Array;
}

function classesOf({ vocabulary, tagsOfParts, hashesOfParts }: Candidates, hashIndex: number): Classes {
  const members: [number, number][] = [[NO_TAG, 0], ...vocabulary.tags.map((_, tag): [number, number] => [tag, 0])];
  const numbers = new Map<number, number>();
  const ofParts = tagsOfParts.map((tag, part) => {
    const hash = hashesOfParts[3 * part + hashIndex];
    if (tag === NO_TAG || hash === 0) return tag + 1;
    const key = tag * 2 ** 32 + hash;
    if (!numbers.has(key)) numbers.set(key, members.push([tag, hash]) - 1);
    return numbers.get(key) as number;
  });
  return { members, ofParts };
}

export class WordKernel {
  private readonly memory: WebAssembly.Memory;
  private readonly exports: Exports;
  private codePoints: Int32Array = new Int32Array(0);
  private capacity = -1;
  /** The whole memory, and the indexes in it of the line's arrays. */
  private cells = new Int32Array(0);
  private characters = 0;
  private scores = 0;

  /** `source` is asked for each form once, until `clear`. `step` is that of the character CRF's scores. */
  private constructor(
    module: WebAssembly.Module,
    { weights, tags, firstPassWeight, weightStep = EXACT_STEP }: WordModel,
    private readonly candidates: Candidates,
    private readonly source: CandidateSource,
    { known, unknown, inContext }: Search,
    step: number,
    private readonly left: Classes,
    private readonly right: Classes,
  ) {
    this.memory = newMemory(weights.length + USUAL_BYTES);
    const imports = { env: { memory: this.memory }, forms: { lookUp: this.lookUp.bind(this) } };
    this.exports = new WebAssembly.Instance(module, imports).exports as unknown as Exports;
    this.compileMatrix(weights);
    const beams = [known / step, unknown / step, Math.round(inContext / weightStep)].map((beam) =>
      Math.min(beam, WIDEST_BEAM),
    );
    const address = this.exports.setModel(weights.length, tags.length, ...beams, step, firstPassWeight, weightStep);
    const room = new Int8Array(this.memory.buffer, address, weights.length + tags.length);
    for (let at = 0; at < room.length; at += weights.length) room.set(weights.subarray(0, room.length - at), at);
  }

  /**
   * Gives `undefined` where the kernel cannot run. It sums the CRF's scores as whole numbers, which agrees with
   * JavaScript only if their step is a power of two, as it is in every model that `train` writes.
   */
  static open(
    model: WordModel,
    candidates: Candidates,
    source: CandidateSource,
    search: Search,
    step: number,
  ): WordKernel | undefined {
    if (model.weights.length > MOST_WEIGHTS || !Number.isInteger(Math.log2(step))) return undefined;
    const [left, right] = [classesOf(candidates, 1), classesOf(candidates, 2)];
    if (Math.max(left.members.length, right.members.length) > MOST_CLASSES) return undefined;
    return openWasm(MODULE, (module) => new WordKernel(module, model, candidates, source, search, step, left, right));
  }

  private compileMatrix(weights: Int8Array): void {
    const [rows, columns] = [this.left.members, this.right.members];
    const address = this.exports.allocateMatrix(rows.length, columns.length);
    const matrix = new Int16Array(this.memory.buffer, address);
    const hashes = new Int32Array(3);
    for (let row = 0, cell = 0; row < rows.length; row++) {
      for (let column = 0; column < columns.length; column++, cell++) {
        const count = listClassPair(hashes, rows[row][0], rows[row][1], columns[column][0], columns[column][1]);
        for (let at = 0; at < count; at++) matrix[cell] += weights[hashes[at] & (weights.length - 1)];
      }
    }
  }

  clear(): void {
    this.exports.clear();
    this.capacity = -1;
  }

  /** `scores` are as a `Line` has them. Gives `undefined` if the memory cannot grow, and the kernel is then spoilt. */
  bestPath(view: CharacterView, scores: Int16Array): WordPath | undefined {
    const { length } = view.codePoints;
    try {
      if (length > this.capacity) this.reserve(length);
      this.write(view, scores);
      const start = this.exports.search(length) >> 2;
      const cells = this.wholeMemory();
      let end = start + 2;
      while (cells[end - 1] < length) end += 2;
      return cells.subarray(start, end);
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) return undefined;
      throw error;
    }
  }

  private reserve(length: number): void {
    this.exports.reserve((this.capacity = length));
    this.characters = this.exports.characters.value >> 2;
    this.scores = this.exports.scores.value >> 2;
  }

  /** Growing the memory empties the old view of it. */
  private wholeMemory(): Int32Array {
    return this.cells.length > 0 ? this.cells : (this.cells = new Int32Array(this.memory.buffer));
  }

  private write({ codePoints, offsets, marks }: CharacterView, scores: Int16Array): void {
    const { characters, scores: scoresAt } = this;
    const { length } = (this.codePoints = codePoints);
    const cells = this.wholeMemory();
    let spaced = 0;
    for (let at = 0; at < length; at++) {
      const codePoint = codePoints[at];
      cells[characters + at] = codePoint | (classOf(codePoint) << CLASS_SHIFT) | spaced | (marks[at] << MARK_SHIFT);
      cells[scoresAt + at] = (scores[2 * at + 2] & 0xffff) | (scores[2 * at + 3] << 16);
      spaced = offsets[at + 1] - offsets[at] > (codePoint > 0xffff ? 2 : 1) ? 1 << SPACED_SHIFT : 0;
    }
    cells[characters + length] = EDGE | spaced | (marks[length] << MARK_SHIFT);
  }

  private lookUp(start: number, end: number, mayGuess: number): void {
    const { exports } = this;
    const first = this.source(this.codePoints, start, end, mayGuess !== 0);
    if (first === NO_CANDIDATE) return exports.addForm(end - start, 0, 0, 0);
    const { fields, scores } = this.candidates;
    const last = fields[first + Field.End];
    const isListed = fields[first + Field.Node] === ABSENT ? 0 : 1;
    exports.addForm(end - start, (last - first) / Field.Size, isListed, fields[first + Field.Form]);
    for (let row = first; row < last; row += Field.Size) {
      const entry = fields[row + Field.Entry];
      const tag = fields[row + Field.Tag];
      const part = entry === NO_ENTRY ? -1 : this.candidates.vocabulary.lexicon.partIds[entry];
      exports.addCandidate(
        row,
        scores[row + Field.Score],
        tag,
        fields[row + Field.ConjugationForm],
        fields[row + Field.Common],
        fields[row + Field.Reading],
        fields[row + Field.Sound],
        part < 0 ? tag + 1 : this.left.ofParts[part],
        part < 0 ? tag + 1 : this.right.ofParts[part],
      );
    }
  }
}
