// What `train --from --raw` says about its result.
import { Readable } from 'node:stream';
import { summarizeAdaptation, type AdaptationSummary } from '../evaluation/adaptation.js';
import type { CutDifference } from '../evaluation/compare/comparison.js';
import { formatCount, formatPercent } from '../evaluation/figures.js';
import type { Segmenter } from '../segment/segmenter.js';
import { StreamSample } from '../statistics/sample.js';
import { shorten } from '../support/terminal.js';
import { note, warn } from './progress.js';

/** In UTF-16 units: about a second's work. */
const SAMPLE_SIZE = 1_500_000;
const NEXT_STEP = 'correct a page of sentences with kireme annotate --web, and train on those';

/** Collects the raw text on which `noteAdaptation` compares the models. */
export function sampleForChanges(): StreamSample {
  return new StreamSample(SAMPLE_SIZE);
}

function cutOf(words: readonly string[]): string {
  return shorten(words.join('|'));
}

function lineOf({ first, second, count, examples: [{ before, after }] }: CutDifference): string {
  const context = `${before}[${cutOf(second)}]${after}`.trim();
  return `${count.toLocaleString('en').padStart(7)}  ${cutOf(first)} → ${cutOf(second)}   ${context}`;
}

function noteChanges({ joins, splits, moves }: AdaptationSummary): void {
  for (const [name, { count, commonest }] of Object.entries({ join: joins, split: splits, move: moves })) {
    note(`${formatCount(count, name)}${count === 0 ? '' : ', most often:'}`);
    commonest.map(lineOf).forEach(note);
  }
}

export async function noteAdaptation(base: Segmenter, adapted: Segmenter, raw: StreamSample): Promise<void> {
  const lines = raw.finish();
  const summary = await summarizeAdaptation(base, adapted, Readable.from([lines]));
  const { share, tokens, knownWordsCut, verdict } = summary;
  const text = lines === raw.lines && !raw.isThinned ? 'the raw text' : 'a sample of the raw text';
  note(`${formatPercent(share)} of the ${formatCount(tokens, 'token')} in ${text} changed`);
  if (share > 0) noteChanges(summary);
  if (verdict === 'little') return note(`the raw text taught next to nothing; to go further, ${NEXT_STEP}`);
  const places = formatCount(knownWordsCut.count, 'place');
  const splits = `in ${places}, the new model splits a word from the old model's training data`;
  if (verdict === 'doubtful') {
    const examples = knownWordsCut.commonest.map(({ second }) => cutOf(second)).join(', ');
    warn(`${splits}, as in ${examples}; if those cuts are wrong, keep the old model`);
  } else {
    note(knownWordsCut.count > 0 ? splits : "no change splits a word from the old model's training data");
  }
  note('to read all the changes: kireme compare -m OLD -m NEW --raw FILE --report changes.html');
}
