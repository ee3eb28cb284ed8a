import { logPartition, marginals } from '../crf/marginals.js';
import { nBest } from '../crf/n-best.js';
import { LIMITS } from '../support/limits.js';
import { applyDecisions } from '../text/character-view.js';
import type { Decoder, LineMarginals, ScoredLine, ScoredView } from './decoder.js';
import type { MorphSentence } from './stretches.js';
import type { Token } from './tokens.js';

interface Cut {
  probability: number;
  readonly sentence: MorphSentence;
}

export function marginalsOf({ view, chain }: ScoredLine): LineMarginals {
  const { cut, span } = marginals(chain, view.marks);
  return { length: chain.single.length, offsets: view.offsets, cut, span };
}

/** The marginals of the line that a decoder's `quickEnds` has just cut. The next line may overwrite them. */
export function marginalsOfLastLine(decoder: Decoder, fromScores = false): LineMarginals | undefined {
  const quick = fromScores ? undefined : decoder.quickMarginals?.();
  return quick ?? (decoder.quickScores && marginalsOf(decoder.quickScores()));
}

/** Gives each token of a cut of the sentence the marginal of its span. */
export function setConfidence(tokens: readonly Token[], line: LineMarginals): void {
  const { length, offsets } = line;
  for (let index = 0, textEnd = 0, end = 0; index < tokens.length; index++) {
    const start = end;
    textEnd += tokens[index].text.length;
    while (end < length && offsets[end] < textEnd) end++;
    // A token with no scored character, such as whitespace, was settled by the constraints.
    tokens[index].confidence = start === end ? 1 : line.span(start, end);
  }
}

/** The same for tokens that are yet to be made, in UTF-16 offsets. A field that is added later costs an allocation. */
export function tokensWithConfidence(text: string, ends: Uint32Array, line: LineMarginals): Token[] {
  const { length, offsets } = line;
  const tokens = new Array<Token>(ends.length);
  for (let index = 0, start = 0, first = 0; index < ends.length; index++) {
    const end = ends[index] | 0;
    let last = length === text.length ? end : first;
    while (last < length && offsets[last] < end) last++;
    const confidence = first === last ? 1 : line.span(first, last);
    tokens[index] = { text: text.substring(start, end), start, end, confidence };
    start = end;
    first = last;
  }
  return tokens;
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
