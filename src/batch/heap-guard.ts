import { getHeapStatistics } from 'node:v8';
import type { Segmenter } from '../segment/segmenter.js';
import { KiremeError } from '../support/errors.js';
import type { OutputOptions } from './options.js';

/** A shorter line fits in any heap in which Node starts. */
const LONG_LINE = 20_000;
/** Bytes of heap: for the copies of a unit of text, and for a token as a string, as an object, and with tags. */
const BYTES = { unit: 8, string: 56, object: 130, tagged: 400 };
/** The young generation counts towards the heap's limit, but holds nothing for long. */
const YOUNG_BYTES = 48e6;
const USABLE_SHARE = 0.8;

function bytesForAToken(segmenter: Segmenter, { to, confidence, search, nbest = 0 }: OutputOptions): number {
  const needsObjects = confidence || search || nbest > 0 || segmenter.unit === 'morph';
  if (segmenter.hasPlainTokens && !needsObjects) return to === 'jsonl' ? 0 : BYTES.string;
  return (1 + nbest) * (segmenter.hasPlainTokens ? BYTES.object : BYTES.tagged);
}

/** Refuses a line whose tokens would overflow the heap, at which V8 would abort the process. */
export function checkHeapFor(text: string, segmenter: Segmenter, options: OutputOptions): void {
  if (text.length * (1 + (options.nbest ?? 0)) < LONG_LINE) return;
  const { heap_size_limit: limit } = getHeapStatistics();
  const room = USABLE_SHARE * limit - YOUNG_BYTES;
  const needed = (tokens: number): number => BYTES.unit * text.length + tokens * bytesForAToken(segmenter, options);
  if (needed(text.length) < room) return;
  const bytes = needed(needed(0) < room ? segmenter.boundaries(text).length : text.length);
  if (bytes < room) return;
  const megabytes = 100 * Math.ceil((bytes + YOUNG_BYTES) / USABLE_SHARE / 1e8);
  throw new KiremeError(
    `the line is too long for Node's heap; break it up, or raise max-old-space-size in NODE_OPTIONS to ${megabytes}`,
  );
}
