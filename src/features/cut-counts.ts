import { MAX_PATTERN_LENGTH } from '../model/pattern-tree.js';
import type { CharacterView } from '../text/character-view.js';
import { BOUNDARY } from '../text/sentence.js';
import { ABSENT, addSpan, createTrie, findSpan, longestMatches, ROOT } from '../text/trie.js';
import type { NgramStatistics } from '../statistics/statistics.js';

const OCCURRENCES = 0;
const AS_WORD = 1;
const CUTS = 2;
/** The rows of so many occurrences are touched in one loop, so that their cache misses overlap. */
const BATCH = 1024;

/** What `CutCounts` counts of some lines. It is plain data, so that threads can share the finding of it. */
export interface Observations {
  /** For each character, the longest n-gram that starts there, and a bit for each gap from there that is cut. */
  readonly nodes: Int32Array;
  readonly cuts: Uint16Array;
  /** The n-grams that were words. */
  readonly words: Int32Array;
  /** The longer words: for each, its length and then its code points. */
  readonly longWords: readonly number[];
}

/** Observes lines whose gaps are all decided. */
export function observe(
  { trie, maxLength }: Pick<NgramStatistics, 'trie' | 'maxLength'>,
  lines: readonly Pick<CharacterView, 'codePoints' | 'marks'>[],
): Observations {
  const characters = lines.reduce((sum, { codePoints }) => sum + codePoints.length, 0);
  const nodes = new Int32Array(characters);
  const cuts = new Uint16Array(characters);
  const words = new Int32Array(characters);
  const longWords: number[] = [];
  let filled = 0;
  let wordCount = 0;
  for (const { codePoints, marks } of lines) {
    const longest = longestMatches(trie, codePoints, maxLength);
    let bits = 1;
    for (let start = codePoints.length - 1, end = codePoints.length; start >= 0; start--) {
      bits = (bits << 1) | (marks[start] & BOUNDARY);
      nodes[filled] = longest[start];
      cuts[filled++] = bits;
      if (marks[start] !== BOUNDARY) continue;
      if (end - start <= maxLength) {
        const word = findSpan(trie, codePoints, start, end);
        if (word !== ABSENT) words[wordCount++] = word;
      } else if (end - start <= MAX_PATTERN_LENGTH) {
        longWords.push(end - start);
        for (let at = start; at < end; at++) longWords.push(codePoints[at]);
      }
      end = start;
    }
  }
  return { nodes, cuts, words: words.slice(0, wordCount), longWords };
}

/** How a model cut the raw text: around and inside each n-gram of the statistics, and into which longer words. */
export class CutCounts {
  readonly longWords = createTrie();
  /** By node of `longWords`. */
  readonly longWordCounts: number[] = [0];
  private readonly counts: Uint32Array;
  private readonly stride: number;

  constructor(private readonly statistics: NgramStatistics) {
    this.stride = CUTS + statistics.maxLength + 1;
    this.counts = new Uint32Array(statistics.trie.size * this.stride);
  }

  occurrences(node: number): number {
    return this.counts[node * this.stride + OCCURRENCES];
  }

  asWord(node: number): number {
    return this.counts[node * this.stride + AS_WORD];
  }

  /** Gap 0 is the one before the n-gram. */
  cutsAt(node: number, gap: number): number {
    return this.counts[node * this.stride + CUTS + gap];
  }

  /** Only the longest n-gram at each start is counted until `finish`. */
  add({ nodes, cuts, words, longWords }: Observations): void {
    for (let first = 0; first < nodes.length; first += BATCH) {
      this.count(nodes.subarray(first, first + BATCH), cuts.subarray(first, first + BATCH));
    }
    for (let index = 0; index < words.length; index++) this.counts[words[index] * this.stride + AS_WORD]++;
    for (let at = 0; at < longWords.length; at += longWords[at] + 1) {
      const word = addSpan(this.longWords, longWords, at + 1, at + 1 + longWords[at]);
      while (this.longWordCounts.length <= word) this.longWordCounts.push(0);
      this.longWordCounts[word]++;
    }
  }

  private count(nodes: Int32Array, cuts: Uint16Array): void {
    const { counts, stride } = this;
    for (let index = 0; index < nodes.length; index++) counts[nodes[index] * stride + OCCURRENCES]++;
    for (let index = 0; index < nodes.length; index++) {
      const row = nodes[index] * stride;
      const bits = cuts[index];
      for (let gap = 0; gap < stride - CUTS; gap++) counts[row + CUTS + gap] += (bits >> gap) & 1;
    }
  }

  /** Passes each n-gram's counts on to its prefixes. */
  finish(): void {
    const { counts, stride } = this;
    const { trie, length } = this.statistics;
    for (let node = trie.size - 1; node > ROOT; node--) {
      const row = node * stride;
      const parent = trie.parents[node] * stride;
      counts[parent + OCCURRENCES] += counts[row + OCCURRENCES];
      for (let gap = 0; gap < length[node]; gap++) counts[parent + CUTS + gap] += counts[row + CUTS + gap];
    }
  }
}
