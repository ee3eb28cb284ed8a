// A standard overlay is a second CRF over the same gaps as its base, whose features are about the base's words.
import { CUT, FREE, JOIN, type Chain } from '../../crf/chain.js';
import type { CharacterView } from '../../text/character-view.js';
import {
  AFTER,
  Attributes,
  BEFORE,
  CERTAINTY,
  compileTemplates,
  featureOf,
  LEFT,
  NEXT,
  OWN,
  RIGHT,
  WHOLE,
  type TemplateGroup,
  type Templates,
} from './attributes.js';
import { KeyedTable, WEIGHT_STEP, type StandardModel } from './model.js';
import { TERM, type WordTable } from './word-classes.js';

/** A line as the base cut it. The arrays may be longer than the line. */
export interface BaseLine {
  readonly view: CharacterView;
  readonly chain: Chain;
  /** `CUT` or `JOIN` for each gap. */
  readonly path: Uint8Array;
}

/**
 * Before any weights, a gap's score favours the base's decision by this many nats, and by a share of the base's own
 * margin. So an overlay that has learned nothing changes nothing.
 */
const LEAST_PRIOR = 0.5;
const PRIOR_SHARE = 0.2;
const GREATEST_MARGIN = 14;
/** What a term of the user's word list adds to keep itself a word, and what an exception adds, in nats. */
const TERM_PRIOR = 8;
const EXCEPTION_SCORE = 30;
/** An exception holds wherever so many characters on each side are as in the labels. The widest that matches counts. */
export const RADII = [1, 3, 8, 24, 2 ** 24];

/** The scores of this many pairs of words are remembered, in 16 bytes each. */
const CACHE_BITS = 17;

/** Is shown each gap with the attributes filled in, and its score before any weights. Gap 0 has only `next`. */
export type GapVisitor = (gap: number, prior: number, groups: readonly TemplateGroup[]) => void;

/** By how many nats the base prefers its own decision at a gap, with the gaps beside it as they are. */
function marginAt({ gap, single }: Chain, path: Uint8Array, at: number): number {
  const lead = gap[at] + (path[at - 1] === CUT ? single[at - 1] : 0) + (path[at + 1] === CUT ? single[at] : 0);
  return Math.max(0, Math.min(GREATEST_MARGIN, path[at] === CUT ? lead : -lead));
}

export class StandardScorer {
  readonly attributes: Attributes;
  private readonly templates: Templates;
  private readonly weights: KeyedTable;
  private readonly exceptions: KeyedTable;
  /** For a gap's two words: their hashes, the gap's score in steps, and the single score with a bit for exceptions. */
  private cache: Int32Array | undefined;
  /** Where each of the base's words starts, after one more 0, and then the line's length three times. */
  private starts = new Int32Array(0);

  constructor(table: WordTable, model: Pick<StandardModel, 'templates' | 'weights' | 'exceptions'>) {
    this.attributes = new Attributes(table);
    this.templates = compileTemplates(model.templates);
    this.weights = new KeyedTable(model.weights);
    this.exceptions = new KeyedTable(model.exceptions);
  }

  private read({ view: { codePoints }, path }: BaseLine): Int32Array {
    const { length } = codePoints;
    this.attributes.setLine(codePoints);
    if (this.starts.length < length + 4) this.starts = new Int32Array(2 * length + 4);
    const { starts } = this;
    let count = 1;
    for (let gap = 0; gap < length; gap++) {
      starts[count] = gap;
      count += path[gap] & CUT;
    }
    starts[count] = starts[count + 1] = starts[count + 2] = length;
    return starts;
  }

  private sum({ numbers }: TemplateGroup): number {
    const { weights } = this;
    const { values } = this.attributes;
    let sum = 0;
    for (let at = 0; at < numbers.length; at += 4) sum += weights.get(featureOf(numbers, at, values));
    return sum;
  }

  private termPrior(isCut: number): number {
    const { values } = this.attributes;
    if (isCut) return (values[LEFT + OWN] | values[RIGHT + OWN]) & TERM ? TERM_PRIOR : 0;
    return values[WHOLE + OWN] & TERM ? -TERM_PRIOR : 0;
  }

  /** Fills in the context of a gap whose `whole` is the base's words from `first` to `last`, and returns its prior. */
  private describeContext(first: number, last: number, margin: number): number {
    const { attributes, starts } = this;
    const { values } = attributes;
    values[BEFORE] = attributes.hash(starts[first - 1], starts[first]);
    values[AFTER] = attributes.hash(starts[last + 1], starts[last + 2]);
    values[CERTAINTY] = margin < 3 ? 0 : margin < 8 ? 1 : 2;
    return (first < last ? 1 : -1) * (LEAST_PRIOR + PRIOR_SHARE * margin);
  }

  exceptionAt(gap: number): number {
    for (let level = RADII.length - 1; level > 0; level--) {
      const exception = this.exceptions.get(this.attributes.window(gap, RADII[level]));
      if (exception !== 0) return exception * EXCEPTION_SCORE;
    }
    return 0;
  }

  /** The slow twin of `score`, for training and explaining. The last of a gap's groups is that of the single score. */
  visit(line: BaseLine, visit: GapVisitor): void {
    const { attributes, templates } = this;
    const { codePoints, marks } = line.view;
    const starts = this.read(line);
    const onlySingle = [templates.single];
    const groups = [0, 1].map((isCut) => [templates.local[isCut], templates.context[isCut], templates.single]);
    for (let gap = 0, word = 0; gap < codePoints.length; gap++) {
      const isCut = line.path[gap] & CUT;
      word += isCut;
      if (gap === 0 || marks[gap] !== FREE) {
        attributes.describeSpan(NEXT, gap, gap + 1);
        visit(gap, 0, onlySingle);
        continue;
      }
      attributes.describeGap(starts[word - isCut], gap, starts[word + 1]);
      const prior = this.describeContext(word - isCut, word, marginAt(line.chain, line.path, gap));
      visit(gap, prior + this.termPrior(isCut), groups[isCut]);
    }
  }

  /** Scores the two words at a gap, and leaves the result in a slot of the cache. */
  private remember(cache: Int32Array, slot: number, start: number, gap: number, end: number, isCut: number): void {
    const { attributes, templates } = this;
    attributes.describeGap(start, gap, end);
    cache[slot + 2] = this.sum(templates.local[isCut]) + this.termPrior(isCut) / WEIGHT_STEP;
    // The narrowest window of an exception only says that a wider one may match.
    const mayBeException = this.exceptions.get(attributes.window(gap, RADII[0])) & 1;
    cache[slot + 3] = (this.sum(templates.single) << 1) | mayBeException;
  }

  /** Fills in the scores of a line that is not empty. `into` must not be the base's chain. */
  score(line: BaseLine, into: Chain): void {
    const { attributes, templates } = this;
    const { values } = attributes;
    const { chain, path } = line;
    const { codePoints, marks } = line.view;
    const cache = (this.cache ??= new Int32Array(4 << CACHE_BITS));
    const starts = this.read(line);
    attributes.describeSpan(NEXT, 0, 1);
    into.gap[0] = into.gap[codePoints.length] = 0;
    into.single[0] = WEIGHT_STEP * this.sum(templates.single);
    for (let gap = 1, word = 1; gap < codePoints.length; gap++) {
      const isCut = path[gap] & CUT;
      word += isCut;
      const start = starts[word - isCut];
      const end = starts[word + 1];
      const left = attributes.hash(start, gap);
      const right = attributes.hash(gap, end);
      const check = (right << 1) | isCut;
      const slot = ((Math.imul(left, 0x9e3779b1) + Math.imul(check, 0x85ebca6b)) >>> (32 - CACHE_BITS)) << 2;
      if (cache[slot] !== left || cache[slot + 1] !== check) {
        cache[slot] = left;
        cache[slot + 1] = check;
        this.remember(cache, slot, start, gap, end, isCut);
      }
      into.single[gap] = WEIGHT_STEP * (cache[slot + 3] >> 1);
      into.gap[gap] = 0;
      if (marks[gap] !== FREE) continue;
      values[LEFT] = left;
      values[RIGHT] = right;
      const prior = this.describeContext(word - isCut, word, marginAt(chain, path, gap));
      const exception = cache[slot + 3] & 1 ? this.exceptionAt(gap) : 0;
      into.gap[gap] = prior + exception + WEIGHT_STEP * (cache[slot + 2] + this.sum(templates.context[isCut]));
    }
  }
}

/**
 * As `viterbi`, but into arrays that are kept from line to line. `leads` is scratch space, and all the arrays but
 * `marks` may be longer than the line.
 */
export function decideInto({ gap, single }: Chain, marks: Uint8Array, leads: Float64Array, path: Uint8Array): void {
  const length = marks.length - 1;
  for (let at = 1, lead = Infinity; at < length; at++) {
    const gain = lead === Infinity ? single[at - 1] : Math.max(0, lead + single[at - 1]) - Math.max(0, lead);
    leads[at] = lead = marks[at] === FREE ? gap[at] + gain : marks[at] === CUT ? Infinity : -Infinity;
  }
  path[0] = path[length] = CUT;
  for (let at = length - 1, isCut = 1; at > 0; at--) {
    isCut = Number(leads[at] + isCut * single[at] > 0);
    path[at] = JOIN - isCut;
  }
}
