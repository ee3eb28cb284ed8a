// A standard overlay is a second CRF over the same gaps as its base, whose features are about the base's words.
import { FREE } from '../../crf/chain.js';
import type { CharacterView } from '../../text/character-view.js';
import {
  AFTER,
  Attributes,
  BEFORE,
  compileTemplates,
  featureOf,
  FIELD_COUNT,
  keyOf,
  LAST,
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

/** A line as the base cut it. The scores and the cuts are laid out as a kernel's `Line` has them. */
export interface BaseLine {
  readonly view: CharacterView;
  readonly scores: Int16Array;
  readonly cuts: Uint8Array;
}

// These are in units of `WEIGHT_STEP`.
/**
 * Before any weights, a gap's score favours the base's decision by half a nat, and by a share of the base's own margin.
 * So an overlay that has learned nothing changes nothing.
 */
const LEAST_PRIOR = 16;
const GREATEST_PRIOR = 106;
const PRIOR_SHARE = 0.2;
/** The templates of context are read only at a gap whose score without them is nearer to 0 than this. */
const DOUBTFUL = 128;
/** What a term of the user's word list adds to keep itself a word, and what an exception adds. */
const TERM_PRIOR = 256;
const EXCEPTION_SCORE = 1024;

/** An exception holds wherever so many characters on each side are as in the labels. The widest that matches counts. */
export const RADII = [3, 8, 24, 2 ** 24];

// All that depends on one word alone is worked out once, and kept in a record. A record has the word's fields, what it
// adds to the gaps after and before it, and for each character the score of the gap before it and its single score.
const AS_LEFT = FIELD_COUNT;
const AS_RIGHT = FIELD_COUNT + 1;
const CHARACTERS = FIELD_COUNT + 2;
const INDEX_BITS = 17;
/** Once the records take more numbers than this, all are forgotten. */
const RECORDS_SIZE = 2 ** 20;

/** Is shown each gap with the attributes filled in, its score in nats before any weights, and its templates. */
export type GapVisitor = (gap: number, prior: number, groups: readonly TemplateGroup[]) => void;

export class StandardScorer {
  readonly attributes: Attributes;
  readonly templates: Templates;
  readonly weights: KeyedTable;
  private readonly exceptions: KeyedTable | undefined;
  /** What a unit of the base's margin adds to the prior. */
  private readonly priorScale: number;
  /** By a word's hash, where its record may be. */
  private index = new Int32Array(0);
  private records = new Int32Array(0);
  private recordsEnd = 0;
  /** Where each of the base's words starts, after one more 0, and then the line's length twice. */
  private starts = new Int32Array(0);
  /** For each of those words: its hash, where its record may be, and whether it may be listed with the word before. */
  private hashes = new Int32Array(0);
  private guesses = new Int32Array(0);
  private mayBeListed = new Uint8Array(0);

  /** `step` is the nats that one unit of the base's scores stands for. */
  constructor(
    table: WordTable,
    model: Pick<StandardModel, 'templates' | 'weights' | 'exceptions'>,
    readonly step: number,
  ) {
    this.attributes = new Attributes(table);
    this.templates = compileTemplates(model.templates);
    this.weights = new KeyedTable(model.weights);
    this.exceptions = model.exceptions.size > 0 ? new KeyedTable(model.exceptions) : undefined;
    this.priorScale = (PRIOR_SHARE * step) / WEIGHT_STEP;
  }

  /** Fills in `starts`, and returns how many words there are. */
  private read({ view: { codePoints }, cuts }: BaseLine): number {
    const { length } = codePoints;
    this.attributes.setLine(codePoints);
    if (this.starts.length < length + 3) {
      const room = length + (length >> 3) + 256;
      [this.starts, this.hashes, this.guesses] = [0, 1, 2].map(() => new Int32Array(room));
      this.mayBeListed = new Uint8Array(room);
    }
    const { starts } = this;
    let next = 1;
    for (let gap = 0; gap < length; gap++) {
      starts[next] = gap;
      next += cuts[gap + 1];
    }
    starts[next] = starts[next + 1] = length;
    return next - 1;
  }

  private sum({ numbers }: TemplateGroup): number {
    const { weights } = this;
    const { values } = this.attributes;
    let sum = 0;
    for (let at = 0; at < numbers.length; at += 4) sum += weights.get(featureOf(numbers, at, values));
    return sum;
  }

  /** The prior of a gap at which the base prefers its own decision by `margin`, with the gaps beside it as they are. */
  private priorOf(margin: number): number {
    return Math.min(GREATEST_PRIOR, LEAST_PRIOR + ((Math.max(0, margin) * this.priorScale) | 0));
  }

  private termPrior(span: number): number {
    return this.attributes.values[span + OWN] & TERM ? TERM_PRIOR : 0;
  }

  /** Fills in the hashes around a gap whose `whole` is the base's words from `first` to `last`. */
  private describeContext(first: number, gap: number, last: number): void {
    const { attributes, starts } = this;
    const { values } = attributes;
    values[BEFORE] = attributes.hash(starts[first - 1], starts[first]);
    values[LEFT] = attributes.hash(starts[first], gap);
    values[RIGHT] = attributes.hash(gap, starts[last + 1]);
    values[AFTER] = attributes.hash(starts[last + 1], starts[last + 2]);
  }

  /** In units of `WEIGHT_STEP`, for the line that was read last. */
  exceptionAt(gap: number): number {
    const { exceptions, attributes } = this;
    // The two characters at an exception's gap are a key too, so that most gaps need no other.
    if (!exceptions?.get(attributes.pairAt(gap))) return 0;
    for (let level = RADII.length - 1; level >= 0; level--) {
      const exception = exceptions.get(attributes.window(gap, RADII[level]));
      if (exception !== 0) return exception * EXCEPTION_SCORE;
    }
    return 0;
  }

  /** The slow twin of `rescore`, for training and explaining. It reads the context at every gap. */
  visit(line: BaseLine, visit: GapVisitor): void {
    const { attributes } = this;
    const { inside, insideContext, left, right, pairs, listed, betweenContext } = this.templates;
    const { scores, cuts, view } = line;
    this.read(line);
    const { starts } = this;
    for (let gap = 0, word = 0; gap < view.codePoints.length; gap++) {
      const isCut = cuts[gap + 1];
      word += isCut;
      if (view.marks[gap] !== FREE) {
        attributes.describeSpan(NEXT, gap, gap + 1);
        visit(gap, 0, []);
        continue;
      }
      const isListed = attributes.describeGap(starts[word - isCut], gap, starts[word + 1]);
      this.describeContext(word - isCut, gap, word);
      const lead = scores[2 * gap + 2] + cuts[gap] * scores[2 * gap + 1] + cuts[gap + 2] * scores[2 * gap + 3];
      const prior = isCut
        ? this.priorOf(lead) + this.termPrior(LEFT) + this.termPrior(RIGHT)
        : -this.priorOf(-lead) - this.termPrior(WHOLE);
      const between = [left, right, pairs, betweenContext];
      visit(gap, WEIGHT_STEP * prior, isCut ? (isListed ? [...between, listed] : between) : [inside, insideContext]);
    }
  }

  /** Makes the record of a word, and returns where it is. */
  private addRecord(start: number, end: number): number {
    const { attributes, templates, records } = this;
    const record = this.recordsEnd;
    this.recordsEnd += CHARACTERS + end - start;
    attributes.describeSpan(LEFT, start, end);
    attributes.describeSpan(RIGHT, start, end);
    attributes.describeSpan(LAST, end - 1, end);
    attributes.describeSpan(NEXT, start, start + 1);
    for (let field = 0; field < FIELD_COUNT; field++) records[record + field] = attributes.values[LEFT + field];
    const termPrior = this.termPrior(LEFT);
    records[record + AS_LEFT] = this.sum(templates.left) + termPrior;
    records[record + AS_RIGHT] = this.sum(templates.right) + termPrior;
    records[record + CHARACTERS] = this.sum(templates.single) << 16;
    for (let gap = start + 1; gap < end; gap++) {
      attributes.describeGap(start, gap, end);
      const score = this.sum(templates.inside) - termPrior;
      records[record + CHARACTERS + gap - start] = (this.sum(templates.single) << 16) | (score & 0xffff);
    }
    return record;
  }

  /** Makes room for the records of a line, and starts the reads of far memory together, so that they overlap. */
  private lookAhead(count: number, length: number): void {
    const room = RECORDS_SIZE + (CHARACTERS + 1) * length;
    if (this.recordsEnd > RECORDS_SIZE || this.records.length < room) {
      if (this.records.length < room) this.records = new Int32Array(room + (room >> 2));
      this.index = new Int32Array(2 ** INDEX_BITS);
      this.recordsEnd = 1;
    }
    const { attributes, starts, hashes, guesses, mayBeListed, index } = this;
    const { table } = attributes;
    for (let word = 1; word <= count; word++) {
      const hash = (hashes[word] = attributes.hash(starts[word], starts[word + 1]));
      guesses[word] = index[Math.imul(hash, 0x9e3779b1) >>> (32 - INDEX_BITS)];
      mayBeListed[word] = table.mayHave(attributes.hash(starts[word - 1], starts[word + 1]));
    }
  }

  /** What the templates of a listed `whole` and those of context add to the gap before a word. */
  private lookCloser(word: number, left: number, right: number, isDoubtful: boolean): number {
    const { attributes, templates, records, starts } = this;
    const { values } = attributes;
    const gap = starts[word];
    const isListed = this.mayBeListed[word] === 1 && attributes.describeSpan(WHOLE, starts[word - 1], starts[word + 1]);
    if (!isListed && !isDoubtful) return 0;
    for (let field = 0; field < FIELD_COUNT; field++) {
      values[LEFT + field] = records[left + field];
      values[RIGHT + field] = records[right + field];
    }
    this.describeContext(word - 1, gap, word);
    values[WHOLE] = attributes.hash(starts[word - 1], starts[word + 1]);
    values[LAST] = attributes.hash(gap - 1, gap);
    values[NEXT] = attributes.hash(gap, gap + 1);
    if (!isListed) return this.sum(templates.betweenContext);
    attributes.compareFrequencies();
    return this.sum(templates.betweenContext) + this.sum(templates.listed);
  }

  /** Overwrites the base's scores of a line with the overlay's, in the same units. */
  rescore(line: BaseLine): void {
    const { scores, cuts } = line;
    const { codePoints, marks } = line.view;
    const count = this.read(line);
    this.lookAhead(count, codePoints.length);
    const { starts, hashes, guesses, mayBeListed, records, weights } = this;
    const pairs = this.templates.pairs.numbers;
    const hasExceptions = this.exceptions !== undefined;
    const scale = WEIGHT_STEP / this.step;
    // What the base's single score of the character before a gap adds to a cut there.
    let before = 0;
    for (let word = 1, left = 0; word <= count; word++) {
      const start = starts[word];
      const end = starts[word + 1];
      let right = guesses[word];
      if (right === 0 || records[right] !== hashes[word]) {
        const slot = Math.imul(hashes[word], 0x9e3779b1) >>> (32 - INDEX_BITS);
        right = this.index[slot];
        if (right === 0 || records[right] !== hashes[word]) right = this.index[slot] = this.addRecord(start, end);
      }
      for (let gap = start; gap < end; gap++) {
        const own = records[right + CHARACTERS + gap - start];
        const single = scores[2 * gap + 3];
        const lead = scores[2 * gap + 2] + before + cuts[gap + 2] * single;
        before = cuts[gap + 1] * single;
        let score = 0;
        if (marks[gap] === FREE) {
          if (gap === start) {
            score = this.priorOf(lead) + records[left + AS_LEFT] + records[right + AS_RIGHT];
            for (let at = 0; at < pairs.length; at += 4) {
              const first = records[left + pairs[at + 1] - LEFT];
              score += weights.get(keyOf(pairs[at], first, records[right + pairs[at + 2] - RIGHT], 0));
            }
            const isDoubtful = Math.abs(score) < DOUBTFUL;
            if (isDoubtful || mayBeListed[word] === 1) score += this.lookCloser(word, left, right, isDoubtful);
          } else {
            score = ((own << 16) >> 16) - this.priorOf(-lead);
            if (Math.abs(score) < DOUBTFUL) {
              this.describeContext(word, gap, word);
              score += this.sum(this.templates.insideContext);
            }
          }
          if (hasExceptions) score += this.exceptionAt(gap);
        }
        scores[2 * gap + 2] = Math.floor(scale * score + 0.5);
        scores[2 * gap + 3] = Math.floor(scale * (own >> 16) + 0.5);
      }
      left = right;
    }
  }
}
