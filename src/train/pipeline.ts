// Training, from top to bottom. Every model goes through the same stages:
//
//   read     check the labels, and see them and all other text as the model will
//   count    collect the statistics of the raw text
//   fit      train the character CRF on the labels
//   label    have a teacher label the raw text, and train on those pseudo-labels too
//   compile  sum the weights into patterns, and write the file
//
// `trainAnew` makes a base. `trainOverlays` leaves a base as it is, and builds the overlays for which there is new input.
import { needOf, needsRaw } from '../features/catalogue.js';
import { groupName, type FeatureSet } from '../features/feature-set.js';
import { toFeatureSet } from '../features/named-sets.js';
import type { Resources } from '../features/resources.js';
import { NEW_TEXT, type TrainingSentence } from '../features/source.js';
import { readCrfModel } from '../model/crf-model.js';
import { COMPOUNDS_SECTION } from '../segment/rules/compounds.js';
import type { Segmenter } from '../segment/segmenter.js';
import { KiremeError, UsageError } from '../support/errors.js';
import { checkOptions } from '../support/options.js';
import { DEFAULT_SEED } from '../support/random.js';
import type { DictionaryEntry } from '../text/resources.js';
import { toSentence, type Labelled, type Sentence } from '../text/sentence.js';
import { Base, featureSetOf } from './base.js';
import { compileWeights, scoringModel, startCompiling } from './compile/compile.js';
import { writeFile, type Contents } from './compile/file.js';
import { finishWithCompounds } from './compounds.js';
import { distinctLines, type HashedLines } from './domain/lines.js';
import { learnDomain } from './domain/overlay.js';
import { continuedSet, fitCrf, type CrfInput, type Fitted } from './fit/crf.js';
import { checkWebAssembly, type SeededTask } from './fit/fit.js';
import { withThreads } from './jobs.js';
import type { FitOptions, TrainOptions } from './options.js';
import { withFullStops } from './read/full-stops.js';
import { checkLabels, hasLabels, spelledFor, viewSettingsFor, vocabularyOf } from './read/labels.js';
import { linesOf } from './read/raw-text.js';
import { countRaw, prepareResources, readInputs, type Inputs } from './read/resources.js';
import { prepareSentences } from './read/sentences.js';
import { isGeneral, objectionTo } from './read/suitability.js';
import { trainWithReadings } from './readings/model-parts.js';
import { distil, ownCuts, pseudoLabel } from './self-training/pseudo-labels.js';
import { trainOnTop } from './standard/standard.js';
import { checkTags, willHaveTags, withTags } from './tags/model-parts.js';
import { madeUpText } from './word-list/contexts.js';
import { learnWords, unlearnedWarning } from './word-list/overlay.js';

/** Trains a CRF segmenter. It is semi-supervised when given raw text. */
export async function train(labelled: readonly Labelled[], given: TrainOptions = {}): Promise<Segmenter> {
  checkOptions('train', given, [
    'features',
    'raw',
    'dictionary',
    'transducer',
    'memoryBudget',
    'seed',
    'threads',
    'dev',
    'from',
    'search',
    'maxBytes',
    'protectNumbers',
    'tags',
    'onReport',
    'onNote',
  ]);
  if (!Array.isArray(labelled)) throw new UsageError('train takes an array of labelled sentences');
  if (given.maxBytes !== undefined && !(given.maxBytes > 0)) throw new UsageError('`maxBytes` must be above 0');
  return trainWithReadings(labelled.map(toSentence), given, trainWords);
}

/** Learns all but the readings of Japanese. */
async function trainWords(sentences: readonly Sentence[], given: TrainOptions): Promise<Segmenter> {
  const featureSet = chooseFeatureSet(given);
  checkLabels(sentences, given);
  checkTags(sentences, featureSet.unit, given);
  const isDevUsed = given.from ? hasLabels(sentences) : given.search !== false && featureSet.search?.length;
  if (given.dev && !isDevUsed) {
    given.onWarning?.('the dev set is not used: it serves to choose settings, and this training tries no others');
  }
  checkWebAssembly();
  const options = withThreads(given);
  if (options.from) return trainFrom(options.from, sentences, featureSet, options);
  return trainAnew(await prepareResources(options, [featureSet], sentences), sentences, featureSet, options);
}

export function chooseFeatureSet({ features, transducer, from }: TrainOptions): FeatureSet {
  if (features !== undefined) return toFeatureSet(features);
  if (transducer !== undefined) return toFeatureSet('lattice');
  return from ? featureSetOf(from) : toFeatureSet('default');
}

/** All that a stage knows of the caller's options. */
function taskOf({ seed, threads, signal, onProgress, onWarning }: FitOptions): SeededTask {
  return { seed, threads, signal, onProgress, onWarning };
}

/** A dictionary of the whole language has its own idea of a word, so it is only evidence. A list of terms is obeyed. */
function isOfWholeLanguage(
  dictionary: readonly DictionaryEntry[] | undefined,
  vocabulary: readonly string[],
  { onNote }: FitOptions,
): boolean {
  if (!dictionary || !isGeneral(dictionary, vocabulary)) return false;
  onNote?.(
    'the dictionary has most of the common words, so it is taken for one of the whole language: ' +
      'it serves as evidence, and its entries may still be cut',
  );
  return true;
}

/** The first stage of a new model. */
export function readAnew(
  resources: Resources,
  labelled: readonly Sentence[],
  given: FeatureSet,
  options: FitOptions,
): { input: CrfInput; vocabulary: string[]; hasGeneralDictionary: boolean } {
  const spelled = spelledFor(undefined, labelled);
  const viewSettings = viewSettingsFor(spelled, given.unit ?? 'word', options.protectNumbers);
  const vocabulary = vocabularyOf(spelled);
  const hasGeneralDictionary = isOfWholeLanguage(resources.dictionary, vocabulary, options);
  // A first model's cut of the raw text takes weight from a general dictionary, and is less often right.
  const groups = given.groups.filter((group) => !(given.teacher && hasGeneralDictionary && needOf(group) === 'cuts'));
  const featureSet = { ...given, groups, search: options.search === false ? [] : given.search };
  const sentences = prepareSentences(withFullStops(spelled), viewSettings);
  const dev = options.dev && prepareSentences(spelledFor(undefined, options.dev.map(toSentence)), viewSettings);
  const unseen = dev?.map((sentence) => ({ ...sentence, block: NEW_TEXT }));
  return { input: { featureSet, resources, sentences, viewSettings, dev: unseen }, vocabulary, hasGeneralDictionary };
}

/** Trains a base. Its raw text is already counted, so that one count can serve many trainings. */
export async function trainAnew(
  resources: Resources,
  labelled: readonly Sentence[],
  featureSet: FeatureSet,
  options: FitOptions = {},
): Promise<Segmenter> {
  const { raw, dictionary } = resources;
  const task = taskOf(options);
  const { input, vocabulary, hasGeneralDictionary } = readAnew(resources, labelled, featureSet, options);

  const fitted = await fitCrf(input, task);
  let compiled = await compileWeights(fitted, undefined, task);

  // A model with tags sees whole words in every text, and its word model is trained on the CRF's scores as they are.
  if (raw && featureSet.teacher && !options.tags && !objectionTo(raw.sample, vocabulary)) {
    const distilled = await distil(input, fitted, compiled, { lines: raw.sample, hasGeneralDictionary }, task);
    compiled = await compileWeights(distilled, compiled, task);
  }

  const { without = [], ...training } = fitted.settings;
  const settings = {
    features: featureSet,
    ...input.viewSettings,
    groups: fitted.encoder.groups.map(groupName).filter((name) => !without.includes(name)),
    training: { ...training, seed: options.seed ?? DEFAULT_SEED },
    data: {
      sentences: labelled.length,
      rawCharacters: raw?.statistics.characters ?? 0,
      dictionaryEntries: dictionary?.length ?? 0,
    },
  };
  const contents = { unit: featureSet.unit ?? 'word', compiled, vocabulary, settings, sections: new Map() };
  return finish(contents, { fitted, sentences: input.sentences, dictionary }, options);
}

/** What a training on top of a model has besides labels. */
interface NewInput extends Inputs {
  /** The dictionary, if it is a list of terms. */
  readonly listed: readonly DictionaryEntry[];
  /** Whether some of it is evidence that only the character CRF can weigh. */
  readonly hasEvidence: boolean;
  /** The raw text of a model of words. */
  readonly lines?: HashedLines;
  /** Runs the front end, which only the character CRF needs. */
  readonly count: (inputs: Inputs, featureSet: FeatureSet) => Promise<Resources>;
}

/** Labels make the standard overlay, which has a folder of its own. It calls back for the overlays below it. */
async function trainFrom(
  from: Segmenter,
  labelled: readonly Sentence[],
  featureSet: FeatureSet,
  options: TrainOptions,
): Promise<Segmenter> {
  const isOwnSet = featureSet.name === featureSetOf(from).name;
  const { raw, dictionary, transducer } = readInputs(options, [featureSet], from.file);
  const lines = raw && from.unit === 'word' ? await distinctLines(linesOf(raw)) : undefined;
  const vocabulary = dictionary ? readCrfModel(from.file).vocabulary() : [];
  const isEvidence = from.unit === 'morph' || isOfWholeLanguage(dictionary, vocabulary, options);
  const listed = (!isEvidence && dictionary) || [];
  const hasEvidence = isEvidence || transducer !== undefined;
  const count: NewInput['count'] = (inputs, set) => countRaw(inputs, [set], labelled, options);
  const input = { dictionary, transducer, raw: lines ? [[...lines.values()]] : raw, lines, listed, hasEvidence, count };
  const model = await trainOnTop(labelled, {
    ...options,
    from,
    dictionary,
    hasResources: (raw ?? dictionary ?? transducer) !== undefined,
    labelsGoBelow: from.unit === 'morph' || transducer !== undefined || !isOwnSet,
    trainBelow: (own, below) => trainOverlays(input, own, featureSet, below),
    trainAfresh: async (own, anew) =>
      trainAnew(await count(input, featureSet), own, featureSet, { ...anew, onNote: undefined }),
  });
  const warning = listed.length > 0 && unlearnedWarning(model, listed, vocabulary);
  if (warning) options.onWarning?.(warning);
  return model;
}

/** Builds the overlays that compile, from the lowest to the highest, so that the more explicit has the last word. */
async function trainOverlays(
  input: NewInput,
  labelled: readonly Sentence[],
  featureSet: FeatureSet,
  options: FitOptions & { readonly from: Segmenter },
): Promise<Segmenter> {
  const { lines, listed, dictionary } = input;
  const task = taskOf(options);
  const base = new Base(options.from, featureSet);
  const unit = featureSet.unit ?? 'word';
  const spelled = spelledFor(base.file, labelled);
  const viewSettings = viewSettingsFor(spelled, unit, options.protectNumbers, base.file);
  const sentences = hasLabels(labelled) ? prepareSentences(spelled, viewSettings) : [];

  const domain = lines && (await learnDomain(base, lines, task));
  base.replace(domain);
  // The user has been told why raw text is not used, so no other overlay may learn from it.
  const used = lines && !domain ? { ...input, raw: undefined, lines: undefined } : input;
  const fitted =
    sentences.length > 0 || input.hasEvidence
      ? await fitCharacters(base, used, { featureSet, viewSettings, sentences }, task)
      : undefined;
  base.replace(await learnWords(base, listed, { sentences, hasWordModel: willHaveTags(options) }, task));

  const merged = base.merge();
  const vocabulary = vocabularyOf(spelled, base.vocabulary);
  const settings = { ...merged.settings, ...viewSettings, features: featureSet };
  return finish({ ...merged, unit, vocabulary, settings }, { fitted, sentences, dictionary }, options);
}

/**
 * Trains the character CRF further, for what the other overlays cannot hold: morphs, a transducer, a general dictionary,
 * other feature groups, and the base's own tags. With no labels, it learns from the gaps that the model is sure of.
 */
async function fitCharacters(
  base: Base,
  input: NewInput,
  { featureSet, viewSettings, sentences: labelled }: Omit<CrfInput, 'resources'>,
  task: SeededTask,
): Promise<Fitted> {
  // Without labels, the domain overlay already holds all that the statistics of a text of words have to say.
  const groups = featureSet.groups.filter((group) => !(input.lines && labelled.length === 0 && needsRaw(group)));
  const continued = continuedSet({ ...featureSet, groups }, labelled.length > 0);
  const resources = await input.count(input, continued);
  const { raw, dictionary } = resources;
  let sentences = labelled;
  if (labelled.length === 0) {
    const text = raw?.sample ?? (dictionary && madeUpText(base.vocabulary, dictionary, task.seed ?? DEFAULT_SEED));
    if (!text) throw new KiremeError('a model cannot be continued on this alone; add labels or raw text');
    // This overlay has no say in its own pseudo-labels, or each training would take the last one's guesses for truth.
    sentences = await pseudoLabel(text, viewSettings, base.chainOf(['domain']), ownCuts, task);
  }
  const below = { chainOf: base.chainOf(['domain', 'characters']), compiled: () => base.merge().compiled };
  const fitted = await fitCrf({ featureSet: continued, resources, sentences, viewSettings, below }, task);

  const earlier = base.overlay('characters');
  const total = (field: string, added = 0): number => Number(earlier?.record[field] ?? 0) + added;
  const compiled = await compileWeights(fitted, startCompiling(earlier?.model), task);
  base.replace({
    record: {
      kind: 'characters',
      sentences: total('sentences', labelled.length),
      rawCharacters: total('rawCharacters', raw?.statistics.characters),
      dictionaryEntries: total('dictionaryEntries', dictionary?.length),
    },
    model: scoringModel(compiled),
  });
  return fitted;
}

/** The last stage: adds the tags and the compounds, and writes a file within the size budget. */
async function finish(
  contents: Contents,
  learned: { fitted?: Fitted; sentences: readonly TrainingSentence[]; dictionary?: readonly DictionaryEntry[] },
  options: FitOptions,
): Promise<Segmenter> {
  const { from, tags, maxBytes } = options;
  const task = taskOf(options);
  const { settings, sections } = await withTags(contents, learned, { ...task, from, tags });
  const rest = {
    ...contents,
    settings,
    sections: new Map([...sections].filter(([name]) => name !== COMPOUNDS_SECTION)),
  };
  return finishWithCompounds((room) => writeFile(rest, room, task), learned.dictionary, { from, maxBytes });
}
