import type { Random } from '../../support/random.js';
import { BOUNDARY, NO_BOUNDARY } from '../../text/sentence.js';
import { ABSENT } from '../../text/trie.js';
import { LatticeDecoder } from '../../words/lattice/lattice-decoder.js';
import { Lattice, NO_EDGE, NO_ENTRY } from '../../words/lattice/lattice.js';
import { Candidates, Field, LINE_EDGE } from '../../words/tagging/candidates.js';
import { Features, MOST_FEATURES } from '../../words/tagging/features.js';
import { NO_CANDIDATE, Spans, type Beam } from '../../words/tagging/spans.js';
import type { TrainingVocabulary } from './vocabulary.js';
import { isTagged, type GoldWord, type WordExample } from './words.js';

export interface WordTrainerSettings {
  readonly beam: Beam;
  readonly rate: number;
  /** Where AdaGrad's sums of squares start. */
  readonly damping: number;
  /** The chance that a feature of an edge is left out of a step. */
  readonly dropout: number;
  /** The chance that a listed form is taken, for a step, to be absent from the labels, as many are in a new domain. */
  readonly hiding: number;
  /** Softmax-margin: each error of a path counts this many nats in the path's favour. */
  readonly margin: number;
  readonly firstPassWeight: number;
}

/** The cost of an error to the paths that stand for the labels. It is finite, since pruning may have lost the right path. */
const ERROR_COST = 40;
/** Smaller gradients are not worth the time that they take. */
const NEGLIGIBLE = 2e-3;

function withRoom<Items extends Int32Array | Float32Array>(items: Items, size: number): Items {
  return size <= items.length ? items : new (items.constructor as new (size: number) => Items)(2 * size);
}

/**
 * AdaGrad on the conditional log-likelihood, a sentence at a step. Whatever the labels leave open is summed over:
 * unknown gaps, the tags of words that have none, and entries that fit equally well.
 */
export class WordTrainer {
  private readonly lattice = new Lattice();
  private readonly candidates: Candidates;
  private readonly spans: Spans;
  private readonly features: Features;
  private readonly decoder: LatticeDecoder;
  private readonly squares: Float32Array;
  private readonly gradient: Float32Array;
  private readonly touched: number[] = [];
  private block = 0;
  private salt = 0;

  // By edge: where its features start in `kept`, its cost, and how wrong it is.
  private firstKept = new Int32Array(0);
  private kept = new Int32Array(0);
  private costs = new Float32Array(0);
  private errors = new Float32Array(0);
  // A pair's index is its right edge's first pair plus its left edge's rank among those that end there.
  private firstPair = new Int32Array(0);
  private ranks = new Int32Array(0);
  private pairCosts = new Float32Array(0);
  private pairGradients = new Float32Array(0);

  constructor(
    private readonly vocabulary: TrainingVocabulary,
    readonly weights: Float32Array,
    private readonly settings: WordTrainerSettings,
    private readonly random: Random,
  ) {
    this.candidates = new Candidates(vocabulary, (entry, node) =>
      this.drops(node, settings.hiding) && this.isListed(node) ? 0 : vocabulary.countOutside(entry, this.block),
    );
    this.spans = new Spans(settings.beam, (start, end, mayGuess) => {
      const { codePoints } = this.spans;
      const node = vocabulary.lexicon.find(codePoints, start, end);
      if (node === ABSENT && !mayGuess) return NO_CANDIDATE;
      const first = this.candidates.add(node, codePoints, start, end);
      // A word that is hidden from this sentence is as unknown as any.
      return mayGuess || this.candidates.fields[first + Field.Node] !== ABSENT ? first : NO_CANDIDATE;
    });
    this.features = new Features(this.candidates, this.spans);
    this.decoder = new LatticeDecoder(this.lattice, {
      connection: (left, right) => this.pairCosts[this.pairOf(left, right)],
    });
    this.squares = new Float32Array(weights.length).fill(settings.damping);
    this.gradient = new Float32Array(weights.length);
  }

  step(example: WordExample): void {
    const { lattice } = this;
    this.block = example.block;
    this.salt = (this.random() * 2 ** 32) | 0;
    this.fill(example);
    this.costEdges();
    this.costPairs();
    this.countErrors(example);
    // The gradient is what the model expects given the labels, less what it expects without them.
    const [given, free] = [ERROR_COST, -this.settings.margin].map((errorCost, pass) => {
      for (let edge = 0; edge < lattice.size; edge++)
        lattice.costs[edge] = this.costs[edge] + errorCost * this.errors[edge];
      return this.decoder.marginals((left, right, probability) => {
        this.pairGradients[this.pairOf(left, right)] += pass === 0 ? probability : -probability;
      }).edges;
    });
    const scale = 1 / (1 - this.settings.dropout);
    for (let edge = 0; edge < lattice.size; edge++) {
      this.addGradient(this.kept, this.firstKept[edge], this.firstKept[edge + 1], scale * (given[edge] - free[edge]));
    }
    this.forEachPair((left, right, pair) => {
      if (Math.abs(this.pairGradients[pair]) < NEGLIGIBLE) return;
      this.addGradient(this.features.hashes, 0, this.listPair(left, right), this.pairGradients[pair]);
    });
    const { weights, squares, gradient } = this;
    for (const index of this.touched) {
      squares[index] += gradient[index] ** 2;
      weights[index] += (this.settings.rate * gradient[index]) / Math.sqrt(squares[index]);
      gradient[index] = 0;
    }
    this.touched.length = 0;
  }

  private fill({ view, chain }: WordExample): void {
    const { candidates, lattice, spans } = this;
    candidates.clear();
    spans.find(view, chain);
    lattice.reset(view.marks);
    for (let span = 0; span < spans.size; span++) {
      const first = spans.firstCandidates[span];
      for (let candidate = first; candidate < candidates.fields[first + Field.End]; candidate += Field.Size) {
        lattice.add(spans.starts[span], spans.ends[span], candidate);
      }
    }
  }

  private listPair(left: number, right: number): number {
    const { entries } = this.lattice;
    return this.features.ofPair(
      left === NO_EDGE ? LINE_EDGE : entries[left],
      right === NO_EDGE ? LINE_EDGE : entries[right],
    );
  }

  /** True by a chance, and the same throughout a step, so that rival edges lose the same evidence. */
  private drops(hash: number, chance: number): boolean {
    return Math.imul(hash ^ this.salt, 0x9e3779b1) >>> 0 < chance * 2 ** 32;
  }

  private isListed(node: number): boolean {
    return this.vocabulary.lexicon.cost(this.vocabulary.lexicon.firstEntry[node]) !== undefined;
  }

  private addGradient(hashes: Int32Array, from: number, to: number, amount: number): void {
    if (Math.abs(amount) < NEGLIGIBLE) return;
    const { gradient, touched } = this;
    for (let at = from; at < to; at++) {
      const index = hashes[at] & (gradient.length - 1);
      if (gradient[index] === 0) touched.push(index);
      gradient[index] += amount;
    }
  }

  private costEdges(): void {
    const { features, weights } = this;
    const { lattice, spans } = this;
    const { fields } = this.candidates;
    const { dropout, firstPassWeight } = this.settings;
    const kept = (this.kept = withRoom(this.kept, 3 * MOST_FEATURES * lattice.size));
    this.firstKept = withRoom(this.firstKept, lattice.size + 1);
    this.costs = withRoom(this.costs, lattice.size);
    let size = 0;
    const keep = (count: number, hashes = features.hashes, tag = 0): number => {
      let sum = 0;
      for (let at = 0; at < count; at++) {
        const hash = (hashes[at] + tag) | 0;
        if (this.drops(hash, dropout)) continue;
        kept[size++] = hash;
        sum += weights[hash & (weights.length - 1)];
      }
      return sum;
    };
    for (let edge = 0; edge < lattice.size; edge++) {
      const [candidate, start, end] = [lattice.entries[edge], lattice.starts[edge], lattice.ends[edge]];
      const own =
        keep(features.ofWord(candidate, start, end)) +
        keep(features.ofReading(candidate, start, end)) +
        keep(
          features.ofContext(fields[candidate + Field.Form], start, end),
          features.contextHashes,
          fields[candidate + Field.Tag],
        );
      this.costs[edge] = -own / (1 - dropout) - firstPassWeight * spans.score(start, end);
      this.firstKept[edge + 1] = size;
    }
  }

  private pairOf(left: number, right: number): number {
    return this.firstPair[right + 1] + this.ranks[left + 1];
  }

  private forEachPair(visit: (left: number, right: number, pair: number) => void): void {
    const { size, length, starts, first, next } = this.lattice;
    for (let right = NO_EDGE, pair = 0; right < size; right++) {
      const position = right === NO_EDGE ? length : starts[right];
      if (position === 0) visit(NO_EDGE, right, pair++);
      for (let left = first[position]; left !== NO_EDGE; left = next[left]) visit(left, right, pair++);
    }
  }

  private costPairs(): void {
    const { features, weights } = this;
    const { size } = this.lattice;
    const firstPair = (this.firstPair = withRoom(this.firstPair, size + 1));
    const ranks = (this.ranks = withRoom(this.ranks, size + 1));
    let pairs = 0;
    let lastRight = -2;
    this.forEachPair((left, right, pair) => {
      if (right !== lastRight) firstPair[(lastRight = right) + 1] = pair;
      ranks[left + 1] = pair - firstPair[right + 1];
      pairs++;
    });
    const costs = (this.pairCosts = withRoom(this.pairCosts, pairs));
    this.pairGradients = withRoom(this.pairGradients, pairs).fill(0, 0, pairs);
    this.forEachPair((left, right, pair) => {
      let sum = 0;
      for (let at = this.listPair(left, right) - 1; at >= 0; at--)
        sum += weights[features.hashes[at] & (weights.length - 1)];
      costs[pair] = -sum;
    });
  }

  /** An edge has an error for each gap that it gets wrong, and a part of one for each field of a word. */
  private countErrors({ labels, words }: WordExample): void {
    const { size, starts, ends, first, next } = this.lattice;
    const errors = (this.errors = withRoom(this.errors, size));
    for (let edge = 0; edge < size; edge++) {
      errors[edge] = labels[ends[edge]] === NO_BOUNDARY ? 1 : 0;
      for (let gap = starts[edge] + 1; gap < ends[edge]; gap++) if (labels[gap] === BOUNDARY) errors[edge]++;
    }
    for (const word of words) {
      const own: number[] = [];
      for (let edge = first[word.end]; edge !== NO_EDGE; edge = next[edge])
        if (starts[edge] === word.start) own.push(edge);
      if (own.length < 2) continue;
      const wrong = own.map((edge) => this.fieldErrors(edge, word));
      const least = Math.min(...wrong);
      own.forEach((edge, index) => (errors[edge] = wrong[index] - least));
    }
  }

  private fieldErrors(edge: number, word: GoldWord): number {
    const { lexicon, tags } = this.vocabulary;
    const candidate = this.lattice.entries[edge];
    const { fields } = this.candidates;
    const [tag, fineTag] = tags[fields[candidate + Field.Tag]];
    const entry = fields[candidate + Field.Entry];
    const differs = (gold?: string, own?: string): number =>
      gold !== undefined && own !== undefined && gold !== own ? 1 : 0;
    let errors = isTagged(word) ? 0.5 * differs(word.tag, tag) + 0.5 * differs(word.fineTag, fineTag) : 0;
    if (entry === NO_ENTRY) return errors;
    errors += this.vocabulary.openness[fields[candidate + Field.Tag]] / ERROR_COST;
    const reading = word.readings.length > 0 ? lexicon.reading(entry, word.form) : undefined;
    if (reading !== undefined && !word.readings.includes(reading)) errors += 0.4;
    errors += 0.3 * differs(word.lemma, lexicon.lemma(entry, word.form));
    return errors + 0.2 * differs(word.inflectionForm, lexicon.parts[lexicon.partIds[entry]].inflectionForm);
  }
}
