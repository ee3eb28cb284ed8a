import { readSection, type ModelFile } from '../../model/model-file.js';
import { newTextSettings, willRespell } from '../../model/text-settings.js';
import { Segmenter } from '../../segment/segmenter.js';
import { SAMPLE_LENGTH, storedLines } from '../../statistics/raw-corpus.js';
import { lengthOf, sampleEvenly } from '../../statistics/sample.js';
import { KiremeError, UsageError } from '../../support/errors.js';
import type { TaskOptions } from '../../support/task.js';
import { rulesForRawText } from '../../text/choose-rules.js';
import { respellWord } from '../../text/respelling.js';
import { isBlank } from '../../text/sentence.js';
import { frontEndSections } from '../front-end.js';
import { MAX_ORDER, STEPS_PER_BIT } from './entropy-table.js';
import { learnEntropy, learnWords, LEXICON_SAMPLE, type LearningOptions } from './learn.js';
import {
  MODEL_SECTION,
  openDecoder,
  readEntropyModel,
  readMdlModel,
  writeEntropyModel,
  writeMdlModel,
} from './mdl-decoder.js';

export interface WordInductionOptions extends TaskOptions {
  readonly method: 'mdl' | 'entropy';
  readonly statsFrom: readonly string[];
  readonly from?: ModelFile;
  readonly order?: number;
  readonly alpha?: number;
  readonly keepText?: boolean;
  readonly memoryBudget?: number;
}

/** A model's settings and its main section. */
type Learned = [Record<string, unknown>, Uint8Array];

export const MAX_ALPHA = 16;

function checkSettings({ method, from, order, alpha }: WordInductionOptions): void {
  if (order !== undefined && !(Number.isInteger(order) && order >= 1 && order <= MAX_ORDER)) {
    throw new UsageError(`the order must be a whole number from 1 to ${MAX_ORDER}, not ${order}`);
  }
  if (alpha !== undefined && !(typeof alpha === 'number' && alpha >= 0 && alpha <= MAX_ALPHA)) {
    throw new UsageError(`alpha must be from 0 to ${MAX_ALPHA} bits, not ${alpha}`);
  }
  if (from && from.kind !== method) {
    throw new KiremeError(`the method ${method} goes on only from a model that it made, not one of kind ${from.kind}`);
  }
}

async function learnByDescriptionLength(
  lines: readonly string[],
  learning: LearningOptions,
  options: WordInductionOptions,
): Promise<Learned> {
  const from = options.from && readMdlModel(readSection(options.from, MODEL_SECTION));
  const model = await learnWords(lines, { ...learning, order: options.order, from }, options);
  const settings = { order: model.order, threshold: model.threshold / STEPS_PER_BIT, words: model.words.length };
  return [settings, writeMdlModel(model).finish()];
}

async function learnByEntropy(
  lines: readonly string[],
  learning: LearningOptions,
  options: WordInductionOptions,
): Promise<Learned> {
  const from = options.from && readEntropyModel(readSection(options.from, MODEL_SECTION));
  const alpha = options.alpha ?? (from && from.threshold / STEPS_PER_BIT);
  const model = await learnEntropy(lines, { ...learning, alpha }, options);
  return [{ alpha: model.threshold / STEPS_PER_BIT }, writeEntropyModel(model).finish()];
}

export async function induceWords(text: readonly string[], options: WordInductionOptions): Promise<Segmenter> {
  const { method, from, keepText = true, memoryBudget } = options;
  checkSettings(options);
  const [lines, statsFrom] = [text, options.statsFrom].map((given) =>
    willRespell(from) ? given.map(respellWord) : given,
  );
  if (lines.every(isBlank)) throw new KiremeError('the raw text is empty, so there is nothing to learn from');
  const earlier = from ? storedLines(from) : [];
  const learning = { statisticsFrom: statsFrom.concat(sampleEvenly(earlier, LEXICON_SAMPLE)), memoryBudget };
  const learn = method === 'mdl' ? learnByDescriptionLength : learnByEntropy;
  // The text is sampled in the same two steps as in training, so that both find the same lexicon.
  const [settings, section] = await learn(sampleEvenly(lines, SAMPLE_LENGTH), learning, options);
  const all = earlier.concat(lines, statsFrom);
  const file: ModelFile = {
    kind: method,
    settings: {
      ...settings,
      ...newTextSettings((rules) => rulesForRawText(lines, rules), from),
      characters: lengthOf(all),
      holdsText: keepText,
    },
    sections: new Map([
      [MODEL_SECTION, section],
      ...(keepText ? await frontEndSections(all, { memoryBudget }, options) : []),
    ]),
  };
  return new Segmenter(openDecoder(file), file);
}
