// The spans that a CRF allows might be words. The teacher chooses among them, and the domain overlay counts them.
import { CUT, type Chain } from '../crf/chain.js';
import { marginals, type Marginals } from '../crf/marginals.js';
import { viterbi } from '../crf/viterbi.js';
import { CRF } from './fit/settings.js';

/** A CRF's best cut of a line, and its probabilities once they are flattened. */
export interface LikelyCuts extends Marginals {
  readonly best: Uint8Array;
}

export function likelyCuts(chain: Chain, marks: Uint8Array): LikelyCuts {
  const flatten = (score: number): number => CRF.likelyWords.flattening * score;
  const flat = { gap: chain.gap.map(flatten), single: chain.single.map(flatten) };
  return { ...marginals(flat, marks), best: viterbi(chain, marks) };
}

/** Visits them by their starts, shortest first. The words of the best path are all there, so some path crosses the line. */
export function forEachLikelyWord({ cut, best }: LikelyCuts, visit: (start: number, end: number) => void): void {
  const { leastProbability, longest } = CRF.likelyWords;
  for (let start = 0; start < best.length - 1; start++) {
    let isBest = best[start] === CUT;
    for (let end = start + 1, unbroken = cut[start]; isBest || unbroken >= leastProbability; end++) {
      if (unbroken * cut[end] >= leastProbability || (isBest && best[end] === CUT)) visit(start, end);
      isBest &&= best[end] !== CUT;
      unbroken *= end - start < longest ? 1 - cut[end] : 0;
    }
  }
}
