import { logPartition, marginals } from '../crf/marginals.js';
import { nBest } from '../crf/n-best.js';
import { applyDecisions } from '../text/character-view.js';
import type { ScoredLine, ScoredView } from './decoder.js';
import type { MorphSentence } from './stretches.js';
import type { Token } from './tokens.js';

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
export function likeliestCuts(
  constrained: MorphSentence,
  { view, chain }: ScoredView,
  count: number,
): { probability: number; sentence: MorphSentence }[] {
  const total = logPartition(chain, view.marks);
  return nBest(chain, view.marks, count).map(({ path, score }) => {
    const sentence = { ...constrained, marks: constrained.marks.slice() };
    applyDecisions(sentence, view, path);
    return { probability: Math.min(1, Math.exp(score - total)), sentence };
  });
}
