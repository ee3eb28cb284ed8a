import { BOUNDARY, NO_BOUNDARY } from '../../text/sentence.js';
import type { LatticeDecoder } from '../../words/lattice/lattice-decoder.js';
import { NO_EDGE, type Lattice } from '../../words/lattice/lattice.js';
import { isDelimiter, LATTICE_LIMITS, type Fragments } from '../analysis/fragments.js';
import type { Emissions } from './emissions.js';

/** The probability that is added to a word that is in the dictionary but not in the treebank. */
const LISTED_PROBABILITY = 1e-4;
/** The beam for unknown words: one is tried if its cost without a tag is this close to the best path's. */
const GUESS_BEAM = 4;
/** The beam for the shortlist: a word's best path must be this close to the best. Unknown words get less. */
const SHORTLIST_BEAM = 4;
const SHORTLIST_GUESS_BEAM = 2;

/** Receives a span that may be a word, and the cost that it has if the treebank lacks it. */
export type Offer = (start: number, end: number, unknownCost: number) => void;

/** The spans of one line that the tagger tries as words. */
export class Words {
  /** By position, where the word before it ends. An edge takes in the delimiters before its word, so that edges meet. */
  readonly origins: Int32Array;

  /** `listed` holds what the recognizers accept. */
  constructor(
    readonly fragments: Fragments,
    private readonly listed: Lattice,
    private readonly emissions: Emissions,
  ) {
    const origins = (this.origins = new Int32Array(fragments.cuts.length));
    for (let gap = 1; gap < origins.length; gap++)
      origins[gap] = isDelimiter(fragments, gap - 1) ? origins[gap - 1] : gap;
  }

  /** Readies a decoder for the line, up to the end of its last word. */
  begin(decoder: LatticeDecoder): void {
    decoder.lattice.reset(new Uint8Array(this.origins.length), this.origins.at(-1));
    decoder.begin();
  }

  /** Offers, end by end, the listed words and the two unknown ones that look best by the decoder's costs so far. */
  offerAll(decoder: LatticeDecoder, offer: Offer, beam = GUESS_BEAM): void {
    const { listed, origins } = this;
    const { codePoints, cuts } = this.fragments;
    const novelty = this.emissions.unknownCost;
    const spellingCost = this.emissions.spelling.pricesIn(codePoints);
    const before = new Float64Array(cuts.length).fill(Infinity, 1);
    // An unknown word crosses no boundary or delimiter. One fragment may always be one, so a path always exists.
    for (let end = 1, earliest = 0, fragment = 0; end <= decoder.lattice.length; end++) {
      if (cuts[end] === NO_BOUNDARY) continue;
      for (let edge = listed.first[end]; edge !== NO_EDGE; edge = listed.next[edge]) {
        const start = listed.starts[edge];
        offer(start, end, novelty - Math.log(LISTED_PROBABILITY + Math.exp(-spellingCost(start, end))));
      }
      let best = -1;
      let second = -1;
      let least = decoder.costTo(end) + beam - novelty;
      let secondLeast = least;
      let start =
        origins[end] < end ? end : Math.max(earliest, Math.min(fragment, end - LATTICE_LIMITS.unknownWordLength));
      for (let edge = listed.first[end]; start < end; start++) {
        const cost = before[start] + spellingCost(start, end);
        if (cost > secondLeast || cost === Infinity) continue;
        while (edge !== NO_EDGE && listed.starts[edge] < start) edge = listed.next[edge];
        if (edge !== NO_EDGE && listed.starts[edge] === start) continue;
        second = cost <= least ? best : start;
        secondLeast = Math.max(cost, least);
        if (cost <= least) best = start;
        least = Math.min(cost, least);
      }
      if (best >= 0) offer(best, end, novelty + spellingCost(best, end));
      if (second >= 0 && novelty + secondLeast <= decoder.costTo(end) + beam) {
        offer(second, end, novelty + spellingCost(second, end));
      }
      if (cuts[end] === BOUNDARY || origins[end] < end) earliest = end;
      before[end] = decoder.costTo(origins[end]);
      fragment = end;
    }
  }

  /** Offers only the words that a unigram model finds plausible, which spares most of the work of tagging. */
  offerShortlist(unigrams: LatticeDecoder, offer: Offer): void {
    const { lattice } = unigrams;
    // An edge's entry is where its word starts.
    const offerUnigram: Offer = (start, end, unknownCost) => {
      const cost = this.emissions.unigramCost(this.fragments.codePoints, start, end) ?? unknownCost;
      unigrams.offer(this.origins[start], end, start, cost, SHORTLIST_BEAM);
    };
    this.begin(unigrams);
    this.offerAll(unigrams, offerUnigram, SHORTLIST_GUESS_BEAM);
    unigrams.prune(SHORTLIST_BEAM);
    lattice.forEach((_, end, edge) => offer(lattice.entries[edge], end, lattice.costs[edge]));
  }
}
