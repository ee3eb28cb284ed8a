import type { Random } from '../../support/random.js';
import { BOUNDARY, NO_BOUNDARY } from '../../text/sentence.js';
import { ABSENT } from '../../text/trie.js';
import { LatticeDecoder } from '../../words/lattice/lattice-decoder.js';
import { NO_EDGE, NO_ENTRY, type Lattice } from '../../words/lattice/lattice.js';
import { Candidates, Field } from '../../words/tagging/candidates.js';
import { NO_CANDIDATE, type Beam } from '../../words/tagging/spans.js';
import { WordLattice, type Weights } from '../../words/tagging/word-lattice.js';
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
export class WordTrainer implements Weights {
  readonly step = 1;
  readonly firstPassWeight: number;
  private readonly candidates: Candidates;
  private readonly words: WordLattice;
  private readonly lattice: Lattice;
  private readonly decoder: LatticeDecoder;
  private readonly squares: Float32Array;
  private readonly gradient: Float32Array;
  private readonly touched: number[] = [];
  private block = 0;
  private salt = 0;

  // By edge: its cost, and how wrong it is.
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
    this.firstPassWeight = settings.firstPassWeight;
    const search = { ...settings.beam, alone: Infinity, inContext: Infinity };
    this.words = new WordLattice(this.candidates, this, search, (codePoints, start, end, mayGuess) => {
      const node = vocabulary.lexicon.find(codePoints, start, end);
      if (node === ABSENT && !mayGuess) return NO_CANDIDATE;
      const first = this.words.addForm(node, codePoints, start, end);
      // A word that is hidden from this sentence is as unknown as any.
      return mayGuess || this.candidates.fields[first + Field.Node] !== ABSENT ? first : NO_CANDIDATE;
    });
    this.lattice = this.words.lattice;
    this.decoder = new LatticeDecoder(this.lattice, {
      connection: (left, right) => this.pairCosts[this.pairOf(left, right)],
    });
    this.squares = new Float32Array(weights.length).fill(settings.damping);
    this.gradient = new Float32Array(weights.length);
  }

  sumOfWord(hashes: Int32Array, count: number, tag: number): number {
    const { weights } = this;
    const { dropout } = this.settings;
    let sum = 0;
    for (let at = 0; at < count; at++) {
      const hash = hashes[at] + tag;
      if (!this.drops(hash, dropout)) sum += weights[hash & (weights.length - 1)];
    }
    return sum / (1 - dropout);
  }

  sumOfPair(hashes: Int32Array, count: number): number {
    const { weights } = this;
    let sum = 0;
    for (let at = 0; at < count; at++) sum += weights[hashes[at] & (weights.length - 1)];
    return sum;
  }

  learn(example: WordExample): void {
    const { lattice } = this;
    this.block = example.block;
    this.salt = (this.random() * 2 ** 32) | 0;
    this.candidates.clear();
    this.words.fill(example.view, example.chain);
    this.costs = withRoom(this.costs, lattice.size);
    this.costs.set(lattice.costs.subarray(0, lattice.size));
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
    for (let edge = 0; edge < lattice.size; edge++) {
      this.addEdgeGradient(edge, (given[edge] - free[edge]) / (1 - this.settings.dropout));
    }
    this.forEachPair((left, right, pair) => {
      if (Math.abs(this.pairGradients[pair]) < NEGLIGIBLE) return;
      this.addGradient(this.words.features.hashes, this.words.listPair(left, right), 0, this.pairGradients[pair], 0);
    });
    const { weights, squares, gradient } = this;
    for (const index of this.touched) {
      squares[index] += gradient[index] ** 2;
      weights[index] += (this.settings.rate * gradient[index]) / Math.sqrt(squares[index]);
      gradient[index] = 0;
    }
    this.touched.length = 0;
  }

  /** True by a chance, and the same throughout a step, so that rival edges lose the same evidence. */
  private drops(hash: number, chance: number): boolean {
    return Math.imul(hash ^ this.salt, 0x9e3779b1) >>> 0 < chance * 2 ** 32;
  }

  private isListed(node: number): boolean {
    return this.vocabulary.lexicon.cost(this.vocabulary.lexicon.firstEntry[node]) !== undefined;
  }

  private addGradient(hashes: Int32Array, count: number, tag: number, amount: number, dropout: number): void {
    const { gradient, touched } = this;
    for (let at = 0; at < count; at++) {
      const hash = hashes[at] + tag;
      if (this.drops(hash, dropout)) continue;
      const index = hash & (gradient.length - 1);
      if (gradient[index] === 0) touched.push(index);
      gradient[index] += amount;
    }
  }

  private addEdgeGradient(edge: number, amount: number): void {
    if (Math.abs(amount) < NEGLIGIBLE) return;
    const { features, spans } = this.words;
    const { fields } = this.candidates;
    const { dropout } = this.settings;
    const candidate = this.lattice.entries[edge];
    const start = this.lattice.starts[edge];
    const end = this.lattice.ends[edge];
    this.addGradient(features.hashes, features.ofWord(candidate, spans.codePoints, start, end), 0, amount, dropout);
    this.addGradient(features.hashes, features.ofReading(candidate, start, end), 0, amount, dropout);
    const contextSize = features.ofContext(fields[candidate + Field.Form], start, end);
    this.addGradient(features.contextHashes, contextSize, fields[candidate + Field.Tag], amount, dropout);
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
    this.forEachPair((left, right, pair) => (costs[pair] = this.words.connection(left, right)));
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
