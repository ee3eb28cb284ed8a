import { createHash, randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JobsOptions, Queue } from 'bullmq';
import { asBuffer } from '../../formats/bytes.js';
import { encodeModel } from '../../model/model-file.js';
import { KiremeError, type Place } from '../../support/errors.js';
import type { TaskOptions } from '../../support/task.js';
import type { Chunk, CutChunk, Cutter } from '../chunks.js';
import { digestOf, settingsOf, type Recipe } from '../recipe.js';
import { connect, reasonOf, refusalOf, sizeFault, type Connection } from './connection.js';
import {
  decodeResult,
  INPUT_PREFIX,
  MODEL_FIELD,
  modelFields,
  OUTPUT_PREFIX,
  PIECE_LENGTH,
  PROTOCOL_VERSION,
  QUEUE_NAME,
  SETTINGS_FIELD,
  type ChunkJob,
} from './protocol.js';

const POLL_MILLISECONDS = 10;
const CHECK_MILLISECONDS = 1000;
const MILLISECONDS_BEFORE_NOTICE = 5000;
const SECONDS_TO_KEEP_STORE = 600;
/** With the delays of `connect`, this rides out about a minute without Redis. */
const PATIENCE = { maxRetriesPerRequest: 40, commandTimeout: 120_000 };

const JOB_OPTIONS: JobsOptions = {
  attempts: 3,
  backoff: { type: 'exponential', delay: 500 },
  removeOnComplete: true,
  // Kept for the coordinator to read the reason.
  removeOnFail: { age: SECONDS_TO_KEEP_STORE, count: 1000 },
};

interface SentChunk {
  readonly place: Place;
  /** When its job was added; until then there is none to ask about. */
  queuedAt?: number;
  resolve(result: CutChunk): void;
  reject(error: Error): void;
}

/** Sends chunks to workers. It polls for their results, because an event that is missed would stall the run. */
export class QueueCutter implements Cutter {
  /** Above the 256 kB that a file is read in, so that no read is split into a job and a sliver. */
  readonly chunkSize = 1 << 19;
  readonly capacity = 64;
  private readonly queue: Queue<ChunkJob>;
  private readonly sent = new Map<string, SentChunk>();
  private readonly run = randomUUID();
  private chunks = 0;
  private modelPieces = 0;
  private collecting?: Promise<void>;
  private failure?: Error;
  private hasWarned = false;

  private constructor(
    private readonly connection: Connection,
    private readonly store: string,
    private readonly recipeId: string,
    private readonly task: TaskOptions,
  ) {
    this.queue = new connection.bullmq.Queue(QUEUE_NAME, {
      ...connection.queueOptions,
      defaultJobOptions: JOB_OPTIONS,
    });
    // A lasting fault also fails a command, and is reported there.
    this.queue.on('error', () => {});
  }

  /** The store is named after the output folder, so a run that resumes clears what the killed one left. */
  static async open(url: string, recipe: Recipe, folder: string, task: TaskOptions): Promise<QueueCutter> {
    const store = `kireme:${createHash('sha256')
      .update(`${hostname()}:${resolve(folder)}`)
      .digest('hex')}`;
    const cutter = new QueueCutter(await connect(url, PATIENCE), store, digestOf(recipe), task);
    try {
      await cutter.connection.redis.del(store);
      await cutter.putModel(await encodeModel(recipe.file));
      await cutter.put(SETTINGS_FIELD, Buffer.from(settingsOf(recipe)), 'the list of user words');
    } catch (error) {
      await cutter.close();
      throw cutter.explain(error);
    }
    cutter.collecting = cutter.collect().catch((error: unknown) => cutter.fail(error));
    return cutter;
  }

  cut(chunk: Chunk): Promise<CutChunk> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      const jobId = randomUUID();
      const sent: SentChunk = { place: { source: chunk.source, line: chunk.firstLine }, resolve, reject };
      this.sent.set(jobId, sent);
      this.send(jobId, chunk, sent.place).then(
        () => (sent.queuedAt = performance.now()),
        (error: unknown) => this.fail(error),
      );
    });
  }

  async close(): Promise<void> {
    const { redis } = this.connection;
    this.fail(new KiremeError('the queue was closed'));
    if (redis.status === 'ready') {
      // Whatever this misses expires, or is dropped by the first worker that finds its chunk gone.
      await this.collecting;
      await Promise.allSettled([redis.del(this.store), ...[...this.sent.keys()].map((id) => this.queue.remove(id))]);
    }
    redis.disconnect();
    await this.queue.close();
  }

  private async put(field: string, bytes: Uint8Array, what: string, place?: Place): Promise<void> {
    const { redis } = this.connection;
    const fault = sizeFault(this.connection, what, bytes.length);
    if (fault !== undefined) throw new KiremeError(fault, place);
    await Promise.all([
      redis.hset(this.store, field, asBuffer(bytes)),
      redis.expire(this.store, SECONDS_TO_KEEP_STORE),
    ]);
  }

  private async putModel(bytes: Uint8Array): Promise<void> {
    this.modelPieces = Math.ceil(bytes.length / PIECE_LENGTH);
    for (const [index, field] of modelFields(this.modelPieces).entries()) {
      await this.put(field, bytes.subarray(index * PIECE_LENGTH, (index + 1) * PIECE_LENGTH), 'the model');
    }
  }

  private async send(jobId: string, { bytes, ...origin }: Chunk, place: Place): Promise<void> {
    const { store, recipeId, modelPieces, run } = this;
    const job = { ...origin, version: PROTOCOL_VERSION, store, recipeId, modelPieces, run, index: this.chunks++ };
    await this.put(INPUT_PREFIX + jobId, bytes, 'the chunk of lines from here on', place);
    if (!this.failure) await this.queue.add('chunk', job, { jobId });
  }

  private async collect(): Promise<void> {
    let lastCheck = performance.now();
    while (!this.failure) {
      const fields = await this.connection.redis.hkeys(this.store);
      if (!fields.includes(MODEL_FIELD)) throw new Error('it lost the data of this run');
      const finished = [...this.sent.keys()].filter((jobId) => fields.includes(OUTPUT_PREFIX + jobId));
      await Promise.all(finished.map((jobId) => this.take(jobId)));
      if (finished.length === 0) await sleep(POLL_MILLISECONDS);
      if (performance.now() - lastCheck < CHECK_MILLISECONDS) continue;
      await this.connection.redis.expire(this.store, SECONDS_TO_KEEP_STORE);
      await this.checkOldest();
      lastCheck = performance.now();
    }
  }

  /** Returns whether the job had a result. */
  private async take(jobId: string): Promise<boolean> {
    const { redis } = this.connection;
    const result = await redis.hgetBuffer(this.store, OUTPUT_PREFIX + jobId);
    if (!result) return false;
    await redis.hdel(this.store, OUTPUT_PREFIX + jobId);
    this.sent.get(jobId)?.resolve(decodeResult(result));
    return this.sent.delete(jobId);
  }

  /** Output is written in order, so only the oldest chunk can hold the run up. */
  private async checkOldest(): Promise<void> {
    const [oldest] = this.sent;
    if (oldest?.[1].queuedAt === undefined) return;
    const [jobId, { place, queuedAt = 0 }] = oldest;
    const state = await this.queue.getJobState(jobId);
    if (await this.take(jobId)) return;
    if (state === 'unknown') throw new Error('it lost a job of this run');
    if (state === 'failed') {
      const reason = (await this.queue.getJob(jobId))?.failedReason;
      throw new KiremeError(`the workers failed on the lines from here on: ${reason}`, place);
    }
    if (state === 'waiting' && !this.hasWarned && performance.now() - queuedAt > MILLISECONDS_BEFORE_NOTICE) {
      this.hasWarned = true;
      this.task.onWarning?.(`waiting for a worker; start one with: kireme worker --queue ${this.connection.address}`);
    }
  }

  private explain(error: unknown): Error {
    if (error instanceof KiremeError) return error;
    const { address } = this.connection;
    const reason = reasonOf(error);
    if (reason.startsWith('OOM')) {
      return new KiremeError(
        `Redis at ${address} has no room for the model and ${this.capacity} chunks; raise its maxmemory`,
      );
    }
    const advice = 'run the same command again to resume';
    return refusalOf(error, address) ?? new KiremeError(`Redis at ${address} failed (${reason}); ${advice}`);
  }

  private fail(error: unknown): void {
    this.failure ??= this.explain(error);
    for (const sent of this.sent.values()) sent.reject(this.failure);
  }
}
