/** The inner loops of a CRF, which exist twice with the same results: in WebAssembly, and in plain JavaScript. */
import type { PackedPatterns } from '../../model/pattern-tree.js';

export type KernelName = 'webassembly' | 'javascript';

/** The arrays of one line. Its characters are numbered from 1; numbers 0 and `length + 1` are its edges. */
export interface Line {
  /** Each character's number in the model's alphabet, and its class. */
  readonly ids: Uint16Array;
  readonly classes: Uint8Array;
  /** For the gap before each character: its mark in the low two bits, and then 1 if it is cut. */
  readonly marks: Uint8Array;
  readonly cuts: Uint8Array;
  /** For each character, the score of the gap before it, and its single score. */
  readonly scores: Int16Array;
  /** Where each character starts in the text, and for one after whitespace, where that starts. */
  readonly offsets: Uint32Array;
  readonly spaceStarts: Uint32Array;
  /** Where each token ends. */
  readonly ends: Uint32Array;
}

/** What a kernel is made from. */
export interface KernelTables {
  readonly patterns: PackedPatterns;
  readonly classRows: Int16Array;
}

export interface Kernel {
  readonly name: KernelName;
  /** Arrays with room for so many characters, or `undefined` if the memory cannot grow. Earlier ones may be void. */
  reserve(length: number): Line | undefined;
  /** Makes a text, for which there is room, the one to read. */
  setText(text: string): void;
  /**
   * Reads UTF-16 units from `from` as the characters after number `length`, whose kind is `previous`. It stops at a
   * character that needs `QuickLine`, or sooner, but never just after whitespace. Returns the number of the last
   * character that it read, and leaves the offset at which it stopped as that of the next.
   */
  readUsual(from: number, units: number, length: number, previous: number): number;
  /** Fills in the scores from the ids and classes. */
  score(length: number): void;
  /** Fills in the cuts from the scores and marks. */
  decide(length: number): void;
  /** Fills in the ends from the cuts, whitespace too, and returns how many there are. */
  writeEnds(length: number): number;
  readonly spaced?: (lines: Uint8Array) => { readonly bytesRead: number; readonly output: Uint8Array };
}

/** The id of `EDGE`, which is first in every alphabet. */
export const EDGE_ID = 1;
