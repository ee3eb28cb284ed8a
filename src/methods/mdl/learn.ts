import { collectStatistics } from '../../statistics/collect.js';
import { lengthOf, sampleEvenly } from '../../statistics/sample.js';
import type { NgramStatistics } from '../../statistics/statistics.js';
import { checkpoint, type TaskOptions } from '../../support/task.js';
import { DescriptionLength } from './description-length.js';
import {
  entropyRises,
  entropyTable,
  EVIDENCE_ORDER,
  MAX_ORDER,
  STEPS_PER_BIT,
  type EntropyTable,
} from './entropy-table.js';
import { addWords, wordCountsOf, WordSearch } from './lexicon.js';
import type { EntropyModel, MdlModel } from './mdl-decoder.js';
import { cleanLexicon, compressTokens } from './refine.js';
import { scoreGaps, writingOf, type Writing } from './script-cues.js';
import { Segmentation, toCorpus, type Corpus } from './segmentation.js';
import { cutAbove, NO_PRIOR, rankGaps, searchThreshold, USUAL_CUTS } from './threshold.js';

/** The characters on which a lexicon is induced, and on which its order is chosen. */
export const LEXICON_SAMPLE = 2_000_000;
const TUNING_SAMPLE = 300_000;
/** Keeps the model small when the statistics come from a great deal of other text. */
const MAX_NGRAMS = 8_000_000;
const REESTIMATIONS = 2;

export type Phase = 'threshold' | 'tokens' | 'lexicon';

export interface LearningOptions {
  /** More text, which is used only to measure branching entropy. */
  readonly statisticsFrom?: readonly string[];
  readonly memoryBudget?: number;
}

export interface WordOptions extends LearningOptions {
  /** Zhikov's n_max. The default is the order that gives the shortest code. */
  readonly order?: number;
  /** A model whose words count as if its text came first (Zhikov, 3.1.5). */
  readonly from?: MdlModel;
  /** Called with the segmentation after each of the three algorithms. */
  readonly onPhase?: (phase: Phase, segmentation: Segmentation) => void;
}

function statisticsOf(sample: readonly string[], options: WordOptions, task: TaskOptions): Promise<NgramStatistics> {
  const { statisticsFrom = [], memoryBudget, order = MAX_ORDER } = options;
  const maxLength = Math.max(order, EVIDENCE_ORDER);
  // An n-gram seen once has no entropy.
  return collectStatistics(
    sample.concat(statisticsFrom),
    { maxLength, minCount: 2, memoryBudget, maxNgrams: MAX_NGRAMS },
    task,
  );
}

/** Runs Algorithm 1 at rising orders until the code stops getting shorter. */
async function chooseOrder(corpus: Corpus, table: EntropyTable, writing: Writing, task: TaskOptions): Promise<number> {
  let least = Infinity;
  // At order 1 the shortest code is often that of cutting nearly every gap.
  for (let order = 2; order <= MAX_ORDER; order++) {
    await checkpoint(task, 'choosing the order', order - 1, MAX_ORDER);
    const { bits } = await searchThreshold(scoreGaps(corpus, table, order, writing), USUAL_CUTS, {
      signal: task.signal,
    });
    if (bits >= least) return order - 1;
    least = bits;
  }
  return MAX_ORDER;
}

/** Zhikov's three algorithms, and then Viterbi re-estimation, on an even sample of the lines. */
export async function learnWords(lines: readonly string[], options: WordOptions, task: TaskOptions): Promise<MdlModel> {
  const { from, onPhase, statisticsFrom = [] } = options;
  const sample = sampleEvenly(lines, LEXICON_SAMPLE);
  const corpus = toCorpus(sample);
  const writing = from?.writing ?? writingOf(corpus);
  let order = options.order ?? from?.order;
  const statistics = await statisticsOf(sample, { ...options, order }, task);
  // A short text says little about the order and the threshold, so it borrows from the text behind the statistics.
  const own = sampleEvenly(sample, TUNING_SAMPLE);
  const borrowed = own === sample ? sampleEvenly(statisticsFrom, TUNING_SAMPLE - lengthOf(own)) : [];
  const tuning = toCorpus(own.concat(borrowed));
  order ??= await chooseOrder(tuning, entropyTable(statistics, MAX_ORDER), writing, task);
  const table = entropyTable(statistics, Math.max(order, EVIDENCE_ORDER));
  const scored = scoreGaps(corpus, table, order, writing);
  const searched = borrowed.length > 0 ? scoreGaps(tuning, table, order, writing) : scored;
  const { threshold } = await searchThreshold(searched, USUAL_CUTS, task);

  const cost = new DescriptionLength();
  if (from) addWords(cost, from);
  const segmentation = new Segmentation(scored, cutAbove(scored, threshold), cost);
  onPhase?.('threshold', segmentation);
  await compressTokens(segmentation, rankGaps(scored), task);
  onPhase?.('tokens', segmentation);
  await cleanLexicon(segmentation, task);
  onPhase?.('lexicon', segmentation);
  for (let round = 0; round < REESTIMATIONS; round++) {
    await checkpoint(task, 're-estimating the lexicon', round, REESTIMATIONS);
    segmentation.recut(new WordSearch(wordCountsOf(cost), order, threshold).cut(scored));
  }
  return { ...wordCountsOf(cost), table, order, threshold, writing };
}

/** Jin and Tanaka-Ishii's baseline. Without `alpha`, in bits, Algorithm 1 chooses the rise that makes a boundary. */
export async function learnEntropy(
  lines: readonly string[],
  { alpha, ...options }: LearningOptions & { readonly alpha?: number },
  task: TaskOptions,
): Promise<EntropyModel> {
  const sample = sampleEvenly(lines, LEXICON_SAMPLE);
  const table = entropyTable(await statisticsOf(sample, options, task), MAX_ORDER);
  if (alpha !== undefined) return { table, threshold: Math.floor(alpha * STEPS_PER_BIT) };
  const corpus = toCorpus(sample);
  const scored = { ...corpus, scores: entropyRises(table, corpus) };
  return { table, threshold: (await searchThreshold(scored, NO_PRIOR, task)).threshold };
}
