import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, Worker } from 'bullmq';
import { checkThreads, defaultThreads } from '../../platform/thread-count.js';
import { KiremeError, UsageError } from '../../support/errors.js';
import { checkOptions } from '../../support/options.js';
import { connect, reasonOf, refusalOf, type Connection } from './connection.js';
import { Lane } from './lane.js';
import { QUEUE_NAME, type ChunkJob } from './protocol.js';

export interface WorkerOptions {
  /** How many chunks it cuts at once. The default is the number of cores. */
  readonly threads?: number;
  /** Seconds after which the chunks of a worker that has gone silent are given to others. The default is 10. */
  readonly stallTimeout?: number;
  /** Stops the worker once it has finished the chunks in hand. */
  readonly signal?: AbortSignal;
  /** Called once it is connected, with the server's address without the password. */
  readonly onReady?: (address: string) => void;
  readonly onWarning?: (message: string) => void;
}

export const DEFAULT_STALL_TIMEOUT = 10;
export const STALL_TIMEOUT_RANGE = [1, 3600] as const;
/** Machines come and go, so a stall is no sign of a bad chunk until it keeps happening. */
const MOST_STALLS = 5;
/** One timer in Redis gates the check for all workers, so it cannot follow any one's stall timeout. */
const MILLISECONDS_BETWEEN_STALL_CHECKS = 500;
const MILLISECONDS_AFTER_ERROR = 1000;
const MILLISECONDS_TO_ANSWER = 3000;

/** Waits for the chunks in hand, but only for as long as Redis answers. */
async function finish(worker: Worker, { redis }: Connection): Promise<void> {
  const pause = (): Promise<false> => sleep(MILLISECONDS_TO_ANSWER, false, { ref: false });
  const answers = (): Promise<boolean> =>
    Promise.race([redis.ping().then(Boolean, (error) => 'command' in error), pause()]);
  const closed = worker.close(redis.status !== 'ready' || !(await answers())).then(() => true);
  while (!(await Promise.race([closed, pause()])) && (await answers()));
}

/** Cuts chunks for any `labelFiles` that uses the same Redis, until `signal` aborts. */
export async function runWorker(url: string, options: WorkerOptions = {}): Promise<void> {
  checkOptions('runWorker', options, ['threads', 'stallTimeout', 'onReady']);
  const { threads = defaultThreads(), stallTimeout = DEFAULT_STALL_TIMEOUT, onWarning } = options;
  const { signal = new AbortController().signal } = options;
  checkThreads(threads);
  const [least, most] = STALL_TIMEOUT_RANGE;
  if (!(stallTimeout >= least && stallTimeout <= most)) {
    throw new UsageError(`the stall timeout must be from ${least} to ${most} seconds`);
  }
  const connection = await connect(url, { maxRetriesPerRequest: null });
  const { bullmq, redis, address, queueOptions } = connection;
  // A worker of version 1 may have left that timer set for half an hour.
  await redis.del(`${queueOptions.prefix}:${QUEUE_NAME}:stalled-check`);
  const stuckRuns = new Map<string, number>();
  const idleLanes: Lane[] = [];
  const processJob = async (job: Job<ChunkJob>): Promise<void> => {
    const lane = idleLanes.pop() ?? new Lane(connection, stuckRuns, onWarning);
    await lane.process(job).finally(() => idleLanes.push(lane));
  };
  const worker = new bullmq.Worker(QUEUE_NAME, processJob, {
    ...queueOptions,
    autorun: false,
    concurrency: threads,
    lockDuration: Math.round(stallTimeout * 1000),
    stalledInterval: MILLISECONDS_BETWEEN_STALL_CHECKS,
    maxStalledCount: MOST_STALLS,
  });

  const refused = new AbortController();
  let lastReason: string | undefined;
  redis.on('ready', () => (lastReason = undefined));
  const onError = (error: unknown): void => {
    const refusal = refusalOf(error, address);
    if (refusal) return refused.abort(refusal);
    const reason = reasonOf(error);
    if (reason !== lastReason && !signal.aborted) onWarning?.(`Redis at ${address} failed (${reason}); trying again`);
    lastReason = reason;
    // After an error that Redis replies with, such as a lack of memory, BullMQ would ask again without a pause.
    if ((error as Error).name !== 'ReplyError' || worker.isPaused()) return;
    void worker.pause(true);
    setTimeout(() => void (worker.closing ?? worker.resume()), MILLISECONDS_AFTER_ERROR).unref();
  };
  worker.on('error', onError);
  worker.on('stalled', () => onWarning?.('a worker went silent; its chunk is back in the queue'));
  worker.on('failed', (_job, error) => onWarning?.(`a chunk failed: ${reasonOf(error)}`));
  // BullMQ's loop never yields if its start has failed, so it runs only after that has succeeded.
  worker.waitUntilReady().then(
    () => {
      if (worker.closing) return;
      worker.run().catch(onError);
      options.onReady?.(address);
    },
    (error: unknown) =>
      refused.abort(refusalOf(error, address) ?? new KiremeError(`Redis at ${address} failed (${reasonOf(error)})`)),
  );

  if (!signal.aborted && !refused.signal.aborted)
    await Promise.race([once(signal, 'abort'), once(refused.signal, 'abort')]);
  const refusal: unknown = refused.signal.reason;
  await finish(worker, connection);
  redis.disconnect();
  await Promise.all(idleLanes.map((lane) => lane.close()));
  if (refusal instanceof Error) throw refusal;
}
