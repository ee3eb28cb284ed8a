import { createHash, type Hash } from 'node:crypto';
import { mkdir, open, rename, rm, stat, type FileHandle } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { fileError } from '../../formats/file-errors.js';
import { writeWhole } from '../../formats/output.js';
import { KiremeError } from '../../support/errors.js';
import type { Chunk } from '../chunks.js';
import type { SourceToCut } from '../read-chunks.js';
import { stampOf, STATE_VERSION, type LabelState } from './state.js';

/** Inside the output folder: the lock, and for each output its state and its unfinished bytes. */
export const WORK_FOLDER = '.kireme';

/** The files that belong to one input. */
export interface Target {
  readonly source: SourceToCut;
  readonly folder: string;
  /** The output's path below `folder`. */
  readonly name: string;
  readonly path: string;
  readonly partPath: string;
  readonly statePath: string;
  readonly recipe: string;
}

/** A point up to which input and output are known to agree. */
export interface Position {
  readonly inputStamp: string;
  readonly inputHash: Hash;
  readonly originHash: Hash;
  readonly inputLength: number;
  readonly outputLength: number;
}

export function statePathOf(folder: string, name: string): string {
  return join(folder, WORK_FOLDER, `${name}.json`);
}

export function targetOf(source: SourceToCut, folder: string, name: string, recipe: string): Target {
  const partPath = join(folder, WORK_FOLDER, `${name}.part`);
  return { source, folder, name, path: join(folder, name), partPath, statePath: statePathOf(folder, name), recipe };
}

export function startPosition(inputStamp: string): Position {
  return {
    inputStamp,
    inputHash: createHash('sha256'),
    originHash: createHash('sha256'),
    inputLength: 0,
    outputLength: 0,
  };
}

/** The file's name is left out, so that a folder may be moved. */
export function addToHashes({ inputHash, originHash }: Position, { bytes, origins = [] }: Chunk): void {
  inputHash.update(bytes);
  for (const { document, opens, ...place } of origins)
    originHash.update(JSON.stringify([place, opens && { ...document, source: undefined }]));
}

/** -1 for a file that is missing. */
export function sizeOf(path: string): Promise<number> {
  return stat(path).then(
    ({ size }) => size,
    () => -1,
  );
}

/** An output that grows in the work folder, and moves to its place when it is whole. */
export class OutputFile {
  private inputLength: number;
  private outputLength: number;

  private constructor(
    private readonly target: Target,
    private readonly start: Position,
    private readonly file: FileHandle,
  ) {
    this.inputLength = start.inputLength;
    this.outputLength = start.outputLength;
  }

  /** Drops whatever a killed run wrote after `start`. */
  static open(target: Target, start: Position): Promise<OutputFile> {
    return writing(target, async () => {
      await mkdir(dirname(target.partPath), { recursive: true });
      // An old state must not outlive the bytes that it counts.
      if (start.inputLength === 0) await rm(target.statePath, { force: true });
      const file = await open(target.partPath, start.inputLength === 0 ? 'w' : 'r+');
      await file.truncate(start.outputLength);
      return new OutputFile(target, start, file);
    });
  }

  async add(input: Chunk, output: Uint8Array): Promise<void> {
    for (let done = 0; done < output.length;) {
      const write = (): Promise<{ bytesWritten: number }> =>
        this.file.write(output, done, output.length - done, this.outputLength + done);
      done += (await writing(this.target, write)).bytesWritten;
    }
    addToHashes(this.start, input);
    this.inputLength += input.bytes.length;
    this.outputLength += output.length;
  }

  /** Makes all that was added survive a kill. */
  async save(): Promise<void> {
    await writing(this.target, () => this.file.datasync());
    await this.writeState(false);
  }

  async finish(): Promise<void> {
    const { source, path, partPath } = this.target;
    if ((await stampOf(source.path)) !== this.start.inputStamp) {
      throw new KiremeError('the file changed while it was being labelled; run the same command again', {
        source: source.name,
      });
    }
    await writing(this.target, async () => {
      await this.file.datasync();
      await this.close();
      await mkdir(dirname(path), { recursive: true });
      await rename(partPath, path);
    });
    await this.writeState(true);
  }

  close(): Promise<void> {
    return this.file.close();
  }

  private writeState(isFinished: boolean): Promise<void> {
    const state: LabelState = {
      version: STATE_VERSION,
      recipe: this.target.recipe,
      input: resolve(this.target.source.path),
      inputStamp: this.start.inputStamp,
      inputLength: this.inputLength,
      inputDigest: this.start.inputHash.copy().digest('hex'),
      originDigest: this.start.originHash.copy().digest('hex'),
      outputLength: this.outputLength,
      isFinished,
    };
    return saveState(this.target, state);
  }
}

export function saveState(target: Target, state: LabelState): Promise<void> {
  return writeWhole(target.statePath, `${JSON.stringify(state, undefined, 2)}\n`);
}

function writing<Result>(target: Target, action: () => Promise<Result>): Promise<Result> {
  return action().catch((error: unknown) => {
    throw fileError(error, target.path, 'write');
  });
}
