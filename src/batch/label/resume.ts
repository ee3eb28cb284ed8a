import { resolve } from 'node:path';
import { KiremeError } from '../../support/errors.js';
import type { TaskOptions } from '../../support/task.js';
import { splitChunk, type Chunk } from '../chunks.js';
import { addToHashes, saveState, sizeOf, startPosition, type Position, type Target } from './output-file.js';
import { readState, stampOf, type LabelState } from './state.js';

/** The position that a state describes, if the input still starts with the lines that were done. */
async function verify(
  state: LabelState,
  stamp: string,
  chunks: AsyncIterable<Chunk>,
  signal?: AbortSignal,
): Promise<Position | undefined> {
  const position = startPosition(stamp);
  let length = 0;
  for await (const chunk of chunks) {
    signal?.throwIfAborted();
    addToHashes(position, splitChunk(chunk, state.inputLength - length)[0]);
    length += chunk.bytes.length;
    if (length > state.inputLength) break;
  }
  if (state.isFinished && length !== state.inputLength) return undefined;
  if (position.inputHash.copy().digest('hex') !== state.inputDigest) return undefined;
  if (state.originDigest !== undefined && position.originHash.copy().digest('hex') !== state.originDigest)
    return undefined;
  return { ...position, inputLength: state.inputLength, outputLength: state.outputLength };
}

/** Where the work on a target starts; `undefined` if its output is up to date. */
export async function findStart(
  target: Target,
  read: () => AsyncIterable<Chunk>,
  task: TaskOptions,
): Promise<Position | undefined> {
  const { source, path, partPath } = target;
  const input = resolve(source.path);
  const [state, inputStamp] = await Promise.all([readState(target.statePath), stampOf(source.path)]);
  if (!state) return startPosition(inputStamp);
  const startOver = (reason: string): Position => {
    task.onWarning?.(`${source.name}: ${reason}, so it is labelled again from the start`);
    return startPosition(inputStamp);
  };

  const isSameFile = state.input === input;
  if (isSameFile && state.recipe !== target.recipe) return startOver('the model or the options changed');
  const isIntact = state.isFinished
    ? (await sizeOf(path)) === state.outputLength
    : (await sizeOf(partPath)) >= state.outputLength;
  if (!isIntact) return startOver('its output was removed or changed');
  if (isSameFile && state.isFinished && state.inputStamp === inputStamp) return undefined;

  const position = await verify(state, inputStamp, read(), task.signal);
  if (!position && isSameFile) return startOver('the file changed');
  if (!position) {
    if (!state.isFinished) return startOver(`its unfinished output came from ${state.input}`);
    throw new KiremeError(
      `this is the output of ${state.input}; move it away, or label ${source.name} into another folder`,
      { source: path },
    );
  }
  if (state.recipe !== target.recipe) return startOver('the model or the options changed');
  if (!state.isFinished) return position;
  await saveState(target, { ...state, input, inputStamp });
  return undefined;
}
