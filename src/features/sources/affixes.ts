import { MAX_PATTERN_LENGTH } from '../../model/pattern-tree.js';
import { EDGE } from '../../text/characters.js';
import { normalize } from '../../text/normalize.js';
import { addChild, addSpan, createTrie, ROOT, spell } from '../../text/trie.js';
import { countBucket, crossed, linearBucket } from '../buckets.js';
import { need } from '../resources.js';
import type { SourceContext, SpanSource } from '../source.js';

const LENGTHS = 6;
const ENTROPIES = 8;
const COUNTS = 4;

/** What the word types that start, or end, with a string have in common. */
interface Branching {
  readonly symbols: number[];
  readonly types: number;
  readonly entropy: number;
  /** The entropy one character nearer the edge. */
  readonly innerEntropy: number;
  /** The count of the string as a word of its own. */
  readonly asWord: number;
}

function* branchings(words: ReadonlyMap<string, number>, backwards: boolean): Generator<Branching> {
  const trie = createTrie(words.size);
  const ends = [...words.keys()].map((word) => {
    const { codePoints } = normalize(word);
    return addSpan(trie, backwards ? codePoints.reverse() : codePoints);
  });
  const asWord = new Float64Array(trie.size);
  [...words.values()].forEach((count, index) => (asWord[ends[index]] += count));
  const types = asWord.map((count) => (count > 0 ? 1 : 0));
  const branchBits = new Float64Array(trie.size);
  for (let node = trie.size - 1; node > ROOT; node--) {
    types[trie.parents[node]] += types[node];
    branchBits[trie.parents[node]] += types[node] * Math.log2(types[node]);
  }
  const entropyOf = (node: number): number => Math.log2(types[node]) - branchBits[node] / types[node];
  for (let node = 1; node < trie.size; node++) {
    const symbols: number[] = [];
    if (spell(trie, node, symbols) >= MAX_PATTERN_LENGTH) continue;
    yield {
      symbols: backwards ? [...symbols.reverse(), EDGE] : [EDGE, ...symbols],
      types: types[node],
      entropy: entropyOf(node),
      innerEntropy: entropyOf(trie.parents[node]),
      asWord: asWord[node],
    };
  }
}

/** Branching entropy over word types, from either edge of the word, and whether the part so far is a word itself. */
export function affixes({ resources, family }: SourceContext): SpanSource {
  const words = need(resources.raw?.words);
  const rarest = [...words.values()].reduce((least, count) => Math.min(least, count), Infinity);
  const trie = createTrie();
  addChild(trie, ROOT, EDGE);
  const found = new Map<number, { offset: number; attributes: number[]; types: number }>();
  for (const side of ['prefix', 'suffix']) {
    const entropies = family(`${side}Entropy`, 2, ENTROPIES * COUNTS, crossed(COUNTS));
    const changes = family(`${side}Change`, 2, ENTROPIES * LENGTHS, crossed(LENGTHS));
    const wholes = family(`${side}Word`, 2, (COUNTS + 1) * LENGTHS, crossed(LENGTHS));
    for (const { symbols, types, entropy, innerEntropy, asWord } of branchings(words, side === 'suffix')) {
      const length = Math.min(LENGTHS, symbols.length - 1) - 1;
      const attributes = [
        entropies.of(linearBucket(entropy, 0.5, ENTROPIES) * COUNTS + countBucket(types, 1.5, COUNTS)),
        changes.of(linearBucket(entropy - innerEntropy + 1.75, 0.5, ENTROPIES) * LENGTHS + length),
        wholes.of((asWord > 0 ? 1 + countBucket(asWord / rarest, 2, COUNTS) : 0) * LENGTHS + length),
      ];
      found.set(addSpan(trie, symbols), { offset: side === 'prefix' ? symbols.length - 1 : -1, attributes, types });
    }
  }
  return {
    trie,
    describe(node, _length, emit) {
      const affix = found.get(node);
      if (affix) for (const attribute of affix.attributes) emit(affix.offset, attribute);
    },
    count: (node) => found.get(node)?.types ?? 0,
  };
}
