// A comparison as one HTML page.
import type { AnyComparison, ChangedWord, Changes, Run, TestSummary } from '../compare/comparison.js';
import { fMeasures, RECALLS } from '../compare/measures.js';
import { formatCount } from '../figures.js';
import {
  cautionsOn,
  describeChanges,
  describeLabels,
  describeMethod,
  describeTest,
  findingsOn,
  nounsOf,
  pairNames,
  resultsOf,
  runsOn,
} from './findings.js';
import { Markup, markup } from './markup.js';
import { ablationPlots, gainPlot, learningCurve } from './plots.js';
import { STYLE } from './style.js';
import {
  ablationTables,
  describeListed,
  measureTable,
  numericColumns,
  scoreTable,
  stepTables,
  tagTables,
  type Table,
} from './tables.js';

/** What a reader needs to repeat the run. */
export interface Provenance {
  readonly command?: string;
  /** Of Kireme. */
  readonly version?: string;
  readonly inputs?: readonly { readonly name: string; readonly sha256: string }[];
}

const FULL_WIDTH = 780;
const HALF_WIDTH = 370;

/** A chart that was scaled down to a phone's width could not be read, so it is drawn at both widths. */
function responsive(draw: (width: number) => Markup): Markup[] {
  return [markup`<span class="wide">${draw(FULL_WIDTH)}</span><span class="narrow">${draw(HALF_WIDTH)}</span>`];
}

function plots(charts: readonly Markup[], caption: string): Markup {
  return markup`<figure class="plots"><div>${charts}</div><figcaption>${caption}</figcaption></figure>\n`;
}

/** On a narrow screen a table of `words` stacks its cells under their headings, and one of `scores` scrolls. */
function table(kind: 'scores' | 'words' | 'inputs', contents: Table<string | Markup>): Markup {
  const { caption, heading, groups } = contents;
  const classes = numericColumns(contents).map((isNumeric) => (isNumeric ? 'number' : 'text'));
  const cell = (content: string | Markup, column: number): Markup =>
    markup`<td class="${classes[column]}"${kind === 'words' && markup` data-heading="${heading[column]}"`}>${content}</td>`;
  const bodies = groups.map(({ label, rows }) => {
    const labelRow =
      label && markup`<tr><th scope="rowgroup" colspan="${heading.length}"><span>${label}</span></th></tr>`;
    return markup`<tbody>${labelRow}${rows.map((row) => markup`<tr>${row.map(cell)}</tr>\n`)}</tbody>`;
  });
  return markup`<figure class="table"><figcaption>${caption}</figcaption>
<div${kind === 'scores' && markup` tabindex="0" role="group" aria-label="${caption}"`}><table class="${kind}">
<thead><tr>${heading.map((text, column) => markup`<th scope="col" class="${classes[column]}">${text}</th>`)}</tr></thead>
${bodies}
</table></div></figure>\n`;
}

function scoreTables(tables: readonly Table[]): Markup[] {
  return tables.map((contents) => table('scores', contents));
}

/** Each word on a ground of its own, since a space is easily missed among wide characters. Only gold text gives a tone. */
function markWords(words: readonly string[], tone?: 'right' | 'wrong'): Markup {
  return markup`${words.map((word) => markup`<mark${tone && markup` class="${tone}"`}>${word}</mark> `)}`;
}

/** A line may break between these pieces but never inside one, where the break would look like a cut. */
function unbroken(pieces: readonly string[], separator: string): Markup {
  return markup`${pieces.map((piece) => markup`<span class="piece">${piece}</span>${separator}`)}`;
}

function wordTable(
  comparison: AnyComparison,
  run: Run,
  verb: 'fixed' | 'broken',
  words: readonly ChangedWord[],
): Markup {
  const { token } = nounsOf(comparison);
  const [first, second] = pairNames(comparison, run);
  const labels = describeLabels(comparison, run);
  const setting = `by ${second} against ${first}${labels && `, in the first trial with ${labels}`}`;
  if (words.length === 0) return markup`<p>No ${token} was ${verb} ${setting}.</p>\n`;
  const rows = words.map(({ word, count, example: { before, right, wrong, after } }) => [
    unbroken([word], ''),
    count.toLocaleString('en'),
    markup`<span class="context">${unbroken(before, ' ')}${markWords(right, 'right')}${unbroken(after, ' ')}</span>`,
    markup`<span>${markWords(wrong, 'wrong')}</span>`,
  ]);
  return table('words', {
    caption: `The ${token}s most often ${verb} ${setting}.`,
    heading: [`Gold ${token}`, 'Times', 'Gold cut', `Cut by ${verb === 'fixed' ? first : second}`],
    groups: [{ label: '', rows }],
  });
}

const BAR_KEY = 'Lines are 95% intervals, and grey bars are within chance.';

function overview(comparison: AnyComparison, runs: readonly Run[]): Markup {
  if (runs.length === 1) {
    const [first, ...others] = resultsOf(comparison, runs[0]);
    return plots(
      responsive((width) => gainPlot(comparison, runs[0], width)),
      `What ${others.length > 1 ? 'each system' : others[0].name} gains over ${first.name}. ${BAR_KEY}`,
    );
  }
  const [measure] = fMeasures(comparison);
  const bands = comparison.trials > 1 ? ` Bands are one standard deviation over ${comparison.trials} trials.` : '';
  const curve = responsive((width) => learningCurve(comparison, runs, measure, { width, height: 340 }));
  const recalls = RECALLS.map((recall) => learningCurve(comparison, runs, recall, { width: HALF_WIDTH, height: 270 }));
  const { token } = nounsOf(comparison);
  return markup`${plots(curve, `Learning curves. In each trial, all systems that learn from labels see the same ones.${bands}`)}
${plots(recalls, `Recall of the ${token}s that occur in the labels, and of those that do not.`)}`;
}

function testSection(comparison: AnyComparison, test: TestSummary): Markup {
  const runs = runsOn(comparison, test);
  const last = runs[runs.length - 1];
  const ablation = ablationPlots(comparison, runs, HALF_WIDTH);
  const others = [fMeasures(comparison)[1], ...RECALLS];
  return markup`<h2>Test set: ${test.name}</h2>
<p>It has ${describeTest(comparison, test)}. ${describeMethod(comparison)}</p>
${scoreTables([scoreTable(comparison, runs)])}
${overview(comparison, runs)}
${scoreTables([...tagTables(comparison, runs), ...stepTables(comparison, runs)])}
${ablation.length > 0 && plots(ablation, `What each part of ${pairNames(comparison)[1]} is worth. ${BAR_KEY}`)}
${scoreTables(ablationTables(comparison, runs))}
<details><summary>Intervals for the other measures</summary>
${scoreTables([measureTable(comparison, runs, others, `The other measures on ${test.name}.`)])}</details>
<details><summary>The ${nounsOf(comparison).token}s most often fixed and broken</summary>
${wordTable(comparison, last, 'fixed', test.fixed)}
${wordTable(comparison, last, 'broken', test.broken)}</details>`;
}

/** Where two models differ on raw text. Both cuts look the same, since neither is known to be right. */
function changesSection(comparison: AnyComparison, changes: Changes): Markup {
  if (changes.differences.length === 0) return markup``;
  const names = pairNames(comparison);
  const rows = changes.differences.map(({ count, first, second, examples }) => {
    const contexts = examples.map(
      ({ before, after }) =>
        markup`<li>${unbroken([before], '')}<wbr><b>${unbroken([first.join('')], '')}</b><wbr>${unbroken([after], '')}</li>`,
    );
    const cuts = [first, second].map((words) => markup`<span>${markWords(words)}</span>`);
    return [count.toLocaleString('en'), ...cuts, markup`<ul class="context">${contexts}</ul>`];
  });
  const words = changes.newWords.map(
    ({ word, count }) => markup`<li><mark>${word}</mark> <small>${count.toLocaleString('en')}</small></li>`,
  );
  const { token } = nounsOf(comparison);
  const newWords = markup`<h2>New ${token}s</h2>
<p>${names[0]} was not trained on these, and ${names[1]} finds each over twice as often.</p>
<ul class="new-words">${words}</ul>\n`;
  const heading = ['Times', ...names, 'For example'];
  return markup`${words.length > 0 && newWords}<h2>Differences in the raw text</h2>
${table('words', { caption: describeListed(changes), heading, groups: [{ label: '', rows }] })}`;
}

function answer(comparison: AnyComparison, test: TestSummary): Markup {
  const [winner, ...others] = findingsOn(comparison, test);
  const cautions = cautionsOn(comparison, test).map((caution) => markup`<p class="warning">${caution}</p>`);
  return markup`<p class="answer">${winner}</p>${others.map((finding) => markup`<p>${finding}</p>`)}${cautions}\n`;
}

function repeatSection({ seed, trials, runs }: AnyComparison, { command, version, inputs = [] }: Provenance): Markup {
  const rows = inputs.map(({ name, sha256 }) => [name, markup`<code>${sha256}</code>`]);
  return markup`<h2>Repeating this run</h2>
<p>Kireme${version && ` ${version}`}${runs.length > 0 && `, seed ${seed}, ${formatCount(trials, 'trial')}`}.</p>
${command && markup`<pre>${command}</pre>`}
${rows.length > 0 && table('inputs', { caption: 'The inputs.', heading: ['File', 'SHA-256'], groups: [{ label: '', rows }] })}`;
}

/** Writes the report on a comparison as one HTML page, which has no script and loads no other file. */
export function renderReport(comparison: AnyComparison, provenance: Provenance = {}): string {
  const { changes } = comparison;
  const [first, second] = pairNames(comparison);
  const count = Math.max(0, ...comparison.runs.map(({ results = [] }) => results.length));
  const title = `Segmentation: ${count > 2 ? `${count} systems compared` : `${second} against ${first}`}`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<h1>${title}</h1>
${comparison.tests.map((test) => answer(comparison, test))}
${changes && markup`<p class="answer">${describeChanges(comparison, changes)}</p>`}
${comparison.tests.map((test) => testSection(comparison, test))}
${changes && changesSection(comparison, changes)}
${repeatSection(comparison, provenance)}
</body>
</html>
`.source;
}
