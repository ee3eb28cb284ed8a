// Turns what the systems did on the test sets into the parts of a `Comparison`.
import type { Segmenter } from '../../segment/segmenter.js';
import { cutOf, forEachSharedSpan, wordsIn, type Cut } from '../pairing.js';
import { errorReduction, scoresOf, tally, type FScore, type Recall, type Scores, type Tally } from '../scores.js';
import { mean, standardDeviation } from '../statistics.js';
import { TAG_SCORE_NAMES } from '../tags.js';
import { pairedBootstrap } from './bootstrap.js';
import type { ChangedWord, Differences, Run, TestSummary } from './comparison.js';
import type { Measure } from './measures.js';
import type { OpenTest } from './test-sets.js';

/** What one model did on one test set. */
export interface Outcome extends Tally {
  readonly cuts: readonly Cut[];
}

export function testModel(model: Segmenter, test: OpenTest, known: ReadonlySet<string>): Outcome {
  const cuts = test.texts.map((text) => cutOf(model.annotate(text)));
  return { ...tally(test.gold, cuts, known), cuts };
}

/** A statistic of each score over the trials. */
function overTrials(trials: readonly Tally[], statistic: typeof mean): Scores {
  const all = trials.map((trial) => scoresOf(trial));
  const fScore = (each: readonly FScore[]): FScore => ({
    precision: statistic(each.map(({ precision }) => precision)),
    recall: statistic(each.map(({ recall }) => recall)),
    f: statistic(each.map(({ f }) => f)),
  });
  const recalls = (each: readonly Record<'known' | 'unknown', Recall>[]): Record<'known' | 'unknown', Recall> => {
    const [known, unknown] = (['known', 'unknown'] as const).map((kind) => ({
      recall: statistic(each.map((scores) => scores[kind].recall)),
      tokens: statistic(each.map((scores) => scores[kind].tokens)) ?? 0,
    }));
    return { known, unknown };
  };
  const summary: Scores = {
    token: fScore(all.map(({ token }) => token)),
    boundary: fScore(all.map(({ boundary }) => boundary)),
    lexicon: fScore(all.map(({ lexicon }) => lexicon)),
    ...recalls(all),
    crossings: statistic(all.map(({ crossings }) => crossings)),
  };
  for (const name of TAG_SCORE_NAMES) {
    const each = all.flatMap((scores) => scores[name] ?? []);
    if (each.length > 0) summary[name] = { ...fScore(each), ...recalls(each) };
  }
  return summary;
}

type Setting = Pick<Run, 'test' | 'fraction' | 'sentences'>;

function spreadOf(trials: readonly Tally[]): Scores | null {
  return trials.length > 1 ? overTrials(trials, standardDeviation) : null;
}

/** The mean scores of `after`, and what it gains over `before`. Each has a tally for each trial. */
export function summariseGain(
  before: readonly Tally[],
  after: readonly Tally[],
  seed: number,
): { scores: Scores; difference: Differences } {
  return { scores: meanScores(after), difference: pairedBootstrap(before, after, seed) };
}

export function meanScores(trials: readonly Tally[]): Scores {
  return overTrials(trials, mean);
}

export function summariseRun(setting: Setting, first: readonly Tally[], second: readonly Tally[], seed: number): Run {
  const [supervised, semiSupervised] = [first, second].map(meanScores);
  const [firstSpread, secondSpread] = [first, second].map(spreadOf);
  return {
    ...setting,
    supervised,
    semiSupervised,
    errorReduction: errorReduction(supervised.token.f, semiSupervised.token.f),
    spread: firstSpread && secondSpread && { supervised: firstSpread, semiSupervised: secondSpread },
    difference: pairedBootstrap(first, second, seed),
  };
}

/** Compares each system with the first, and the best on `measure` with the second best. */
export function summariseSystems(
  systems: readonly { readonly name: string; readonly trials: readonly Tally[] }[],
  measure: Measure,
  seed: number,
): Required<Pick<Run, 'results' | 'lead'>> {
  const results = systems.map(({ name, trials }, index) => ({
    name,
    scores: meanScores(trials),
    spread: spreadOf(trials),
    difference: index === 0 ? null : pairedBootstrap(systems[0].trials, trials, seed),
  }));
  const scores = results.map((result) => measure.of(result.scores) ?? 0);
  const [best, second] = [...scores.keys()].sort((one, other) => scores[other] - scores[one]);
  const difference = pairedBootstrap(systems[second].trials, systems[best].trials, seed);
  return { results, lead: { best, second, difference } };
}

const MOST_WORDS = 15;
const CONTEXT_WORDS = 3;

/** The numbers of the gold words that a prediction has. */
function wordsFound(gold: Cut, predicted: Cut): Set<number> {
  const found = new Set<number>();
  forEachSharedSpan(gold, predicted, (goldFrom, goldTo, predictedFrom, predictedTo) => {
    if (goldTo - goldFrom === 1 && predictedTo - predictedFrom === 1) found.add(goldFrom);
  });
  return found;
}

/** The gold words that `winner` most often finds where `loser` does not. */
export function wordsWon(gold: readonly Cut[], winner: readonly Cut[], loser: readonly Cut[]): ChangedWord[] {
  const changes = new Map<string, ChangedWord>();
  gold.forEach((cut, index) => {
    const found = wordsFound(cut, winner[index]);
    const words = wordsIn(cut);
    forEachSharedSpan(cut, loser[index], (goldFrom, goldTo, loserFrom, loserTo) => {
      if (goldTo - goldFrom === 1 && loserTo - loserFrom === 1) return;
      for (let number = goldFrom; number < goldTo; number++) {
        if (!found.has(number)) continue;
        const change = changes.get(words[number]) ?? {
          word: words[number],
          count: 0,
          example: {
            before: words.slice(Math.max(0, goldFrom - CONTEXT_WORDS), goldFrom),
            right: words.slice(goldFrom, goldTo),
            wrong: wordsIn(loser[index], loserFrom, loserTo),
            after: words.slice(goldTo, goldTo + CONTEXT_WORDS),
          },
        };
        change.count++;
        changes.set(change.word, change);
      }
    });
  });
  return [...changes.values()].sort((first, second) => second.count - first.count).slice(0, MOST_WORDS);
}

export function summariseTest(
  { name, gold, overlap }: OpenTest,
  rawOverlap: number,
  first: readonly Cut[],
  second: readonly Cut[],
): TestSummary {
  return {
    name,
    sentences: gold.length,
    tokens: gold.reduce((sum, { ends }) => sum + ends.length, 0),
    overlap,
    rawOverlap,
    fixed: wordsWon(gold, second, first),
    broken: wordsWon(gold, first, second),
  };
}
