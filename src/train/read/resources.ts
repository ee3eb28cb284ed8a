import { needsRaw } from '../../features/catalogue.js';
import type { FeatureSet } from '../../features/feature-set.js';
import type { Resources } from '../../features/resources.js';
import { parseTransducer } from '../../methods/transducer/att.js';
import type { ModelFile } from '../../model/model-file.js';
import { willRespell } from '../../model/text-settings.js';
import { KiremeError, UsageError } from '../../support/errors.js';
import { toEntry, type Dictionary } from '../../text/resources.js';
import { respellEntry, respellRaw } from '../../text/respelling.js';
import type { Sentence } from '../../text/sentence.js';
import { checkMemory } from './memory.js';
import {
  learnForMorphs,
  learnForWords,
  partsOf,
  uses,
  withinMemory,
  type RawParts,
  type RawSource,
  type RawTask,
} from './raw-text.js';

/** What training can use besides labels. */
export interface ResourceOptions extends RawTask {
  /** Raw text, or several. An array of strings is the lines of one text. An async iterable is read once, in batches. */
  readonly raw?: RawSource | readonly RawSource[];
  readonly dictionary?: Dictionary;
  /** A transducer in AT&T text. */
  readonly transducer?: string;
}

/** Says so when something was given that no group would read. */
function isUsed(
  used: boolean,
  what: string,
  featureSets: readonly FeatureSet[],
  { onWarning }: ResourceOptions,
): boolean {
  const names = featureSets.map(({ name }) => `"${name}"`).join(' or ');
  if (!used) onWarning?.(`the ${what} is not used: no group of the feature set ${names} reads it`);
  return used;
}

/** The inputs other than labels, checked and respelled. The raw text has not been read yet. */
export interface Inputs extends Omit<Resources, 'raw'> {
  readonly raw?: RawParts;
}

/** Leaves out, with a warning, what none of the feature sets would read. */
export function readInputs(options: ResourceOptions, featureSets: readonly FeatureSet[], base?: ModelFile): Inputs {
  let { transducer, raw } = options;
  let dictionary = options.dictionary?.map(toEntry);
  if (dictionary?.length === 0) throw new KiremeError('the dictionary is empty');
  if (transducer !== undefined) parseTransducer(transducer);
  const hasLattice = uses(featureSets, 'recognizer');
  // The overlays of a model of words need no feature group.
  const hasOverlays = base?.settings.unit === 'word';
  const readsRaw =
    hasOverlays || hasLattice || featureSets.some(({ groups, teacher }) => teacher || groups.some(needsRaw));
  const readsDictionary = hasOverlays || hasLattice || uses(featureSets, 'dictionary');
  if (transducer !== undefined && !isUsed(hasLattice, 'transducer', featureSets, options)) transducer = undefined;
  if (dictionary && !isUsed(readsDictionary, 'dictionary', featureSets, options)) dictionary = undefined;
  if (raw !== undefined && !isUsed(readsRaw, 'raw text', featureSets, options)) raw = undefined;
  const respells = willRespell(base);
  return {
    dictionary: respells ? dictionary?.map(respellEntry) : dictionary,
    transducer,
    raw: raw === undefined ? raw : partsOf(raw, (text) => (respells ? respellRaw(text) : text)),
  };
}

/** Runs the front end, once for all the feature sets. `labelled` only tells whether memory will suffice. */
export async function countRaw(
  { raw, dictionary, transducer }: Inputs,
  featureSets: readonly FeatureSet[],
  labelled: readonly Sentence[],
  task: RawTask,
): Promise<Resources> {
  const checkRaw = checkMemory(labelled, dictionary?.length ?? 0);
  const units = new Set(featureSets.map(({ unit = 'word' }) => unit));
  if (units.size > 1) throw new UsageError('feature sets for words and for morphs cannot be used together');
  const learn = units.has('morph') ? learnForMorphs : learnForWords;
  return { dictionary, transducer, raw: raw && (await learn(withinMemory(raw, checkRaw, task), featureSets, task)) };
}

/** Reads and counts the inputs of new models, so that many can be trained from one reading. */
export async function prepareResources(
  options: ResourceOptions,
  featureSets: readonly FeatureSet[],
  labelled: readonly Sentence[] = [],
): Promise<Resources> {
  return countRaw(readInputs(options, featureSets), featureSets, labelled, options);
}
