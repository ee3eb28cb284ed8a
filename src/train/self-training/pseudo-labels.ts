// Self-training. A teacher that sees whole words labels a sample of the raw text, and those pseudo-labels are distilled
// into a CRF. The teacher is slow and needs the whole text at once, but the CRF can be compiled.
import { CUT, FREE, JOIN, type Chain } from '../../crf/chain.js';
import { marginals } from '../../crf/marginals.js';
import type { FeatureGroup } from '../../features/feature-set.js';
import type { SpanSource, TrainingSentence } from '../../features/source.js';
import { openCrf } from '../../loading/crf.js';
import { EvenChooser, sampleEvenly } from '../../statistics/sample.js';
import { checkpoint, type TaskOptions } from '../../support/task.js';
import type { CharacterView } from '../../text/character-view.js';
import { rawSentence } from '../../text/sentence.js';
import { WordAnalyzer } from '../../words/tagging/analyzer.js';
import { posteriorChain } from '../../words/tagging/posterior.js';
import { scoringModel, type CompiledWeights } from '../compile/compile.js';
import type { CrfInput, Fitted } from '../fit/crf.js';
import { Encoder, type Layer } from '../fit/encoder.js';
import { fit, type SeededTask } from '../fit/fit.js';
import { together } from '../jobs.js';
import { charactersOf, rankedWords } from '../read/labels.js';
import { prepareSentences, type ViewSettings } from '../read/sentences.js';
import { jackKnife, trainWordModel } from '../tags/train.js';
import { SELF_TRAINING } from './settings.js';
import { findWords, teacherCuts } from './teacher.js';
import { trainTeacher } from './train-teacher.js';

/** A sentence with the scores that the model gives it so far. */
interface ScoredSentence extends TrainingSentence {
  readonly chain: Chain;
}

/** Gives each sentence the probability of a cut at each of its gaps. */
export type Labeller = (sentences: readonly ScoredSentence[]) => Float64Array[] | Promise<Float64Array[]>;

/** Labels sentences by a model's own scores. */
export const ownCuts: Labeller = (sentences) => sentences.map(({ view, chain }) => marginals(chain, view.marks).cut);

const SENTENCES_BETWEEN_CHECKPOINTS = 1024;

async function scored(
  sentences: readonly TrainingSentence[],
  chainOf: (view: CharacterView) => Chain,
  task: TaskOptions,
): Promise<ScoredSentence[]> {
  const all: ScoredSentence[] = [];
  for (const [index, { view, labels, block }] of sentences.entries()) {
    if (index % SENTENCES_BETWEEN_CHECKPOINTS === 0)
      await checkpoint(task, 'cutting the raw text', index, sentences.length);
    all.push({ view, labels, block, chain: chainOf(view) });
  }
  return all;
}

/**
 * Every pseudo-label is made here. A line is used once, since a repeated one would look like a run of firm words. A gap
 * that whitespace or a rule has cut stays unlabelled, or English between spaces would teach that letters part.
 */
export async function pseudoLabel(
  lines: readonly string[],
  viewSettings: ViewSettings,
  chainOf: (view: CharacterView) => Chain,
  label: Labeller,
  task: TaskOptions,
): Promise<ScoredSentence[]> {
  const { characters, confidence } = SELF_TRAINING;
  const sample = sampleEvenly([...new Set(sampleEvenly(lines, 2 * characters))], characters);
  const sentences = await scored(prepareSentences(sample.map(rawSentence), viewSettings), chainOf, task);
  const cuts = await label(sentences);
  return sentences.map((sentence, index) => {
    const { marks } = sentence.view;
    const labels = Uint8Array.from(cuts[index], (cut, gap) => {
      if (marks[gap] === CUT && gap > 0 && gap < marks.length - 1) return FREE;
      return cut > confidence ? CUT : cut < 1 - confidence ? JOIN : FREE;
    });
    return { ...sentence, labels };
  });
}

/** The teacher that scores each word by what the whole text says of it. Its weights are trained meanwhile. */
function statisticsTeacher({ sentences, featureSet, resources }: CrfInput, task: SeededTask): Labeller {
  return async (lines) => {
    const [teacher, words] = await together(
      (own) => trainTeacher(sentences, featureSet, resources, own),
      () => findWords(lines, rankedWords(sentences), task),
      task,
    );
    return teacherCuts(teacher, words);
  };
}

/** The teacher that knows from a dictionary's tags which words may follow which. */
function dictionaryTeacher({ sentences, resources }: CrfInput, fitted: Fitted, task: SeededTask): Labeller {
  return async (lines) => {
    const chains = await jackKnife(fitted, sentences, task);
    const { dictionary } = resources;
    const words = new WordAnalyzer(await trainWordModel(sentences, chains, { ...task, dictionary, tags: false }));
    const cuts: Float64Array[] = [];
    for (const [index, { view, chain }] of lines.entries()) {
      if (index % SENTENCES_BETWEEN_CHECKPOINTS === 0) await checkpoint(task, 'finding words', index, lines.length);
      cuts.push(marginals(posteriorChain(words, view, chain), view.marks).cut);
    }
    return cuts;
  };
}

/** What is learned of a single character would spread to every text, and to words that the teacher never saw. */
function withoutSingleCharacters(source: SpanSource): SpanSource {
  return {
    ...source,
    describe(node, length, emit, block) {
      if (length > 1 || source.byBlock) source.describe(node, length, emit, block);
    },
  };
}

/** The weights that must be added to a fitted CRF for it to cut the raw lines as a teacher does. */
export async function distil(
  input: CrfInput,
  fitted: Fitted,
  compiled: CompiledWeights,
  { lines, hasGeneralDictionary }: { readonly lines: readonly string[]; readonly hasGeneralDictionary: boolean },
  task: SeededTask,
): Promise<Layer> {
  const { ngrams, training, labelledShare, weight, dictionaryRate, mostPartial } = SELF_TRAINING.distillation;
  const { sentences, resources, viewSettings } = input;
  const partial = sentences.filter(({ labels }) => labels.includes(FREE));
  const hasTags =
    resources.dictionary?.some(({ tags }) => tags?.length) && partial.length < mostPartial * sentences.length;
  const teacher = hasTags ? dictionaryTeacher(input, fitted, task) : statisticsTeacher(input, task);

  const model = await openCrf(scoringModel(compiled));
  const chainOf = (view: CharacterView): Chain => model.chain(view);
  const pseudoLabelled = await pseudoLabel(lines, viewSettings, chainOf, teacher, task);
  const chooser = new EvenChooser((labelledShare * charactersOf(pseudoLabelled)) / charactersOf(sentences));
  const anchors = sentences.filter(() => chooser.chooses());
  const all = [...pseudoLabelled, ...(await scored(anchors, chainOf, task))];

  // What it learns of known words at large harms other domains, unless a dictionary has their words too.
  const groups: FeatureGroup[] = [ngrams];
  if (hasTags || hasGeneralDictionary) groups.push({ source: 'vocabulary' });
  if (hasTags) groups.push({ source: 'dictionary', rateFactor: dictionaryRate });
  const encoder = new Encoder(groups, { sentences: all, resources, narrow: withoutSingleCharacters });
  const examples = await encoder.examples(all, task, ({ chain }) => chain);
  const weights = await fit(encoder, examples, training, task, 'learning from the teacher');
  return { encoder, weights: weights.map((own) => weight * own) };
}
