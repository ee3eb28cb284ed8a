// A comparison as text: for a terminal, a Markdown page, a paper or a spreadsheet.
import { checkChoice } from '../../support/options.js';
import { displayWidth, escapeControls, shorten } from '../../support/terminal.js';
import type { AnyComparison, Changes, Differences, Run } from '../compare/comparison.js';
import { CUT_MEASURES, tagMeasures } from '../compare/measures.js';
import type { Scores } from '../scores.js';
import {
  cautionsOn,
  describeChanges,
  describeMethod,
  describeTest,
  findingsOn,
  nounsOf,
  pairNames,
  resultsOf,
  runsOn,
} from './findings.js';
import {
  ablationTables,
  describeListed,
  numericColumns,
  scoreTable,
  stepTables,
  tagTables,
  type Table,
} from './tables.js';

export const TABLE_FORMATS = ['text', 'markdown', 'csv', 'latex'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

/** A paragraph or a table. */
type Block = string | Table;

function changeBlocks(comparison: AnyComparison, changes: Changes): Block[] {
  if (changes.differences.length === 0) return [];
  const rows = changes.differences.map(({ count, first, second, examples: [{ before, after }] }) => [
    count.toLocaleString('en'),
    ...[first, second].map((words) => shorten(words.join(' '))),
    `${before}[${shorten(first.join(''))}]${after}`.trim(),
  ]);
  const heading = ['Times', ...pairNames(comparison), 'Example'];
  const table = { caption: describeListed(changes), heading, groups: [{ label: '', rows }] };
  const words = changes.newWords.map(({ word, count }) => `${word} (${count.toLocaleString('en')})`);
  return words.length > 0 ? [table, `Commonest new ${nounsOf(comparison).token}s: ${words.join(', ')}`] : [table];
}

function blocksOf(comparison: AnyComparison): Block[] {
  const { tests, changes } = comparison;
  const tables = tests.flatMap((test) => {
    const runs = runsOn(comparison, test);
    const scores = scoreTable(comparison, runs);
    return [
      { ...scores, caption: `${scores.caption} The test set has ${describeTest(comparison, test)}.` },
      ...[tagTables, stepTables, ablationTables].flatMap((tablesOf) => tablesOf(comparison, runs)),
    ];
  });
  return [
    ...tests.flatMap((test) => [findingsOn(comparison, test).join(' '), ...cautionsOn(comparison, test)]),
    ...(changes ? [describeChanges(comparison, changes)] : []),
    ...tables,
    ...(tests.length > 0 ? [describeMethod(comparison)] : []),
    ...(changes ? changeBlocks(comparison, changes) : []),
  ];
}

function plainTable(table: Table): string {
  const isNumeric = numericColumns(table);
  // A heading of two words over numbers takes two lines, which keeps the table narrow.
  const halves = table.heading.map(
    (text, column) => (isNumeric[column] && /^(.{5,}) (\S+)$/.exec(text)?.slice(1)) || ['', text],
  );
  const headings = [0, 1].map((line) => halves.map((half) => half[line])).filter((row) => row.some(Boolean));
  const rows = [...headings, ...table.groups.flatMap((group) => group.rows)];
  const widths = table.heading.map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, displayWidth(escapeControls(row[column]))), 0),
  );
  const lineOf = (row: readonly string[]): string =>
    row
      .map(escapeControls)
      .map((text, column) => {
        const padding = ' '.repeat(widths[column] - displayWidth(text));
        return isNumeric[column] ? padding + text : text + padding;
      })
      .join('  ')
      .trimEnd();
  const body = table.groups.flatMap(({ label, rows }) => [...(label ? [`— ${label}`] : []), ...rows.map(lineOf)]);
  return [escapeControls(table.caption), ...headings.map(lineOf), ...body].join('\n');
}

function escapeMarkdown(text: string): string {
  return escapeControls(text).replace(/[\\`*_[\]<>|&~$#]/g, '\\$&');
}

function markdownTable(table: Table): string {
  const lineOf = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const body = table.groups.flatMap(({ label, rows }) => [
    ...(label ? [table.heading.map((_, column) => (column === 0 ? `**${label}**` : ''))] : []),
    ...rows.map((row) => row.map(escapeMarkdown)),
  ]);
  const alignments = numericColumns(table).map((isNumeric) => (isNumeric ? '---:' : '---'));
  const lines = [table.heading.map(escapeMarkdown), alignments, ...body].map(lineOf);
  return `${escapeMarkdown(table.caption)}\n\n${lines.join('\n')}`;
}

const LATEX: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '±': '$\\pm$',
  // At the start of a row, these would be read as arguments of the line break before them.
  '[': '{[}',
  '*': '{*}',
};

function escapeLatex(text: string): string {
  return escapeControls(text).replace(/[\\~^<>|±[*&%$#_{}]/g, (character) => LATEX[character] ?? `\\${character}`);
}

/** With the rules of the booktabs package. */
function latexTable(table: Table): string {
  const isNumeric = numericColumns(table);
  const withMinus = (cell: string): string =>
    /^[[+-][-+\d.,%\] *]+$/.test(cell) ? escapeLatex(cell).replace(/-(?=\d)/g, '$$-$$') : escapeLatex(cell);
  const lineOf = (row: readonly string[]): string => `${row.map(withMinus).join(' & ')} \\\\`;
  return [
    '\\begin{table}',
    '\\centering\\footnotesize',
    `\\caption{${escapeLatex(table.caption)}}`,
    `\\begin{tabular}{${isNumeric.map((is) => (is ? 'r' : 'l')).join('')}}`,
    '\\toprule',
    lineOf(table.heading),
    ...table.groups.flatMap(({ label, rows }) => [
      '\\midrule',
      ...(label ? [`\\multicolumn{${isNumeric.length}}{l}{\\emph{${escapeLatex(label)}}} \\\\`] : []),
      ...rows.map(lineOf),
    ]),
    '\\bottomrule',
    '\\end{tabular}',
    '\\end{table}',
  ].join('\n');
}

type Field = string | number | boolean | null | undefined;

/** A spreadsheet would run a text that starts like a formula, unless an apostrophe comes first. */
function csvField(field: Field): string {
  if (typeof field !== 'string') return String(field ?? '');
  const text = escapeControls(field).replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A row for each system, step and part. `gain` is as in the tables: for `without`, it is what putting back gains. */
function csvOfRuns(comparison: AnyComparison): Field[][] {
  type Row = {
    run: Run;
    kind: string;
    name: string;
    scores: Scores;
    spread?: Scores | null;
    difference: Differences | null;
  };
  const rows = comparison.runs.flatMap((run): Row[] => [
    ...resultsOf(comparison, run).map((result) => ({ run, kind: 'system', ...result })),
    ...(run.steps ?? []).map((step) => ({ run, kind: 'step', ...step })),
    ...(run.ablation ?? []).flatMap(({ group: name, alone, without, difference }) => [
      ...(alone ? [{ run, kind: 'alone', name, ...alone }] : []),
      { run, kind: 'without', name, scores: without, difference },
    ]),
  ]);
  const measures = [...CUT_MEASURES, ...tagMeasures(rows.map(({ scores }) => scores))];
  return [
    [
      ...['test', 'sentences', 'fraction', 'transductive', 'kind', 'name'],
      ...measures.flatMap(({ key }) => ['', 'Deviation', 'Gain', 'Low', 'High', 'P'].map((suffix) => key + suffix)),
      ...['errorReduction', 'crossings'],
    ],
    ...rows.map(({ run, kind, name, scores, spread, difference }) => [
      ...[run.test, run.sentences, run.fraction, run.transductive, kind, name],
      ...measures.flatMap(({ key, of }) => {
        const gain = difference?.[key];
        return [of(scores), spread && of(spread), gain?.value, gain?.low, gain?.high, gain?.p];
      }),
      ...[difference?.errorReduction?.value, scores.crossings],
    ]),
  ];
}

function csvOf(comparison: AnyComparison): string {
  const { runs, changes } = comparison;
  const rows =
    runs.length > 0
      ? csvOfRuns(comparison)
      : [
          ['count', ...pairNames(comparison), 'before', 'after'],
          ...(changes?.differences ?? []).map(({ count, first, second, examples: [{ before, after }] }) => [
            ...[count, first.join(' '), second.join(' '), before, after],
          ]),
        ];
  return rows.map((row) => `${row.map(csvField).join(',')}\n`).join('');
}

const WRITERS = {
  text: { paragraph: escapeControls, table: plainTable },
  markdown: { paragraph: escapeMarkdown, table: markdownTable },
  latex: { paragraph: escapeLatex, table: latexTable },
};

/** The findings and tables of a comparison, as text, Markdown or LaTeX, or its unrounded figures as one CSV table. */
export function renderTables(comparison: AnyComparison, format: TableFormat = 'text'): string {
  checkChoice('table format', format, TABLE_FORMATS);
  if (format === 'csv') return csvOf(comparison);
  const { paragraph, table } = WRITERS[format];
  return blocksOf(comparison)
    .map((block) => `${typeof block === 'string' ? paragraph(block) : table(block)}\n`)
    .join('\n');
}
