// What training on labels tells its user: what was learned, how well, and which labels were not.
import { CUT, FREE } from '../../crf/chain.js';
import { FIRST_SHAPE_TAG, LEFT, OTHER_TAG, RIGHT, SHAPE, TAG } from '../../segment/standard/attributes.js';
import type { StandardScorer } from '../../segment/standard/scorer.js';
import { CLASS_NAMES, type ClassName } from '../../text/characters.js';
import { stringFromCodePoints } from '../../text/normalize.js';
import type { LabelledLine } from './examples.js';

/** One way in which the labels differ from the model that they were learned on. */
export interface StandardDifference {
  /** Such as "joins a surname to a name". */
  readonly description: string;
  /** The labels do so at `count` of the `total` gaps of this kind. */
  readonly count: number;
  readonly total: number;
  /** Words of the labels, with `|` where they cut. */
  readonly examples: string[];
}

/** A labelled gap that the new model decides the other way. */
export interface UnlearnedLabel {
  readonly source?: string;
  readonly line?: number;
  /** Where the gap is in its sentence, in UTF-16 units. */
  readonly offset: number;
  /** Whether the label cuts there. */
  readonly cut: boolean;
  /** A few characters on either side. */
  readonly before: string;
  readonly after: string;
  readonly reason: string;
}

export interface StandardEstimate {
  /** Token F, or for partial labels the share of labelled gaps that are right. */
  readonly measure: 'tokenF' | 'gaps';
  /** On `dev`, or on labels that each fit had not seen. */
  readonly method: 'dev' | 'cross-validation';
  /** The scores of the model in `from`, and of the new one. */
  readonly before: number;
  readonly after: number;
}

/** What `train` learned from labels on top of a model. */
export interface StandardReport {
  /** The commonest first. */
  readonly differences: StandardDifference[];
  /** Absent if the labels are too few, or with `search: false` and no `dev`. */
  readonly estimate?: StandardEstimate;
  /** Present if a model was also trained on the labels alone: its token F on held-out labels, and the overlay's. */
  readonly afresh?: { readonly tokenF: number; readonly overlayTokenF: number; readonly chosen: boolean };
  /** Present if the labels' own tags were learned: how many they have. */
  readonly tags?: number;
  readonly unlearned: UnlearnedLabel[];
}

const MOST_DIFFERENCES = 6;
const MOST_EXAMPLES = 3;
/** A kind of gap makes a rule if the labels change it this often, in so large a share of its cases. */
const FEWEST_CHANGES = 2;
const LEAST_SHARE = 0.5;

const SHAPE_NAMES: Partial<Record<ClassName, string>> = {
  digit: 'a number',
  hanNumeral: 'a numeral',
  upper: 'Latin letters',
  lower: 'Latin letters',
  punctuation: 'punctuation',
  symbol: 'a symbol',
  hiragana: 'hiragana',
  katakana: 'a word in katakana',
};

/** What the span whose attributes start at `at` is called, if its kind is known. */
function kindOf({ attributes: { values, table } }: StandardScorer, at: number): string | undefined {
  const tag = [values[at + TAG], values[at + OTHER_TAG]].find((own) => own > 0 && own < FIRST_SHAPE_TAG);
  if (tag === undefined) return SHAPE_NAMES[CLASS_NAMES[values[at + SHAPE] & 15]];
  // What follows a colon only tells apart tags of one kind.
  const [name] = table.wordClasses.tags[tag].split(':');
  // The class that is just called a word tells the reader nothing.
  if (name === 'word') return undefined;
  return `${/^[aeiou]/.test(name) ? 'an' : 'a'} ${name}`;
}

interface LabelledGap {
  readonly descriptions: readonly string[];
  /** Present if the label differs from the base. */
  readonly example?: string;
}

function labelledGaps(line: LabelledLine, scorer: StandardScorer): LabelledGap[] {
  const { labels, path, view } = line;
  const text = (start: number, end: number): string => stringFromCodePoints(view.codePoints, start, end);
  // A gap that partial labels leave unknown is taken as the base has it.
  const cuts = labels.map((label, gap) => (label === FREE ? path[gap] : label));
  const gaps: LabelledGap[] = [];
  scorer.visit(line, (gap) => {
    if (labels[gap] === FREE || view.marks[gap] !== FREE) return;
    const [start, end] = [cuts.lastIndexOf(CUT, gap - 1), cuts.indexOf(CUT, gap + 1)];
    const [baseStart, baseEnd] = [path.lastIndexOf(CUT, gap - 1), path.indexOf(CUT, gap + 1)];
    const isJoin = path[gap] === CUT;
    const [verb, preposition, mark] = isJoin ? ['joins', 'to', ''] : ['splits', 'from', '|'];
    // A split gives two labelled words. A join takes two of the base's words, as far as they lie in the labelled one.
    const left = text(isJoin ? Math.max(start, baseStart) : start, gap);
    const right = text(gap, isJoin ? Math.min(end, baseEnd) : end);
    const [leftKind, rightKind] = [kindOf(scorer, LEFT), kindOf(scorer, RIGHT)];
    const pairs = [
      [leftKind, rightKind],
      [right, 'the word before it'],
      [left, 'the word after it'],
      [leftKind, right],
      [leftKind, 'the word after it'],
      [rightKind, 'the word before it'],
    ];
    gaps.push({
      descriptions: pairs.flatMap(([one, other]) => (one && other ? `${verb} ${one} ${preposition} ${other}` : [])),
      example: labels[gap] === path[gap] ? undefined : text(start, gap) + mark + text(gap, end),
    });
  });
  return gaps;
}

/** The few rules that between them account for most of what the labels change. */
export function differencesOf(lines: readonly LabelledLine[], scorer: StandardScorer): StandardDifference[] {
  const kinds = new Map<string, { total: number; changed: LabelledGap[] }>();
  for (const gap of lines.flatMap((line) => labelledGaps(line, scorer))) {
    for (const description of gap.descriptions) {
      const kind = kinds.get(description) ?? { total: 0, changed: [] };
      kinds.set(description, kind);
      kind.total++;
      if (gap.example !== undefined) kind.changed.push(gap);
    }
  }
  const rules = [...kinds].filter(([, { total, changed }]) => changed.length >= LEAST_SHARE * total);
  const told = new Set<LabelledGap>();
  const differences: StandardDifference[] = [];
  while (differences.length < MOST_DIFFERENCES) {
    const untold = rules.map(([, { changed }]) => changed.filter((gap) => !told.has(gap)));
    const best = untold.reduce((most, own, index) => (own.length > untold[most].length ? index : most), 0);
    if (!(untold[best]?.length >= FEWEST_CHANGES)) break;
    const [description, { total, changed }] = rules[best];
    const examples = [...new Set(untold[best].flatMap((gap) => gap.example ?? []))].slice(0, MOST_EXAMPLES);
    differences.push({ description, count: changed.length, total, examples });
    for (const gap of changed) told.add(gap);
  }
  return differences;
}
