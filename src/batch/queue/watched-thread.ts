import { asBuffer } from '../../formats/bytes.js';
import { countLines } from '../../formats/line-cutter.js';
import { endOfLine, type Chunk, type CutChunk } from '../chunks.js';
import { CuttingThreads } from '../cutting-threads.js';
import type { Recipe } from '../recipe.js';

const SECONDS_FOR_ANY_LINE = 10;
/** Far below the speed of the slowest model, so that only work that will not end runs out of time. */
const BYTES_A_SECOND = 20_000;
const NOT_STARTED = -1;

/** A thread that gives up on a line that does not end, as under a regular expression that backtracks. */
export class WatchedThread extends CuttingThreads {
  private readonly position: Int32Array;
  private readonly cutsForALine: number;

  constructor(recipe: Recipe) {
    const position = new Int32Array(new SharedArrayBuffer(4));
    super({ recipe, position }, 1);
    this.position = position;
    this.cutsForALine = recipe.output.nbest ?? 1;
  }

  /** Such a line is the chunk's fault, and the thread is closed. */
  override async cut(chunk: Chunk): Promise<CutChunk> {
    const lines = asBuffer(chunk.bytes);
    let start = Atomics.store(this.position, 0, NOT_STARTED);
    // Ticks are counted, and not the clock, so that a machine's sleep is not held against the line.
    let seconds = 0;
    let fault: CutChunk['fault'];
    const watch = setInterval(() => {
      const current = Atomics.load(this.position, 0);
      seconds = current === start && current !== NOT_STARTED ? seconds + 1 : 0;
      start = current;
      const length = seconds === 0 ? 0 : endOfLine(lines, start) - start;
      if (seconds < SECONDS_FOR_ANY_LINE + Math.floor((length * this.cutsForALine) / BYTES_A_SECOND)) return;
      const cause = `a worker gave up on this line after ${seconds} s; check that no \`protect\` expression backtracks without end`;
      fault = { cause, line: chunk.firstLine + countLines(lines.subarray(0, start)) };
      void this.close();
    }, 1000);
    try {
      return await super.cut(chunk);
    } catch (error) {
      if (!fault) throw error;
      return { output: new Uint8Array(0), fault };
    } finally {
      clearInterval(watch);
    }
  }
}
