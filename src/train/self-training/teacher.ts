// The teacher decides the gaps that a CRF doubts, by what the whole text says of each word.
import { checkpoint } from '../../support/task.js';
import { stringFromCodePoints } from '../../text/normalize.js';
import { lengthOf } from '../../statistics/sample.js';
import { collectStatistics } from '../../statistics/collect.js';
import { trimmed, type NgramStatistics } from '../../statistics/statistics.js';
import { runAside, together, type Job, type ThreadedTask } from '../jobs.js';
import { Candidates, type ScoredLine } from './candidates.js';
import { SELF_TRAINING } from './settings.js';
import { AT, FEATURE_COUNT, hasEdgeIn, WordTypes } from './word-types.js';

/** A weight for each feature of a word type, and then one for the CRF's score. */
export type Teacher = Float32Array;
export const CRF_WEIGHT = FEATURE_COUNT;

/** It gives every word the same score, and so follows the CRF. */
export function untrainedTeacher(): Teacher {
  return new Float32Array(FEATURE_COUNT + 1).fill(SELF_TRAINING.teacher.firstCrfWeight, CRF_WEIGHT);
}

export function scoreWord(teacher: Teacher, features: Float32Array): number {
  let score = 0;
  for (let feature = 0; feature < FEATURE_COUNT; feature++) score += teacher[feature] * features[feature];
  return score;
}

/** A text as the teacher sees it: a lattice of candidate words, and the statistics of each. */
export interface FoundWords {
  readonly candidates: Candidates;
  readonly types: WordTypes;
}

const STAGE = 'finding words';
const NGRAMS = { maxLength: 8, minCount: 2 };
/** Counting the n-grams of so many characters takes about a second. */
const LONG_TEXT = 500_000;
const PRIORS = SELF_TRAINING.priors;
/** As features: the count over which a string is frequent, and the entropy under which it is bound to a neighbour. */
const BOUND = { count: 0.4, entropy: 0.25 };

export const counting: Job<undefined, readonly string[], NgramStatistics> = {
  name: 'counting n-grams',
  open:
    () =>
    async (text, { signal }) =>
      trimmed(await collectStatistics(text, NGRAMS, { signal })),
};

/** `vocabulary` has the words on which the CRF was trained, commonest first. */
export async function findWords(
  lines: readonly ScoredLine[],
  vocabulary: readonly string[],
  { signal, onProgress, threads }: ThreadedTask,
): Promise<FoundWords> {
  await checkpoint({ signal, onProgress }, STAGE, 0, 3);
  const text = lines.map(({ view }) => stringFromCodePoints(view.codePoints));
  const [statistics, candidates] = await together(
    (own) => runAside(counting, text, lengthOf(text) >= LONG_TEXT, own),
    () => Candidates.find(lines, { signal }),
    { signal, threads },
  );
  await checkpoint({ signal, onProgress }, STAGE, 2, 3);
  return { candidates, types: new WordTypes(candidates, vocabulary, statistics) };
}

function phrasePriorOf(features: Float32Array): number {
  // Hiragana spells endings and particles, which standards often join to a stem.
  if (hasEdgeIn(features, 'hiragana')) return 0;
  const asCollocation = features[AT.partsCommonness] * features[AT.count];
  return PRIORS.collocation * asCollocation + PRIORS.mixedClasses * features[AT.mixesClasses];
}

function fragmentPriorOf(features: Float32Array, length: number): number {
  if (length > NGRAMS.maxLength) return 0;
  const frequency = Math.max(0, features[AT.count] - BOUND.count);
  return PRIORS.fragment * frequency * Math.max(0, 1 - features[AT.leastEntropy] / BOUND.entropy);
}

function priorOf(features: Float32Array, length: number): number {
  const ifOov = phrasePriorOf(features) + fragmentPriorOf(features, length);
  return PRIORS.unigram * features[AT.unigramScore] + (1 - features[AT.isKnown]) * ifOov;
}

/** For each line, the teacher's probability of a cut at each gap. */
export function teacherCuts(teacher: Teacher, { candidates, types }: FoundWords): Float64Array[] {
  const features = new Float32Array(FEATURE_COUNT);
  const wordScores = Float32Array.from(types.spanCounts, (spans, word) => {
    if (spans === 0) return 0;
    const length = types.describe(word, features);
    return scoreWord(teacher, features) + priorOf(features, length);
  });
  return candidates.lines.map((_, line) => candidates.marginals(line, teacher[CRF_WEIGHT], wordScores).boundaries);
}
