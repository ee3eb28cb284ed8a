import type { Example } from '../../crf/example.js';
import { sharedArray } from '../../support/shared-arrays.js';

/**
 * Examples without an object for each, which would take longer to send to another thread than to train on. Their
 * arrays stay where they are.
 */
export interface PackedExamples {
  readonly count: number;
  /** The examples that need the most of each of a trainer's buffers. */
  readonly largest: readonly Example[];
  readonly buffers: readonly ArrayBufferLike[];
  /** For each example, a buffer, a byte offset and a length for each of its arrays. */
  readonly places: Int32Array;
  readonly hasOffsets: boolean;
}

const SIZES: readonly ((example: Example) => number)[] = [
  ({ labels }) => labels.length,
  ({ lists }) => lists.length,
  ({ mostEvents }) => mostEvents,
];

function strideOf(hasOffsets: boolean): number {
  return 3 * (hasOffsets ? 5 : 3);
}

export function packExamples(examples: readonly Example[]): PackedExamples {
  const hasOffsets = examples.some(({ offset }) => offset);
  const places = sharedArray(Int32Array, examples.length * strideOf(hasOffsets));
  const buffers = new Map<ArrayBufferLike, number>();
  let filled = 0;
  const put = ({ buffer, byteOffset, length }: Int32Array | Uint8Array | Float64Array): void => {
    if (!buffers.has(buffer)) buffers.set(buffer, buffers.size);
    places[filled++] = buffers.get(buffer) as number;
    places[filled++] = byteOffset;
    places[filled++] = length;
  };
  const none = new Float64Array(0);
  for (const { lists, constraints, labels, offset } of examples) {
    put(lists);
    put(constraints);
    put(labels);
    if (!hasOffsets) continue;
    put(offset?.gap ?? none);
    put(offset?.single ?? none);
  }
  const largest = SIZES.flatMap((sizeOf) =>
    examples.length === 0 ? [] : examples.reduce((most, other) => (sizeOf(other) > sizeOf(most) ? other : most)),
  );
  return { count: examples.length, largest, buffers: [...buffers.keys()], places, hasOffsets };
}

export function unpackExample({ largest, buffers, places, hasOffsets }: PackedExamples, index: number): Example {
  const at = index * strideOf(hasOffsets);
  const floats = (from: number): Float64Array =>
    new Float64Array(buffers[places[from]], places[from + 1], places[from + 2]);
  const bytes = (from: number): Uint8Array => new Uint8Array(buffers[places[from]], places[from + 1], places[from + 2]);
  const { table, mostEvents } = largest[largest.length - 1];
  return {
    table,
    mostEvents,
    lists: new Int32Array(buffers[places[at]], places[at + 1], places[at + 2]),
    constraints: bytes(at + 3),
    labels: bytes(at + 6),
    offset: hasOffsets && places[at + 11] > 0 ? { gap: floats(at + 9), single: floats(at + 12) } : undefined,
  };
}
