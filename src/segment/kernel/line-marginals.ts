/** Forward-backward over a kernel's scores. It gives what crf/marginals.ts does, with no logarithm and no allocation. */
import { CUT, JOIN } from '../../crf/chain.js';
import type { LineMarginals } from '../decoder.js';
import type { Line } from './kernel.js';

/** Odds stay far from overflow while no score is larger than this, in nats. Few are a third as large. */
const LARGEST_SCORE = 100;

export class KernelMarginals implements LineMarginals {
  length = 0;
  offsets: Uint32Array = new Uint32Array(1);
  cut = new Float64Array(0);
  // Read from right to left, the distribution is a Markov chain with these two transitions to a cut.
  private cutBeforeCut = new Float64Array(0);
  private cutBeforeJoin = new Float64Array(0);
  private readonly largest: number;
  /** The exponential of each score, from `-largest` on. */
  private readonly factors: Float64Array;

  constructor(step: number) {
    this.largest = Math.min(2 ** 15, Math.floor(LARGEST_SCORE / step));
    this.factors = new Float64Array(2 * this.largest + 1).map((_, index) => Math.exp((index - this.largest) * step));
  }

  /** Returns false if a score is too large. */
  find({ scores, marks, offsets }: Line, length: number): boolean {
    if (this.cut.length < offsets.length) {
      [this.cut, this.cutBeforeCut, this.cutBeforeJoin] = [0, 1, 2].map(() => new Float64Array(offsets.length));
    }
    const { cut, cutBeforeCut, cutBeforeJoin, factors, largest } = this;
    this.length = length;
    this.offsets = offsets.subarray(1, length + 2);
    // The probabilities of a cut and of a join at the gap before a character, given the scores to its left.
    let before = 1;
    let joined = 0;
    for (let at = 0; at < length; at++) {
      const single = scores[2 * at + 3] + largest;
      const gap = (at + 1 < length ? scores[2 * at + 4] : 0) + largest;
      if (single >>> 0 >= factors.length || gap >>> 0 >= factors.length) return false;
      const alone = before * factors[single];
      cutBeforeJoin[at] = before;
      cutBeforeCut[at] = alone / (alone + joined);
      // A mark rules out one of the two. Products are quicker than branches that cannot be predicted.
      const mark = marks[at + 2];
      const mayJoin = 1 - (mark & CUT);
      const odds = factors[gap] * (1 - ((mark & JOIN) >> 1)) * (alone + joined);
      const total = odds + mayJoin;
      before = odds / total;
      joined = mayJoin / total;
    }
    cut[0] = cut[length] = 1;
    for (let at = length - 1, next = 1; at > 0; at--) {
      cut[at] = next = cutBeforeJoin[at] + next * (cutBeforeCut[at] - cutBeforeJoin[at]);
    }
    return true;
  }

  span(start: number, end: number): number {
    const { cut, cutBeforeCut, cutBeforeJoin } = this;
    if (end - start === 1) return cut[end] * cutBeforeCut[start];
    let probability = cut[end] * (1 - cutBeforeCut[end - 1]);
    for (let at = end - 2; at > start; at--) probability *= 1 - cutBeforeJoin[at];
    return probability * cutBeforeJoin[start];
  }
}
