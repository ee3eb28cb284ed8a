import { characterView, type CharacterView } from '../../text/character-view.js';
import { markGraphemes, markWhitespace } from '../../text/graphemes.js';
import { rawSentence } from '../../text/sentence.js';

/** Normalised text without whitespace, and what is known of its gaps. Lines follow each other, with boundaries between. */
export type Corpus = Pick<CharacterView, 'codePoints' | 'marks'>;

/** No word grows longer unless its gaps cannot be cut, so that each step of a search takes bounded time. */
export const MAX_WORD_LENGTH = 32;

export function toCorpus(lines: readonly string[]): Corpus {
  const sentence = rawSentence(lines.join('\n'));
  markGraphemes(sentence);
  markWhitespace(sentence);
  const { codePoints, marks } = characterView(sentence);
  return { codePoints, marks };
}
