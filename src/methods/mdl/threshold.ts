import { checkpoint, type TaskOptions } from '../../support/task.js';
import { BOUNDARY, UNKNOWN } from '../../text/sentence.js';
import type { ScoredCorpus } from './script-cues.js';
import { MAX_WORD_LENGTH, Segmentation } from './segmentation.js';

const LOWEST_SCORE = -(2 ** 15);
const USUAL_SHARE = 0.35;
/** The prior's cost in bits is this times the squared distance from the usual share. */
const PRIOR_STRENGTH = 1_500_000;

/** The gaps that may be cut or not, by rising score and then by position. */
export function rankGaps({ marks, scores }: ScoredCorpus): Int32Array {
  const next = new Int32Array(2 ** 16 + 1);
  for (let gap = 0; gap < marks.length; gap++) if (marks[gap] === UNKNOWN) next[scores[gap] - LOWEST_SCORE + 1]++;
  for (let score = 1; score < next.length; score++) next[score] += next[score - 1];
  const path = new Int32Array(next[next.length - 1]);
  for (let gap = 0; gap < marks.length; gap++)
    if (marks[gap] === UNKNOWN) path[next[scores[gap] - LOWEST_SCORE]++] = gap;
  return path;
}

/** 1 at the known boundaries and the gaps that score over a threshold, 0 elsewhere. */
export function cutAbove({ marks, scores }: ScoredCorpus, threshold: number): Uint8Array {
  const cuts = new Uint8Array(marks.length);
  let lastCut = 0;
  for (let gap = 0; gap < marks.length; gap++) {
    const isWanted = scores[gap] > threshold || gap - lastCut >= MAX_WORD_LENGTH;
    if (marks[gap] === BOUNDARY || (marks[gap] === UNKNOWN && isWanted)) {
      cuts[gap] = 1;
      lastCut = gap;
    }
  }
  return cuts;
}

/** Bits to add to the code for cutting a share of the free gaps. */
export type CutPrior = (share: number) => number;

export const NO_PRIOR: CutPrior = () => 0;

/**
 * A short text has its shortest code when it is cut at every gap or at none, since few of its words repeat. This
 * prior holds it near a usual share of cuts. It does not grow with the text, so a long one outweighs it.
 */
export const USUAL_CUTS: CutPrior = (share) => PRIOR_STRENGTH * (share - USUAL_SHARE) ** 2;

/** Zhikov's Algorithm 1: bisects the ranked scores for the threshold that gives the shortest code. */
export async function searchThreshold(
  corpus: ScoredCorpus,
  prior: CutPrior,
  task: TaskOptions,
): Promise<{ threshold: number; bits: number }> {
  const path = rankGaps(corpus);
  const thresholdAt = (rank: number): number => (path.length === 0 ? 0 : corpus.scores[path[rank]]);
  let rank = path.length >> 1;
  const segmentation = new Segmentation(corpus, cutAbove(corpus, thresholdAt(rank)));
  // Many gaps share a score, so the short steps mostly land on thresholds that are already measured.
  const measured = new Map([[thresholdAt(rank), segmentation.cost.bits]]);
  const bitsAt = (rank: number): number => {
    const threshold = thresholdAt(rank);
    if (!measured.has(threshold)) {
      segmentation.recut(cutAbove(corpus, threshold));
      measured.set(threshold, segmentation.cost.bits);
    }
    return (measured.get(threshold) as number) + prior(1 - rank / path.length);
  };
  let direction = 1;
  for (let step = path.length >> 2; step > 0; step >>= 1) {
    await checkpoint(task, 'choosing a threshold');
    if (bitsAt(rank + direction * step) < bitsAt(rank)) {
      rank += direction * step;
    } else if (bitsAt(rank - direction * step) < bitsAt(rank)) {
      direction = -direction;
      rank += direction * step;
    }
  }
  const threshold = thresholdAt(rank);
  return { threshold, bits: measured.get(threshold) as number };
}
