// What changed from one model to another on raw text, for train --from.
import { Readable } from 'node:stream';
import { findChanges } from '../evaluation/compare/changes.js';
import { describeNewWords } from '../evaluation/report/tables.js';
import { formatCount, formatPercent } from '../evaluation/figures.js';
import type { Segmenter } from '../segment/segmenter.js';
import { StreamSample } from '../statistics/sample.js';
import { note } from './progress.js';

/** In UTF-16 units: about a second's work. */
const SAMPLE_SIZE = 1_500_000;
const WORDS_NOTED = 12;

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
  if (newWords.length > 0) note(`commonest ${describeNewWords(adapted, newWords)}`);
  if (share > 0) note('to see the changes in context: kireme compare -m OLD -m NEW --raw FILE');
}
