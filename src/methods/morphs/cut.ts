import { codePointsOf, plainCodePoint } from '../../text/characters.js';
import { BOUNDARY, UNKNOWN } from '../../text/sentence.js';
import { TrigramSpelling } from '../../words/lexicon/spelling.js';
import { UnigramCutter } from '../../words/lattice/unigram.js';
import type { MorphLexicon } from './learn.js';
import { LONGEST_WORD } from './settings.js';
import { standsAlone } from './words.js';

/** Marks the boundaries among the unknown gaps of a word, which is given as a `CharacterView`'s arrays. */
export type Cutter = (codePoints: Int32Array, marks: Uint8Array) => void;

/** In nats. Morph counts alone say nothing of how few morphs a word has. */
const COST_OF_A_CUT = 1;

/**
 * Cuts into the likeliest morphs. One that the lexicon lacks is as likely as it resembles those that it has, so that a
 * new stem stays whole rather than falling into short morphs that happen to spell it.
 */
export function createCutter({ morphs }: MorphLexicon): Cutter {
  const words = [...morphs.keys()];
  const tokens = [...morphs.values()].reduce((sum, count) => sum + count, 0);
  const cutter = new UnigramCutter({
    words,
    costs: Array.from(morphs.values(), (count) => Math.log(tokens / count)),
    newWordCost: Math.log(tokens / morphs.size),
    spelling: new TrigramSpelling(words.map(codePointsOf), 'morph'),
    longest: LONGEST_WORD,
  });
  return (codePoints, marks) => {
    const word = codePoints.map(plainCodePoint);
    for (let at = 1; at < word.length; at++) {
      if (marks[at] === UNKNOWN && (standsAlone(word[at - 1]) || standsAlone(word[at]))) marks[at] = BOUNDARY;
    }
    cutter.cut(word, marks, () => COST_OF_A_CUT).forEach((isCut, gap) => isCut && (marks[gap] = BOUNDARY));
  };
}
