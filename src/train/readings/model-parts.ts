/** What `train` does about readings. They are learned last, over the words of the finished model. */
import type { Segmenter } from '../../segment/segmenter.js';
import { KiremeError } from '../../support/errors.js';
import { hasKanji } from '../../text/kana.js';
import { toEntry } from '../../text/resources.js';
import { UNKNOWN, type Sentence } from '../../text/sentence.js';
import { READINGS_SECTION, readReadingModel } from '../../words/readings/model.js';
import type { TrainOptions } from '../options.js';
import { belowStandard } from '../standard/standard.js';
import { isTagged } from '../tags/words.js';
import { kanaOf } from './labels.js';
import { trainReadingModel, withReadingModel, type ReadingCorpus } from './train.js';

type Labels = ReadingCorpus['sentences'][number];

/** Whether a sentence came with its kana or its ruby, and says nothing of its words. */
function hasOnlyReadings({ marks, annotations }: Sentence): boolean {
  return (
    annotations !== undefined && !annotations.some(isTagged) && marks.subarray(1, -1).every((mark) => mark === UNKNOWN)
  );
}

function readsKanji({ text, annotations = [] }: Labels): boolean {
  return annotations.some(
    (word) => word.reading !== undefined && hasKanji(text.slice(word.start, word.end)) && kanaOf(word),
  );
}

function hasTags(model: Segmenter | undefined): boolean {
  return model?.file.sections.has('words') ?? false;
}

/** Trains a model with `trainWords`, which is given the labels that tell of words, and then teaches it any readings. */
export async function trainWithReadings(
  labelled: readonly Sentence[],
  options: TrainOptions,
  trainWords: (labelled: readonly Sentence[], options: TrainOptions) => Promise<Segmenter>,
): Promise<Segmenter> {
  const { from, tags, raw, dictionary, transducer, maxBytes } = options;
  const ofWords = labelled.filter((sentence) => !hasOnlyReadings(sentence));
  const hasKana = ofWords.length < labelled.length;
  if (hasKana && !(hasTags(from) ? tags !== false : tags && !from && ofWords.length > 0)) {
    const advice = 'train `from` a model with tags, such as ja-tagged, or give `tags` with tagged labels too';
    throw new KiremeError(`kana and ruby teach only readings; ${advice}`, {
      source: labelled.find(hasOnlyReadings)?.source,
    });
  }
  const isOnlyKana = hasKana && ofWords.length === 0 && (raw ?? dictionary ?? transducer ?? maxBytes) === undefined;
  const model = from && isOnlyKana ? from : await trainWords(ofWords, options);
  if (!hasTags(model)) return model;

  const base = model.file.sections.has(READINGS_SECTION) ? readReadingModel(model.file) : undefined;
  // A listed reading is in the lexicon by now, but must also win over those that the base knows.
  const listed = (base ? (dictionary ?? []) : [])
    .map(toEntry)
    .map(({ form, reading }): Labels => ({ text: form, annotations: [{ start: 0, end: form.length, reading }] }));
  const sentences = [...labelled, ...listed].filter(readsKanji);
  // A base that has no reading model chose its readings from more labels than these.
  if (sentences.length === 0 || (from && !base && !hasKana)) return model;
  const readings = await trainReadingModel(belowStandard(model), [{ sentences }], {
    ...options,
    dictionary: undefined,
    base,
  });
  const result = await withReadingModel(model, readings);
  const excess = maxBytes === undefined ? 0 : (await result.toBytes()).length - maxBytes;
  if (maxBytes === undefined || excess <= 0) return result;
  const added = excess + maxBytes - (await model.toBytes()).length;
  return withReadingModel(await trainWords(ofWords, { ...options, maxBytes: Math.max(1, maxBytes - added) }), readings);
}
