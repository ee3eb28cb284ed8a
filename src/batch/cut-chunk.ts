import { asBuffer } from '../formats/bytes.js';
import { parsePartial } from '../formats/labelled/partial.js';
import { countLines } from '../formats/line-cutter.js';
import type { Segmenter } from '../segment/segmenter.js';
import { KiremeError } from '../support/errors.js';
import { endOfLine } from './chunks.js';
import type { Chunk, CutChunk } from './cutter.js';
import { checkHeapFor } from './heap-guard.js';
import type { OutputOptions } from './options.js';
import { OutputBuffer } from './output-buffer.js';
import { createRenderer } from './render.js';

/** Spaces make Japanese about a fifth longer. */
const EXPECTED_GROWTH = 1.3;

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
  const isPlainSpaced = options.to === 'spaced' && !options.search && options.field === undefined;
  const quickSpaced = isPlainSpaced && segmenter.isPlain ? decoder.quickSpaced?.bind(decoder) : undefined;

  return ({ bytes, isPartial, firstLine }, room) => {
    const lines = asBuffer(bytes);
    const output = new OutputBuffer(Math.ceil(lines.length * EXPECTED_GROWTH), room);
    const isQuick = quickSpaced !== undefined && !isPartial;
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
        render(isPartial ? parsePartial(text) : text, line, output);
      } catch (error) {
        if (!(error instanceof KiremeError)) throw error;
        // The kernel does not count its lines, and spaced output needs their numbers only here.
        const faultyLine = firstLine + countLines(lines.subarray(0, start));
        return { output: output.finish(), fault: { cause: error.message, line: faultyLine } };
      }
      line++;
      start = end;
    }
    return { output: output.finish() };
  };
}
