import type { WordTags } from '../../text/sentence.js';
import type { Scores } from '../scores.js';

/** An estimate with its 95% confidence interval, from a paired bootstrap. */
export interface Interval {
  value: number;
  low: number;
  high: number;
  /** The two-sided chance of so large a difference between equally good systems. */
  p: number;
}

/** Such as `tagF` and `readingUnknownRecall`, for the fields that are scored. */
type TagDifferences = { [Key in `${keyof WordTags}${'F' | 'KnownRecall' | 'UnknownRecall'}`]?: Interval | null };

/** How much the second system gains over the first. A gain over nothing is `null`. */
export interface Differences extends TagDifferences {
  tokenF: Interval | null;
  boundaryF: Interval | null;
  knownRecall: Interval | null;
  unknownRecall: Interval | null;
  errorReduction: Interval | null;
}

/** One system's scores in a run. */
export interface SystemResult {
  name: string;
  /** Means over the trials. */
  scores: Scores;
  /** Standard deviations over the trials. `null` with one trial. */
  spread: Scores | null;
  /** Its gain over the run's first system, which itself has `null`. */
  difference: Differences | null;
}

/** What one part of the second system is worth. */
export interface Ablation {
  /** A feature group, all the groups of one kind (such as `statistics` or `self-training`), or `teacher`. */
  group: string;
  /** The second system without the part: means over the trials. */
  without: Scores;
  /** What putting the part back gains. */
  difference: Differences;
  /** If the first system lacks the part: its scores with that part alone added, and what that gains. */
  alone?: { scores: Scores; difference: Differences };
}

/** One step from the first system to the second. The steps' gains sum to the whole gain. */
export interface AblationStep {
  /** The kind of evidence that is added to all those before it. */
  name: string;
  scores: Scores;
  /** The gain over the step before. */
  difference: Differences;
}

/**
 * One test set at one amount of labels. `supervised` and `semiSupervised` are the first two systems, whatever they are.
 * From a base with raw text, they are the base with labels and the base with both.
 */
export interface Run {
  test: string;
  fraction: number;
  /** How many sentences each trial was trained on. `null` for saved models. */
  sentences: number | null;
  /** Means over the trials. */
  supervised: Scores;
  semiSupervised: Scores;
  /** (F₂ − F₁) / (1 − F₁) of those means. */
  errorReduction: number | null;
  /** Standard deviations over the trials. `null` with one trial. */
  spread: { supervised: Scores; semiSupervised: Scores } | null;
  difference: Differences;
  /** Every system in order, when saved systems are compared or training starts from a base. */
  results?: SystemResult[];
  /** With `results`: the indexes of the best two, and what the best gains over the other. */
  lead?: { best: number; second: number; difference: Differences };
  /** Whether training saw some of the test sentences in its raw text. */
  transductive?: boolean;
  ablation?: Ablation[];
  steps?: AblationStep[];
}

/** A gold word that only one of the systems finds. */
export interface ChangedWord {
  word: string;
  count: number;
  /** Its first occurrence: the gold words around it, and the two cuts of the stretch that the other system missed. */
  example: { before: string[]; right: string[]; wrong: string[]; after: string[] };
}

export interface TestSummary {
  name: string;
  sentences: number;
  tokens: number;
  /** How many of its sentences also occur in the labelled text. */
  overlap: number;
  /** How many of them occur in the raw text. */
  rawOverlap?: number;
  /** From the first trial at the largest fraction: the words that the second system most often fixes and breaks. */
  fixed: ChangedWord[];
  broken: ChangedWord[];
}

/** A stretch of text that two models cut differently, wherever they cut it in these two ways. */
export interface CutDifference {
  first: string[];
  second: string[];
  count: number;
  /** The text around its first few occurrences. */
  examples: { before: string; after: string }[];
}

/** How two models differ on raw text. Whitespace does not count. */
export interface Changes {
  /** How many tokens each model finds, and how many of the first's the second lacks. */
  tokens: { first: number; second: number; changed: number };
  /** `changed` as a share of `first`. */
  share: number;
  /** How many differences there are, of which the commonest are listed. */
  distinct: number;
  differences: CutDifference[];
  /** Words that the first model was not trained on, and that the second finds more than once and over twice as often. */
  newWords: { word: string; count: number }[];
}

export interface Comparison {
  /** What the two systems are called. */
  systems: { supervised: string; semiSupervised: string };
  /** Whether they cut lines into words, or words into morphs. */
  unit: 'word' | 'morph';
  seed: number;
  trials: number;
  resamples: number;
  tests: TestSummary[];
  runs: Run[];
  /** Whether any run is transductive. */
  transductive?: boolean;
  /** Of two saved models that were given raw text. */
  changes?: Changes;
}

/** A comparison of any number of models and outputs of other tools. */
export interface SystemsComparison extends Omit<Comparison, 'systems'> {
  /** Each system's scores on each test set, or `null` for a test set that its output does not cover. */
  systems: { name: string; tests: (Scores | null)[] }[];
  /** The names of the first two systems. */
  names: Comparison['systems'];
}

export type AnyComparison = Comparison | SystemsComparison;
