// A standard overlay is a second CRF over the same gaps as its base, whose features are about the base's words.
import { FREE } from '../../crf/chain.js';
import type { CharacterView } from '../../text/character-view.js';
import {
  AFTER,
  Attributes,
  BEFORE,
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

/** A line as the base cut it. The scores and the cuts are laid out as a kernel's `Line` has them. */
export interface BaseLine {
  readonly view: CharacterView;
  readonly scores: Int16Array;
  readonly cuts: Uint8Array;
}

// Scores are in units of `WEIGHT_STEP`. assembly/standard has the same numbers.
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

/** Is shown each gap with the attributes filled in, its score before any weights, and its templates. */
export type GapVisitor = (gap: number, prior: number, groups: readonly TemplateGroup[]) => void;

export class StandardScorer {
  readonly attributes: Attributes;
  readonly templates: Templates;
  readonly weights: KeyedTable;
  readonly exceptions: KeyedTable;
  /** What a unit of the base's margin adds to the prior. */
  readonly priorScale: number;

  /** `step` is the nats that one unit of the base's scores stands for. */
  constructor(
    table: WordTable,
    model: Pick<StandardModel, 'templates' | 'weights' | 'exceptions'>,
    readonly step: number,
  ) {
    this.attributes = new Attributes(table);
    this.templates = compileTemplates(model.templates);
    this.weights = new KeyedTable(model.weights);
    this.exceptions = new KeyedTable(model.exceptions);
    this.priorScale = (PRIOR_SHARE * step) / WEIGHT_STEP;
  }

  /** The prior of a gap at which the base prefers its own decision by `margin`, with the gaps beside it as they are. */
  private priorOf(margin: number): number {
    return Math.min(GREATEST_PRIOR, LEAST_PRIOR + ((Math.max(0, margin) * this.priorScale) | 0));
  }

  private termPrior(span: number): number {
    return this.attributes.values[span + OWN] & TERM ? TERM_PRIOR : 0;
  }

  /** Visits the gap before each character. One that a rule decides has no templates, and only the attributes of `next`. */
  visit({ scores, cuts, view: { codePoints, marks } }: BaseLine, visit: GapVisitor): void {
    const { attributes } = this;
    const { inside, insideContext, left, right, pairs, listed, betweenContext } = this.templates;
    const insideGroups = [inside, insideContext];
    const betweenGroups = [left, right, pairs, betweenContext];
    const listedGroups = [...betweenGroups, listed];
    attributes.setLine(codePoints);
    // Where each of the base's words starts. An empty word stands before the first, and one after the last.
    const starts = [0];
    for (let gap = 0; gap < codePoints.length; gap++) if (cuts[gap + 1]) starts.push(gap);
    starts.push(codePoints.length, codePoints.length);
    for (let gap = 0, word = 0; gap < codePoints.length; gap++) {
      const isCut = cuts[gap + 1];
      word += isCut;
      if (marks[gap] !== FREE) {
        attributes.describeSpan(NEXT, gap, gap + 1);
        visit(gap, 0, []);
        continue;
      }
      const start = starts[word - isCut];
      const isListed = attributes.describeGap(start, gap, starts[word + 1]);
      attributes.values[BEFORE] = attributes.hash(starts[word - isCut - 1], start);
      attributes.values[AFTER] = attributes.hash(starts[word + 1], starts[word + 2]);
      const lead = scores[2 * gap + 2] + cuts[gap] * scores[2 * gap + 1] + cuts[gap + 2] * scores[2 * gap + 3];
      if (!isCut) visit(gap, -this.priorOf(-lead) - this.termPrior(WHOLE), insideGroups);
      else
        visit(
          gap,
          this.priorOf(lead) + this.termPrior(LEFT) + this.termPrior(RIGHT),
          isListed ? listedGroups : betweenGroups,
        );
    }
  }

  /** The sum of a group's weights at the gap that is being visited. */
  sum({ numbers }: TemplateGroup): number {
    const { weights } = this;
    const { values } = this.attributes;
    let sum = 0;
    for (let at = 0; at < numbers.length; at += 4) sum += weights.get(featureOf(numbers, at, values));
    return sum;
  }

  /**
   * The groups that count at the gap that is being visited. The context seldom turns a gap that is clear without it, and
   * is then left out for speed. Training reads it everywhere.
   */
  countedGroups(prior: number, groups: readonly TemplateGroup[]): readonly TemplateGroup[] {
    const last = groups.at(-1);
    if (last === this.templates.listed) return groups;
    const others = groups.slice(0, -1);
    return Math.abs(others.reduce((score, group) => score + this.sum(group), prior)) < DOUBTFUL ? groups : others;
  }

  /** What an exception adds to a gap of the line that is being visited. */
  exceptionAt(gap: number): number {
    const { exceptions, attributes } = this;
    // The two characters at an exception's gap are a key too, so that most gaps need no other.
    if (exceptions.get(attributes.pairAt(gap)) === 0) return 0;
    const found = RADII.map((radius) => exceptions.get(attributes.window(gap, radius))).filter((sign) => sign !== 0);
    return EXCEPTION_SCORE * (found.at(-1) ?? 0);
  }

  /** Overwrites the base's scores of a line with the overlay's, in the same units. */
  rescore({ view, cuts, scores }: BaseLine): void {
    const inSteps = (score: number): number => Math.floor((WEIGHT_STEP / this.step) * score + 0.5);
    this.visit({ view, cuts, scores: scores.slice(0, 2 * view.marks.length) }, (gap, prior, groups) => {
      const score = this.countedGroups(prior, groups).reduce((sum, group) => sum + this.sum(group), prior);
      scores[2 * gap + 2] = groups.length === 0 ? 0 : inSteps(score + this.exceptionAt(gap));
      scores[2 * gap + 3] = inSteps(this.sum(this.templates.single));
    });
  }
}
