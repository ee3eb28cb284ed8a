// The panels that show how the work is going.
import type { CurvePoint } from '../../../annotation/workbench/summary.js';
import type { Status } from '../../../annotation/workbench/workbench.js';
import { formatCount } from '../../../evaluation/figures.js';
import { byId, element } from '../dom.js';

function renderChart(curve: readonly CurvePoint[]): HTMLElement[] {
  if (curve.length === 0) return [element('p', 'hint', 'The chart starts with your first sentence.')];
  const highest = Math.max(1, ...curve.map(({ rate }) => rate));
  const bars = curve.map(({ words, rate }, index) => {
    const isEnd = index === 0 || index === curve.length - 1;
    const bar = element('div', '', isEnd ? element('small', '', rate.toFixed(1)) : '');
    bar.style.height = `${(100 * rate) / highest}%`;
    bar.style.flexGrow = String(words - (curve[index - 1]?.words ?? 0));
    bar.title = `${rate.toFixed(1)}, up to word ${words}`;
    return bar;
  });
  const chart = element('div', 'bars', ...bars);
  chart.role = 'img';
  chart.ariaLabel = `Corrections for each 100 words, in order: ${curve.map(({ rate }) => rate.toFixed(1)).join(', ')}`;
  return [chart, element('div', 'axis hint', element('span', '', 'first'), element('span', '', 'latest'))];
}

function modelState({ isLearning, learned, sentences }: Status): string {
  if (sentences === 0) return 'will be written when you accept a sentence.';
  if (learned === sentences && !isLearning)
    return `has learned ${learned === 1 ? 'your sentence' : `all ${learned} sentences`}.`;
  return isLearning ? 'is learning your latest sentences…' : `has learned ${formatCount(learned, 'sentence')}.`;
}

let shown = '';

export function showProgress(status: Status): void {
  // Drawing it again unchanged would clear a selection or a tooltip.
  if (shown === (shown = JSON.stringify(status))) return;
  const { sentences, words, skipped, total, isReading, curve, warnings, order } = status;
  const size = `${formatCount(sentences, 'sentence')} and ${formatCount(words, 'word')}`;
  const documents = `Your documents have ${isReading ? 'at least ' : ''}${formatCount(total, 'sentence')}.`;
  byId('chart').replaceChildren(...renderChart(curve));
  byId('counts').textContent = `${size} are saved.`;
  byId('learning').textContent = `${documents} The model ${modelState(status)}`;
  byId('warnings').replaceChildren(...warnings.map((warning) => element('p', 'notice', warning)));
  byId<HTMLSelectElement>('order').value = order;
  byId('unskip').hidden = skipped === 0;
  byId('unskip').textContent = `Offer ${skipped} skipped again`;
  byId('corpus-size').textContent = size;
  byId('model-state').textContent = modelState(status);
}
