import type { LatticeBuilder } from '../methods/analysis/builder.js';
import { textFragments } from '../methods/analysis/fragments.js';
import { recognize } from '../methods/analysis/recognizer.js';
import { checkOptions } from '../support/options.js';
import { checkpoint, type TaskOptions } from '../support/task.js';
import { normalizeString } from '../text/normalize.js';
import { forEachWord, type Labelled, type Sentence } from '../text/sentence.js';
import { scorableSentences } from './pairing.js';
import { fScore, ratio, type FScore } from './scores.js';

/** Kearsley's measures, over sets of offsets. One that does not apply is `null`. */
export interface LatticeScores {
  start: FScore;
  end: FScore;
  /** Starts and ends together, but for those of lines. With no recognizer, the predicted boundaries. */
  boundary: FScore;
  token: FScore;
  /** The share of gaps between characters where mutual information predicts a boundary. */
  predictionRate: number | null;
  /** The share of gold tokens with a predicted boundary at both ends. */
  boundedTokens: number | null;
  /** The share of edges that the filter keeps. */
  filterReduction: number | null;
  /** The share of gold tokens, and of distinct ones, that a recognizer accepts in isolation. */
  coverage: { tokens: number | null; types: number | null };
}

class Overlap {
  right = 0;
  proposed = 0;
  gold = 0;

  add(proposed: readonly number[], gold: readonly number[]): void {
    const distinct = new Set(proposed);
    const wanted = new Set(gold);
    for (const item of wanted) if (distinct.has(item)) this.right++;
    this.proposed += distinct.size;
    this.gold += wanted.size;
  }

  get score(): FScore {
    return fScore(this.right, this.proposed, this.gold);
  }
}

class LatticeTally {
  private readonly start = new Overlap();
  private readonly end = new Overlap();
  private readonly boundary = new Overlap();
  private readonly token = new Overlap();
  private readonly wordCounts = new Map<string, number>();
  private recognizedEdges = 0;
  private gaps = 0;
  private predictedGaps = 0;
  private boundedTokens = 0;

  constructor(private readonly builder: LatticeBuilder) {}

  add(sentence: Sentence): void {
    const fragments = textFragments(sentence.text, this.builder.language);
    const { offsets } = fragments;
    const { recognized, predicted, final } = this.builder.stages(fragments);
    const edges: [number, number][] = [];
    final.forEach((start, end) => edges.push([offsets[start], offsets[end]]));
    const words: [number, number][] = [];
    forEachWord(sentence, (word, start, end) => {
      words.push([start, end]);
      this.wordCounts.set(normalizeString(word), (this.wordCounts.get(normalizeString(word)) ?? 0) + 1);
    });
    const boundaries = new Set(offsets.filter((_, gap) => predicted?.[gap]));
    const compare = (overlap: Overlap, keyOf: (span: [number, number]) => number): void =>
      overlap.add(edges.map(keyOf), words.map(keyOf));
    compare(this.start, ([start]) => start);
    compare(this.end, ([, end]) => end);
    compare(this.token, ([start, end]) => start * sentence.marks.length + end);

    const isInner = (offset: number): boolean => offset > words[0][0] && offset < words[words.length - 1][1];
    const proposed = this.builder.recognizers.length > 0 ? edges.flat() : [...boundaries];
    this.boundary.add(proposed.filter(isInner), words.flat().filter(isInner));
    this.recognizedEdges += recognized.size;
    if (!predicted) return;
    this.gaps += offsets.length - 2;
    this.predictedGaps += boundaries.size - 2;
    this.boundedTokens += words.filter((span) => span.every((offset) => boundaries.has(offset))).length;
  }

  scores(): LatticeScores {
    const hasEdges = this.builder.recognizers.length > 0;
    const ofEdges = (overlap: Overlap): FScore => (hasEdges ? overlap.score : fScore(0, 0, 0));
    return {
      start: ofEdges(this.start),
      end: ofEdges(this.end),
      boundary: this.boundary.score,
      token: ofEdges(this.token),
      predictionRate: ratio(this.predictedGaps, this.gaps),
      boundedTokens: this.gaps > 0 ? ratio(this.boundedTokens, this.token.gold) : null,
      filterReduction: this.builder.hybrid === 'filter' ? ratio(this.token.proposed, this.recognizedEdges) : null,
      coverage: hasEdges ? this.coverage() : { tokens: null, types: null },
    };
  }

  private coverage(): LatticeScores['coverage'] {
    const covered = [...this.wordCounts].filter(([word]) => {
      const { codePoints } = textFragments(word, this.builder.language);
      const whole = { start: 0, end: codePoints.length };
      return this.builder.recognizers.some((recognizer) => recognize(recognizer, codePoints, whole) !== undefined);
    });
    const tokens = covered.reduce((total, [, count]) => total + count, 0);
    return { tokens: ratio(tokens, this.token.gold), types: ratio(covered.length, this.wordCounts.size) };
  }
}

/** Builds the lattice of each gold sentence's text, and scores its edges. */
export async function evaluateLattices(
  gold: readonly Labelled[],
  builder: LatticeBuilder,
  options: TaskOptions = {},
): Promise<LatticeScores> {
  checkOptions('evaluateLattices', options, []);
  const sentences = scorableSentences(gold);
  const tally = new LatticeTally(builder);
  for (const [index, sentence] of sentences.entries()) {
    await checkpoint(options, 'scoring lattices', index, sentences.length);
    tally.add(sentence);
  }
  return tally.scores();
}
