import type { Chain } from '../crf/chain.js';
import { scoreExample } from '../crf/example.js';
import { NEW_TEXT } from '../features/source.js';
import type { CharacterView } from '../text/character-view.js';
import type { Problem } from './problem.js';

/** Weights that are not compiled yet. A model is the sum of its layers, each trained on top of those before it. */
export interface Layer {
  readonly problem: Problem;
  readonly weights: Float32Array;
}

/** The layer's scores for new text, added to `offset`. */
export function scoreLayer({ problem, weights }: Layer, view: CharacterView, offset?: Chain): Chain {
  return scoreExample(problem.example({ view, labels: view.marks, block: NEW_TEXT }, offset), weights);
}
