import type { AnyComparison, Differences, Run } from '../compare/comparison.js';
import { fMeasures, RECALLS, type Measure } from '../compare/measures.js';
import { barChart, lineChart, type Bar, type LineChart } from './charts.js';
import { describeLabels, nounsOf, resultsOf } from './findings.js';
import type { Markup } from './markup.js';

/** A measure against the amount of labels, with one standard deviation either side. */
export function learningCurve(
  comparison: AnyComparison,
  runs: readonly Run[],
  measure: Measure,
  layout: Partial<LineChart>,
): Markup {
  const series = resultsOf(comparison, runs[0]).map(({ name }, system) => ({
    name,
    points: runs.flatMap((run) => {
      const result = resultsOf(comparison, run)[system];
      const y = measure.of(result.scores);
      const spread = (result.spread && measure.of(result.spread)) ?? 0;
      if (y === null || run.sentences === null) return [];
      return [{ x: run.sentences, y, low: Math.max(0, y - spread), high: Math.min(1, y + spread) }];
    }),
  }));
  const xLabel = `Labelled ${nounsOf(comparison).line}s (log scale)`;
  return lineChart({ title: measure.name, xLabel, xScale: 'log', series, ...layout });
}

function barOf(name: string, gain: Omit<Bar, 'name'> | null | undefined): Bar[] {
  return gain ? [{ ...gain, name }] : [];
}

/** For each run, a chart of the parts added alone and one of the parts left out, all on one scale. */
export function ablationPlots(comparison: AnyComparison, runs: readonly Run[], width: number): Markup[] {
  const [{ name, key }] = fMeasures(comparison);
  const charts = runs.flatMap((run) => {
    const parts = run.ablation ?? [];
    const chart = (
      title: string,
      of: (part: (typeof parts)[number]) => Differences | undefined,
    ): [string, string, Bar[]] => [
      title,
      `${name}, ${describeLabels(comparison, run)}`,
      parts.flatMap((part) => barOf(part.group, of(part)?.[key])),
    ];
    return [
      chart('Added alone', ({ alone }) => alone?.difference),
      chart('Lost without', ({ difference }) => difference),
    ];
  });
  const all = charts.flatMap(([, , bars]) => bars);
  return charts.flatMap(([title, xLabel, bars]) => (bars.length > 0 ? barChart(title, xLabel, bars, width, all) : []));
}

/** For a single run, which makes no curve: a bar for each system, or for each measure if there are only two systems. */
export function gainPlot(comparison: AnyComparison, run: Run, width: number): Markup {
  const measures = [...fMeasures(comparison), ...RECALLS];
  const [, ...others] = resultsOf(comparison, run);
  if (others.length === 1) {
    const bars = measures.flatMap(({ name, key }) => barOf(name, others[0].difference?.[key]));
    return barChart('Gain over the first system', 'Difference in score', bars, width);
  }
  const bars = others.flatMap(({ name, difference }) => barOf(name, difference?.[measures[0].key]));
  return barChart('Gain over the first system', measures[0].name, bars, width);
}
