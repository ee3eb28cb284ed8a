import { viterbi } from '../../src/crf/viterbi.js';
import type { Decoder } from '../../src/segment/decoder.js';
import { Segmenter } from '../../src/segment/segmenter.js';
import { applyDecisions, characterView } from '../../src/text/character-view.js';
import { stringFromCodePoints } from '../../src/text/normalize.js';
import type { Sentence } from '../../src/text/sentence.js';

interface Toy {
  /** The score of a cut between two normalised characters. */
  gap: (left: string, right: string) => number;
  single?: number;
  unit?: 'word' | 'morph';
  vocabulary?: string[];
  protect?: unknown;
}

/** A CRF with one feature, whose output is obvious. */
export function toyModel({ gap, single = 0, unit = 'word', vocabulary = [], protect }: Toy) {
  const score = (sentence: Sentence) => {
    const view = characterView(sentence);
    const at = (index: number) => stringFromCodePoints(view.codePoints, index, index + 1);
    const length = view.codePoints.length;
    const gaps = new Float64Array(length + 1).map((_, index) => (index % length ? gap(at(index - 1), at(index)) : 0));
    return { view, chain: { gap: gaps, single: new Float64Array(length).fill(single) } };
  };
  const decoder: Decoder = {
    unit,
    score,
    vocabulary: () => new Set(vocabulary),
    decode(sentence) {
      const { view, chain } = score(sentence);
      applyDecisions(sentence, view, viterbi(chain, view.marks));
    },
  };
  return new Segmenter(decoder, { kind: 'crf', settings: { protect }, sections: new Map() });
}

/** Cuts wherever it may, so that only the rules keep characters together. */
export const shredder = toyModel({ gap: () => 3 });

/** Cuts only where it must. */
export const gluer = toyModel({ gap: () => -3 });

/** Has an arbitrary but fixed opinion of each pair of characters. */
export const arbitraryGap = (left: string, right: string) =>
  3 * Math.sin(left.codePointAt(0)! * 7 + right.codePointAt(0)! * 13);
