/** The names of a run's outputs, and what must hold of its paths before any work starts. */
import { existsSync, statSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { errorCode, fileError } from '../../formats/file-errors.js';
import { resolveInput, STDIN, type Input, type Source } from '../../formats/input.js';
import { isInside } from '../../formats/output.js';
import { KiremeError, UsageError } from '../../support/errors.js';
import type { TaskOptions } from '../../support/task.js';
import { extendsRecords, type OutputOptions } from '../options.js';
import { commonFolder, type SourceToCut } from '../read-chunks.js';
import { statePathOf, WORK_FOLDER, type Target } from './output-file.js';
import { readState } from './state.js';

/** Any other ending, such as that of `part.001`, may be all that tells two files apart. */
const KNOWN_ENDING = /(\.(txt|text|jsonl|ndjson|partial|pipe|conllu|knp))?(\.gz)?$/i;

/** Each output keeps its input's short name, with the ending of its format. */
export function outputNames(sources: readonly SourceToCut[], options: OutputOptions, folder: string): string[] {
  const ending = extendsRecords(options) ? 'jsonl' : options.to === 'spaced' ? 'txt' : options.to;
  const owners = new Map<string, string>();
  const names = sources.map(({ path, shortName }) => {
    const name = `${shortName.replace(KNOWN_ENDING, '')}.${ending}`;
    const other = owners.get(name);
    if (other !== undefined) {
      throw new UsageError(`${other} and ${path} would both be written to ${name}; label them into separate folders`);
    }
    owners.set(name, path);
    return name;
  });
  // Earlier releases left out any subfolder that all the files shared. A job that began so keeps those names.
  const shared = commonFolder(names.map(dirname));
  if (shared === resolve()) return names;
  const earlier = names.map((name) => relative(shared, name));
  const begun = (some: readonly string[]): number =>
    some.filter((name) => existsSync(statePathOf(folder, name))).length;
  return begun(earlier) > begun(names) ? earlier : names;
}

/** Outputs move down into subfolders when inputs are added from further up, and the old ones would pass for new. */
export async function warnOfOldCopy({ source, folder, name, path }: Target, task: TaskOptions): Promise<void> {
  const parts = name.split(sep);
  for (let depth = 1; depth < parts.length; depth++) {
    const oldName = join(...parts.slice(depth));
    const copy = join(folder, oldName);
    if (existsSync(copy) && (await readState(statePathOf(folder, oldName)))?.input === resolve(source.path))
      task.onWarning?.(
        `${copy}: this is an old output of ${source.name}, which now goes to ${path}; delete the old one`,
      );
  }
}

export function checkPaths(
  inputs: readonly Input[],
  targets: readonly Target[],
  folder: string,
  otherInputs: readonly string[] = [],
): void {
  for (const { path } of inputs.map((input) => resolveInput(input))) {
    if (statSync(path).isDirectory() && isInside(folder, path))
      throw new UsageError(`the output folder is in the input ${path}; choose one outside it`, { source: folder });
  }
  const identityOf = (path: string): string | undefined => {
    if (!existsSync(path)) return undefined;
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  };
  const identities = new Set([...targets.map(({ source }) => source.path), ...otherInputs].map(identityOf));
  identities.delete(undefined);
  for (const { path } of targets) {
    if (identities.has(identityOf(path)))
      throw new UsageError('this output is also an input; choose another folder', { source: path });
  }
}

export function checkFiles(sources: readonly Source[]): void {
  if (sources.length === 0) throw new UsageError('there are no files to label');
  const stream = sources.find(({ path }) => path === STDIN || !statSync(path).isFile());
  if (stream)
    throw new UsageError('label needs files that it can read again; for a stream, use segment', {
      source: stream.name,
    });
}

export async function createFolder(folder: string): Promise<void> {
  await mkdir(join(folder, WORK_FOLDER), { recursive: true }).catch((error: unknown) => {
    if (errorCode(error) !== 'ENOTDIR') throw fileError(error, folder, 'write');
    throw new KiremeError('cannot write: the output must be a folder, and a file is in its way', { source: folder });
  });
}
