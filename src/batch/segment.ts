import type { Format, Input } from '../formats/input.js';
import { checkThreads } from '../platform/thread-count.js';
import type { Segmenter } from '../segment/segmenter.js';
import { checkOptions } from '../support/options.js';
import { throwIfFaulty, type Chunk } from './chunks.js';
import { mapInOrder } from './in-order.js';
import { LocalCutter } from './local-cutter.js';
import { checkOutputOptions, outputOptionsOf, OUTPUT_OPTIONS, type OutputOptions } from './options.js';
import { readChunks, sourcesToCut, streamChunks, type Pieces } from './read-chunks.js';

export interface SegmentOptions extends OutputOptions {
  /** `partial` keeps the input's marks. The default is `raw`, unless a file's name says otherwise. */
  readonly format?: Format;
  /** A file's is detected; a stream is UTF-8 unless it has a BOM. */
  readonly encoding?: string;
  /** How many threads cut, the calling one included. The default is 1. */
  readonly threads?: number;
  /** @internal Whether the caller is done with each output when it asks for the next. */
  readonly borrows?: boolean;
  readonly onWarning?: (message: string) => void;
  readonly signal?: AbortSignal;
}

async function* segmentChunks(
  segmenter: Segmenter,
  read: (chunkSize: number) => AsyncIterable<Chunk>,
  options: SegmentOptions,
): AsyncGenerator<Uint8Array, void, undefined> {
  const { threads = 1, signal } = options;
  checkOutputOptions(segmenter, options);
  checkThreads(threads);
  const cutter = new LocalCutter(segmenter, outputOptionsOf(options), threads);
  try {
    const results = mapInOrder(
      read(cutter.chunkSize),
      async (chunk) => ({ source: chunk.source, ...(await cutter.cut(chunk)) }),
      cutter.capacity,
      signal,
    );
    for await (const result of results) {
      if (result.output.length > 0) yield result.output;
      throwIfFaulty(result, result.source);
      if (options.borrows) cutter.reuse(result.output);
    }
  } finally {
    await cutter.close();
  }
}

export const SEGMENT_OPTIONS = [...OUTPUT_OPTIONS, 'format', 'encoding', 'threads', 'borrows'] as const;

/**
 * Segments text that comes in pieces of any size, such as a Node stream or a web stream. It gives what the `segment`
 * command writes, as UTF-8 in whole lines, and reads only as fast as that is taken.
 */
export function segmentStream(
  segmenter: Segmenter,
  input: Pieces,
  options: SegmentOptions = {},
): AsyncGenerator<Uint8Array, void, undefined> {
  checkOptions('segmentStream', options, SEGMENT_OPTIONS);
  return segmentChunks(segmenter, (chunkSize) => streamChunks(input, chunkSize, options), options);
}

/** As `segmentStream`, for files and folders, one after another. */
export function segmentFiles(
  segmenter: Segmenter,
  inputs: readonly Input[],
  options: SegmentOptions = {},
): AsyncGenerator<Uint8Array, void, undefined> {
  checkOptions('segmentFiles', options, SEGMENT_OPTIONS);
  async function* read(chunkSize: number): AsyncGenerator<Chunk, void, undefined> {
    // Every file is checked before any is read.
    const files = sourcesToCut(inputs, options).map((source) => readChunks(source, chunkSize, options));
    for (const chunks of files) yield* chunks;
  }
  return segmentChunks(segmenter, read, options);
}
