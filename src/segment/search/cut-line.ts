/** A line's best cut and its probabilities, from any kind of model. */
import type { ModelFile } from '../../model/model-file.js';
import { hasInvisibles } from '../../text/respelling.js';
import type { Decoder, LineMarginals } from '../decoder.js';
import { marginalsOf, marginalsOfLastLine } from '../probabilities.js';
import type { Constraints } from '../rules/constraints.js';
import { scoreStretches } from '../stretches.js';
import type { Token } from '../tokens.js';

/** What search needs of a segmenter, which must not join compounds. */
export interface Cutter {
  readonly decoder: Decoder;
  readonly file: ModelFile;
  borrowEnds(text: string): Uint32Array;
  tokens(text: string): Token[];
}

/** The next line may overwrite its arrays. */
export interface CutLine {
  /** Respelled, at the same length. */
  readonly text: string;
  readonly ends: Uint32Array;
  /** Those of the model's character CRF, if it has one. */
  readonly marginals?: LineMarginals;
  /** The same cut, where it may have lemmas. */
  readonly tokens?: readonly Token[];
}

export function cutLine(cutter: Cutter, constraints: Constraints, line: string, needsMarginals: boolean): CutLine {
  const { decoder } = cutter;
  const crf = decoder.firstPass ?? decoder;
  const hasTags = decoder.annotate !== undefined || constraints.hasTags;
  const isQuick = crf.quickScores !== undefined && constraints.suitsQuickPath;
  if (isQuick && crf === decoder && !hasTags) {
    const ends = crf.quickEnds?.(line, constraints);
    if (ends) return { text: line, ends, marginals: needsMarginals ? marginalsOfLastLine(crf) : undefined };
  }
  const text = constraints.respell(line);
  const tokens = hasTags ? cutter.tokens(line) : undefined;
  const ends = tokens ? Uint32Array.from(tokens, ({ end }) => end) : cutter.borrowEnds(line).slice();
  if (!needsMarginals || !crf.score || decoder.unit === 'morph') return { text, ends, tokens };
  const isScored = isQuick && !hasInvisibles(line) && crf.quickEnds?.(text, constraints);
  const marginals = isScored
    ? marginalsOfLastLine(crf)
    : marginalsOf(scoreStretches(crf.score.bind(crf), constraints.mark(line)));
  return { text, ends, tokens, marginals };
}
