import { mutualInformation, type NgramStatistics } from '../../statistics/statistics.js';
import { BOUNDARY, NO_BOUNDARY } from '../../text/sentence.js';
import { ABSENT, addSpan, createTrie, findSpan, type Trie } from '../../text/trie.js';
import { Lattice } from '../../words/lattice/lattice.js';
import { isDelimiter, LATTICE_LIMITS, type Fragments, type Span } from './fragments.js';

export const THRESHOLDS = ['zero', 'gap'] as const;
export type Threshold = (typeof THRESHOLDS)[number];

/** The score just below the widest gap between neighbouring scores. */
function gapThreshold(scores: readonly number[]): number {
  const sorted = Float64Array.from(scores).sort();
  let threshold = 0;
  let widest = 0;
  for (let index = 1; index < sorted.length; index++) {
    if (sorted[index] - sorted[index - 1] <= widest) continue;
    widest = sorted[index] - sorted[index - 1];
    threshold = sorted[index - 1];
  }
  return threshold;
}

/** The pairs of characters whose mutual information is above the threshold (Kearsley, section 3.3). */
export function boundPairs(statistics: NgramStatistics, threshold: Threshold): Trie {
  const { parents, symbols, size } = statistics.trie;
  const nodes: number[] = [];
  for (let node = 0; node < size; node++) if (statistics.length[node] === 2) nodes.push(node);
  const scores = nodes.map((node) => mutualInformation(statistics, node, parents[node], statistics.suffix[node]));
  const least = threshold === 'gap' ? gapThreshold(scores) : 0;
  const pairs = createTrie();
  nodes.forEach((node, index) => {
    if (scores[index] > least) addSpan(pairs, [symbols[parents[node]], symbols[node]]);
  });
  return pairs;
}

/** 1 for each gap between fragments that no bound pair spans, so also beside delimiters and in unseen pairs. */
export function predictBoundaries({ codePoints, cuts }: Fragments, pairs: Trie): Uint8Array {
  return cuts.map((cut, gap) =>
    Number(cut === BOUNDARY || (cut !== NO_BOUNDARY && findSpan(pairs, codePoints, gap - 1, gap + 1) === ABSENT)),
  );
}

/** Keeps the edges that start at a predicted boundary. */
export function filterLattice({ cuts }: Fragments, lattice: Lattice, predicted: Uint8Array): Lattice {
  const filtered = new Lattice().reset(cuts);
  lattice.forEach((start, end) => predicted[start] && filtered.add(start, end));
  return filtered;
}

/** The longest runs of characters that no edge covers. None crosses a delimiter or a forced boundary. */
function unknownStretches(fragments: Fragments, lattice: Lattice): Span[] {
  const depthChange = new Int32Array(fragments.cuts.length);
  lattice.forEach((start, end) => {
    depthChange[start]++;
    depthChange[end]--;
  });
  const stretches: { start: number; end: number }[] = [];
  for (let position = 0, depth = 0; position < fragments.codePoints.length; position++) {
    depth += depthChange[position];
    if (depth > 0 || isDelimiter(fragments, position)) continue;
    const last = stretches.at(-1);
    if (last?.end === position && fragments.cuts[position] !== BOUNDARY) last.end++;
    else stretches.push({ start: position, end: position + 1 });
  }
  return stretches;
}

/**
 * Adds an edge between each two predicted boundaries of an unknown stretch, its ends included. But for neighbouring
 * boundaries, which keep the stretch crossable, their distance is capped, and so the edges stay linear in number.
 */
export function fillLattice(fragments: Fragments, lattice: Lattice, predicted: Uint8Array): Lattice {
  const filled = new Lattice().reset(fragments.cuts);
  lattice.forEach((start, end) => filled.add(start, end));
  for (const stretch of unknownStretches(fragments, lattice)) {
    const open = [stretch.start];
    for (let end = stretch.start + 1; end <= stretch.end; end++) {
      if (end < stretch.end && !predicted[end]) continue;
      while (open.length > 1 && end - open[0] > LATTICE_LIMITS.unknownWordLength) open.shift();
      for (const start of open) filled.add(start, end);
      open.push(end);
    }
  }
  return filled;
}
