import { EDGE } from '../../text/characters.js';
import { BOUNDARY, UNKNOWN } from '../../text/sentence.js';
import { ABSENT, ROOT } from '../../text/trie.js';
import { LatticeDecoder } from './lattice-decoder.js';
import { Lattice, NO_ENTRY } from './lattice.js';
import { Lexicon } from '../lexicon/lexicon.js';
import type { Spelling } from '../lexicon/spelling.js';

/** Words that cost the same wherever they stand. The unit of cost is the spelling model's. */
export interface UnigramModel {
  /** Distinct and normalised. */
  readonly words: readonly string[];
  readonly costs: ArrayLike<number>;
  /** Any other string is a word too, at this cost and that of its spelling. */
  readonly newWordCost: number;
  readonly spelling: Spelling;
  /** No word grows longer, unless its gaps cannot be cut. */
  readonly longest: number;
}

/** A longer text is cut piece by piece, at its marked boundaries, which keeps the lattice small. */
const PIECE_LENGTH = 2 ** 16;

/** Finds the cheapest cut of any text into known and new words. */
export class UnigramCutter {
  private readonly lattice = new Lattice();
  private readonly decoder = new LatticeDecoder(this.lattice);
  private readonly lexicon: Lexicon;
  private readonly costs: Float64Array;

  constructor(private readonly model: UnigramModel) {
    const { lexicon, sources } = Lexicon.build(model.words, (word) => word);
    this.lexicon = lexicon;
    this.costs = Float64Array.from(sources, (source) => model.costs[source]);
  }

  /** 1 at each gap that is cut, and 0 elsewhere. `cutCost` is added for the gap before each word. */
  cut(codePoints: Int32Array, marks: Uint8Array, cutCost: (gap: number) => number): Uint8Array {
    const cuts = new Uint8Array(marks.length).fill(1, 0, 1);
    for (let from = 0, to; from < codePoints.length; from = to) {
      to = marks.indexOf(BOUNDARY, Math.min(from + PIECE_LENGTH, codePoints.length));
      this.lattice.reset(marks.subarray(from, to + 1));
      this.fill(codePoints.subarray(from, to), marks.subarray(from), (gap) => cutCost(from + gap));
      for (const edge of this.decoder.finish().edges) cuts[from + this.lattice.ends[edge]] = 1;
    }
    return cuts;
  }

  private fill(text: Int32Array, marks: Uint8Array, cutCost: (gap: number) => number): void {
    const { lattice, decoder, lexicon } = this;
    const { spelling, newWordCost, longest } = this.model;
    const last = spelling.places - 1;
    // By place, the cheapest way to be inside a new word, and where that word starts. All later places share the last.
    const totals = new Array<number>(spelling.places).fill(Infinity);
    const starts = new Array<number>(spelling.places).fill(0);
    // Rounding decides between paths of equal cost, so the order in which totals are added up is part of the output.
    const offer = (start: number, end: number, entry: number, total: number): unknown =>
      total < decoder.costTo(end) && decoder.offer(start, end, entry, total - decoder.costTo(start));
    decoder.begin();
    for (let gap = 0; gap < text.length; gap++) {
      const before = decoder.costTo(gap) + cutCost(gap);
      const furthest = Math.min(lattice.reach[gap], gap + longest);
      for (let end = gap + 1, node = ROOT; end <= furthest && node !== ABSENT; end++) {
        node = lexicon.child(node, text[end - 1]);
        const entry = lexicon.hasEntries(node) ? lexicon.firstEntry[node] : NO_ENTRY;
        if (entry !== NO_ENTRY) offer(gap, end, entry, before + this.costs[entry]);
      }
      for (let place = last; place >= 0; place--) {
        const mustEnd = marks[gap] === BOUNDARY || (marks[gap] === UNKNOWN && gap - starts[place] >= longest);
        const total = mustEnd ? Infinity : spelling.add(totals[place], text, gap, place + 1, text[gap]);
        if (place === last - 1 && total >= totals[last]) continue;
        totals[Math.min(place + 1, last)] = total;
        starts[Math.min(place + 1, last)] = starts[place];
      }
      totals[0] = spelling.add(before + newWordCost, text, gap, 0, text[gap]);
      starts[0] = gap;
      for (let place = 0; place <= last; place++) {
        offer(starts[place], gap + 1, NO_ENTRY, spelling.add(totals[place], text, gap + 1, place + 1, EDGE));
      }
    }
  }
}
