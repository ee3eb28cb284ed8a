// The tables of a comparison, for the terminal, the HTML report and the other formats alike.
import { isBeyondChance } from '../compare/bootstrap.js';
import type { AnyComparison, Changes, Differences, Run, SystemResult } from '../compare/comparison.js';
import { fMeasures, RECALLS, tagMeasures, type Measure } from '../compare/measures.js';
import { formatCount, formatDifference, formatPercent, formatRate, formatScore } from '../figures.js';
import { describeLabels, pairNames, resultsOf } from './findings.js';

export interface Table<Cell = string> {
  readonly caption: string;
  readonly heading: readonly string[];
  /** The rows for each amount of labels. Saved systems have one group, whose label is empty. */
  readonly groups: readonly { readonly label: string; readonly rows: readonly (readonly Cell[])[] }[];
}

const NUMBER = /^([-+]?[\d.,]+%?( ± [\d.]+)?|-|)$/;

export function numericColumns<Cell>({ heading, groups }: Table<Cell>): boolean[] {
  const rows = groups.flatMap((group) => group.rows);
  return heading.map((_, column) => rows.every(({ [column]: cell }) => typeof cell === 'string' && NUMBER.test(cell)));
}

function groupsOf(comparison: AnyComparison, runs: readonly Run[], rowsOf: (run: Run) => string[][]): Table['groups'] {
  return runs.map((run) => ({ label: describeLabels(comparison, run), rows: rowsOf(run) }));
}

function scoreCell({ scores, spread }: SystemResult, { of }: Measure): string {
  const deviation = spread && of(spread);
  return formatScore(of(scores)) + (deviation === null ? '' : ` ± ${formatScore(deviation)}`);
}

const GAIN_HEADING = ['Gain', 'Verdict', '95% interval'];

/** A first system has no differences, and gets empty cells. */
function gainCells(differences: Differences | null, key: keyof Differences): string[] {
  const gain = differences?.[key];
  if (!gain) return [differences ? '-' : '', '', ''];
  const verdict = !isBeyondChance(gain) ? 'within chance' : gain.value > 0 ? 'better' : 'worse';
  return [formatDifference(gain.value), verdict, `[${formatDifference(gain.low)}, ${formatDifference(gain.high)}]`];
}

export function scoreTable(comparison: AnyComparison, runs: readonly Run[]): Table {
  const [measure] = fMeasures(comparison);
  // Crossing errors are for tools that cut by different standards.
  const areSaved = runs[0].sentences === null;
  return {
    caption: `Scores on ${runs[0].test}, and each system's gain over ${resultsOf(comparison, runs[0])[0].name}.`,
    heading: [
      ...['System', measure.name, ...GAIN_HEADING],
      ...(measure.key === 'tokenF' ? ['Error reduction'] : []),
      ...RECALLS.map(({ name }) => name),
      ...(areSaved ? ['Crossings /1,000'] : []),
    ],
    groups: groupsOf(comparison, runs, (run) =>
      resultsOf(comparison, run).map((result) => {
        const { name, scores, difference } = result;
        const reduction = difference ? formatPercent(difference.errorReduction?.value ?? null) : '';
        return [
          ...[name, scoreCell(result, measure), ...gainCells(difference, measure.key)],
          ...(measure.key === 'tokenF' ? [reduction] : []),
          ...RECALLS.map(({ of }) => formatScore(of(scores))),
          ...(areSaved ? [formatRate(scores.crossings ?? null)] : []),
        ];
      }),
    ),
  };
}

export function measureTable(
  comparison: AnyComparison,
  runs: readonly Run[],
  measures: readonly Measure[],
  caption: string,
): Table {
  return {
    caption,
    heading: ['Measure', 'System', 'Score', ...GAIN_HEADING],
    groups: groupsOf(comparison, runs, (run) =>
      measures.flatMap((measure) =>
        resultsOf(comparison, run).map((result, index) => [
          index === 0 ? measure.name : '',
          ...[result.name, scoreCell(result, measure), ...gainCells(result.difference, measure.key)],
        ]),
      ),
    ),
  };
}

/** None, unless the gold text and a system have tags. */
export function tagTables(comparison: AnyComparison, runs: readonly Run[]): Table[] {
  const measures = tagMeasures(runs.flatMap((run) => resultsOf(comparison, run).map(({ scores }) => scores)));
  const caption = `Tags on ${runs[0].test}. A token counts when its span and the field are both right.`;
  return measures.length === 0 ? [] : [measureTable(comparison, runs, measures, caption)];
}

export function stepTables(comparison: AnyComparison, runs: readonly Run[]): Table[] {
  if ((runs[0].steps?.length ?? 0) < 2) return [];
  const [{ name, key, of }] = fMeasures(comparison);
  const [first] = pairNames(comparison);
  const rowsOf = ({ supervised, steps = [] }: Run): string[][] =>
    [{ name: first, scores: supervised, difference: null }, ...steps].map((step, index) => [
      ...[index === 0 ? step.name : `+ ${step.name}`, formatScore(of(step.scores)), ...gainCells(step.difference, key)],
      formatScore(step.scores.unknown.recall),
    ]);
  return [
    {
      caption: `Where the gain on ${runs[0].test} comes from. Each step adds to the one above, so the gains sum to the whole.`,
      heading: ['Step', name, ...GAIN_HEADING, 'Unknown recall'],
      groups: groupsOf(comparison, runs, rowsOf),
    },
  ];
}

export function ablationTables(comparison: AnyComparison, runs: readonly Run[]): Table[] {
  if (!runs[0].ablation?.length) return [];
  const [{ name, key }] = fMeasures(comparison);
  const [first, second] = pairNames(comparison);
  const cells = (differences: Differences | undefined): string[] => {
    if (!differences) return ['', '', ''];
    const [gain, , interval] = gainCells(differences, key);
    const unknown = differences.unknownRecall;
    return [gain, interval + (isBeyondChance(differences[key]) ? ' *' : ''), formatDifference(unknown?.value ?? null)];
  };
  return [
    {
      caption:
        `What each part is worth on ${runs[0].test}, in ${name} and unknown recall: what ${first} gains when the part ` +
        `is added alone, and what ${second} loses without it. A star marks a difference beyond chance.`,
      heading: [
        'Part',
        'Added alone',
        '95% interval',
        'Unknown recall',
        'Lost without',
        '95% interval',
        'Unknown recall',
      ],
      groups: groupsOf(comparison, runs, ({ ablation = [] }) =>
        ablation.map(({ group, alone, difference }) => [group, ...cells(alone?.difference), ...cells(difference)]),
      ),
    },
  ];
}

export function describeListed({ differences, distinct }: Changes): string {
  const all = formatCount(distinct, 'difference');
  return differences.length < distinct ? `The commonest ${differences.length} of ${all}.` : `${all} in all.`;
}
