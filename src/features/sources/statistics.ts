// What the counts of raw text say of the gaps at the edges of each n-gram, and inside it.
import { mutualInformation, type NgramStatistics } from '../../statistics/statistics.js';
import { countBucket, crossed, linearBucket } from '../buckets.js';
import { need } from '../resources.js';
import type { SourceContext, SpanSource } from '../source.js';

/** A bucket for the left or the right side of an n-gram. */
type SideBucket = (statistics: NgramStatistics, node: number, isRight: boolean) => number;

function lengthsUpTo(maxLength: number): number[] {
  return Array.from({ length: maxLength }, (_, index) => index + 1);
}

/** A source that gives the two characters at each edge of an n-gram a bucket of that side. */
function sides(
  bucket: SideBucket,
  values: number,
  valueName?: (value: number) => string,
): (context: SourceContext) => SpanSource {
  return ({ resources, family }) => {
    const { statistics } = need(resources.raw);
    const left = lengthsUpTo(statistics.maxLength).map((length) => family(`left${length}`, 2, values, valueName));
    const right = lengthsUpTo(statistics.maxLength).map((length) => family(`right${length}`, 2, values, valueName));
    return {
      trie: statistics.trie,
      describe(node, length, emit) {
        emit(-1, left[length - 1].of(bucket(statistics, node, false)));
        emit(length - 1, right[length - 1].of(bucket(statistics, node, true)));
      },
      count: (node) => statistics.count[node],
    };
  };
}

const ENTROPIES = 12;
const COUNTS = 5;

/** Branching entropy, crossed with the count that says how far it can be trusted. */
export const entropy = sides(
  ({ leftEntropy, rightEntropy, count }, node, isRight) =>
    linearBucket((isRight ? rightEntropy : leftEntropy)[node], 0.6, ENTROPIES) * COUNTS +
    countBucket(count[node], 2.5, COUNTS),
  ENTROPIES * COUNTS,
  crossed(COUNTS),
);

/** How much the entropy rose with the n-gram's outermost character. */
export const entropyChange = sides(({ leftEntropy, rightEntropy, trie, suffix }, node, isRight) => {
  const change = isRight
    ? rightEntropy[node] - rightEntropy[trie.parents[node]]
    : leftEntropy[node] - leftEntropy[suffix[node]];
  return linearBucket(change + 6, 0.75, 16);
}, 16);

/** Accessor variety: how many different characters occur beside the n-gram. */
export const variety = sides(
  ({ leftVariety, rightVariety }, node, isRight) => countBucket((isRight ? rightVariety : leftVariety)[node], 1, 12),
  12,
);

/** The share of occurrences that are next to punctuation, whitespace or a line end. */
export const breaks = sides(
  ({ leftBreaks, rightBreaks, count }, node, isRight) => {
    const part = (isRight ? rightBreaks : leftBreaks)[node];
    return (part === 0 ? 0 : 1 + countBucket(count[node] / part, 1, 8)) * 3 + countBucket(count[node], 3, 3);
  },
  27,
  crossed(3),
);

const INFORMATIONS = 16;

/** Pointwise mutual information between the two parts of an n-gram, at each of its splits. */
export function information({ resources, family }: SourceContext): SpanSource {
  const { statistics } = need(resources.raw);
  const { trie, suffix, count } = statistics;
  const families = lengthsUpTo(statistics.maxLength).map((length) =>
    lengthsUpTo(length - 1).map((split) => family(`${split}+${length - split}`, 2, INFORMATIONS)),
  );
  return {
    trie,
    describe(node, length, emit) {
      for (let split = 1, right = suffix[node]; split < length; split++, right = suffix[right]) {
        let left = node;
        for (let cut = length; cut > split; cut--) left = trie.parents[left];
        const bits = mutualInformation(statistics, node, left, right);
        emit(split - 1, families[length - 1][split - 1].of(linearBucket(bits + 4, 1.25, INFORMATIONS)));
      }
    },
    count: (node) => count[node],
  };
}
