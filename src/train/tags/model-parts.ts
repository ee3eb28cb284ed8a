/** What `train` does about tags. */
import type { TrainingSentence } from '../../features/source.js';
import type { ModelFile } from '../../model/model-file.js';
import type { Segmenter } from '../../segment/segmenter.js';
import { KiremeError, UsageError } from '../../support/errors.js';
import type { DictionaryEntry } from '../../text/resources.js';
import type { Sentence } from '../../text/sentence.js';
import { TaggingDecoder } from '../../words/tagging/tagging-decoder.js';
import { writeWordModel, type WordModel } from '../../words/tagging/model.js';
import type { SeededTask } from '../fit/fit.js';
import type { Fitted } from '../fit/crf.js';
import { jackKnife, trainWordModel } from './train.js';
import { isTagged } from './words.js';

interface TagOptions extends SeededTask {
  readonly tags?: boolean;
  readonly from?: Segmenter;
}

function inheritedModel({ from }: TagOptions): WordModel | undefined {
  return from?.decoder instanceof TaggingDecoder ? from.decoder.analyzer.model : undefined;
}

/** A model that had tags keeps them, unless `tags` is false. */
export function willHaveTags(options: TagOptions): boolean {
  return options.tags ?? inheritedModel(options) !== undefined;
}

/** Lets training fail before it starts. */
export function checkTags(labelled: readonly Sentence[], unit: string | undefined, options: TagOptions): void {
  if (!options.tags) return;
  if (unit === 'morph') throw new UsageError('`tags` is for words, but the feature set is for morphs');
  if (!inheritedModel(options) && !labelled.some(({ annotations }) => annotations?.some(isTagged))) {
    const cause = '`tags` needs labels that have tags, as KNP, MeCab, CoNLL-U and word/TAG do, but no word has one';
    throw new KiremeError(cause, { source: labelled[0]?.source });
  }
}

/** The sections of a model that belong to its tags. */
const TAG_SECTIONS = ['lexicon', 'words', 'readings'];

type Parts = Pick<ModelFile, 'sections' | 'settings'>;

/** A model's sections and settings with its word model: a new one, the inherited one, or none if `tags` is false. */
export async function withTags(
  { sections, settings }: Parts,
  learned: { fitted?: Fitted; sentences: readonly TrainingSentence[]; dictionary?: readonly DictionaryEntry[] },
  options: TagOptions,
): Promise<Parts> {
  const { fitted, sentences, dictionary } = learned;
  if (!willHaveTags(options)) {
    const untagged = [...sections].filter(([name]) => !TAG_SECTIONS.includes(name));
    return { sections: new Map(untagged), settings: { ...settings, tags: undefined } };
  }
  const base = inheritedModel(options);
  if (base && !dictionary && sentences.length === 0) return { sections, settings };
  const chains = fitted && sentences.length > 0 ? await jackKnife(fitted, sentences, options) : [];
  const model = await trainWordModel(sentences, chains, { ...options, dictionary, tags: true, base });
  const mainTags = new Set(model.tags.map(([main]) => main));
  return {
    sections: new Map([...sections, ...writeWordModel(model)]),
    settings: { ...settings, tags: { main: mainTags.size, fine: model.tags.length, entries: model.lexicon.size } },
  };
}
