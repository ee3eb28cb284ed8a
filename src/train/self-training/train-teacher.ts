// Trains the teacher on simulated domain shifts. A weak CRF is trained on a few of the labels, and cuts the
// rest, which are full of words that it has never seen. The teacher learns to correct those cuts.
import { FREE } from '../../crf/chain.js';
import { liveGroups } from '../../features/catalogue.js';
import type { FeatureSet } from '../../features/feature-set.js';
import type { Resources } from '../../features/resources.js';
import { BLOCKS, type TrainingSentence } from '../../features/source.js';
import { createRandom, DEFAULT_SEED, shuffle } from '../../support/random.js';
import { checkpoint } from '../../support/task.js';
import { fit, type SeededTask } from '../fit/fit.js';
import { runAside, type Job } from '../jobs.js';
import { Encoder, scoreLayer } from '../fit/encoder.js';
import { charactersOf, rankedWords } from '../read/labels.js';
import { SELF_TRAINING, type Part } from './settings.js';
import { CRF_WEIGHT, findWords, scoreWord, untrainedTeacher, type FoundWords, type Teacher } from './teacher.js';
import { FEATURE_COUNT } from './word-types.js';

const SETTINGS = SELF_TRAINING.teacher;
/**
 * The labelled characters at which the teacher gets a thread of its own. Beside a larger corpus its time matters
 * little, and the memory that a thread leaves behind matters more.
 */
const FOR_A_THREAD = { least: 30_000, most: 4_000_000 };
const STAGE = 'training the teacher';

/** One labelled line of a simulated shift. */
interface ShiftedLine extends FoundWords {
  readonly line: number;
  readonly labels: Uint8Array;
  /** By word type. The lines of a text share them. */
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

async function simulateShift(
  training: readonly TrainingSentence[],
  texts: readonly (readonly TrainingSentence[])[],
  featureSet: FeatureSet,
  resources: Resources,
  task: SeededTask,
): Promise<ShiftedLine[]> {
  const encoder = new Encoder(liveGroups(featureSet, resources), { sentences: training, resources });
  const weights = await fit(
    encoder,
    await encoder.examples(training, task),
    { ...featureSet.training, epochs: SETTINGS.crfEpochs },
    task,
  );
  const vocabulary = rankedWords(training);
  const examples: ShiftedLine[] = [];
  for (const text of texts) {
    const lines = text.map(({ view }) => ({ view, chain: scoreLayer({ encoder, weights }, view) }));
    const words = await findWords(lines, vocabulary, task);
    const shared = { ...words, wordScores: new Float32Array(words.candidates.words.size), features: new Map() };
    const step = Math.max(1, charactersOf(text) / SETTINGS.charactersOfText);
    for (let at = 0; at < text.length; at += step) {
      examples.push({ ...shared, line: Math.floor(at), labels: text[Math.floor(at)].labels });
    }
  }
  return examples;
}

function featuresOf({ features, types }: ShiftedLine, word: number): Float32Array {
  let own = features.get(word);
  if (!own) {
    features.set(word, (own = new Float32Array(FEATURE_COUNT)));
    types.describe(word, own);
  }
  return own;
}

/** Of the negative log-likelihood of the labels: what the teacher expects, less what it expects given them. */
function addLineGradient(example: ShiftedLine, weights: Float32Array, gradient: Float32Array): void {
  const { candidates, line, labels, wordScores } = example;
  const first = candidates.firstSpans[line];
  const words = candidates.types.subarray(first, candidates.firstSpans[line + 1]);
  for (const word of words) wordScores[word] = scoreWord(weights, featuresOf(example, word));
  const expected = candidates.marginals(line, weights[CRF_WEIGHT], wordScores).edges;
  const labelled = candidates.marginals(line, weights[CRF_WEIGHT], wordScores, labels).edges;
  words.forEach((word, edge) => {
    const excess = expected[edge] - labelled[edge];
    gradient[CRF_WEIGHT] += excess * candidates.scores[first + edge];
    const features = featuresOf(example, word);
    for (let feature = 0; feature < FEATURE_COUNT; feature++) gradient[feature] += excess * features[feature];
  });
}

/** AdaGrad, a line at a step, averaged over all epochs but the first. */
async function learn(examples: ShiftedLine[], task: SeededTask): Promise<Teacher> {
  const random = createRandom(task.seed ?? DEFAULT_SEED);
  const weights = untrainedTeacher();
  const gradient = new Float32Array(weights.length);
  const squares = new Float32Array(weights.length).fill(1);
  const mean = new Float64Array(weights.length);
  for (let epoch = 0; epoch < SETTINGS.epochs; epoch++) {
    await checkpoint(task, STAGE, SETTINGS.shifts.length + epoch, SETTINGS.shifts.length + SETTINGS.epochs);
    const share = epoch === 0 ? 0 : 1 / ((SETTINGS.epochs - 1) * examples.length);
    for (const example of shuffle(examples, random)) {
      addLineGradient(example, weights, gradient.fill(0));
      for (let index = 0; index < weights.length; index++) {
        squares[index] += gradient[index] * gradient[index];
        weights[index] -= (SETTINGS.rate * gradient[index]) / Math.sqrt(squares[index]);
        mean[index] += share * weights[index];
      }
    }
  }
  return Float32Array.from(mean);
}

/** All that the teacher is trained from. It is plain data. */
interface Shifts {
  readonly parts: readonly { training: TrainingSentence[]; texts: TrainingSentence[][] }[];
  readonly featureSet: FeatureSet;
  readonly dictionary: Resources['dictionary'];
  readonly seed?: number;
}

export const trainingTeacher: Job<undefined, Shifts, Teacher> = {
  name: STAGE,
  open:
    () =>
    async ({ parts, featureSet, dictionary, seed }, task) => {
      const quietly = { seed, signal: task.signal };
      let examples: ShiftedLine[] = [];
      for (const [index, { training, texts }] of parts.entries()) {
        await checkpoint(task, STAGE, index, SETTINGS.shifts.length + SETTINGS.epochs);
        examples = examples.concat(await simulateShift(training, texts, featureSet, { dictionary }, quietly));
      }
      return learn(examples, { ...task, seed });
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
  if (liveGroups(featureSet, { dictionary }).length === 0 || characters < SETTINGS.fewestCharacters)
    return untrainedTeacher();
  const parts = SETTINGS.shifts.map(({ training, texts }) => ({
    training: partOf(whole, training),
    texts: texts.map((text) => partOf(whole, text)),
  }));
  // Another thread would have to copy a large dictionary, and index it again.
  const least = Math.max(FOR_A_THREAD.least, dictionary?.length ?? 0);
  const repaysThread = characters >= least && characters <= FOR_A_THREAD.most;
  return runAside(trainingTeacher, { parts, featureSet, dictionary, seed: task.seed }, repaysThread, task);
}
