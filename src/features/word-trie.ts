import { MAX_PATTERN_LENGTH } from '../model/pattern-tree.js';
import { isSpace } from '../text/characters.js';
import { normalizeInto } from '../text/normalize.js';
import { addChild, createTrie, ROOT, type Trie } from '../text/trie.js';

export interface WordTrie {
  readonly trie: Trie;
  /** The node of each word. One that is too long for a pattern has the root. */
  readonly nodes: Int32Array;
}

/** A trie of words as a CRF reads them: normalised, and without whitespace. */
export function trieOfWords(words: readonly string[]): WordTrie {
  const trie = createTrie(words.length);
  const codePoints = new Int32Array(4 * MAX_PATTERN_LENGTH);
  const nodes = Int32Array.from(words, (word) => {
    const length = word.length > codePoints.length ? Infinity : normalizeInto(word, codePoints);
    let node = ROOT;
    for (let index = 0; index < length && length <= MAX_PATTERN_LENGTH; index++) {
      if (!isSpace(codePoints[index])) node = addChild(trie, node, codePoints[index]);
    }
    return node;
  });
  return { trie, nodes };
}
