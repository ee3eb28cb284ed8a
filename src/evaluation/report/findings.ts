// The sentences with which every report of a comparison starts.
import { isBeyondChance } from '../compare/bootstrap.js';
import type { AnyComparison, Changes, Interval, Run, SystemResult, TestSummary } from '../compare/comparison.js';
import { fMeasures } from '../compare/measures.js';
import { formatCount, formatDifference, formatFraction, formatPercent, formatScore } from '../figures.js';

/** What a line of labelled text is, and what it is cut into. */
export function nounsOf({ unit }: AnyComparison): { line: string; token: string } {
  return unit === 'morph' ? { line: 'word', token: 'morph' } : { line: 'sentence', token: 'word' };
}

export function runsOn({ runs }: AnyComparison, test: TestSummary): Run[] {
  return runs.filter((run) => run.test === test.name);
}

/** The names of the two systems that a run calls `supervised` and `semiSupervised`, or that `changes` is about. */
export function pairNames({ systems }: AnyComparison, run?: Run): string[] {
  if (!Array.isArray(systems)) return [systems.supervised, systems.semiSupervised];
  return (run?.results ?? systems).slice(0, 2).map(({ name }) => name);
}

/** Every system of a run. A run of just two has them under its older keys. */
export function resultsOf(comparison: AnyComparison, run: Run): SystemResult[] {
  const [first, second] = pairNames(comparison);
  const { results, supervised, semiSupervised, spread, difference } = run;
  return (
    results ?? [
      { name: first, scores: supervised, spread: spread?.supervised ?? null, difference: null },
      { name: second, scores: semiSupervised, spread: spread?.semiSupervised ?? null, difference },
    ]
  );
}

export function describeTest(comparison: AnyComparison, { sentences, tokens }: TestSummary): string {
  const nouns = nounsOf(comparison);
  return `${formatCount(sentences, nouns.line)}, ${formatCount(tokens, nouns.token)}`;
}

/** Empty for saved systems. */
export function describeLabels(comparison: AnyComparison, { fraction, sentences }: Run): string {
  if (sentences === null) return '';
  return `${formatCount(sentences, `labelled ${nounsOf(comparison).line}`)} (${formatFraction(fraction)})`;
}

function describeLead(other: SystemResult, gain: Interval): string {
  const [verb, chance] = isBeyondChance(gain) ? ['beats', 'beyond'] : ['leads', 'within'];
  if (gain.value === 0) return `ties with ${other.name}`;
  return `${verb} ${other.name} by ${formatScore(Math.abs(gain.value))}, which is ${chance} chance`;
}

/** Which system is best, by how much, and whether that is beyond chance. */
function describeWinner(comparison: AnyComparison, run: Run): string {
  const [{ name, key, of }] = fMeasures(comparison);
  const measure = `${name[0].toLowerCase()}${name.slice(1)}`;
  const results = resultsOf(comparison, run);
  const gain = (run.lead ?? run).difference[key];
  const labels = describeLabels(comparison, run);
  const setting = `On ${run.test}${labels && `, with ${labels}`}`;
  if (!gain) return `${setting}, the systems cannot be ranked, because there is nothing to score ${measure} on.`;
  const indexes = run.lead ? [run.lead.best, run.lead.second] : gain.value > 0 ? [1, 0] : [0, 1];
  const [best, second] = indexes.map((index) => results[index]);
  const overFirst = indexes.includes(0) ? undefined : best.difference?.[key];
  const leads = [describeLead(second, gain), ...(overFirst ? [describeLead(results[0], overFirst)] : [])];
  return `${setting}, ${best.name} (${measure} ${formatScore(of(best.scores))}) ${leads.join(', and ')}.`;
}

/** On a learning curve with a base, the number of labels from which the last system is surely better than the base. */
function describeLabelsNeeded(comparison: AnyComparison, runs: readonly Run[]): string[] {
  const [{ key }] = fMeasures(comparison);
  const { results, sentences } = runs[0];
  if (!results || sentences === null || runs.length < 2) return [];
  // Labels are the only difference between the first system and this one.
  const withLabels = results.length / 2;
  const gainAt = (run: Run): Interval | null | undefined => run.results?.[withLabels].difference?.[key];
  const run = runs.at(runs.findLastIndex((one) => !((gainAt(one)?.low ?? 0) > 0)) + 1);
  if (!run) return ['Even at the largest size, the labels alone do not beat the base beyond chance on this test set.'];
  const gain = formatDifference(gainAt(run)?.value ?? null);
  return [
    `The labels alone beat the base beyond chance from ${describeLabels(comparison, run)} on, where they gain ${gain}.`,
  ];
}

function describeSteps(comparison: AnyComparison, { steps = [] }: Run): string[] {
  const [{ key }] = fMeasures(comparison);
  const gains = steps.map(({ name, difference }) => `${name} ${formatDifference(difference[key]?.value ?? null)}`);
  return steps.length < 2 ? [] : [`Added one after another, the kinds of evidence gain: ${gains.join(', ')}.`];
}

/** The result on a test set at the largest amount of labels, in one sentence, and then what else the run answers. */
export function findingsOn(comparison: AnyComparison, test: TestSummary): string[] {
  const runs = runsOn(comparison, test);
  const last = runs[runs.length - 1];
  return [
    describeWinner(comparison, last),
    ...describeLabelsNeeded(comparison, runs),
    ...describeSteps(comparison, last),
  ];
}

/** Why the scores on a test set may be too high. */
export function cautionsOn(comparison: AnyComparison, test: TestSummary): string[] {
  const { name, overlap, rawOverlap = 0 } = test;
  const some = (count: number): string => `${formatCount(count, `test ${nounsOf(comparison).line}`)} of ${name}`;
  const cautions = overlap > 0 ? [`The training data holds ${some(overlap)}, which inflates the scores.`] : [];
  if (rawOverlap === 0) return cautions;
  const subject = comparison.transductive ? 'This run is' : 'A model that learned from the raw text is';
  return [...cautions, `${subject} transductive: the raw text holds ${some(rawOverlap)}.`];
}

export function describeChanges(comparison: AnyComparison, { tokens, share }: Changes): string {
  const [first, second] = pairNames(comparison);
  const all = formatCount(tokens.first, 'token');
  if (tokens.changed === 0) return `The two models cut the raw text alike, into ${all}.`;
  const changed = `${tokens.changed.toLocaleString('en')} (${formatPercent(share)})`;
  return (
    `${first} finds ${all} in the raw text, and ${second} changes ${changed} of them. ` +
    'Raw text has no gold cut, so these changes cannot say which model is better.'
  );
}

/** How to read the tables. */
export function describeMethod({ trials, resamples, runs }: AnyComparison): string {
  const bootstrap = `a paired bootstrap of the test set, with ${formatCount(resamples, 'resample')}`;
  const verdict = 'A difference is within chance if its interval holds zero.';
  if (trials > 1) {
    return `Scores are means ± standard deviations over ${trials} trials. Intervals combine the spread of the trials with ${bootstrap}. ${verdict}`;
  }
  const limit = runs[0].sentences === null ? '' : ' With one trial, they leave out the luck of training.';
  return `Intervals are from ${bootstrap}.${limit} ${verdict}`;
}
