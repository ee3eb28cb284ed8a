import { displayWidth } from '../../support/terminal.js';
import { markup, type Markup } from './markup.js';

export interface Series {
  readonly name: string;
  /** In order of `x`. A band is drawn from `low` to `high`. */
  readonly points: readonly { x: number; y: number; low?: number; high?: number }[];
}

export interface LineChart {
  readonly title: string;
  readonly xLabel: string;
  /** The baseline first. */
  readonly series: readonly Series[];
  readonly xScale?: 'linear' | 'log';
  readonly width?: number;
  readonly height?: number;
}

export interface Bar {
  readonly name: string;
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

// Mid tones on no background, legible on light and dark pages. Dashes and shapes tell the lines apart in print.
const INK = '#737d8a';
const STYLES = [
  { colour: INK, dashes: '6 4', radius: 0 },
  { colour: '#2b7fd9', dashes: 'none', radius: 4 },
  { colour: '#2e9960', dashes: '2 3', radius: 2 },
  { colour: '#a259d9', dashes: '10 3 2 3', radius: 4 },
];
const BAR_COLOURS = { gain: '#2b7fd9', loss: '#d1700e', withinChance: INK };
/** Names that would take more of a bar chart's width than this stand above their bars. */
const MOST_FOR_NAMES = 0.36;
const CHARACTER_WIDTH = 6.8;

interface Axis {
  /** The coordinate of a value. */
  place(value: number): number;
  readonly ticks: readonly number[];
  format(value: number): string;
}

const MOST_STEPS = 6;

/** Covers the values with round ticks, between the coordinates `from` and `to`. */
export function linearAxis(values: readonly number[], from: number, to: number): Axis {
  const [least, most] = values.length === 0 ? [0, 1] : [Math.min(...values), Math.max(...values)];
  const roughStep = (most - least || 0.01) / MOST_STEPS;
  const power = 10 ** Math.floor(Math.log10(roughStep));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= roughStep) ?? 10);
  const last = Math.ceil(most / step - 1e-9);
  const first = Math.min(last - 1, Math.floor(least / step + 1e-9));
  const digits = Math.min(20, Math.max(0, -Math.floor(Math.log10(step) + 1e-9)));
  return {
    place: (value) => from + ((value / step - first) / (last - first)) * (to - from),
    ticks: Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step + 0),
    format: (value) => value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits }),
  };
}

/** Has a tick at each of the values, which are positive. A single value lies in the middle. */
function logAxis(values: readonly number[], from: number, to: number): Axis {
  const ticks = [...new Set(values)].sort((first, second) => first - second);
  const width = Math.log(ticks[ticks.length - 1] / ticks[0]);
  return {
    place: (value) => from + (width > 0 ? Math.log(value / ticks[0]) / width : 0.5) * (to - from),
    ticks,
    format: (value) => value.toLocaleString('en'),
  };
}

function frame(title: string, width: number, height: number, content: Markup): Markup {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"
role="img" color="${INK}" fill="currentColor" font-family="Helvetica, Arial, sans-serif" font-size="12">
<title>${title}</title>
<text x="0" y="14" font-size="13" font-weight="bold">${title}</text>
${content}</svg>\n`;
}

function rule(x1: number, y1: number, x2: number, y2: number, opacity = 1): Markup {
  return markup`<path d="M${x1} ${y1}L${x2} ${y2}" stroke="currentColor" opacity="${opacity}"/>\n`;
}

function label(x: number, y: number, anchor: 'start' | 'middle' | 'end', text: string): Markup {
  return markup`<text x="${x}" y="${y}" text-anchor="${anchor}">${text}</text>\n`;
}

function curve(index: number, points: readonly (readonly [number, number])[], marked = points): Markup {
  const { colour, dashes, radius } = STYLES[index % STYLES.length];
  const markers = marked.map(
    ([x, y]) => markup`<rect x="${x - 3.5}" y="${y - 3.5}" width="7" height="7" rx="${radius}" fill="${colour}"/>`,
  );
  return markup`<polyline points="${points.map(([x, y]) => markup`${x},${y} `)}" fill="none" stroke="${colour}"
stroke-width="2" stroke-dasharray="${dashes}"/>${markers}\n`;
}

/** Returns the legend, in as many rows as it needs, and where it ends. */
function legend(series: readonly Series[], width: number): [Markup[], number] {
  let x = 0;
  let y = 32;
  const entries = series.map(({ name }, index) => {
    const entryWidth = 48 + CHARACTER_WIDTH * displayWidth(name);
    if (x > 0 && x + entryWidth > width) [x, y] = [0, y + 17];
    const sample = curve(
      index,
      [
        [x, y],
        [x + 28, y],
      ],
      [[x + 14, y]],
    );
    const entry = markup`${sample}${label(x + 34, y + 4, 'start', name)}`;
    x += entryWidth;
    return entry;
  });
  return [entries, y];
}

/** A whole SVG document, which may also be put inside a page. */
export function lineChart({ title, xLabel, series, xScale = 'linear', width = 480, height = 320 }: LineChart): Markup {
  const [entries, legendBottom] = legend(series, width);
  const [left, right, top, bottom] = [42, width - 8, legendBottom + 20, height - 42];
  const all = series.flatMap(({ points }) => points);
  const across = (xScale === 'log' ? logAxis : linearAxis)(
    all.map(({ x }) => x),
    left + 14,
    right - 18,
  );
  const up = linearAxis(
    all.flatMap(({ y, low = y, high = y }) => [low, high]),
    bottom,
    top,
  );

  const grid = up.ticks.map((tick) => {
    const y = up.place(tick);
    return [rule(left, y, right, y, y === bottom ? 1 : 0.2), label(left - 6, y + 4, 'end', up.format(tick))];
  });
  let freeFrom = -Infinity;
  const ticks = across.ticks.map((tick) => {
    const x = across.place(tick);
    const halfWidth = (CHARACTER_WIDTH * across.format(tick).length) / 2 + 2;
    const fits = x - halfWidth >= freeFrom;
    if (fits) freeFrom = x + halfWidth;
    return [rule(x, bottom, x, bottom + 4), fits && label(x, bottom + 18, 'middle', across.format(tick))];
  });
  const bands = series.map(({ points }, index) => {
    const { colour } = STYLES[index % STYLES.length];
    const upper = points.map(({ x, y, high = y }) => markup`${across.place(x)},${up.place(high)} `);
    const lower = points.map(({ x, y, low = y }) => markup`${across.place(x)},${up.place(low)} `).reverse();
    // A band through a single point has no width but its outline's.
    return markup`<polygon points="${upper}${lower}" fill="${colour}" stroke="${colour}"
stroke-width="${points.length === 1 ? 14 : 0}" stroke-linejoin="bevel" opacity="0.18"/>\n`;
  });
  const curves = series.map(({ points }, index) =>
    curve(
      index,
      points.map(({ x, y }) => [across.place(x), up.place(y)]),
    ),
  );
  const caption = label((left + right) / 2, height - 6, 'middle', xLabel);
  return frame(title, width, height, markup`${entries}${grid}${ticks}${caption}${bands}${curves}`);
}

/** Horizontal bars from zero, each with its interval. The scale fits `scaleTo`, so that charts can share one. */
export function barChart(title: string, xLabel: string, bars: readonly Bar[], width: number, scaleTo = bars): Markup {
  const namesWidth = 12 + CHARACTER_WIDTH * Math.max(0, ...scaleTo.map(({ name }) => displayWidth(name)));
  const areNamesAbove = namesWidth > MOST_FOR_NAMES * width;
  const rowHeight = areNamesAbove ? 36 : 21;
  const top = 26;
  const bottom = top + rowHeight * bars.length + 4;
  const left = areNamesAbove ? 22 : namesWidth;
  const across = linearAxis([0, ...scaleTo.flatMap(({ value, low, high }) => [value, low, high])], left, width - 22);
  const zero = across.place(0);
  const grid = across.ticks.map((tick, index) => {
    const x = across.place(tick);
    const isLabelled = across.ticks.length < 6 || (index - across.ticks.indexOf(0)) % 2 === 0;
    return [
      rule(x, top, x, bottom, tick === 0 ? 1 : 0.2),
      isLabelled && label(x, bottom + 14, 'middle', across.format(tick)),
    ];
  });
  const rows = bars.map(({ name, value, low, high }, index) => {
    const y = top + rowHeight * (index + 1) - 8;
    const [end, from, to] = [value, low, high].map((one) => across.place(one));
    const colour = BAR_COLOURS[low > 0 ? 'gain' : high < 0 ? 'loss' : 'withinChance'];
    return markup`${areNamesAbove ? label(0, y - 11, 'start', name) : label(left - 10, y + 4, 'end', name)}
<rect x="${Math.min(zero, end)}" y="${y - 6}" width="${Math.abs(end - zero)}" height="12"
fill="${colour}" opacity="0.65"/>
${rule(from, y, to, y)}${rule(from, y - 3, from, y + 3)}${rule(to, y - 3, to, y + 3)}`;
  });
  return frame(
    title,
    width,
    bottom + 38,
    markup`${grid}${rows}${label((left + width - 22) / 2, bottom + 32, 'middle', xLabel)}`,
  );
}
