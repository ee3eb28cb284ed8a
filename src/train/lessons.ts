// The last step of semi-supervised training: the word level labels a sample of the raw text, and the CRF learns from it.
import { FREE } from '../crf/chain.js';
import { marginals } from '../crf/marginals.js';
import type { FeatureGroup } from '../features/feature-set.js';
import type { RawResources } from '../features/resources.js';
import { openCrf } from '../loading/crf.js';
import { EvenChooser } from '../statistics/sample.js';
import { WordAnalyzer } from '../words/tagging/analyzer.js';
import { posteriorChain } from '../words/tagging/posterior.js';
import { TEACHER_SAMPLE } from './adaptation/adapt.js';
import { trainStudent } from './adaptation/student.js';
import { objectionTo } from './adaptation/suitability.js';
import { distinctLines, scoreLines } from './adaptation/text.js';
import { interimModel, type CompiledWeights } from './compile.js';
import { isGeneral } from './general-dictionary.js';
import { charactersOf, rankedWords } from './labelled-words.js';
import type { Layer } from './layer.js';
import type { Fitted } from './learn.js';
import type { FitOptions } from './options.js';
import { jackKnife, trainWordModel } from './tags/train.js';
import { confidentLabels, survey, teach, type Teacher } from './teacher/teacher.js';

const VOCABULARY: FeatureGroup = { source: 'vocabulary' };
/** With these, what the word model says of one word carries over to others with the same tags. */
const DICTIONARY_GROUPS: readonly FeatureGroup[] = [VOCABULARY, { source: 'dictionary', rateFactor: 0.3 }];
const MOST_PARTIAL = 0.05;
/** For each raw character, the most labelled ones that go along, lest the teacher overrule the labels in their domain. */
const LABELLED_SHARE = 0.35;
/** The model has already learnt from this text's statistics, so it takes only this much of the teacher's advice. */
const TRUST = 0.75;

/**
 * Does all that needs no teacher, so that one can be trained meanwhile, and returns what does the rest. It returns
 * nothing if the text does not suit the labels.
 */
export async function prepareLessons(
  fitted: Fitted,
  compiled: CompiledWeights,
  raw: RawResources,
  task: FitOptions,
): Promise<((teacher: Teacher) => Promise<Layer>) | undefined> {
  const { sentences, resources } = fitted.plan;
  const { dictionary } = resources;
  const vocabulary = rankedWords(sentences);
  // A model with tags has the word level at hand on every text, and that is trained on the CRF's scores as they are.
  if (task.tags || objectionTo(raw.sample, vocabulary)) return undefined;
  const model = await openCrf(interimModel(compiled));
  const lines = await scoreLines(distinctLines(raw.sample, TEACHER_SAMPLE), ({ view }) => model.chain(view), task);
  const chooser = new EvenChooser((LABELLED_SHARE * charactersOf(lines)) / charactersOf(sentences));
  const chosen = sentences.filter(() => chooser.chooses());
  const own = await scoreLines(chosen, ({ view }) => model.chain(view), task);
  const learn = async (labels: readonly Uint8Array[], groups: readonly FeatureGroup[]): Promise<Layer> => {
    const all = [...labels, ...own.map((sentence) => sentence.labels)];
    const { problem, weights } = await trainStudent([...lines, ...own], all, groups, resources, task);
    return { problem, weights: weights.map((weight) => TRUST * weight) };
  };

  // A dictionary's tags say which words may follow which, so the word model, which uses them, is the better teacher.
  // It learns from whole words in a row, so it needs labels that are mostly full.
  const partial = sentences.filter(({ labels }) => labels.includes(FREE));
  if (dictionary?.some(({ tags }) => tags?.length) && partial.length < MOST_PARTIAL * sentences.length) {
    const chains = await jackKnife(fitted, sentences, task);
    const words = new WordAnalyzer(await trainWordModel(sentences, chains, { ...task, dictionary, tags: false }));
    const advised = await scoreLines(lines, ({ view, chain }) => posteriorChain(words, view, chain), task);
    const labels = advised.map(({ view, chain }) => confidentLabels(marginals(chain, view.marks).cut));
    return () => learn(labels, DICTIONARY_GROUPS);
  }
  const surveyed = await survey(lines, vocabulary, task);
  // What the student learns of known words at large harms other domains, unless a dictionary has their words too.
  const groups = dictionary && isGeneral(dictionary, vocabulary) ? [VOCABULARY] : [];
  return (teacher) => learn(teach(teacher, surveyed), groups);
}
