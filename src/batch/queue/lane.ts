import type { Job } from 'bullmq';
import { asBuffer } from '../../formats/bytes.js';
import { countLines } from '../../formats/line-cutter.js';
import { decodeModel } from '../../model/model-file.js';
import { endOfLine, type Chunk, type CutChunk } from '../chunks.js';
import { CuttingThreads } from '../cutting-threads.js';
import { recipeFromSettings, type Recipe } from '../recipe.js';
import { sizeFault, type Connection } from './connection.js';
import {
  encodeResult,
  INPUT_PREFIX,
  modelFields,
  OUTPUT_PREFIX,
  PROTOCOL_VERSION,
  SETTINGS_FIELD,
  type ChunkJob,
} from './protocol.js';

const SECONDS_FOR_ANY_LINE = 10;
/** Far below the speed of the slowest model, so that only work that will not end runs out of time. */
const BYTES_A_SECOND = 20_000;
const NOT_STARTED = -1;

/** A thread that gives up on a line that does not end, as under a regular expression that backtracks. */
class WatchedThread extends CuttingThreads {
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

const MODELS_FOR_A_LANE = 2;

/** Only the first answer to a chunk counts, and none once its run is over: a job may be done twice. */
const ANSWER_SCRIPT = `
if redis.call('hdel', KEYS[1], ARGV[1]) == 1 then redis.call('hset', KEYS[1], ARGV[2], ARGV[3]) end`;

/** Does one job of a worker at a time. It cuts in threads, since a busy main thread could not renew its locks. */
export class Lane {
  /** By recipe, the least recently used first. */
  private readonly threads = new Map<string, WatchedThread>();

  constructor(
    private readonly connection: Connection,
    /** For each run that had a line given up, the index of that chunk. All lanes share it. */
    private readonly stuckRuns: Map<string, number>,
    private readonly onWarning?: (message: string) => void,
  ) {}

  async process({ id, data }: Job<ChunkJob>): Promise<void> {
    const { redis, bullmq } = this.connection;
    const { version, store, recipeId, modelPieces = 1, run = '', index = 0, ...origin } = data;
    if (version > PROTOCOL_VERSION) {
      throw new bullmq.UnrecoverableError('a worker runs another release of kireme; install the same one everywhere');
    }
    // Its run ends at the earlier line, and this chunk could hold the worker up as long again.
    if (index > (this.stuckRuns.get(run) ?? Infinity)) return;
    const known = this.threads.get(recipeId);
    // One command, so that the model is that of the chunk's own run.
    const fields = known && !known.failure ? [] : [SETTINGS_FIELD, ...modelFields(modelPieces)];
    const [bytes, settings, ...pieces] = await redis.hmgetBuffer(store, INPUT_PREFIX + id, ...fields);
    if (!bytes) return;
    const thread =
      settings && pieces.every((piece) => piece !== null)
        ? new WatchedThread(recipeFromSettings(decodeModel(Buffer.concat(pieces)), settings.toString()))
        : known;
    if (!thread) throw new Error('the model is missing from Redis');
    await this.keep(recipeId, thread);
    const result = await thread.cut({ ...origin, bytes });
    if (result.fault && thread.failure) {
      this.stuckRuns.set(run, index);
      this.onWarning?.(`gave up on line ${result.fault.line} of ${origin.source}, which took too long`);
    }
    const answer = this.encodeAnswer(result, origin.firstLine);
    await redis.eval(ANSWER_SCRIPT, 1, store, INPUT_PREFIX + id, OUTPUT_PREFIX + id, answer);
  }

  async close(): Promise<void> {
    await Promise.all([...this.threads.values()].map((thread) => thread.close()));
  }

  private encodeAnswer(result: CutChunk, line: number): Buffer {
    const answer = encodeResult(result);
    const cause = sizeFault(this.connection, 'the output of the lines from here on', answer.length);
    return cause === undefined ? answer : encodeResult({ output: new Uint8Array(0), fault: { cause, line } });
  }

  private async keep(recipeId: string, thread: WatchedThread): Promise<void> {
    const replaced = this.threads.get(recipeId);
    this.threads.delete(recipeId);
    this.threads.set(recipeId, thread);
    if (replaced !== thread) await replaced?.close();
    if (this.threads.size <= MODELS_FOR_A_LANE) return;
    const [[oldestId, oldest]] = this.threads;
    this.threads.delete(oldestId);
    await oldest.close();
  }
}
