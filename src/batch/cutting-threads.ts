import { ThreadPool } from '../platform/thread-pool.js';
import type { Chunk, CutChunk } from './chunks.js';
import type { Recipe } from './recipe.js';

export interface CuttingSetup {
  readonly recipe: Recipe;
  /** Shared memory, where a thread notes the offset in its chunk of each line that it starts on. */
  readonly position?: Int32Array;
}

/** Node lets a thread's young heap grow to 48 MB, which short-lived lines do not need. */
const YOUNG_HEAP_MEGABYTES = 16;

/** Threads that hold one model. */
export class CuttingThreads extends ThreadPool<Chunk, CutChunk> {
  constructor(setup: CuttingSetup, threads: number, backlog?: number) {
    super('cut', setup, { threads, backlog, youngHeapMegabytes: YOUNG_HEAP_MEGABYTES });
  }

  /** `slab` moves to a thread with a copy of the chunk, and comes back holding the output if that fits. */
  cut(chunk: Chunk, slab = new ArrayBuffer(0)): Promise<CutChunk> {
    const { length } = chunk.bytes;
    const bytes = new Uint8Array(length <= slab.byteLength ? slab : new ArrayBuffer(length), 0, length);
    bytes.set(chunk.bytes);
    return this.run({ ...chunk, bytes }, [bytes.buffer]);
  }
}
