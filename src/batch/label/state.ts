import { readFile, stat } from 'node:fs/promises';
import { errorCode, fileError } from '../../formats/file-errors.js';
import { KiremeError } from '../../support/errors.js';
import { isRecord } from '../../support/options.js';

export const STATE_VERSION = 1;

/** How far one output has come. It is saved only after the output that it counts is on the disk. */
export interface LabelState {
  readonly version: number;
  /** The digest of the model and the options. */
  readonly recipe: string;
  /** The input's absolute path. */
  readonly input: string;
  /** While this stays the same, a finished input is not read again. */
  readonly inputStamp: string;
  /** The length in bytes and the SHA-256 of the lines done, as decompressed UTF-8. */
  readonly inputLength: number;
  readonly inputDigest: string;
  /** The same for their fields, comments and places. A state that an earlier release saved has none. */
  readonly originDigest?: string;
  readonly outputLength: number;
  readonly isFinished: boolean;
}

const FIELD_TYPES: Record<Exclude<keyof LabelState, 'originDigest'>, string> = {
  version: 'number',
  recipe: 'string',
  input: 'string',
  inputStamp: 'string',
  inputLength: 'number',
  inputDigest: 'string',
  outputLength: 'number',
  isFinished: 'boolean',
};

/** The time of the last change of status is in it, because a copy can keep both size and time of modification. */
export async function stampOf(path: string): Promise<string> {
  const { size, mtimeNs, ctimeNs } = await stat(path, { bigint: true }).catch((error: unknown) => {
    throw fileError(error, path, 'read');
  });
  return `${size} ${mtimeNs} ${ctimeNs}`;
}

export async function readState(path: string): Promise<LabelState | undefined> {
  let state: unknown;
  try {
    state = JSON.parse(await readFile(path, 'utf8'));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    if (!(error instanceof SyntaxError)) throw fileError(error, path, 'read');
  }
  if (isRecord(state) && typeof state.version === 'number' && state.version > STATE_VERSION) {
    const cause = `the saved progress has format ${state.version}, newer than this release's ${STATE_VERSION}`;
    throw new KiremeError(`${cause}; upgrade kireme`, { source: path });
  }
  if (isRecord(state) && Object.entries(FIELD_TYPES).every(([name, type]) => typeof state[name] === type)) {
    return state as unknown as LabelState;
  }
  throw new KiremeError('the saved progress is damaged; delete this file to label its input again', { source: path });
}
