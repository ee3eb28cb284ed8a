import type { Chain } from '../../crf/chain.js';
import type { QuickWord } from '../../segment/decoder.js';
import type { CharacterView } from '../../text/character-view.js';
import { stringFromCodePoints } from '../../text/normalize.js';
import { BOUNDARY, NO_BOUNDARY } from '../../text/sentence.js';
import { ABSENT } from '../../text/trie.js';
import { LatticeDecoder, type CostModel } from '../lattice/lattice-decoder.js';
import { Lattice, NO_EDGE } from '../lattice/lattice.js';
import { Candidates, Field, LINE_EDGE } from './candidates.js';
import { describe } from './describe.js';
import { Features } from './features.js';
import { FormCache } from './form-cache.js';
import { WEIGHT_STEP, type WordModel } from './model.js';
import { NO_CANDIDATE, Spans, type Beam } from './spans.js';

/** How much of the lattice is searched. */
export interface Search extends Beam {
  /** A candidate is dropped if it scores this many nats under its form's best: by itself, and between its neighbours. */
  readonly alone: number;
  readonly inContext: number;
}

/** For users' text. The wide search takes nearly twice as long, and scores the same to within .001. */
export const QUICK_SEARCH: Search = { known: 6, unknown: 2, alone: 9, inContext: 6 };
const WIDE_SEARCH: Search = { known: 7, unknown: 2.5, alone: Infinity, inContext: Infinity };
/** All forms are forgotten when there are this many. */
const MOST_FORMS = 2 ** 17;
/** Is remembered for a form that the lexicon lacks, until a guess at it is wanted. */
const UNLISTED = -1;

/** Runs a word model over lines that a character CRF has scored. */
export class WordAnalyzer implements CostModel {
  /** An edge's entry is a candidate. */
  readonly lattice = new Lattice();
  readonly decoder = new LatticeDecoder(this.lattice, this);
  private readonly spans: Spans;
  private readonly candidates: Candidates;
  private readonly features: Features;
  private readonly weights: Int8Array;
  /** Each form's first candidate. */
  private forms = new FormCache();
  /** By the candidate's row. */
  private words: (QuickWord | undefined)[] = [];
  private scores = new Int32Array(0);

  constructor(
    readonly model: WordModel,
    private readonly search = WIDE_SEARCH,
  ) {
    this.weights = model.weights;
    this.candidates = new Candidates(model);
    this.spans = new Spans(search, (start, end, mayGuess) => this.firstCandidate(start, end, mayGuess));
    this.features = new Features(this.candidates, this.spans);
  }

  /** Fills the lattice, and returns its best path. */
  bestEdges(view: CharacterView, chain: Chain): Int32Array {
    if (this.forms.size > MOST_FORMS) {
      this.candidates.clear();
      this.forms = new FormCache();
      this.words = [];
    }
    this.spans.find(view, chain);
    this.lattice.reset(view.marks);
    this.addEdges();
    return this.decoder.bestPath().edges;
  }

  /** Overwrites the view's marks with the best path under them, and returns its edges. */
  decide(view: CharacterView, chain: Chain): Int32Array {
    const edges = this.bestEdges(view, chain);
    view.marks.fill(NO_BOUNDARY, 1);
    for (const edge of edges) view.marks[this.lattice.ends[edge]] = BOUNDARY;
    return edges;
  }

  /** An edge's word, normalised. */
  wordOf(edge: number): QuickWord {
    const { entries, starts, ends } = this.lattice;
    return (this.words[(entries[edge] / Field.Size) | 0] ??= describe(
      this.candidates,
      entries[edge],
      stringFromCodePoints(this.spans.codePoints, starts[edge], ends[edge]),
    ));
  }

  connection(left: number, right: number): number {
    const { entries } = this.lattice;
    const { features } = this;
    const count = features.ofPair(
      left === NO_EDGE ? LINE_EDGE : entries[left],
      right === NO_EDGE ? LINE_EDGE : entries[right],
    );
    return -WEIGHT_STEP * this.sum(features.hashes, count, 0);
  }

  private firstCandidate(start: number, end: number, mayGuess: boolean): number {
    const { forms } = this;
    const { codePoints } = this.spans;
    const slot = forms.slotOf(codePoints, start, end);
    let first = forms.slots[slot];
    if (first === NO_CANDIDATE || (first === UNLISTED && mayGuess)) {
      const node = this.model.lexicon.find(codePoints, start, end);
      first = forms.slots[slot] = node === ABSENT && !mayGuess ? UNLISTED : this.addCandidates(node, start, end);
    }
    const isGuess = first === UNLISTED || this.candidates.fields[first + Field.Node] === ABSENT;
    return isGuess && !mayGuess ? NO_CANDIDATE : first;
  }

  private addCandidates(node: number, start: number, end: number): number {
    const { candidates, features } = this;
    const first = candidates.add(node, this.spans.codePoints, start, end);
    const { fields } = candidates;
    let best = -Infinity;
    for (let candidate = first; candidate < candidates.size; candidate += Field.Size) {
      fields[candidate + Field.Score] = this.sum(features.hashes, features.ofWord(candidate, start, end), 0);
      best = Math.max(best, fields[candidate + Field.Score]);
    }
    candidates.keep(first, (candidate) => fields[candidate + Field.Score] >= best - this.search.alone / WEIGHT_STEP);
    while (this.words.length < candidates.size / Field.Size) this.words.push(undefined);
    if (this.scores.length < candidates.size - first) this.scores = new Int32Array(candidates.size - first);
    return first;
  }

  private addEdges(): void {
    const { features, lattice, spans, scores } = this;
    const { size, starts, ends, firstCandidates } = spans;
    const { fields } = this.candidates;
    const beam = this.search.inContext / WEIGHT_STEP;
    for (let span = 0, covered = 0; span < size; span++) {
      const start = starts[span];
      const end = ends[span];
      const first = firstCandidates[span];
      const last = fields[first + Field.End];
      const hasRival = last - first > Field.Size || covered > start || (span + 1 < size && starts[span + 1] < end);
      if (end > covered) covered = end;
      // An edge that every path takes needs no cost.
      if (!hasRival) {
        lattice.add(start, end, first, 0);
        continue;
      }
      const contextSize = features.ofContext(fields[first + Field.Form], start, end);
      let best = -0x40000000;
      for (let candidate = first; candidate < last; candidate += Field.Size) {
        const score =
          fields[candidate + Field.Score] +
          this.sum(features.contextHashes, contextSize, fields[candidate + Field.Tag]) +
          this.sum(features.hashes, features.ofReading(candidate, start, end), 0);
        scores[candidate - first] = score;
        if (score > best) best = score;
      }
      const firstPass = this.model.firstPassWeight * spans.score(start, end);
      for (let candidate = first; candidate < last; candidate += Field.Size) {
        const score = scores[candidate - first];
        if (score >= best - beam) lattice.add(start, end, candidate, -WEIGHT_STEP * score - firstPass);
      }
    }
  }

  private sum(hashes: Int32Array, count: number, tag: number): number {
    const { weights } = this;
    const mask = weights.length - 1;
    let sum = 0;
    for (let index = 0; index < count; index++) sum += weights[(hashes[index] + tag) & mask];
    return sum;
  }
}
