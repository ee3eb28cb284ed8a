// Finds the likeliest mistakes in labelled text.
import type { ScoredView } from '../segment/decoder.js';
import type { Segmenter } from '../segment/segmenter.js';
import { UsageError } from '../support/errors.js';
import { checkOptions } from '../support/options.js';
import { checkpoint, type TaskOptions } from '../support/task.js';
import {
  BOUNDARY,
  isFullyLabelled,
  NO_BOUNDARY,
  toSentence,
  UNKNOWN,
  type Labelled,
  type Sentence,
} from '../text/sentence.js';
import { checkShape, hasLabels } from '../train/label-checks.js';
import { train } from '../train/train.js';
import { inContext, wordsBetween, type InContext, type Precedent } from './precedents.js';
import { Variations, type Recut } from './variations.js';

export interface CheckOptions extends TaskOptions {
  /** A model to start from. It helps a corpus that is too small to train a good one alone. */
  readonly from?: Segmenter;
  /** The most findings to return. The default is 50. */
  readonly top?: number;
}

/** A stretch of a sentence that may be cut wrongly. `words` is its cut in the labels. */
export interface Finding extends InContext {
  readonly file?: string;
  /** The sentence's line in its file, or else its number among the sentences, from 1. */
  readonly line: number;
  /** The sentence's index among the sentences. */
  readonly index: number;
  readonly text: string;
  /** The stretch's offsets in `text`, in UTF-16 units. */
  readonly start: number;
  readonly end: number;
  /** The cut that is likelier. */
  readonly suggestion: string[];
  /** How sure a model that was trained on the other sentences is of the suggestion, against the labels' cut. */
  readonly probability: number;
  /** How often the labels cut the same string in the same way elsewhere. */
  readonly agreeing: number;
  /** How often they cut it as suggested, with the example whose context is most alike. */
  readonly elsewhere?: Precedent & { readonly file?: string; readonly line: number };
}

export const FINDINGS_SHOWN = 50;
const FOLDS = 5;
/** A model learns nothing of use from fewer, unless it starts from a base. */
const FEWEST_SENTENCES = 10;
/** How much the other cuts of a string count, beside the model's log odds. */
const VARIATION_WEIGHT = 1;
/** The log odds against a cut that a rule forbids, for which the model's scores were never trained. */
const RULE_ODDS = 2;

/** The stretches where a model's cut goes against the labels, each from one shared boundary to the next. */
function disagreements({ marks }: Sentence, predicted: Uint8Array): Recut[] {
  const recuts: Recut[] = [];
  let differs = false;
  for (let start = 0, end = 1; end < marks.length; end++) {
    differs ||= marks[end] !== predicted[end];
    if (marks[end] !== BOUNDARY || predicted[end] !== BOUNDARY) continue;
    if (differs)
      recuts.push({ start, end, marks: marks.map((mark, gap) => (gap > start && gap < end ? predicted[gap] : mark)) });
    [start, differs] = [end, false];
  }
  return recuts;
}

/** The CRF's score of a cut, which is its log probability but for a constant. */
function scoreOf({ view, chain }: ScoredView, marks: Uint8Array): number {
  const isCut = (gap: number): boolean => view.marks[gap] === BOUNDARY || marks[view.offsets[gap]] === BOUNDARY;
  let score = 0;
  for (let gap = 1; gap < view.offsets.length; gap++) {
    if (isCut(gap)) score += chain.gap[gap] + (isCut(gap - 1) ? chain.single[gap - 1] : 0);
  }
  return score;
}

/** Gives the log odds of each recut against a sentence's labels. The gaps that the labels leave open are the model's. */
function weighRecuts(model: Segmenter | undefined, labelled: Sentence, others: readonly Recut[]): [Recut, number][] {
  if (!model) return others.map((recut) => [recut, 0]);
  const decided = (input: string | Sentence): Uint8Array => model.label(input).marks.map((mark) => mark || NO_BOUNDARY);
  const predicted = decided(labelled.text);
  const { text } = labelled;
  const filled = isFullyLabelled(labelled) ? labelled.marks : decided(labelled);
  const recuts = [...disagreements({ text, marks: filled }, predicted), ...others];
  if (recuts.length === 0) return [];
  const constrained = model.constrain(text);
  const scored = model.score(constrained);
  const breaksRule = (marks: Uint8Array, { start, end }: Recut): boolean =>
    constrained.marks.some((ruled, gap) => gap > start && gap < end && ruled !== UNKNOWN && ruled !== marks[gap]);
  return recuts.flatMap((recut): [Recut, number][] => {
    if (!recut.marks.some((mark, gap) => labelled.marks[gap] !== UNKNOWN && mark !== labelled.marks[gap])) return [];
    const marks = recut.marks.map((mark, gap) => mark || filled[gap]);
    const broken = Number(breaksRule(filled, recut)) - Number(breaksRule(marks, recut));
    return [[recut, broken === 0 ? scoreOf(scored, marks) - scoreOf(scored, filled) : broken * RULE_ODDS]];
  });
}

/**
 * The likeliest mistakes in labelled sentences, the likeliest first. It weighs two kinds of evidence: a model that was
 * trained on the other sentences would cut a stretch another way, or the labels themselves do so in like contexts.
 */
export async function check(labelled: readonly Labelled[], options: CheckOptions = {}): Promise<Finding[]> {
  checkOptions('check', options, ['from', 'top']);
  const { from, top = FINDINGS_SHOWN, signal } = options;
  if (!Array.isArray(labelled)) throw new UsageError('check takes an array of labelled sentences');
  if (!Number.isSafeInteger(top) || top < 1) throw new UsageError('`top` must be a whole number, 1 or more');
  from?.requireProbabilities();
  const sentences = labelled.map(toSentence);
  sentences.forEach(checkShape);
  const variations = new Variations(sentences);
  const placeOf = (index: number): { file?: string; line: number; index: number } => {
    const { source, line = index + 1 } = sentences[index];
    return { file: source, line, index };
  };
  // All the copies of a sentence are in one fold, so that none vouches for another. Only the first is trained on.
  const firstWithText = new Map(sentences.map(({ text }, index) => [text, index] as const).reverse());
  const foldOf = ({ text }: Sentence): number => (firstWithText.get(text) ?? 0) % FOLDS;
  const hasModel = from !== undefined || firstWithText.size >= FEWEST_SENTENCES;
  if (!hasModel)
    options.onWarning?.('there are too few sentences to train a model on; name one to start from with `from`');

  const found = new Map<string, { finding: () => Finding; score: number }>();
  for (let fold = 0; fold < FOLDS; fold++) {
    await checkpoint(options, 'cross-validating', fold, FOLDS);
    if (!sentences.some((sentence) => foldOf(sentence) === fold)) continue;
    const rest = sentences.filter(
      (sentence, index) => foldOf(sentence) !== fold && firstWithText.get(sentence.text) === index,
    );
    const model = hasModel && hasLabels(rest) ? await train(rest, { from, search: false, signal }) : from;
    sentences.forEach((sentence, index) => {
      if (foldOf(sentence) !== fold) return;
      for (const [recut, odds] of weighRecuts(model, sentence, variations.recutsOf(index))) {
        const { start, end, marks } = recut;
        const { evidence, agreeing, elsewhere } = variations.weigh(index, recut);
        const score = odds + VARIATION_WEIGHT * evidence;
        const key = `${index} ${start}`;
        const isMinority = evidence > 0 && (elsewhere?.count ?? 0) > agreeing;
        if ((odds <= 0 && !isMinority) || score <= (found.get(key)?.score ?? -Infinity)) continue;
        const finding = (): Finding => ({
          ...placeOf(index),
          text: sentence.text,
          start,
          end,
          ...inContext(sentence, start, end),
          suggestion: wordsBetween({ text: sentence.text, marks }, start, end),
          probability: 1 / (1 + Math.exp(-odds)),
          agreeing,
          elsewhere: elsewhere && { ...elsewhere, ...placeOf(elsewhere.index) },
        });
        found.set(key, { finding, score });
      }
    });
  }
  return [...found.values()]
    .sort((one, other) => other.score - one.score)
    .slice(0, top)
    .map(({ finding }) => finding());
}
