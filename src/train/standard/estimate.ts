// Scores an overlay on labels that it was not fitted to.
import { CUT, FREE } from '../../crf/chain.js';
import { viterbi } from '../../crf/viterbi.js';
import type { Segmenter } from '../../segment/segmenter.js';
import { oncePer } from '../../support/memo.js';
import { characterView } from '../../text/character-view.js';
import { forEachKnownSpan, type Sentence } from '../../text/sentence.js';
import type { SeededTask } from '../fit/fit.js';
import type { Example, LabelledLine } from './examples.js';
import { chainOf } from './fit.js';
import type { OverlayTrainer } from './overlay.js';
import type { StandardEstimate, StandardReport } from './report.js';

/** The labels of a stretch of text, and a model's decisions on the same gaps. */
type Attempt = readonly [labels: Uint8Array, path: Uint8Array];

const FOLDS = 5;
const LONGEST_RUN = 20;
/** Once so many characters have been held out, the other folds would add little. */
const ENOUGH_CHARACTERS = 15_000;

function isFull(labels: Uint8Array): boolean {
  return !labels.includes(FREE);
}

function countLabels(labels: Uint8Array): number {
  return labels.subarray(1, -1).reduce((count, label) => count + Number(label !== FREE), 0);
}

/** Token F needs whole sentences, so it is the measure only if they hold most of the labels. */
function measureFor(labelled: readonly { readonly labels: Uint8Array }[]): StandardEstimate['measure'] {
  const balance = labelled.reduce((sum, { labels }) => sum + (isFull(labels) ? 1 : -1) * countLabels(labels), 0);
  return balance > 0 ? 'tokenF' : 'gaps';
}

function scoreOf(attempts: readonly Attempt[], measure: StandardEstimate['measure']): number {
  let [right, total] = [0, 0];
  for (const [labels, path] of attempts) {
    if (measure === 'gaps') {
      total += countLabels(labels);
      for (let gap = 1; gap < labels.length - 1; gap++) right += Number(labels[gap] === path[gap]);
    } else if (isFull(labels)) {
      for (const marks of [labels, path]) forEachKnownSpan(marks, () => total++);
      forEachKnownSpan(labels, (start, end) => {
        if (path[start] === CUT && path.indexOf(CUT, start + 1) === end) right += 2;
      });
    }
  }
  return right / total;
}

function attemptOf(model: Segmenter, { sentence, constrained, labels }: LabelledLine): Attempt {
  return [labels, characterView({ text: constrained.text, marks: model.label(sentence.text).marks }).marks];
}

export function estimateOnDev(dev: readonly LabelledLine[], from: Segmenter, model: Segmenter): StandardEstimate {
  const measure = measureFor(dev);
  const [before, after] = [from, model].map((own) =>
    scoreOf(
      dev.map((line) => attemptOf(own, line)),
      measure,
    ),
  );
  return { measure, method: 'dev', before, after };
}

/** What a model does on the part of a line that an example covers. */
function attemptsOf(model: Segmenter, examples: readonly Example[]): Attempt[] {
  const ofLine = oncePer((line: LabelledLine) => attemptOf(model, line));
  return examples.map((example) => [partOf(example.line.labels, example), partOf(ofLine(example.line)[1], example)]);
}

function partOf(marks: Uint8Array, { start, labels }: Example): Uint8Array {
  return marks
    .slice(start, start + labels.length)
    .fill(CUT, 0, 1)
    .fill(CUT, -1);
}

/** The examples to hold out in turn. Neighbours stay together, since the sentences of one document share their words. */
function foldsOf(examples: readonly Example[]): Set<Example>[] {
  const folds = Array.from({ length: FOLDS }, () => new Set<Example>());
  const run = Math.min(examples.length / FOLDS, LONGEST_RUN);
  examples.forEach((example, index) => folds[Math.floor(index / run) % FOLDS].add(example));
  const characters = examples.reduce((sum, { marks }) => sum + marks.length - 1, 0);
  return folds.slice(0, Math.ceil((FOLDS * ENOUGH_CHARACTERS) / characters));
}

export interface HeldOut {
  readonly estimate: StandardEstimate;
  /** The examples of the first fold, and the overlay's attempts at them. */
  readonly examples: readonly Example[];
  readonly attempts: readonly Attempt[];
}

/** Gives nothing if the labels are too few to deal out. */
export async function crossValidate(
  trainer: OverlayTrainer,
  from: Segmenter,
  task: SeededTask,
): Promise<HeldOut | undefined> {
  const { examples } = trainer;
  if (examples.length < FOLDS) return undefined;
  const folds = foldsOf(examples);
  const attempts: Attempt[][] = [];
  for (const fold of folds) {
    const others = examples.filter((example) => !fold.has(example));
    const { values } = await trainer.fit(others, task, `cross-validating (${attempts.length + 1} of ${folds.length})`);
    attempts.push(
      [...fold].map((own): Attempt => [partOf(own.line.labels, own), viterbi(chainOf(own, values), own.marks)]),
    );
  }
  const measure = measureFor(examples);
  const before = scoreOf(
    attemptsOf(
      from,
      folds.flatMap((fold) => [...fold]),
    ),
    measure,
  );
  const after = scoreOf(attempts.flat(), measure);
  if (Number.isNaN(after)) return undefined;
  return {
    estimate: { measure, method: 'cross-validation', before, after },
    examples: [...folds[0]],
    attempts: attempts[0],
  };
}

/**
 * With a base in the language of the labels, the overlay has beaten training afresh on every corpus that we have, so
 * that is tried only where it has a chance: on many characters, or if the base or the overlay scores less than this.
 * The overlay's score on fewer than the fewest is too much a matter of chance.
 */
const TRIAL = { fewest: 1000, many: 200_000, before: 0.5, after: 0.82 };

/** Scores a model trained without the base on the first fold, if there is a chance that it is the better. */
export async function compareAfresh(
  { estimate, examples, attempts }: HeldOut,
  labelled: readonly Sentence[],
  trainAfresh: (labelled: readonly Sentence[]) => Promise<Segmenter>,
): Promise<StandardReport['afresh']> {
  const characters = labelled.reduce((sum, { text }) => sum + text.length, 0);
  if (estimate.measure !== 'tokenF') return undefined;
  const isUseless = estimate.before < TRIAL.before || (estimate.after < TRIAL.after && characters >= TRIAL.fewest);
  if (!isUseless && characters < TRIAL.many) return undefined;
  const held = new Set(examples.map(({ line }) => line.sentence));
  const others = labelled.filter((sentence) => !held.has(sentence));
  if (others.length === 0) return undefined;
  const tokenF = scoreOf(attemptsOf(await trainAfresh(others), examples), 'tokenF');
  const overlayTokenF = scoreOf(attempts, 'tokenF');
  return { tokenF, overlayTokenF, chosen: tokenF > overlayTokenF };
}
