// A first model's cut of the raw text, which the groups `selfCuts` and `selfWords` read.
import type { RawResources } from '../../features/resources.js';
import { observe, CutCounts, type Observations } from '../../features/cut-counts.js';
import { openCrf } from '../../loading/crf.js';
import type { CrfModel } from '../../model/crf-model.js';
import { sharedCopy } from '../../support/shared-arrays.js';
import type { NgramStatistics } from '../../statistics/statistics.js';
import { inChunks, runJob, type Job, type ThreadedTask } from '../jobs.js';
import { rawViews, type ViewSettings } from '../read/sentences.js';

/** So many chunks of raw text repay starting threads. */
const MANY_CHUNKS = 4;

interface Observer extends Pick<NgramStatistics, 'trie' | 'maxLength'> {
  readonly model: Omit<CrfModel, 'vocabulary'>;
  readonly viewSettings: ViewSettings;
}

export const observing: Job<Observer, readonly string[], Observations> = {
  name: 'labelling',
  async open({ model, viewSettings, ...ngrams }) {
    const decoder = await openCrf({ ...model, vocabulary: () => [] });
    return (lines) => {
      const views = rawViews(viewSettings, lines);
      for (const view of views) decoder.decide(view);
      return observe(ngrams, views);
    };
  },
};

/** Cuts the raw text with a model, and counts how. */
export async function countCuts(
  model: CrfModel,
  viewSettings: ViewSettings,
  { statistics, sample }: RawResources,
  task: ThreadedTask,
): Promise<CutCounts> {
  const { trie: own, maxLength } = statistics;
  const [parents, symbols, slots] = [own.parents, own.symbols, own.slots].map(sharedCopy);
  const trie = { size: own.size, parents, symbols, slots };
  const shared = { trie, maxLength, viewSettings, model: { ...model, vocabulary: undefined } };
  const cutCounts = new CutCounts(statistics);
  const inputs = inChunks(sample);
  const isLong = inputs.length >= MANY_CHUNKS;
  // The kernel's rows are several times the size of the stored patterns.
  const bytesPerThread = 4 * model.patterns.length;
  const take = (observations: Observations): void => cutCounts.add(observations);
  await runJob(observing, { shared, inputs, take, isLong, bytesPerThread, stage: 'labelling the raw text' }, task);
  cutCounts.finish();
  return cutCounts;
}
