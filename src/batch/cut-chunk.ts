import { getHeapStatistics } from 'node:v8';
import { TracedText } from '../documents/passage.js';
import { asBuffer } from '../formats/bytes.js';
import { parsePartial } from '../formats/labelled/partial.js';
import { countLines } from '../formats/line-cutter.js';
import type { Segmenter } from '../segment/segmenter.js';
import { KiremeError } from '../support/errors.js';
import { endOfLine, type Chunk, type CutChunk } from './chunks.js';
import type { OutputOptions } from './options.js';
import { OutputBuffer } from './output-buffer.js';
import { createRenderer, textOf } from './render.js';

/** Spaces make Japanese about a fifth longer, and tags more than ten times. */
const LEAST_GROWTH = 1.3;
const MOST_GROWTH = 24;
const LARGEST_QUICK_CHUNK = 2 ** 20;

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
function checkHeapFor(text: string, segmenter: Segmenter, options: OutputOptions): void {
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

/** Turns a chunk of input into its output, on the calling thread. The output goes into `room` if it fits. */
export type ChunkCutter = (chunk: Chunk, room?: Buffer) => CutChunk;

/** `onLine` is told where in the chunk each line, or run of lines on the quick path, starts. */
export function createChunkCutter(
  segmenter: Segmenter,
  options: OutputOptions,
  onLine?: (start: number) => void,
): ChunkCutter {
  const { decoder } = segmenter;
  const render = createRenderer(segmenter, options);
  const isPlainSpaced = options.to === 'spaced' && !options.search && options.field === undefined && !options.sentences;
  const quickSpaced = isPlainSpaced && segmenter.isPlain ? decoder.quickSpaced?.bind(decoder) : undefined;

  let growth = LEAST_GROWTH;

  return ({ bytes, isPartial, firstLine, origins, source, idPrefix }, room) => {
    const lines = asBuffer(bytes);
    const output = new OutputBuffer(Math.ceil(lines.length * growth), room);
    // A chunk this large is one long line, for all of which the kernel would need room at once.
    const isQuick = quickSpaced !== undefined && !isPartial && lines.length < LARGEST_QUICK_CHUNK;
    // The kernel copies all that it is offered, so it is offered about twice what it last took. Offering the whole
    // rest after every stop would take quadratic time.
    let offer = lines.length;
    let line = firstLine;
    for (let start = 0; start < lines.length;) {
      if (isQuick) {
        onLine?.(start);
        const offeredEnd = endOfLine(lines, start + offer);
        const quick = quickSpaced(lines.subarray(start, offeredEnd));
        output.addBytes(quick.output);
        start += quick.bytesRead;
        offer = 2 * quick.bytesRead;
        if (start === offeredEnd) continue;
      }
      onLine?.(start);
      const end = endOfLine(lines, start);
      const text = lines.toString('utf8', start, end - 1);
      try {
        checkHeapFor(text, segmenter, options);
        const input = isPartial ? parsePartial(text) : text;
        let origin = origins?.[line - firstLine];
        if (!origin && (options.sentences || options.documents)) {
          const marked = typeof input === 'string' ? undefined : TracedText.ofLines([text], line);
          const runs = marked && new TracedText().align(textOf(input), marked, 0, text.length).runs;
          origin = { document: { source: source ?? 'stream' }, line, runs };
        }
        render(input, idPrefix === undefined ? line : idPrefix + line, output, origin);
      } catch (error) {
        if (!(error instanceof KiremeError)) throw error;
        // The kernel does not count its lines, and spaced output needs their numbers only here.
        const faultyLine = origins?.[line - firstLine].line ?? firstLine + countLines(lines.subarray(0, start));
        return { output: output.finish(), fault: { cause: error.message, line: faultyLine } };
      }
      line++;
      start = end;
    }
    const result = output.finish();
    // The next chunk will probably grow as this one did, and starting with that room saves copies.
    if (result.length > growth * lines.length) growth = Math.min(MOST_GROWTH, (1.25 * result.length) / lines.length);
    return { output: result };
  };
}
