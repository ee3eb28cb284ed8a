// The teacher learns from a rehearsal of adapting: a weak CRF, trained on a few of the labels, meets the rest of them as
// if they were a new domain, full of words that it has never seen.
import { FREE } from '../../crf/chain.js';
import { liveGroups } from '../../features/catalogue.js';
import type { FeatureSet } from '../../features/feature-set.js';
import type { Resources } from '../../features/resources.js';
import { BLOCKS, type TrainingSentence } from '../../features/source.js';
import { createRandom, DEFAULT_SEED, shuffle } from '../../support/random.js';
import { checkpoint } from '../../support/task.js';
import { fit, type SeededTask } from '../fit.js';
import { runAside, type Job } from '../jobs.js';
import { scoreLayer } from '../layer.js';
import { Problem } from '../problem.js';
import { charactersOf, rankedWords } from '../labelled-words.js';
import { addGradient, CRF_WEIGHT, initialWeights, scoreWord, untrainedWeights, WEIGHT_COUNT } from './network.js';
import { survey, type Survey, type Teacher } from './teacher.js';
import { FEATURE_COUNT } from './word-types.js';

/** A part of the labels: where it starts and ends, as shares of them, and the most characters that it may have. */
type Part = readonly [start: number, end: number, characters: number];

/** Two CRFs of different strength, and texts of different sizes for them to meet. */
const REHEARSALS: readonly { readonly training: Part; readonly texts: readonly Part[] }[] = [
  {
    training: [0, 0.35, 300_000],
    texts: [
      [0.35, 0.5, 30_000],
      [0.5, 1, 300_000],
    ],
  },
  { training: [0.92, 1, 25_000], texts: [[0, 0.6, 120_000]] },
];
/** Of each text, only so much is learnt from. The rest gives its statistics. */
const LESSON_CHARACTERS = 50_000;
/** With fewer labelled characters, the rehearsal is too small to learn from. */
const FEWEST_CHARACTERS = 10_000;
/**
 * The labelled characters at which the teacher gets a thread of its own. Beside a larger corpus its time matters
 * little, and the memory that a thread leaves behind matters more.
 */
const FOR_A_THREAD = { least: 30_000, most: 4_000_000 };
const WEAK_EPOCHS = 8;
const EPOCHS = 3;
const RATE = 0.1;
/** A span whose probability is this near its label's is left out of the gradient. */
const NEGLIGIBLE = 0.01;
const STAGE = 'training the teacher';

/** One labelled line of a rehearsal's text. */
interface Lesson extends Survey {
  readonly line: number;
  readonly labels: Uint8Array;
  /** By word type. The lessons of a text share them. */
  readonly wordScores: Float32Array;
  readonly features: Map<number, Float32Array>;
}

/** Neighbouring sentences stay together, since words recur in bursts. */
function partOf(sentences: readonly TrainingSentence[], [start, end, characters]: Part): TrainingSentence[] {
  let room = characters;
  return sentences
    .slice(start * sentences.length, end * sentences.length)
    .filter(({ labels }) => (room -= labels.length) + labels.length > 0)
    .map(({ view, labels }, index, all) => ({ view, labels, block: Math.floor((BLOCKS * index) / all.length) }));
}

async function rehearse(
  training: readonly TrainingSentence[],
  texts: readonly (readonly TrainingSentence[])[],
  featureSet: FeatureSet,
  resources: Resources,
  task: SeededTask,
): Promise<Lesson[]> {
  const problem = new Problem(liveGroups(featureSet, resources), { sentences: training, resources });
  const examples = await problem.examples(training, task);
  const weights = await fit(problem, examples, { ...featureSet.training, epochs: WEAK_EPOCHS }, task);
  const vocabulary = rankedWords(training);
  const lessons: Lesson[] = [];
  for (const text of texts) {
    const lines = text.map(({ view }) => ({ view, chain: scoreLayer({ problem, weights }, view) }));
    const surveyed = await survey(lines, vocabulary, task);
    const shared = { ...surveyed, wordScores: new Float32Array(surveyed.candidates.words.size), features: new Map() };
    const step = Math.max(1, charactersOf(text) / LESSON_CHARACTERS);
    for (let at = 0; at < text.length; at += step) {
      lessons.push({ ...shared, line: Math.floor(at), labels: text[Math.floor(at)].labels });
    }
  }
  return lessons;
}

function featuresOf({ features, types }: Lesson, word: number): Float32Array {
  let own = features.get(word);
  if (!own) {
    features.set(word, (own = new Float32Array(FEATURE_COUNT)));
    types.describe(word, own);
  }
  return own;
}

/** Of the negative log-likelihood of the labels: what the teacher expects, less what it expects given them. */
function addLessonGradient(lesson: Lesson, weights: Float32Array, gradient: Float32Array): void {
  const { candidates, line, labels, wordScores } = lesson;
  const first = candidates.firstSpans[line];
  const words = candidates.types.subarray(first, candidates.firstSpans[line + 1]);
  for (const word of words) wordScores[word] = scoreWord(weights, featuresOf(lesson, word));
  const expected = candidates.marginals(line, weights[CRF_WEIGHT], wordScores).edges;
  const labelled = candidates.marginals(line, weights[CRF_WEIGHT], wordScores, labels).edges;
  words.forEach((word, edge) => {
    const excess = expected[edge] - labelled[edge];
    gradient[CRF_WEIGHT] += excess * candidates.scores[first + edge];
    if (Math.abs(excess) > NEGLIGIBLE) addGradient(weights, featuresOf(lesson, word), excess, gradient);
  });
}

/** AdaGrad, a line at a step, averaged over all epochs but the first. */
async function learn(lessons: Lesson[], task: SeededTask): Promise<Teacher> {
  const random = createRandom(task.seed ?? DEFAULT_SEED);
  const weights = initialWeights(random);
  const gradient = new Float32Array(WEIGHT_COUNT);
  const squares = new Float32Array(WEIGHT_COUNT).fill(1);
  const mean = new Float64Array(WEIGHT_COUNT);
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    await checkpoint(task, STAGE, REHEARSALS.length + epoch, REHEARSALS.length + EPOCHS);
    const share = epoch === 0 ? 0 : 1 / ((EPOCHS - 1) * lessons.length);
    for (const lesson of shuffle(lessons, random)) {
      addLessonGradient(lesson, weights, gradient.fill(0));
      for (let index = 0; index < WEIGHT_COUNT; index++) {
        squares[index] += gradient[index] * gradient[index];
        weights[index] -= (RATE * gradient[index]) / Math.sqrt(squares[index]);
        mean[index] += share * weights[index];
      }
    }
  }
  return Float32Array.from(mean);
}

/** All that the teacher is trained from. It is plain data. */
interface Rehearsals {
  readonly parts: readonly { training: TrainingSentence[]; texts: TrainingSentence[][] }[];
  readonly featureSet: FeatureSet;
  readonly dictionary: Resources['dictionary'];
  readonly seed?: number;
}

export const rehearsing: Job<undefined, Rehearsals, Teacher> = {
  name: STAGE,
  open:
    () =>
    async ({ parts, featureSet, dictionary, seed }, task) => {
      const quietly = { seed, signal: task.signal };
      let lessons: Lesson[] = [];
      for (const [index, { training, texts }] of parts.entries()) {
        await checkpoint(task, STAGE, index, REHEARSALS.length + EPOCHS);
        lessons = lessons.concat(await rehearse(training, texts, featureSet, { dictionary }, quietly));
      }
      return learn(lessons, { ...task, seed });
    },
};

/** With few labels, the teacher learns nothing, and goes by the CRF and the counts of words alone. */
export async function trainTeacher(
  sentences: readonly TrainingSentence[],
  featureSet: FeatureSet,
  { dictionary }: Resources,
  task: SeededTask,
): Promise<Teacher> {
  const whole = sentences.filter(({ labels }) => !labels.includes(FREE));
  const characters = charactersOf(whole);
  if (liveGroups(featureSet, { dictionary }).length === 0 || characters < FEWEST_CHARACTERS) return untrainedWeights();
  const parts = REHEARSALS.map(({ training, texts }) => ({
    training: partOf(whole, training),
    texts: texts.map((text) => partOf(whole, text)),
  }));
  // Another thread would have to copy a large dictionary, and index it again.
  const least = Math.max(FOR_A_THREAD.least, dictionary?.length ?? 0);
  const repaysThread = characters >= least && characters <= FOR_A_THREAD.most;
  return runAside(rehearsing, { parts, featureSet, dictionary, seed: task.seed }, repaysThread, task);
}
