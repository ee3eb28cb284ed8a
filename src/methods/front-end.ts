import { ByteWriter } from '../model/bytes.js';
import { readSection, type ModelFile } from '../model/model-file.js';
import {
  BYTES_PER_NGRAM,
  collectStatistics,
  DEFAULT_MEMORY_BUDGET,
  type StatisticsOptions,
} from '../statistics/collect.js';
import { StatisticsSum } from '../statistics/merge.js';
import { readRawCorpus, STATISTICS_SECTION, TEXT_SECTION, type RawCorpus } from '../statistics/raw-corpus.js';
import { lengthOf } from '../statistics/sample.js';
import { ngramsSuiting } from '../statistics/settings.js';
import type { NgramStatistics } from '../statistics/statistics.js';
import { readStatistics, writeStatistics } from '../statistics/stored.js';
import { checkpoint, type TaskOptions } from '../support/task.js';
import { sharesOf } from './mdl/lexicon.js';
import { MODEL_SECTION, readMdlModel, type MdlModel } from './mdl/mdl-decoder.js';

export interface InducedLexicon extends MdlModel {
  /** Each word's part of the description length. They sum to 1. */
  readonly shares: Float64Array;
}

/** All that training learns from raw text without labels. It is plain data. */
export interface FrontEnd {
  readonly statistics: NgramStatistics;
  readonly lexicon?: InducedLexicon;
  /** The raw lines, evenly thinned if they are over `SAMPLE_LENGTH`. */
  readonly sample: readonly string[];
}

/** The n-grams that a model stores in place of a text that is too long to store whole. */
const STORED = { leastLength: 6, minCount: 2, maxNgrams: 12_000_000 };

export function withShares(model: MdlModel): InducedLexicon {
  return { ...model, shares: sharesOf(model) };
}

/** The lexicon that `induce` has already learned from this very text, if any. */
export function storedLexicon({ only }: RawCorpus): InducedLexicon | undefined {
  return only?.kind === 'mdl' ? withShares(readMdlModel(readSection(only, MODEL_SECTION))) : undefined;
}

function storedStatistics(file: ModelFile, options: StatisticsOptions): NgramStatistics {
  return readStatistics(readSection(file, STATISTICS_SECTION), options);
}

/** Adds up the counts that models hold and those of any other text. */
async function sumStatistics(
  corpus: RawCorpus,
  options: StatisticsOptions,
  task: TaskOptions,
): Promise<NgramStatistics> {
  const { counted, uncounted } = corpus;
  const { memoryBudget = DEFAULT_MEMORY_BUDGET } = options;
  // Longer and rarer n-grams than are wanted tell which neighbours the parts have in common.
  const ofPart = {
    maxLength: options.maxLength + 1,
    minCount: Math.min(options.minCount, STORED.minCount),
    maxNgrams: memoryBudget / BYTES_PER_NGRAM / (counted.length + 2),
    memoryBudget,
  };
  const sum = new StatisticsSum();
  let { maxLength, minCount } = options;
  const add = (part: NgramStatistics): void => {
    sum.add(part);
    maxLength = Math.min(maxLength, part.maxLength);
    minCount = Math.max(minCount, part.minCount);
  };
  add(await collectStatistics(uncounted, ofPart, task));
  for (const [index, file] of counted.entries()) {
    await checkpoint(task, 'adding up statistics', index, counted.length);
    add(storedStatistics(file, ofPart));
  }
  return sum.finish(maxLength, minCount);
}

export async function statisticsOf(
  corpus: RawCorpus,
  options: StatisticsOptions,
  task: TaskOptions = {},
): Promise<NgramStatistics> {
  if (corpus.counted.length === 0) return collectStatistics(corpus.uncounted, options, task);
  const statistics = corpus.only ? storedStatistics(corpus.only, options) : await sumStatistics(corpus, options, task);
  if (statistics.maxLength < options.maxLength || statistics.minCount > options.minCount) {
    task.onWarning?.(
      `the induced ${corpus.only ? 'model gives' : 'models give'} only n-grams up to length ${statistics.maxLength} ` +
        `that were seen ${statistics.minCount} times, fewer than the features ask for; ` +
        'give the raw text itself to have them all',
    );
  }
  return statistics;
}

function inMillions(characters: number): string {
  return `${Math.round(characters / 1e6).toLocaleString('en')}M`;
}

/** Warns the user when only a sample of the text is used. */
export function reportSampling({ sample, length, countedLength }: RawCorpus, { onWarning }: TaskOptions): void {
  const sampled = lengthOf(sample);
  if (sampled >= length) return;
  const counted =
    countedLength < length
      ? `an even sample of ${inMillions(countedLength)} (more with a larger \`memoryBudget\`)`
      : 'all';
  onWarning?.(
    `of ${inMillions(length)} raw characters, n-grams are counted in ${counted}, ` +
      `and words are learned from an even sample of ${inMillions(sampled)}`,
  );
}

/**
 * The sections by which a model stands in for its text. Counting a text again is no slower than reading its
 * statistics, and suits any options, so those are stored only when the text is not stored whole.
 */
export async function frontEndSections(
  lines: readonly string[],
  limits: { memoryBudget?: number; sampleLength?: number },
  task: TaskOptions,
): Promise<[string, Uint8Array][]> {
  const corpus = await readRawCorpus([lines], limits, task);
  const text: [string, Uint8Array] = [TEXT_SECTION, new ByteWriter().json(corpus.sample).finish()];
  if (lengthOf(corpus.sample) === corpus.length) return [text];
  reportSampling(corpus, task);
  // To add up several models' entropies, n-grams must be one character longer than training uses.
  const maxLength = Math.max(STORED.leastLength, ngramsSuiting(corpus.sample, corpus.length).maxLength + 1);
  const statistics = await statisticsOf(corpus, { ...STORED, maxLength, memoryBudget: limits.memoryBudget }, task);
  return [text, [STATISTICS_SECTION, writeStatistics(statistics)]];
}
