import type { ModelFile } from '../../model/model-file.js';
import type { Decoder } from '../../segment/decoder.js';
import { BOUNDARY, UNKNOWN, type Sentence } from '../../text/sentence.js';
import { LatticeDecoder } from '../../words/lattice/lattice-decoder.js';
import { Lattice, NO_EDGE, NO_ENTRY } from '../../words/lattice/lattice.js';
import { DictionaryRecognizer } from '../analysis/dictionary.js';
import { isDelimiter, sentenceFragments, type Fragments, type Span } from '../analysis/fragments.js';
import { buildLattice, type Recognizer } from '../analysis/recognizer.js';
import { Emissions, type Emission } from './emissions.js';
import { fromModelFile, type TaggerModel } from './model.js';
import { Transitions } from './transitions.js';
import { Words } from './words.js';

/** The beam: the most edges that are kept at a position, and how much more than the best they may cost. */
const BEAM_SIZE = 8;
const BEAM_COST = 7;

export interface TaggedSpan extends Span {
  readonly tag: string;
  /** Absent if neither the treebank nor the model's dictionary has the word. */
  readonly lemma?: string;
}

/**
 * Segments and tags at once, by a beam search of a lattice that it fills from left to right. An edge is a word with one
 * tag after one tag, which makes the trigram a cost between two edges.
 */
export class Tagger {
  readonly recognizers: readonly Recognizer[];
  readonly emissions: Emissions;
  private readonly transitions: Transitions;
  /** The spans that the recognizers accept. */
  private readonly listed = new Lattice();
  private readonly unigrams = new LatticeDecoder(new Lattice());
  private readonly lattice = new Lattice();
  private readonly decoder = new LatticeDecoder(this.lattice, {
    connection: (left, right) => this.connection(left, right),
  });
  // By edge.
  private readonly tags: number[] = [];
  private readonly earlierTags: number[] = [];
  private readonly lemmas: (string | undefined)[] = [];
  private readonly kept = new Int32Array(BEAM_SIZE + 1);

  constructor(readonly model: TaggerModel) {
    this.emissions = new Emissions(model);
    this.transitions = new Transitions(model.counts, this.emissions.tagShares);
    this.recognizers = [model.lexicon, model.dictionary].map((lexicon) => new DictionaryRecognizer(lexicon));
  }

  /** The words of the likeliest path. Those that `others` accept count as the dictionary's do. */
  tag(fragments: Fragments, others: readonly Recognizer[] = []): TaggedSpan[] {
    const { lattice, decoder, emissions } = this;
    const { codePoints } = fragments;
    const listed = buildLattice(fragments, [...this.recognizers, ...others], this.listed);
    const words = new Words(fragments, listed, emissions);
    // Text from which the spaces were removed says nothing by lacking them.
    const hasDelimiters = words.origins.some((origin, gap) => origin < gap);
    let unpruned = 0;
    const offer = (start: number, end: number, unknownCost: number): void => {
      if (end > unpruned) this.prune(unpruned);
      unpruned = end;
      const follows = hasDelimiters && end < codePoints.length ? isDelimiter(fragments, end) : undefined;
      this.offerWord(words.origins[start], end, emissions.of(codePoints, start, end), unknownCost, follows);
    };
    words.begin(decoder);
    if (this.model.shortlists) words.offerShortlist(this.unigrams, offer);
    else words.offerAll(decoder, offer);
    this.prune(unpruned);
    const tagged: TaggedSpan[] = [];
    for (const edge of decoder.finish().edges) {
      let start = lattice.starts[edge];
      while (isDelimiter(fragments, start)) start++;
      tagged.push({ start, end: lattice.ends[edge], tag: this.model.tags[this.tags[edge]], lemma: this.lemmas[edge] });
    }
    return tagged;
  }

  /** Offers an edge for each tag of a word after each tag before it. */
  private offerWord(from: number, end: number, emission: Emission, unknownCost: number, follows?: boolean): void {
    const { lattice, decoder, transitions } = this;
    const wordCost = emission.isKnown ? 0 : unknownCost;
    // At the start of the line, the one thing before the word is `NO_EDGE`.
    let left = lattice.first[from];
    do {
      const earlierTag = this.tagOf(left);
      if (this.firstWithTag(from, earlierTag) !== left) continue;
      const before = left === NO_EDGE ? 0 : decoder.costOver(left);
      for (const candidate of emission.candidates) {
        let cost = wordCost + transitions.wordCost(earlierTag, candidate);
        if (before + cost > decoder.costTo(end) + BEAM_COST) continue;
        if (follows !== undefined) cost += transitions.delimiterCost(candidate, follows);
        this.tags[lattice.size] = candidate.tag;
        this.earlierTags[lattice.size] = earlierTag;
        this.lemmas[lattice.size] = candidate.lemma;
        decoder.offer(from, end, candidate.entry, cost, BEAM_COST);
      }
    } while (left !== NO_EDGE && (left = lattice.next[left]) !== NO_EDGE);
  }

  private firstWithTag(end: number, tag: number): number {
    let edge = this.lattice.first[end];
    while (this.tagOf(edge) !== tag) edge = this.lattice.next[edge];
    return edge;
  }

  /** The number after the last tag stands for either end of the line. */
  private tagOf(edge: number): number {
    return edge === NO_EDGE ? this.model.tags.length : this.tags[edge];
  }

  private connection(left: number, right: number): number {
    const tag = this.tagOf(left);
    if (right !== NO_EDGE && this.earlierTags[right] !== tag) return Infinity;
    if (left === NO_EDGE) return this.transitions.tagCost(NO_ENTRY, tag, tag, this.tagOf(right));
    return this.transitions.tagCost(this.lattice.entries[left], tag, this.earlierTags[left], this.tagOf(right));
  }

  /** Keeps the best few edges that end at a position, cheapest first, and of those with the same future only one. */
  private prune(end: number): void {
    const { lattice, decoder, kept } = this;
    if (lattice.first[end] === NO_EDGE || lattice.next[lattice.first[end]] === NO_EDGE) return;
    let count = 0;
    for (let edge = lattice.first[end]; edge !== NO_EDGE; edge = lattice.next[edge]) {
      const cost = decoder.costOver(edge);
      let at = 0;
      while (at < count && !this.haveSameFuture(kept[at], edge)) at++;
      if (cost > decoder.costTo(end) + BEAM_COST || (at < count && decoder.costOver(kept[at]) <= cost)) continue;
      if (at === count && count < BEAM_SIZE) count++;
      for (; at > 0 && decoder.costOver(kept[at - 1]) > cost; at--) kept[at] = kept[at - 1];
      kept[at] = edge;
    }
    lattice.keep(end, kept, count);
  }

  private haveSameFuture(one: number, other: number): boolean {
    const { tags, earlierTags, lattice } = this;
    if (tags[one] !== tags[other] || lattice.entries[one] !== lattice.entries[other]) return false;
    return this.model.order < 3 || earlierTags[one] === earlierTags[other];
  }
}

export class TaggerDecoder implements Decoder {
  readonly unit = 'word';

  constructor(readonly tagger: Tagger) {}

  decode(sentence: Sentence): void {
    this.annotate(sentence);
  }

  vocabulary(): ReadonlySet<string> {
    return this.tagger.emissions.forms;
  }

  lexicon(): string[] {
    const { lexicon, dictionary } = this.tagger.model;
    return [lexicon, dictionary].flatMap((words) => words.entries().map(({ form }) => form));
  }

  /** A tagger trained on the fine column fills in `fineTag`, and any other `tag`. */
  annotate(sentence: Sentence): Sentence {
    const { tagger } = this;
    const { marks } = sentence;
    const fragments = sentenceFragments(sentence, tagger.model.language);
    const annotations = tagger.tag(fragments).map(({ start: from, end: to, tag, lemma }) => {
      const start = fragments.offsets[from];
      const end = fragments.offsets[to];
      if (marks[start] === UNKNOWN) marks[start] = BOUNDARY;
      if (marks[end] === UNKNOWN) marks[end] = BOUNDARY;
      return tagger.model.column === 'fine' ? { start, end, fineTag: tag, lemma } : { start, end, tag, lemma };
    });
    return { ...sentence, annotations };
  }
}

export function openDecoder(file: ModelFile): Decoder {
  return new TaggerDecoder(new Tagger(fromModelFile(file)));
}
