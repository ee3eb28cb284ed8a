import { CUT, type Chain } from '../../crf/chain.js';
import { marginals } from '../../crf/marginals.js';
import { viterbi } from '../../crf/viterbi.js';
import type { CharacterView } from '../../text/character-view.js';
import { markPath, type WordAnalyzer } from './analyzer.js';

/** The share of the probability that is the character CRF's, so that a cut which the lattice lacks is still possible. */
const FIRST_PASS_SHARE = 0.01;
const LEAST_PROBABILITY = 1e-13;
const FIRST_NUDGE = 0.02;

function log(probability: number): number {
  return Math.log(Math.max(probability, LEAST_PROBABILITY));
}

/** The one chain under which each gap is cut, and each character is a word, with these probabilities. */
export function chainWith(cut: Float64Array, alone: Float64Array): Chain {
  const gap = cut.map((probability) => log(1 - probability) - log(probability));
  const single = alone.map((both, at) => {
    const neither = log(1 - cut[at] - cut[at + 1] + both);
    const [onlyBefore, onlyAfter] = [log(cut[at] - both), log(cut[at + 1] - both)];
    gap[at] += onlyBefore - neither;
    gap[at + 1] += onlyAfter - neither;
    return log(both) + neither - onlyBefore - onlyAfter;
  });
  gap[0] = gap[alone.length] = 0;
  return { gap, single };
}

/**
 * A word model's beliefs about the cuts, summed over tags and put in the form of a character CRF's scores. Confidence,
 * alternatives and questions then need no code of their own. The likeliest cuts are now and then not those of the
 * likeliest analysis, which is what users get; there the scores are nudged until the two agree.
 */
export function posteriorChain(analyzer: WordAnalyzer, view: CharacterView, firstPass: Chain): Chain {
  const best = view.marks.slice();
  markPath(best, analyzer.bestPath(view, firstPass));
  const { lattice, decoder } = analyzer.wordLattice;
  const { edges, boundaries } = decoder.marginals();
  const first = marginals(firstPass, view.marks);
  const cut = first.cut.map(
    (probability, at) => FIRST_PASS_SHARE * probability + (1 - FIRST_PASS_SHARE) * boundaries[at],
  );
  const alone = firstPass.single.map((_, at) => FIRST_PASS_SHARE * first.span(at, at + 1));
  edges.forEach((probability, edge) => {
    if (lattice.ends[edge] - lattice.starts[edge] === 1)
      alone[lattice.starts[edge]] += (1 - FIRST_PASS_SHARE) * probability;
  });
  const chain = chainWith(cut, alone);
  for (let nudge = FIRST_NUDGE, agrees = false; !agrees; nudge *= 1.5) {
    agrees = true;
    viterbi(chain, view.marks).forEach((decision, at) => {
      if (decision === best[at]) return;
      chain.gap[at] += best[at] === CUT ? nudge : -nudge;
      agrees = false;
    });
  }
  return chain;
}
