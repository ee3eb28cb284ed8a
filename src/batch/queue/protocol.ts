// What the coordinator and the workers agree on. A BullMQ job is JSON, so it only points at its chunk. The bytes lie
// in one Redis hash for each output folder, which expires when its coordinator is gone.
import type { Chunk, CutChunk } from '../chunks.js';

export const QUEUE_NAME = 'kireme';
/** BullMQ's keys start with this. Its scripts use several at once, which in a cluster must share the part in braces. */
export const PREFIX = 'bull';
export const CLUSTER_PREFIX = 'kireme:{bull}';
/** A worker also takes the jobs of earlier versions. */
export const PROTOCOL_VERSION = 3;

export interface ChunkJob extends Omit<Chunk, 'bytes'> {
  readonly version: number;
  /** The key of the hash. */
  readonly store: string;
  /** Stands for the model and the options, so that a worker opens them once. */
  readonly recipeId: string;
  /** These three came with version 2. */
  readonly modelPieces?: number;
  readonly run?: string;
  /** The chunk's place in its run. */
  readonly index?: number;
}

export const MODEL_FIELD = 'model';
export const SETTINGS_FIELD = 'settings';
export const INPUT_PREFIX = 'in:';
export const OUTPUT_PREFIX = 'out:';

/** Redis limits the size of a value, to 1 MiB at the least, so a model is stored in pieces. */
export const PIECE_LENGTH = 1_000_000;

export function modelFields(pieces: number): string[] {
  return Array.from({ length: pieces }, (_, index) => (index === 0 ? MODEL_FIELD : `${MODEL_FIELD}:${index}`));
}

/** A line of JSON for the fault, and then the output. */
export function encodeResult({ output, fault }: CutChunk): Buffer {
  return Buffer.concat([Buffer.from(`${JSON.stringify({ fault })}\n`), output]);
}

export function decodeResult(bytes: Buffer): CutChunk {
  const headEnd = bytes.indexOf('\n');
  const { fault } = JSON.parse(bytes.toString('utf8', 0, headEnd)) as Pick<CutChunk, 'fault'>;
  return { output: bytes.subarray(headEnd + 1), fault };
}
