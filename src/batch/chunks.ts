/** The unit of work for a thread or a machine. Chunks and their results are plain data, since they cross both. */
import type { Passage } from '../documents/passage.js';
import { asBuffer, LINE_FEED } from '../formats/bytes.js';
import { countLines } from '../formats/line-cutter.js';
import { KiremeError } from '../support/errors.js';

/** Where a line of a chunk came from, if it is not simply a line of its file. */
export interface Origin extends Omit<Passage, 'text'> {
  /** Set on the first passage of a document. */
  readonly opens?: true;
}

/** Whole lines of UTF-8, each ended by a line feed. */
export interface Chunk {
  readonly bytes: Uint8Array;
  /** Whether its lines are in the partial format, with marks to keep. */
  readonly isPartial: boolean;
  readonly source?: string;
  readonly firstLine: number;
  /** One for each line. */
  readonly origins?: readonly Origin[];
  /** Starts each `sent_id`, so that those of several files differ. */
  readonly idPrefix?: string;
}

export interface CutChunk {
  /** The output of every line before the fault, so that it does not depend on where chunks end. */
  readonly output: Uint8Array;
  /** What is wrong with the first bad line. */
  readonly fault?: { readonly cause: string; readonly line: number };
}

/** Something that segments chunks: this thread, a pool of threads, or a queue. */
export interface Cutter {
  /** The size of chunk that suits it, in bytes. */
  readonly chunkSize: number;
  /** How many chunks may be under way at once. With `chunkSize`, this bounds memory. */
  readonly capacity: number;
  cut(chunk: Chunk): Promise<CutChunk>;
  close(): Promise<void>;
}

/** Where the line that holds a position ends, its line feed included. */
export function endOfLine(lines: Uint8Array, position: number): number {
  return position >= lines.length ? lines.length : lines.indexOf(LINE_FEED, position) + 1;
}

/** The lines of a chunk that lie in its first `length` bytes, and the others. */
export function splitChunk(chunk: Chunk, length: number): [Chunk, Chunk] {
  const { bytes, origins, firstLine } = chunk;
  const head = bytes.subarray(0, length);
  const lines = countLines(asBuffer(head));
  return [
    { ...chunk, bytes: head, origins: origins?.slice(0, lines) },
    { ...chunk, bytes: bytes.subarray(length), origins: origins?.slice(lines), firstLine: firstLine + lines },
  ];
}

/** Cuts runs of whole lines into chunks that pass `size` bytes by less than one line, and numbers their lines. */
export async function* toChunks(
  runs: AsyncIterable<Uint8Array | Pick<Chunk, 'bytes' | 'origins'>>,
  size: number,
  file: Pick<Chunk, 'source' | 'isPartial' | 'idPrefix'>,
): AsyncGenerator<Chunk, void, undefined> {
  let firstLine = 1;
  for await (const run of runs) {
    let rest: Chunk = { ...file, ...(run instanceof Uint8Array ? { bytes: run } : run), firstLine };
    while (rest.bytes.length > 0) {
      const [chunk, after] = splitChunk(rest, endOfLine(asBuffer(rest.bytes), size));
      yield chunk;
      rest = after;
    }
    firstLine = rest.firstLine;
  }
}

export function throwIfFaulty({ fault }: CutChunk, source: string | undefined): void {
  if (fault) throw new KiremeError(fault.cause, { source, line: fault.line });
}
