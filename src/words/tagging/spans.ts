import type { Chain } from '../../crf/chain.js';
import { doubled } from '../../support/arrays.js';
import type { CharacterView } from '../../text/character-view.js';
import { BOUNDARY, NO_BOUNDARY } from '../../text/sentence.js';

/** The greatest deficits, in nats, at which a span is still tried. */
export interface Beam {
  /** For a word of the lexicon. */
  readonly known: number;
  /** For any other. */
  readonly unknown: number;
}

/** Gives a span's first candidate, or `NO_CANDIDATE` if the lexicon lacks it and no guess is wanted. */
export type CandidateSource = (codePoints: Int32Array, start: number, end: number, mayGuess: boolean) => number;
export const NO_CANDIDATE = 0;

/** Sums of scores are exact only to about this. */
const ROUNDING = 1e-6;
// Where the CRF is indifferent, as in a long run of one character, every span would be tried but for these.
const MOST_GUESSED = 6;
const LONGEST = 32;

/**
 * The spans of a line that the character CRF finds plausible, in the order of their starts. A span's deficit is by how
 * many nats the CRF's best path that has it as a word falls short of the best path of all.
 */
export class Spans {
  codePoints: Int32Array = new Int32Array(0);
  size = 0;
  // By span.
  starts = new Int32Array(64);
  ends = new Int32Array(64);
  firstCandidates = new Int32Array(64);

  private offsets: Uint32Array = new Uint32Array(1);
  private chain: Chain = { gap: new Float64Array(0), single: new Float64Array(0) };
  // By gap, the best score of the rest of the line: after a cut there, and after none.
  private afterCut = new Float64Array(0);
  private afterJoin = new Float64Array(0);

  constructor(
    private readonly beam: Beam,
    private readonly source: CandidateSource,
  ) {}

  find({ codePoints, offsets, marks }: CharacterView, chain: Chain): void {
    this.codePoints = codePoints;
    this.offsets = offsets;
    this.chain = chain;
    this.size = 0;
    this.searchBackward(marks);
    const { afterCut, afterJoin } = this;
    const { gap, single } = chain;
    const { known, unknown } = this.beam;
    // The best scores up to a cut at the start and up to a join there, less that of the best path.
    let cut = -afterCut[0];
    let join = -Infinity;
    // Where the CRF's own best path next cuts. That path is always kept, so that one crosses the line.
    let nextCut = 0;
    for (let start = 0; start < codePoints.length; start++) {
      for (let end = start + 1, guessed = 0; cut + afterCut[start] >= -known; end++) {
        const deficit = -(cut + gap[end] + (end === start + 1 ? single[start] : 0) + afterCut[end]);
        if (deficit <= known) {
          const isBest = start === nextCut && deficit < ROUNDING;
          if (isBest) nextCut = end;
          if (isBest || end - start <= LONGEST) {
            this.add(start, end, isBest || (deficit <= unknown && guessed++ < MOST_GUESSED));
          }
        }
        if (cut + afterJoin[end] < -known || (end - start >= LONGEST && start !== nextCut)) break;
      }
      const alone = cut + single[start];
      const longer = cut > join ? cut : join;
      cut = marks[start + 1] === NO_BOUNDARY ? -Infinity : gap[start + 1] + (alone > join ? alone : join);
      join = marks[start + 1] === BOUNDARY ? -Infinity : longer;
    }
  }

  /** What a span adds to the CRF's score of a path. */
  score(start: number, end: number): number {
    return end - start === 1 ? this.chain.gap[end] + this.chain.single[start] : this.chain.gap[end];
  }

  /** Whether the view left something out at a gap, which is nearly always whitespace. */
  isSpaced(gap: number): boolean {
    return gap > 0 && this.offsets[gap] - this.offsets[gap - 1] > (this.codePoints[gap - 1] > 0xffff ? 2 : 1);
  }

  private searchBackward(marks: Uint8Array): void {
    const length = marks.length - 1;
    if (length >= this.afterCut.length) {
      [this.afterCut, this.afterJoin] = [0, 1].map(() => new Float64Array(2 * length + 1));
    }
    const { afterCut, afterJoin } = this;
    const { gap, single } = this.chain;
    afterCut[length] = 0;
    afterJoin[length] = -Infinity;
    for (let at = length - 1; at >= 0; at--) {
      const cut = gap[at + 1] + afterCut[at + 1];
      const alone = cut + single[at];
      const join = afterJoin[at + 1];
      afterCut[at] = marks[at] === NO_BOUNDARY ? -Infinity : alone > join ? alone : join;
      afterJoin[at] = marks[at] === BOUNDARY ? -Infinity : cut > join ? cut : join;
    }
  }

  private add(start: number, end: number, mayGuess: boolean): void {
    const first = this.source(this.codePoints, start, end, mayGuess);
    if (first === NO_CANDIDATE) return;
    if (this.size === this.starts.length) {
      this.starts = doubled(this.starts);
      this.ends = doubled(this.ends);
      this.firstCandidates = doubled(this.firstCandidates);
    }
    this.starts[this.size] = start;
    this.ends[this.size] = end;
    this.firstCandidates[this.size++] = first;
  }
}
