// The parts of training that run on several threads. How work is divided never depends on the number of threads, and
// results are taken in order, so every number of threads gives the same model.
import { setTimeout as pause } from 'node:timers/promises';
import { checkThreads, defaultThreads, hasThreads, threadsThatFit } from '../platform/thread-count.js';
import type { ThreadPool } from '../platform/thread-pool.js';
import { sharedArray } from '../support/shared-arrays.js';
import { checkpoint, type TaskOptions } from '../support/task.js';

export interface ThreadedTask extends TaskOptions {
  /** How many threads to work on. It does not change the result. The default is one for each core. */
  readonly threads?: number;
}

export type Work<Input, Output> = (input: Input, task: TaskOptions) => Output | Promise<Output>;

/**
 * Work on many inputs that do not depend on each other. `Shared`, `Input` and `Output` are plain data, which is copied
 * between threads unless it lies in shared memory. training.thread.ts must list every job.
 */
export interface Job<Shared, Input, Output> {
  readonly name: string;
  /** Called once in each thread. */
  readonly open: (shared: Shared) => Work<Input, Output> | Promise<Work<Input, Output>>;
}

export interface JobRun<Shared, Input, Output> {
  readonly shared: Shared;
  readonly inputs: readonly Input[];
  /** Given each output, in the order of the inputs. */
  readonly take: (output: Output, index: number) => void;
  /** For the progress bar. */
  readonly stage: string;
  /** Whether it takes a second or so. Less would not repay starting threads. */
  readonly isLong: boolean;
  /** Keeps the calling thread free for other work, even if there is only one input. */
  readonly isAside?: boolean;
  readonly bytesPerThread?: number;
}

/** What every thread of a job is given at its start. */
export interface ThreadData {
  readonly name: string;
  readonly shared: unknown;
  /** By input, the share that is done. */
  readonly progress: Float32Array;
}

export interface ThreadTask {
  readonly input: unknown;
  readonly index: number;
}

export interface ThreadResult {
  readonly output: unknown;
  readonly warnings: readonly string[];
}

type Pool = ThreadPool<ThreadTask, ThreadResult>;

const MILLISECONDS_BETWEEN_REPORTS = 100;
/** The parts into which an input's progress is divided. */
const STEPS = 1000;
/** A thread's code and heap, and a model. */
const BYTES_PER_THREAD = 2 ** 28;
/** More would only wait for the calling thread, which takes every output. */
const MOST_USEFUL_THREADS = 8;

/** A public call's options, with the default number of threads. Any other task keeps to the calling thread. */
export function withThreads<Options extends ThreadedTask>(options: Options): Options {
  const { threads = defaultThreads() } = options;
  checkThreads(threads);
  if (threads > 1 && !hasThreads()) {
    options.onWarning?.("training on one thread, since no other can start from a bundle; mark 'kireme' as external");
  }
  return { ...options, threads };
}

/** Nothing, with a warning, if threads cannot start. */
async function startPool(data: ThreadData, threads: number, task: TaskOptions): Promise<Pool | undefined> {
  let pool: Pool | undefined;
  try {
    const { ThreadPool } = await import('../platform/thread-pool.js');
    pool = new ThreadPool('training', data, { threads });
    await pool.run();
    return pool;
  } catch (error) {
    await pool?.close();
    task.onWarning?.(`${data.name} runs on one thread, since no other could start: ${(error as Error).message}`);
    return undefined;
  }
}

async function runInPool<Input, Output>(
  pool: Pool,
  threads: number,
  { inputs, take, stage }: JobRun<unknown, Input, Output>,
  progress: Float32Array,
  task: TaskOptions,
): Promise<void> {
  const pending: Promise<ThreadResult>[] = [];
  for (let index = 0, next = 0; index < inputs.length; index++) {
    // Running only a little ahead bounds the outputs that wait for their turn.
    for (; next < inputs.length && pending.length < 3 * threads; next++) {
      const result = pool.run({ input: inputs[next], index: next });
      // A failure reaches every pending task, and only the first is awaited.
      result.catch(() => undefined);
      pending.push(result);
    }
    let result: ThreadResult | undefined;
    while (!result) {
      const done = progress.reduce((sum, share) => sum + share);
      task.onProgress?.({ stage, done: Math.round(STEPS * done), total: STEPS * inputs.length });
      result = await Promise.race([pending[0], pause(MILLISECONDS_BETWEEN_REPORTS, undefined, { ref: false })]);
    }
    void pending.shift();
    progress[index] = 1;
    for (const warning of result.warnings) task.onWarning?.(warning);
    take(result.output as Output, index);
  }
}

/** Does a job on the threads that the task allows, or in the calling one. */
export async function runJob<Shared, Input, Output>(
  job: Job<Shared, Input, Output>,
  run: JobRun<Shared, Input, Output>,
  task: ThreadedTask,
): Promise<void> {
  const { shared, inputs, take, stage, bytesPerThread = 0 } = run;
  const allowed = Math.min(task.threads ?? 1, MOST_USEFUL_THREADS, threadsThatFit(BYTES_PER_THREAD + bytesPerThread));
  const threads = Math.min(allowed, inputs.length);
  const total = STEPS * inputs.length;
  await checkpoint(task, stage, 0, Math.max(1, total));
  if (run.isLong && hasThreads() && (run.isAside ? allowed : threads) > 1) {
    const progress = sharedArray(Float32Array, inputs.length);
    const pool = await startPool({ name: job.name, shared, progress }, threads, task);
    if (pool) return pool.during(task.signal, () => runInPool(pool, threads, run, progress, task));
  }
  const work = await job.open(shared);
  for (const [index, input] of inputs.entries()) {
    await checkpoint(task, stage, STEPS * index, total);
    const onProgress: TaskOptions['onProgress'] = (own) =>
      task.onProgress?.(run.isAside ? own : { stage, done: Math.round(STEPS * (index + own.done / own.total)), total });
    take(await work(input, { onProgress, onWarning: task.onWarning, signal: task.signal }), index);
  }
}

/**
 * Does `foreground` while `background` waits for other threads, or after it if there are none. The foreground must
 * pass checkpoints, at which those threads are served. Its progress is shown, and its failure stops the background.
 */
export async function together<Task extends ThreadedTask, Background, Foreground>(
  background: (task: Task) => Promise<Background>,
  foreground: () => Promise<Foreground>,
  task: Task,
): Promise<[Background, Foreground]> {
  if ((task.threads ?? 1) === 1) return [await background(task), await foreground()];
  const stopper = new AbortController();
  const stop = (): void => stopper.abort(task.signal?.reason);
  task.signal?.addEventListener('abort', stop);
  let isShown = false;
  const onProgress: TaskOptions['onProgress'] = (progress) => void (isShown && task.onProgress?.(progress));
  const running = background({ ...task, onProgress, signal: stopper.signal });
  const settled = running.catch(() => undefined);
  try {
    const result = await foreground();
    isShown = true;
    return [await running, result];
  } finally {
    task.signal?.removeEventListener('abort', stop);
    stop();
    await settled;
  }
}

/** Does a job with one input. If it is long, it goes to another thread, so that this one is free meanwhile. */
export async function runAside<Input, Output>(
  job: Job<undefined, Input, Output>,
  input: Input,
  isLong: boolean,
  task: ThreadedTask,
): Promise<Output> {
  const outputs: Output[] = [];
  const run = { shared: undefined, inputs: [input], stage: job.name, isLong, isAside: true };
  await runJob(job, { ...run, take: (output) => outputs.push(output) }, task);
  return outputs[0];
}

/** Lines in runs of about `characters`, as the inputs of a pass over raw text. */
export function inChunks(lines: readonly string[], characters = 2 ** 17): (readonly string[])[] {
  const chunks: (readonly string[])[] = [];
  for (let start = 0, end = 0; start < lines.length; start = end) {
    for (let length = 0; end < lines.length && length < characters; end++) length += lines[end].length + 1;
    chunks.push(lines.slice(start, end));
  }
  return chunks;
}
