import { readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { hidePasswords, KiremeError } from '../support/errors.js';
import { closestName } from '../support/suggestions.js';

const CAUSES: Readonly<Record<string, string | undefined>> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder, not a file',
  ENOTDIR: 'a part of the path is not a folder',
  ENAMETOOLONG: 'the name is too long',
  ELOOP: 'its symbolic links form a loop',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EROFS: 'the file system is read-only',
  EMFILE: 'too many files are open',
  EIO: 'the device failed',
};

/** The code of an error from the system or from Node. */
export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

/** The path beside a missing one that was probably meant. */
export function similarPath(path: string): string | undefined {
  try {
    const name = basename(path);
    const names = readdirSync(dirname(path));
    const similar = names.find((other) => other.startsWith(`${name}.`)) ?? closestName(name, names);
    return similar === undefined || similar === name ? undefined : path.slice(0, path.lastIndexOf(name)) + similar;
  } catch {
    return undefined;
  }
}

/** Puts a failure of the file system in the user's terms. Any other error is returned as it is. */
export function fileError(error: unknown, path: string, action: 'read' | 'write'): unknown {
  const code = errorCode(error);
  if (code === undefined || !(error instanceof Error) || !('syscall' in error)) return error;
  if (code !== 'ENOENT') return new KiremeError(`cannot ${action}: ${CAUSES[code] ?? error.message}`, { source: path });
  if (action === 'write')
    return new KiremeError(`cannot write: there is no folder ${dirname(hidePasswords(path))}`, { source: path });
  const similar = similarPath(path);
  return new KiremeError(`no such file${similar === undefined ? '' : `; did you mean ${similar}?`}`, { source: path });
}
