import { MAX_PATTERN_LENGTH } from '../../model/pattern-tree.js';
import { BOUNDARY, forEachKnownSpan, UNKNOWN } from '../../text/sentence.js';
import { addSpan, childOf, createTrie, ROOT, ABSENT } from '../../text/trie.js';
import { countBucket, crossed } from '../buckets.js';
import { BLOCKS, LABELLED_WEIGHT, NEW_TEXT, type SourceContext, type SpanSource } from '../source.js';
import { wordShapes } from '../word-shapes.js';

const COUNTS = 3;
const RELIABILITIES = 4;

function reliabilityBucket(asWord: number, occurrences: number): number {
  const share = asWord / occurrences;
  return share < 0.1 ? 0 : share < 0.5 ? 1 : share < 0.9 ? 2 : 3;
}

/**
 * The labelled words as a lexicon, with how often each string was a word when it occurred. It is jack-knifed: a block
 * of sentences sees only the other blocks' words, so training meets unknown words as often as testing does.
 */
export function vocabulary(context: SourceContext): SpanSource {
  const trie = createTrie();
  for (const { view, labels } of context.sentences) {
    forEachKnownSpan(labels, (start, end) => {
      if (end - start <= MAX_PATTERN_LENGTH) addSpan(trie, view.codePoints, start, end);
    });
  }
  // For each node, its count in each block and then in all.
  const stride = BLOCKS + 1;
  const asWord = new Uint32Array(trie.size * stride);
  const occurrences = new Uint32Array(trie.size * stride);
  const add = (counts: Uint32Array, node: number, block: number): void => {
    counts[node * stride + block]++;
    counts[node * stride + BLOCKS]++;
  };
  context.sentences.forEach(({ view: { codePoints }, labels: marks, block }) => {
    for (let start = 0; start < codePoints.length; start++) {
      if (marks[start] === UNKNOWN) continue;
      let mayBeWord = marks[start] === BOUNDARY;
      for (let end = start + 1, node = ROOT; end < marks.length && marks[end] !== UNKNOWN; end++) {
        node = childOf(trie, node, codePoints[end - 1]);
        if (node === ABSENT) break;
        add(occurrences, node, block);
        if (marks[end] !== BOUNDARY) continue;
        if (mayBeWord) add(asWord, node, block);
        mayBeWord = false;
      }
    }
  });
  const outside = (counts: Uint32Array, node: number, block: number): number =>
    counts[node * stride + BLOCKS] - (block === NEW_TEXT ? 0 : counts[node * stride + block]);
  const shapes = wordShapes(context, '', COUNTS * RELIABILITIES, crossed(RELIABILITIES));
  const plain = wordShapes(context, 'any', 1);
  return {
    trie,
    byBlock: true,
    describe(node, length, emit, block) {
      const count = outside(asWord, node, block);
      if (count === 0) return;
      const reliability = reliabilityBucket(count, outside(occurrences, node, block));
      shapes(length, countBucket(count * 2, 2, COUNTS) * RELIABILITIES + reliability, emit);
      plain(length, 0, emit);
    },
    count: (node) => LABELLED_WEIGHT * outside(occurrences, node, NEW_TEXT),
  };
}
