// What changed from one model to another on raw text, for compare and for train --from.
import { Readable } from 'node:stream';
import type { Changes, Comparison } from '../evaluation/compare/comparison.js';
import { findChanges } from '../evaluation/compare/changes.js';
import { describeChanges, describeListed, nounsOf } from '../evaluation/compare/tables.js';
import { formatCount, formatPercent } from '../evaluation/figures.js';
import type { Segmenter } from '../segment/segmenter.js';
import { escapeControls, shorten } from '../support/terminal.js';
import { StreamSample } from '../statistics/sample.js';
import { formatTable } from './print.js';
import { note } from './progress.js';

/** In UTF-16 units: about a second's work. */
const SAMPLE_SIZE = 1_500_000;
const WORDS_NOTED = 12;

function listWords(words: Changes['newWords']): string {
  return words.map(({ word, count }) => `${word} (${count.toLocaleString('en')})`).join(', ');
}

export function formatChanges(comparison: Comparison, changes: Changes): string {
  const heading = `${escapeControls(describeChanges(comparison, changes))}\n`;
  if (changes.differences.length === 0) return heading;
  const { supervised, semiSupervised } = comparison.systems;
  const rows = changes.differences.map(({ count, first, second, examples: [{ before, after }] }) => [
    count.toLocaleString('en'),
    ...[first, second].map((words) => shorten(words.join(' '))),
    `${before}[${shorten(first.join(''))}]${after}`.trim(),
  ]);
  const table = formatTable([['count', supervised, semiSupervised, 'for example'], ...rows]);
  const words = `Commonest new ${nounsOf(comparison).token}s: ${listWords(changes.newWords)}\n`;
  return [heading, table, `${describeListed(changes)}\n`, ...(changes.newWords.length > 0 ? [words] : [])].join('\n');
}

/** Collects the raw text on which `noteAdaptation` compares the models. */
export function sampleForChanges(): StreamSample {
  return new StreamSample(SAMPLE_SIZE);
}

/** Says on stderr what adapting did, since the user has no gold text to score. */
export async function noteAdaptation(base: Segmenter, adapted: Segmenter, raw: StreamSample): Promise<void> {
  const lines = raw.finish();
  const { share, tokens, newWords } = await findChanges(base, adapted, Readable.from([lines]), { top: WORDS_NOTED });
  const text = lines === raw.lines && !raw.isThinned ? 'the raw text' : 'a sample of the raw text';
  note(`${formatPercent(share)} of the ${formatCount(tokens.first, 'token')} in ${text} changed`);
  if (newWords.length > 0) note(`commonest new ${adapted.unit}s: ${listWords(newWords)}`);
  if (share > 0) note('to see the changes in context: kireme compare -m OLD -m NEW --raw FILE');
}
