import type { MorphSentence } from '../segment/stretches.js';
import { CLASS, classOf } from '../text/characters.js';
import type { CharacterView } from '../text/character-view.js';

/** A part of a line that can be trained on alone. */
export interface Excerpt {
  /** In the view's characters. */
  readonly start: number;
  readonly end: number;
  /** In the line's UTF-16 units. */
  readonly from: number;
  readonly to: number;
}

/** In characters. An excerpt runs past the longest only while there is no sure boundary. */
const SHORTEST_EXCERPT = 50;
const LONGEST_EXCERPT = 200;
const SURE = 0.999;
const SENTENCE_ENDS = new Set([...'。!?'].map((character) => character.charCodeAt(0)));

/** How like the end of a line a gap is, or 0 if it is no sure boundary. */
function fitness({ codePoints }: CharacterView, cut: Float64Array, gap: number): number {
  if (cut[gap] < SURE) return 0;
  if (classOf(codePoints[gap]) === CLASS.punctuation) return cut[gap];
  if (SENTENCE_ENDS.has(codePoints[gap - 1])) return 3;
  return classOf(codePoints[gap - 1]) === CLASS.punctuation ? 2 : cut[gap];
}

/**
 * The gap at which to end an excerpt of a line, given the probability of a cut at each gap. Training takes the ends of
 * an excerpt for boundaries, so only a sure one will do.
 */
function excerptEnd(view: CharacterView, cut: Float64Array, start: number): number {
  const length = view.codePoints.length;
  if (length - start <= LONGEST_EXCERPT) return length;
  let best = length;
  let bestFitness = 0;
  for (let gap = start + SHORTEST_EXCERPT; gap < length; gap++) {
    if (bestFitness > 0 && gap > start + LONGEST_EXCERPT) break;
    const candidate = fitness(view, cut, gap);
    if (candidate <= bestFitness) continue;
    best = gap;
    bestFitness = candidate;
  }
  return best;
}

/** Visits a short line whole and a long one in parts. A morph model is trained on single words, so it gets those. */
export function forEachExcerpt(
  { text, wordStarts }: MorphSentence,
  view: CharacterView,
  cut: Float64Array,
  visit: (excerpt: Excerpt) => void,
): void {
  const { offsets } = view;
  const length = view.codePoints.length;
  let end = 0;
  for (let start = 0; start < length; start = end) {
    if (wordStarts) {
      const to = wordStarts.indexOf(1, offsets[start] + 1);
      while (end < length && offsets[end] < to) end++;
      visit({ start, end, from: offsets[start], to });
    } else {
      end = excerptEnd(view, cut, start);
      visit({ start, end, from: start === 0 ? 0 : offsets[start], to: end === length ? text.length : offsets[end] });
    }
  }
}
