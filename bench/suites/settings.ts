// Switches off each mechanism of a learner in turn, and prints what that costs in token F. With no argument, every part runs.
import type { FeatureSet } from '../../dist/features/feature-set.js';
import { toFeatureSet } from '../../dist/features/named-sets.js';
import { evaluate, load, train, type Segmenter } from '../../dist/index.js';
import { sampleEvenly } from '../../dist/statistics/sample.js';
import { toSentence } from '../../dist/text/sentence.js';
import { trainAnew } from '../../dist/train/pipeline.js';
import { prepareResources } from '../../dist/train/read/resources.js';
import { corpusLines, every } from '../corpora.js';
import { runParts } from '../parts.js';
import { withSettings } from '../settings.js';
import { points, printTable, score } from '../table.js';

/** A way to train, and the dev sets that score it. */
interface Trial {
  readonly scoredOn: readonly string[];
  readonly train: () => Promise<Segmenter>;
}

/** Other threads would keep the default settings. */
const OPTIONS = { threads: 1, search: false };
const RAW_CHARACTERS = 700_000;
const CORPORA = [
  { labels: 'ja-wiki', step: 10, raw: ['ja-wiki', 'ja-chat'], scoredOn: ['ja-wiki', 'ja-web'] },
  { labels: 'zh-news', step: 20, raw: ['zh-novel', 'zh-medical'], scoredOn: ['zh-news', 'zh-novel', 'zh-medical'] },
  { labels: 'th-tud', step: 10, raw: ['th-wiki', 'th-news'], scoredOn: ['th-tud', 'th-pud'] },
];

/** `switches` has the assignments, parted by spaces, that turn off each mechanism of the learner. */
async function measure(learner: string, switches: readonly string[], trials: readonly Trial[]): Promise<void> {
  const scores = async (): Promise<number[]> => {
    const all: number[] = [];
    for (const trial of trials) {
      const model = await trial.train();
      all.push(...trial.scoredOn.map((name) => evaluate(corpusLines(`${name}/dev.txt`), model).token.f ?? NaN));
    }
    return all;
  };
  const usual = await scores();
  const rows = [['as it is', '', ...usual.map(score)]];
  for (const changes of switches) {
    const assignments = changes.split(' ').map((change) => `${learner}.${change}`);
    const differences = (await withSettings(assignments, scores)).map((f, index) => f - usual[index]);
    const mean = differences.reduce((sum, difference) => sum + difference) / differences.length;
    rows.push([changes, ...[mean, ...differences].map((difference) => points(difference))]);
    console.error(rows.at(-1)?.join('  '));
  }
  printTable([learner, 'mean', ...trials.flatMap(({ scoredOn }) => scoredOn)], rows);
}

function labelsOf(name: string, step: number): string[] {
  return every(step, corpusLines(`${name}/train.txt`));
}

async function trialsAnew(featureSet: FeatureSet, search: boolean): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const { labels, step, raw, scoredOn } of CORPORA) {
    const lines = raw.flatMap((name) => sampleEvenly(corpusLines(`raw/${name}.txt`), RAW_CHARACTERS / raw.length));
    const resources = await prepareResources({ raw: lines }, [featureSet]);
    const sentences = labelsOf(labels, step).map(toSentence);
    trials.push({ scoredOn, train: () => trainAnew(resources, sentences, featureSet, { ...OPTIONS, search }) });
  }
  return trials;
}

async function teacher(): Promise<void> {
  const priors = ['unigram', 'collocation', 'fragment', 'mixedClasses'].map((name) => `priors.${name}=0`);
  const others = ['teacher.fewestCharacters=1e9', 'confidence=0.5', 'distillation.labelledShare=1e-6'];
  await measure('selfTraining', [...priors, ...others], await trialsAnew(toFeatureSet('default'), false));
}

async function crf(): Promise<void> {
  const anew = await trialsAnew({ ...toFeatureSet('default'), teacher: false }, true);
  await measure('crf', ['mostRepeats=1', 'leastGradient=0'], anew);

  // Another feature set than the base's sends the labels to the characters overlay.
  const onTop: Trial[] = [];
  for (const [home, labels, step] of [['ja-wiki', 'ja-web', 100] as const, ['zh-gsd', 'zh-news', 500] as const]) {
    const from = await train(labelsOf(home, 2), OPTIONS);
    const options = { ...OPTIONS, from, features: 'supervised' };
    onTop.push({ scoredOn: [labels, home], train: () => train(labelsOf(labels, step), options) });
  }
  const rates = ['characters', 'classes', 'other'].map((name) => `continuedRates.${name}=1`);
  await measure('crf', [...rates, 'continued.margin=0', 'continued.dropout=0'], onTop);
}

/** The list has the words of a domain's labels that a ready model does not know. */
async function words(): Promise<void> {
  const trials: Trial[] = [];
  for (const [name, domain, home, step] of [
    ['ja', 'ja-web', 'ja-wiki', 1] as const,
    ['zh', 'zh-news', 'zh-gsd', 20] as const,
  ]) {
    const from = await load(name);
    const known = from.decoder.vocabulary?.();
    const dictionary = [...new Set(labelsOf(domain, step).join(' ').split(' '))].filter((word) => !known?.has(word));
    trials.push({ scoredOn: [domain, home], train: () => train([], { ...OPTIONS, from, dictionary }) });
  }
  const switches = ['margin=0', 'shareOfContexts=0.5', 'rounds=1', 'overlaps.clearMargin=1e9'];
  await measure('wordList', switches, trials);
}

export function run(args: string[]): Promise<void> {
  return runParts(args, { teacher, crf, words });
}
