import { oncePer } from '../../support/memo.js';
import { ROOT } from '../../text/trie.js';
import type { NgramStatistics } from '../../statistics/statistics.js';
import { need } from '../resources.js';
import type { SourceContext, SpanSource } from '../source.js';

/** Only the commonest characters count, which in most languages are the particles and endings. */
const COMMON = 64;
const NONE = COMMON;

/** The unigram nodes of the commonest characters. */
function commonest({ trie, length, count }: NgramStatistics): number[] {
  const unigrams: number[] = [];
  for (let node = 1; node < trie.size; node++) if (length[node] === 1) unigrams.push(node);
  return unigrams.sort((one, other) => count[other] - count[one]).slice(0, COMMON);
}

/**
 * For each n-gram that has a common character at one end: the rank of that character, times `COMMON + 1`, plus the rank
 * of the other one that is most typical in its place. `rests` gives the n-gram without it, and `cores` one step nearer it.
 */
function pairsOf(statistics: NgramStatistics, common: number[], rests: Int32Array, cores: Int32Array): Int16Array {
  const { trie, length, count } = statistics;
  const ranks = new Uint8Array(trie.size).fill(NONE);
  common.forEach((node, rank) => (ranks[node] = rank));
  const byLength = new Int32Array(trie.size);
  for (let wanted = 2, filled = 0; wanted <= statistics.maxLength; wanted++) {
    for (let node = 1; node < trie.size; node++) if (length[node] === wanted) byLength[filled++] = node;
  }
  // For each n-gram, its two most typical neighbours and how typical they are.
  const best = new Uint8Array(2 * trie.size).fill(NONE);
  const scores = new Float32Array(2 * trie.size);
  for (const node of byLength) {
    if (length[node] < 2) continue;
    const rank = (ranks[node] = ranks[cores[node]]);
    if (rank === NONE) continue;
    const share = count[node] / count[rests[node]];
    const score = share * Math.log((share * count[ROOT]) / count[common[rank]]);
    let at = 2 * rests[node] + 1;
    if (score <= scores[at]) continue;
    if (score > scores[at - 1]) {
      best[at] = best[at - 1];
      scores[at] = scores[--at];
    }
    best[at] = rank;
    scores[at] = score;
  }
  const pairs = new Int16Array(trie.size).fill(-1);
  for (let node = 1; node < trie.size; node++) {
    const rank = ranks[node];
    if (rank === NONE || length[node] < 2) continue;
    const first = best[2 * rests[node]];
    pairs[node] = rank * (COMMON + 1) + (first === rank ? best[2 * rests[node] + 1] : first);
  }
  return pairs;
}

const tablesOf = oncePer((statistics: NgramStatistics) => {
  const { trie, suffix } = statistics;
  const common = commonest(statistics);
  const after = pairsOf(statistics, common, trie.parents, suffix);
  return { common, after, before: pairsOf(statistics, common, suffix, trie.parents) };
});

/**
 * A stand-in for part of speech. Whether a common character belongs to the string before it, or after it, depends on
 * which other characters take its place there: what often takes な is an adjective, and so also takes に as an ending.
 */
export function neighbours({ resources, family }: SourceContext): SpanSource {
  const { statistics } = need(resources.raw);
  const { trie } = statistics;
  const { common, after, before } = tablesOf(statistics);
  const nameOf = (rank: number): string => (rank === NONE ? 'none' : String.fromCodePoint(trie.symbols[common[rank]]));
  const pairName = (pair: number): string =>
    `${nameOf(Math.floor(pair / (COMMON + 1)))},${nameOf(pair % (COMMON + 1))}`;
  const [afterShort, afterLong, beforeShort, beforeLong] = ['after1', 'after', 'before1', 'before'].map((name) =>
    family(name, 2, COMMON * (COMMON + 1), pairName),
  );
  return {
    trie,
    describe(node, length, emit) {
      if (after[node] >= 0) emit(length - 2, (length > 2 ? afterLong : afterShort).of(after[node]));
      if (before[node] >= 0) emit(0, (length > 2 ? beforeLong : beforeShort).of(before[node]));
    },
    count: (node) => statistics.count[node],
  };
}
