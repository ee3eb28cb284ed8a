import { addString, createTrie, forEachOccurrence } from '../../text/trie.js';

/** For a string of n characters, 2n + 1 scores: of each gap, and between them of each character as a word alone. */
export type Vector = Float32Array;

/** The vector that has these scores at a string's gaps, from the one before it to the one after. */
export function gapVector(scores: ArrayLike<number>): Vector {
  return new Float32Array(2 * scores.length - 1).map((_, at) => (at % 2 === 0 ? scores[at / 2] : 0));
}

/** Patterns that are written one string at a time, as an overlay's are, and not summed from a CRF's weights. */
export class StringPatterns {
  readonly trie = createTrie();
  /** By node. */
  readonly vectors = new Map<number, Vector>();

  /** A vector of zeros makes no pattern. */
  add(text: string, vector: Vector): void {
    if (vector.some(Boolean)) this.vectors.set(addString(this.trie, text), vector);
  }

  /** The sum of all the patterns that occur in a text. */
  scoresOf(codePoints: Int32Array): Vector {
    const sums = new Float32Array(2 * codePoints.length + 1);
    forEachOccurrence(this.trie, codePoints, (node, start) =>
      this.vectors.get(node)?.forEach((score, index) => (sums[2 * start + index] += score)),
    );
    return sums;
  }

  /** Makes a word's vector take back what the patterns so far add inside it, so that none of them can cut it up. */
  protect(word: Int32Array, vector: Vector): Vector {
    const inner = this.scoresOf(word);
    for (let at = 1; at < vector.length - 1; at++) vector[at] -= inner[at];
    return vector;
  }
}
