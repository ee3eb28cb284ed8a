// Which words of a dictionary a continued model should keep whole.
import type { TrainingSentence } from '../../features/source.js';
import { MAX_PATTERN_LENGTH } from '../../model/pattern-tree.js';
import { normalizeString } from '../../text/normalize.js';
import type { DictionaryEntry } from '../../text/resources.js';
import { BOUNDARY, NO_BOUNDARY } from '../../text/sentence.js';
import { addString, createTrie, forEachOccurrence } from '../../text/trie.js';
import { isGeneral } from '../general-dictionary.js';

/**
 * The forms that a pattern can keep whole, as a model reads them. There are none in a general dictionary: its idea of a
 * word is its own, so it serves only as evidence.
 */
export function termsOf(dictionary: readonly DictionaryEntry[], vocabulary: readonly string[]): string[] | undefined {
  if (isGeneral(dictionary, vocabulary)) return undefined;
  const forms = new Set(dictionary.map(({ form }) => normalizeString(form)));
  return [...forms].filter((form) => !/\s/.test(form) && form.length > 1 && form.length <= MAX_PATTERN_LENGTH);
}

/** The listed words that labels show cut apart more often than whole. */
export function contradicted(words: readonly string[], sentences: readonly TrainingSentence[]): Set<string> {
  const trie = createTrie();
  const nodes = words.map((word) => addString(trie, word));
  const votes = new Int32Array(trie.size);
  for (const { view, labels } of sentences) {
    forEachOccurrence(trie, view.codePoints, (node, start, end) => {
      if (labels[start] === NO_BOUNDARY || labels[end] === NO_BOUNDARY) return;
      const inside = labels.subarray(start + 1, end);
      votes[node] += inside.includes(BOUNDARY) ? -1 : Number(inside.includes(NO_BOUNDARY));
    });
  }
  return new Set(words.filter((_, index) => votes[nodes[index]] < 0));
}
