import { logPartition, marginals } from '../crf/marginals.js';
import { nBest } from '../crf/n-best.js';
import { LIMITS } from '../support/limits.js';
import { applyDecisions } from '../text/character-view.js';
import type { ScoredLine, ScoredView } from './decoder.js';
import type { MorphSentence } from './stretches.js';
import type { Token } from './tokens.js';

interface Cut {
  probability: number;
  readonly sentence: MorphSentence;
}

/** Returns a function that gives each token of a cut of the scored sentence the marginal of its span. */
export function confidenceSetter({ view, chain }: ScoredLine): (tokens: readonly Token[]) => void {
  const { span } = marginals(chain, view.marks);
  return (tokens) => {
    let textEnd = 0;
    let end = 0;
    for (const token of tokens) {
      const start = end;
      textEnd += token.text.length;
      while (end < chain.single.length && view.offsets[end] < textEnd) end++;
      // A token with no scored character, such as whitespace, was settled by the constraints.
      token.confidence = start === end ? 1 : span(start, end);
    }
  };
}

/** The likeliest ways to decide a sentence's unknown gaps, best first. */
export function likeliestCuts(constrained: MorphSentence, { view, chain }: ScoredView, count: number): Cut[] {
  const total = logPartition(chain, view.marks);
  return nBest(chain, view.marks, count).map(({ path, score }) => {
    const sentence = { ...constrained, marks: constrained.marks.slice() };
    applyDecisions(sentence, view, path);
    return { probability: Math.min(1, Math.exp(score - total)), sentence };
  });
}

/**
 * The likeliest cuts that still differ after `join`. Each has the summed probability of the cuts that it stands for,
 * among many times more than were asked for, and the sentence of the likeliest of them.
 */
export function likeliestJoinedCuts(
  constrained: MorphSentence,
  scored: ScoredView,
  count: number,
  join: (sentence: MorphSentence) => MorphSentence,
): Cut[] {
  const most = Math.max(LIMITS.nBest, 4 * count);
  for (let tried = Math.min(most, 8 * count + 32); ; tried = Math.min(most, 4 * tried)) {
    const cuts = likeliestCuts(constrained, scored, tried);
    const distinct = new Map<string, Cut>();
    for (const cut of cuts) {
      const key = join(cut.sentence).marks.join('');
      const first = distinct.get(key);
      if (first) first.probability = Math.min(1, first.probability + cut.probability);
      else distinct.set(key, cut);
    }
    if (distinct.size < count && cuts.length === tried && tried < most) continue;
    return [...distinct.values()].sort((one, other) => other.probability - one.probability).slice(0, count);
  }
}
