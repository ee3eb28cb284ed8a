import { needsRaw } from '../features/catalogue.js';
import type { FeatureSet } from '../features/feature-set.js';
import type { Resources } from '../features/resources.js';
import { parseTransducer } from '../methods/transducer/att.js';
import type { Segmenter } from '../segment/segmenter.js';
import { willRespell } from '../model/text-settings.js';
import { KiremeError, UsageError } from '../support/errors.js';
import { toEntry, type Dictionary, type RawText } from '../text/resources.js';
import { respellEntry, respellRaw } from '../text/respelling.js';
import type { Sentence } from '../text/sentence.js';
import { checkMemory } from './memory.js';
import {
  learnForMorphs,
  learnForWords,
  partsOf,
  uses,
  withinMemory,
  type RawSource,
  type RawTask,
} from './raw-resources.js';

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

/** Runs the front end, once for all the feature sets. `labelled` only tells whether memory will suffice. */
export async function prepareResources(
  options: ResourceOptions & { readonly from?: Segmenter },
  featureSets: readonly FeatureSet[],
  labelled: readonly Sentence[] = [],
): Promise<Resources> {
  const checkRaw = checkMemory(labelled, options.dictionary?.length ?? 0);
  const units = new Set(featureSets.map(({ unit = 'word' }) => unit));
  if (units.size > 1) throw new UsageError('feature sets for words and for morphs cannot be used together');
  let { transducer, raw } = options;
  let dictionary = options.dictionary?.map(toEntry);
  if (dictionary?.length === 0) throw new KiremeError('the dictionary is empty');
  if (transducer !== undefined) parseTransducer(transducer);
  const hasLattice = uses(featureSets, 'recognizer');
  const readsRaw = hasLattice || featureSets.some(({ groups }) => groups.some(needsRaw));
  if (transducer !== undefined && !isUsed(hasLattice, 'transducer', featureSets, options)) transducer = undefined;
  if (dictionary && !isUsed(hasLattice || uses(featureSets, 'dictionary'), 'dictionary', featureSets, options)) {
    dictionary = undefined;
  }
  if (raw !== undefined && !isUsed(readsRaw, 'raw text', featureSets, options)) raw = undefined;
  const learn = units.has('morph') ? learnForMorphs : learnForWords;
  const respells = willRespell(options.from?.file);
  const spell = (text: RawText): RawText => (respells ? respellRaw(text) : text);
  return {
    dictionary: respells ? dictionary?.map(respellEntry) : dictionary,
    transducer,
    raw:
      raw === undefined ? raw : await learn(withinMemory(partsOf(raw, spell), checkRaw, options), featureSets, options),
  };
}
