import { CUT, JOIN, type Chain } from '../../crf/chain.js';
import { doubled } from '../../support/arrays.js';
import { checkpoint, type TaskOptions } from '../../support/task.js';
import type { CharacterView } from '../../text/character-view.js';
import { addSpan, createTrie } from '../../text/trie.js';
import { LatticeDecoder, type Marginals } from '../../words/lattice/lattice-decoder.js';
import { Lattice } from '../../words/lattice/lattice.js';
import { forEachLikelyWord, likelyCuts } from '../likely-words.js';

/** A line of text, and a CRF's scores for it. */
export interface ScoredLine {
  readonly view: CharacterView;
  readonly chain: Chain;
}

/** What it costs a path to go against a label. No label forbids, since the labelled word may be no candidate. */
const CONTRADICTION = 30;
const LINES_BETWEEN_CHECKPOINTS = 256;

/** Every span of a text that a CRF allows might be a word. Spans with the same string are one word type. */
export class Candidates {
  /** The word types. */
  readonly words = createTrie();
  /** By line, its first span, and then the number of spans. */
  readonly firstSpans = [0];
  // By span.
  types = new Int32Array(1024);
  /** The CRF's score for the span as a word. Along a path they sum to the path's score. */
  scores = new Float32Array(1024);
  private starts = new Int32Array(1024);
  private ends = new Int32Array(1024);
  private size = 0;
  private readonly decoder = new LatticeDecoder(new Lattice());

  private constructor(readonly lines: readonly ScoredLine[]) {}

  static async find(lines: readonly ScoredLine[], task: TaskOptions): Promise<Candidates> {
    const candidates = new Candidates(lines);
    for (const [index, line] of lines.entries()) {
      if (index % LINES_BETWEEN_CHECKPOINTS === 0) await checkpoint(task, 'finding words', index, lines.length);
      candidates.addLine(line);
      candidates.firstSpans.push(candidates.size);
    }
    return candidates;
  }

  private addLine({ view: { codePoints, marks }, chain }: ScoredLine): void {
    forEachLikelyWord(likelyCuts(chain, marks), (start, end) => {
      const score = chain.gap[end] + (end - start === 1 ? chain.single[start] : 0);
      this.add(start, end, addSpan(this.words, codePoints, start, end), score);
    });
  }

  private add(start: number, end: number, word: number, score: number): void {
    if (this.size === this.types.length) {
      this.types = doubled(this.types);
      this.scores = doubled(this.scores);
      this.starts = doubled(this.starts);
      this.ends = doubled(this.ends);
    }
    this.types[this.size] = word;
    this.scores[this.size] = score;
    this.starts[this.size] = start;
    this.ends[this.size++] = end;
  }

  /**
   * The probabilities of a line's spans, in order, and of its gaps. A span scores `crfWeight` times the CRF's score,
   * plus that of its word type. With `labels`, only the paths that agree with them best count.
   */
  marginals(line: number, crfWeight: number, wordScores: Float32Array, labels?: Uint8Array): Marginals {
    const { starts, ends, types, scores, decoder, firstSpans } = this;
    const lattice = decoder.lattice.reset(this.lines[line].view.marks);
    for (let span = firstSpans[line]; span < firstSpans[line + 1]; span++) {
      const penalty = labels ? CONTRADICTION * contradictions(labels, starts[span], ends[span]) : 0;
      lattice.add(starts[span], ends[span], types[span], penalty - crfWeight * scores[span] - wordScores[types[span]]);
    }
    return decoder.marginals();
  }

  /** By word type, how many of the spans the CRF expects to be words. */
  expectedCounts(crfWeight: number): Float32Array {
    const [counts, noScores] = [new Float32Array(this.words.size), new Float32Array(this.words.size)];
    for (let line = 0; line < this.lines.length; line++) {
      const { edges } = this.marginals(line, crfWeight, noScores);
      const first = this.firstSpans[line];
      for (let edge = 0; edge < edges.length; edge++) counts[this.types[first + edge]] += edges[edge];
    }
    return counts;
  }

  /** By word type, the number of its spans. */
  spanCounts(): Int32Array {
    const counts = new Int32Array(this.words.size);
    for (let span = 0; span < this.size; span++) counts[this.types[span]]++;
    return counts;
  }
}

/** How many labels a word from `start` to `end` goes against. */
function contradictions(labels: Uint8Array, start: number, end: number): number {
  let count = Number(labels[end] === JOIN);
  for (let gap = start + 1; gap < end; gap++) count += Number(labels[gap] === CUT);
  return count;
}
