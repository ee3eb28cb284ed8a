// `npm run bench -- learning-curve [FRACTIONS [TRIALS [RAW-LINE-STEP]]]` draws the plot of docs/benchmarks.md.
import { mkdirSync, writeFileSync } from 'node:fs';
import { compare } from '../../dist/evaluation/compare/compare.js';
import { fMeasures } from '../../dist/evaluation/compare/measures.js';
import { runsOn } from '../../dist/evaluation/report/findings.js';
import { renderTables } from '../../dist/evaluation/report/text.js';
import { markup } from '../../dist/evaluation/report/markup.js';
import { learningCurve } from '../../dist/evaluation/report/plots.js';
import { corpusLines, every } from '../corpora.js';

const FOLDER = new URL('../../docs/images/', import.meta.url);
const PANEL = { width: 390, height: 300 };
const GAP = 24;

export async function run([fractions = '0.001,0.01,0.1,1', trials = '3', rawStep = '1']: string[]): Promise<void> {
  const comparison = await compare(corpusLines('ja-wiki/train.txt'), {
    raw: every(Number(rawStep), [...corpusLines('raw/ja-wiki.txt'), ...corpusLines('raw/ja-chat.txt')]),
    tests: [
      { name: 'Wikipedia (same domain)', gold: corpusLines('ja-wiki/dev.txt') },
      { name: 'web text (another domain)', gold: corpusLines('ja-web/dev.txt') },
    ],
    fractions: fractions.split(',').map(Number),
    trials: Number(trials),
  });
  console.log(renderTables(comparison, 'markdown'));
  const [tokenF] = fMeasures(comparison);
  const panels = comparison.tests.map((test, index) => {
    const runs = runsOn(comparison, test);
    const curve = learningCurve(comparison, runs, tokenF, { ...PANEL, title: `Token F on ${test.name}` });
    return markup`<g transform="translate(${index * (PANEL.width + GAP)})">${curve}</g>`;
  });
  const [width, height] = [2 * PANEL.width + GAP, PANEL.height];
  const plot = markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">${panels}</svg>\n`;
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(new URL('learning-curve.svg', FOLDER), plot.source);
}
