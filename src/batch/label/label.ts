import { statSync } from 'node:fs';
import { join } from 'node:path';
import { STDIN, type Input } from '../../formats/input.js';
import { checkThreads, defaultThreads } from '../../platform/thread-count.js';
import type { Segmenter } from '../../segment/segmenter.js';
import { UsageError } from '../../support/errors.js';
import { checkOptions } from '../../support/options.js';
import type { TaskOptions } from '../../support/task.js';
import { splitChunk, throwIfFaulty, type Chunk, type CutChunk, type Cutter } from '../chunks.js';
import { mapInOrder } from '../in-order.js';
import { LocalCutter } from '../local-cutter.js';
import { checkOutputOptions, outputOptionsOf } from '../options.js';
import { addressOf } from '../queue/connection.js';
import { formatOf, readChunks, sourcesToCut } from '../read-chunks.js';
import { digestOf, recipeOf } from '../recipe.js';
import { SEGMENT_OPTIONS, type SegmentOptions } from '../segment.js';
import { lockFolder } from './lock.js';
import { OutputFile, targetOf, WORK_FOLDER, type Position, type Target } from './output-file.js';
import { checkFiles, checkPaths, createFolder, outputNames, warnOfOldCopy } from './paths.js';
import { findStart } from './resume.js';

export interface LabelOptions extends SegmentOptions, TaskOptions {
  /** How many threads cut, the calling one included. The default is the number of cores. */
  readonly threads?: number;
  /** The URL of a Redis server, through which workers do all the cutting. */
  readonly queue?: string;
  /** @internal The files of the model and the user words, which no output may replace. */
  readonly otherInputs?: readonly string[];
}

export interface LabelledFile {
  readonly input: string;
  readonly output: string;
  /** `kept`: an earlier run finished it. `resumed`: an earlier run did a part. */
  readonly status: 'labelled' | 'resumed' | 'kept';
}

/** The inputs as one sequence, so that the threads stay busy across many small files. */
type Step =
  | { readonly kind: 'start'; readonly target: Target; readonly position: Position }
  | { readonly kind: 'lines'; readonly chunk: Chunk; readonly bytesRead: number; readonly result?: CutChunk }
  | { readonly kind: 'end' };

/** The most work that a kill can cost. */
const MILLISECONDS_BETWEEN_SAVES = 1000;

/** Gives the work that is left, and notes in `files` what it found. Progress counts bytes of the files as stored. */
async function* stepsOf(
  targets: readonly Target[],
  chunkSize: number,
  options: LabelOptions,
  files: LabelledFile[],
  skip: (bytes: number) => void,
): AsyncGenerator<Step, void, undefined> {
  for (const target of targets) {
    const { source } = target;
    let bytesRead = 0;
    const readQuietly = (): AsyncIterable<Chunk> => readChunks({ ...source, warn() {} }, chunkSize, options);
    const position = await findStart(target, readQuietly, options);
    const status = !position ? 'kept' : position.inputLength > 0 ? 'resumed' : 'labelled';
    files.push({ input: source.path, output: target.path, status });
    if (!position) {
      skip(statSync(source.path).size);
      continue;
    }
    await warnOfOldCopy(target, options);
    yield { kind: 'start', target, position };
    let lengthToSkip = position.inputLength;
    for await (const whole of readChunks(source, chunkSize, options, (count) => (bytesRead += count))) {
      options.signal?.throwIfAborted();
      const [done, chunk] = splitChunk(whole, lengthToSkip);
      lengthToSkip -= done.bytes.length;
      if (chunk.bytes.length === 0) skip(bytesRead);
      else yield { kind: 'lines', chunk, bytesRead };
      bytesRead = 0;
    }
    skip(bytesRead);
    yield { kind: 'end' };
  }
}

async function labelTargets(
  targets: readonly Target[],
  cutter: Cutter,
  options: LabelOptions,
): Promise<LabelledFile[]> {
  const files: LabelledFile[] = [];
  // What earlier runs did is taken off the total, so that the time left comes from this run's speed.
  let total = targets.reduce((sum, { source }) => sum + statSync(source.path).size, 0);
  let done = 0;
  const report = (): void => options.onProgress?.({ stage: 'labelling', done, total });
  const steps = stepsOf(targets, cutter.chunkSize, options, files, (bytes) => (total -= bytes));
  const work = async (step: Step): Promise<Step> =>
    step.kind === 'lines' ? { ...step, result: await cutter.cut(step.chunk) } : step;
  let file: OutputFile | undefined;
  let lastSave = -Infinity;
  try {
    report();
    for await (const step of mapInOrder(steps, work, cutter.capacity, options.signal)) {
      if (step.kind === 'start') {
        file = await OutputFile.open(step.target, step.position);
      } else if (step.kind === 'end') {
        await file?.finish();
      } else if (file && step.result) {
        throwIfFaulty(step.result, step.chunk.source);
        await file.add(step.chunk, step.result.output);
        if (performance.now() - lastSave >= MILLISECONDS_BETWEEN_SAVES) {
          await file.save();
          lastSave = performance.now();
        }
        done += step.bytesRead;
        report();
      }
    }
  } finally {
    await file?.close();
  }
  return files;
}

/**
 * Segments each input, a file or a folder of files, into a file of its own in `folder`. Called again after any kind
 * of stop, it goes on from where it was, and labels again only what a changed model, option or input has put out of date.
 */
export async function labelFiles(
  segmenter: Segmenter,
  inputs: readonly Input[],
  folder: string,
  options: LabelOptions = {},
): Promise<LabelledFile[]> {
  checkOptions('labelFiles', options, [...SEGMENT_OPTIONS, 'queue', 'otherInputs']);
  const { queue, threads = defaultThreads() } = options;
  checkOutputOptions(segmenter, options);
  checkThreads(threads);
  if (queue !== undefined && options.threads !== undefined) {
    throw new UsageError('with `queue` the workers do the cutting; give `threads` to them');
  }
  if (queue !== undefined) addressOf(queue);
  if (folder === '' || folder === STDIN) throw new UsageError('the output must be a folder; for stdout, use segment');
  const recipe = recipeOf(segmenter, outputOptionsOf(options));
  const digest = digestOf(recipe);
  const sources = sourcesToCut(inputs, options);
  checkFiles(sources);
  const targets = outputNames(sources, recipe.output, folder).map((name, index) => {
    const source = sources[index];
    return targetOf(
      source,
      folder,
      name,
      `${digest} ${formatOf(source, options)}${source.field === options.field ? '' : `:${source.field}`} ${source.encoding ?? 'detected'}`,
    );
  });
  checkPaths(inputs, targets, folder, options.otherInputs);
  await createFolder(folder);

  const unlock = await lockFolder(folder, join(folder, WORK_FOLDER, 'lock'));
  let cutter: Cutter | undefined;
  try {
    if (queue === undefined) {
      cutter = new LocalCutter(segmenter, recipe.output, threads);
    } else {
      const { QueueCutter } = await import('../queue/coordinator.js');
      cutter = await QueueCutter.open(queue, recipe, folder, options);
    }
    return await labelTargets(targets, cutter, options);
  } finally {
    await cutter?.close();
    await unlock();
  }
}
