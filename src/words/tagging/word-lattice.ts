import type { Chain } from '../../crf/chain.js';
import type { CharacterView } from '../../text/character-view.js';
import { LatticeDecoder, type CostModel } from '../lattice/lattice-decoder.js';
import { Lattice, NO_EDGE } from '../lattice/lattice.js';
import { Field, LINE_EDGE, type Candidates } from './candidates.js';
import { Features } from './features.js';
import { Spans, type Beam, type CandidateSource } from './spans.js';

/** How much of the lattice is searched. */
export interface Search extends Beam {
  /** A candidate is dropped if it scores this many nats under its form's best: by itself, and between its neighbours. */
  readonly alone: number;
  readonly inContext: number;
}

/** A word model's weights: rounded ones when it is used, and floats with dropout while it is trained. */
export interface Weights {
  /** The nats that one unit of a sum stands for. */
  readonly step: number;
  /** The weight of the character CRF's scores. */
  readonly firstPassWeight: number;
  /** The summed weights of the first `count` features of one word. `tag` is added to each hash. */
  sumOfWord(hashes: Int32Array, count: number, tag: number): number;
  sumOfPair(hashes: Int32Array, count: number): number;
}

/** Fills a lattice with the candidates of a line and their costs, for training and for use. assembly/words is its twin. */
export class WordLattice implements CostModel {
  /** An edge's entry is a candidate. */
  readonly lattice = new Lattice();
  readonly decoder = new LatticeDecoder(this.lattice, this);
  readonly spans: Spans;
  readonly features: Features;
  private scores = new Float64Array(0);

  constructor(
    readonly candidates: Candidates,
    private readonly weights: Weights,
    private readonly search: Search,
    source: CandidateSource,
  ) {
    this.spans = new Spans(search, source);
    this.features = new Features(candidates, this.spans);
  }

  /** Adds the candidates of a form, as `Candidates.add` does, and keeps those whose own features score well. */
  addForm(node: number, codePoints: Int32Array, start: number, end: number): number {
    const { candidates, features, weights } = this;
    const first = candidates.add(node, codePoints, start, end);
    const { scores } = candidates;
    let best = -Infinity;
    for (let candidate = first; candidate < candidates.size; candidate += Field.Size) {
      const score = weights.sumOfWord(features.hashes, features.ofWord(candidate, codePoints, start, end), 0);
      scores[candidate + Field.Score] = score;
      if (score > best) best = score;
    }
    candidates.keep(first, best - Math.round(this.search.alone / weights.step));
    return first;
  }

  fill(view: CharacterView, chain: Chain): void {
    const { lattice, spans } = this;
    spans.find(view, chain);
    lattice.reset(view.marks);
    const { size, starts, ends, firstCandidates } = spans;
    const { fields } = this.candidates;
    for (let span = 0, covered = 0; span < size; span++) {
      const start = starts[span];
      const end = ends[span];
      const first = firstCandidates[span];
      const isAmbiguous = fields[first + Field.End] - first > Field.Size;
      if (isAmbiguous || covered > start || (span + 1 < size && starts[span + 1] < end))
        this.addEdges(first, start, end);
      // An edge that every path takes needs no cost.
      else lattice.add(start, end, first, 0);
      if (end > covered) covered = end;
    }
  }

  connection(left: number, right: number): number {
    return -this.weights.step * this.weights.sumOfPair(this.features.hashes, this.listPair(left, right));
  }

  /** Lists the features of one edge after another in `features.hashes`, and returns how many there are. */
  listPair(left: number, right: number): number {
    const { entries } = this.lattice;
    return this.features.ofPair(
      left === NO_EDGE ? LINE_EDGE : entries[left],
      right === NO_EDGE ? LINE_EDGE : entries[right],
    );
  }

  private addEdges(first: number, start: number, end: number): void {
    const { candidates, features, weights } = this;
    const { fields } = candidates;
    const last = fields[first + Field.End];
    if (this.scores.length < last - first) this.scores = new Float64Array(last - first);
    const { scores } = this;
    const contextSize = features.ofContext(fields[first + Field.Form], start, end);
    let best = -Infinity;
    for (let candidate = first; candidate < last; candidate += Field.Size) {
      const score =
        candidates.scores[candidate + Field.Score] +
        weights.sumOfWord(features.contextHashes, contextSize, fields[candidate + Field.Tag]) +
        weights.sumOfWord(features.hashes, features.ofReading(candidate, start, end), 0);
      scores[candidate - first] = score;
      if (score > best) best = score;
    }
    const least = best - Math.round(this.search.inContext / weights.step);
    const firstPass = weights.firstPassWeight * this.spans.score(start, end);
    for (let candidate = first; candidate < last; candidate += Field.Size) {
      const score = scores[candidate - first];
      if (score >= least) this.lattice.add(start, end, candidate, -weights.step * score - firstPass);
    }
  }
}
