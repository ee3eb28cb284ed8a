import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Segmenter } from '../segment/segmenter.js';
import { createChunkCutter, type ChunkCutter } from './cut-chunk.js';
import type { Chunk, CutChunk, Cutter } from './chunks.js';
import type { CuttingThreads } from './cutting-threads.js';
import type { OutputOptions } from './options.js';

/** Input that takes about as long to cut as a thread takes to start. */
const BYTES_BEFORE_THREADS = 1 << 20;
/** Enough to keep a thread busy while the main one cuts a chunk, reads and writes. */
const BACKLOG_OF_A_THREAD = 4;
/** Room for a chunk and its spaced output. */
const SLAB_SIZE = 3 << 17;
/** Other formats need more, and what was allocated for them is kept too. */
const LARGEST_SLAB = 1 << 23;

/** Cuts on `threads` threads, of which the calling one is the first: it takes a chunk when all others are full. */
export class LocalCutter implements Cutter {
  readonly chunkSize = 1 << 17;
  readonly capacity: number;
  private readonly cutHere: ChunkCutter;
  private readonly spareSlabs: ArrayBuffer[] = [];
  private pool?: Promise<CuttingThreads>;
  /** How many more chunks the other threads can take: none until they have started. */
  private vacancies = 0;
  private reusesOutput = false;
  private bytesSeen = 0;
  private lastTurn = Promise.resolve();

  constructor(
    private readonly segmenter: Segmenter,
    private readonly output: OutputOptions,
    private readonly threads: number,
  ) {
    this.cutHere = createChunkCutter(segmenter, output);
    this.capacity = threads === 1 ? 2 : 3 * BACKLOG_OF_A_THREAD * threads;
  }

  async cut(chunk: Chunk): Promise<CutChunk> {
    // Each chunk has a turn of the event loop, which lets answers, writes and signals in.
    await (this.lastTurn = this.lastTurn.then(() => nextTurn()));
    this.bytesSeen += chunk.bytes.length;
    if (this.threads > 1 && this.bytesSeen > BYTES_BEFORE_THREADS) this.pool ??= this.startPool();
    const pool = await this.pool;
    const slab = this.spareSlabs.pop() ?? new ArrayBuffer(this.reusesOutput ? SLAB_SIZE : 0);
    if (!pool || this.vacancies === 0) return this.cutHere(chunk, Buffer.from(slab));
    this.vacancies--;
    return pool.cut(chunk, slab).finally(() => this.vacancies++);
  }

  /** Takes back an output that is no longer needed. Fresh memory costs a page fault for each 4 kB that is written. */
  reuse({ buffer }: Uint8Array): void {
    this.reusesOutput = true;
    if (buffer.byteLength >= SLAB_SIZE && buffer.byteLength <= LARGEST_SLAB)
      this.spareSlabs.push(buffer as ArrayBuffer);
  }

  async close(): Promise<void> {
    await this.pool?.then((pool) => pool.close());
  }

  private async startPool(): Promise<CuttingThreads> {
    // Loaded here, so that a short run does not pay for them.
    const [{ CuttingThreads }, { recipeOf }] = await Promise.all([
      import('./cutting-threads.js'),
      import('./recipe.js'),
    ]);
    const threads = this.threads - 1;
    const pool = new CuttingThreads({ recipe: recipeOf(this.segmenter, this.output) }, threads, BACKLOG_OF_A_THREAD);
    // If they fail to start, the next chunk that they are given reports it.
    const open = (): void => void (this.vacancies = BACKLOG_OF_A_THREAD * threads);
    pool.run().then(open, open);
    return pool;
  }
}
