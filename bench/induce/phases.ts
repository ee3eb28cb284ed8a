import { evaluate } from '../../src/evaluation/metrics.js';
import { stringFromCodePoints } from '../../src/text/normalize.js';
import { BOUNDARY } from '../../src/text/sentence.js';
import { collectStatistics } from '../../src/statistics/collect.js';
import { Segmentation, toCorpus, type Corpus } from '../../src/methods/mdl/segmentation.js';
import { entropyCutter, wordCutter } from '../../src/methods/mdl/mdl-decoder.js';
import { branchingEntropies, entropyTable, STEPS_PER_BIT } from '../../src/methods/mdl/entropy-table.js';
import { learnEntropy, learnWords } from '../../src/methods/mdl/learn.js';
import { cleanLexicon, compressTokens } from '../../src/methods/mdl/refine.js';
import { cutAbove, NO_PRIOR, rankGaps, searchThreshold } from '../../src/methods/mdl/threshold.js';
import { score } from '../table.js';

export interface Experiment {
  readonly name: string;
  /** In the spaced format. */
  readonly gold: readonly string[];
  readonly statisticsFrom?: readonly string[];
  /** The paper's settings for the language, and its boundary and token F by phase. */
  readonly order: number;
  readonly alpha?: number;
  readonly paper?: Partial<Record<'baseline' | 'single' | 'summed' | 'final', string>>;
}

export const PHASE_HEADER = [
  'system',
  'phase',
  'boundary F',
  'token F',
  'lexicon F',
  'bits',
  'CPU s',
  "paper's B-F, T-F",
];
const PHASE_NAMES = { threshold: 'Algorithm 1', tokens: 'Algorithm 2', lexicon: 'Algorithm 3' };

export function withoutSpaces(lines: readonly string[]): string[] {
  return lines.map((line) => line.replaceAll(' ', ''));
}

export function goldCuts(gold: readonly string[]): Uint8Array {
  return toCorpus(gold).marks.map((mark) => Number(mark === BOUNDARY));
}

export function bitsOf(corpus: Corpus, cuts: Uint8Array): string {
  const { bits } = new Segmentation(corpus, cuts).cost;
  return bits.toLocaleString('en', { minimumFractionDigits: 2, maximumFractionDigits: 2 });
}

function wordsByLine({ codePoints, marks }: Corpus, cuts: Uint8Array): string[][] {
  const lines: string[][] = [];
  for (let start = 0, end; start < codePoints.length; start = end) {
    end = cuts.indexOf(1, start + 1);
    if (marks[start] === BOUNDARY) lines.push([]);
    lines[lines.length - 1].push(stringFromCodePoints(codePoints, start, end));
  }
  return lines;
}

/** Scores the baseline, the paper's algorithm as written, and `induce`, after each of their phases. */
export async function phaseRows({ gold, statisticsFrom = [], order, alpha, paper }: Experiment): Promise<string[][]> {
  const lines = withoutSpaces(gold);
  const corpus = toCorpus(lines);
  const reference = wordsByLine(corpus, goldCuts(gold));
  const rows = [['gold', '', '', '', '', bitsOf(corpus, goldCuts(gold)), '', '']];
  let seconds = 0;
  let since = process.cpuUsage();
  const restart = (elapsed = 0): void => {
    seconds = elapsed;
    since = process.cpuUsage();
  };
  const report = (system: string, phase: string, cuts: Uint8Array, published = ''): void => {
    const { user, system: kernel } = process.cpuUsage(since);
    const elapsed = seconds + (user + kernel) / 1e6;
    const { boundary, token, lexicon } = evaluate(reference, wordsByLine(corpus, cuts));
    const scores = [boundary.f, token.f, lexicon.f].map(score);
    rows.push([system, phase, ...scores, bitsOf(corpus, cuts), elapsed.toFixed(1), published]);
    restart(elapsed);
  };

  for (const given of alpha === undefined ? [undefined] : [alpha, undefined]) {
    restart();
    const model = await learnEntropy(lines, { statisticsFrom, alpha: given }, {});
    const phase = given === undefined ? `α = ${model.threshold / STEPS_PER_BIT}, by length` : `α = ${given}`;
    report('entropy', phase, entropyCutter(model)(corpus), given === undefined ? '' : paper?.baseline);
  }

  for (const [lowest, highest] of [
    [2, 2],
    [1, order],
  ]) {
    restart();
    const statistics = await collectStatistics(lines.concat(statisticsFrom), { maxLength: highest, minCount: 2 });
    const scores = branchingEntropies(entropyTable(statistics, highest), corpus, highest, lowest);
    const scored = { ...corpus, scores };
    const { threshold } = await searchThreshold(scored, NO_PRIOR, {});
    const segmentation = new Segmentation(corpus, cutAbove(scored, threshold));
    if (lowest === highest) {
      report('as in the paper', `Algorithm 1, H′, n = ${highest}`, segmentation.cuts, paper?.single);
      continue;
    }
    report('as in the paper', `Algorithm 1, H″, n ≤ ${highest}`, segmentation.cuts, paper?.summed);
    await compressTokens(segmentation, rankGaps(scored), {});
    report('as in the paper', PHASE_NAMES.tokens, segmentation.cuts);
    await cleanLexicon(segmentation, {});
    report('as in the paper', PHASE_NAMES.lexicon, segmentation.cuts, paper?.final);
  }

  restart();
  const model = await learnWords(
    lines,
    { statisticsFrom, onPhase: (phase, { cuts }) => report('induce', PHASE_NAMES[phase], cuts) },
    {},
  );
  report('induce', `re-estimated, n ≤ ${model.order}`, wordCutter(model)(corpus));
  return rows;
}
