/** What `train` does about tags. */
import type { ModelFile } from '../../model/model-file.js';
import type { Segmenter } from '../../segment/segmenter.js';
import { KiremeError, UsageError } from '../../support/errors.js';
import type { Sentence } from '../../text/sentence.js';
import { TaggingDecoder } from '../../words/tagging/tagging-decoder.js';
import { writeWordModel, type WordModel } from '../../words/tagging/model.js';
import type { SeededTask } from '../fit.js';
import { hasLabels } from '../label-checks.js';
import type { Learnt } from '../learn.js';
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

/** The sections and settings that tags add to a model. */
export async function tagParts(
  { fitted, resources: { dictionary } }: Learnt,
  labelled: readonly Sentence[],
  options: TagOptions,
): Promise<Pick<ModelFile, 'sections' | 'settings'> | undefined> {
  if (!willHaveTags(options)) return undefined;
  let model = inheritedModel(options);
  // Without labels the sentences are the model's own output, which has nothing to teach the word model.
  const own = fitted && hasLabels(labelled) ? fitted.plan.sentences : [];
  if (!model || dictionary || own.length > 0) {
    const chains = fitted && own.length > 0 ? await jackKnife(fitted, own, options) : [];
    model = await trainWordModel(own, chains, { ...options, dictionary, tags: true, base: model });
  }
  const mainTags = new Set(model.tags.map(([main]) => main));
  return {
    sections: new Map(writeWordModel(model)),
    settings: { tags: { main: mainTags.size, fine: model.tags.length, entries: model.lexicon.size } },
  };
}
