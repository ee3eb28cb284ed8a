import { createReadStream, existsSync, readFileSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import {
  fetchAndOpen,
  importOfReady,
  openBytes,
  READY_MODELS,
  type LoadOptions,
  type ModelSource,
} from '../loading/load.js';
import { packagePath } from '../platform/package.js';
import { hasModelMagic } from '../model/model-file.js';
import type { Segmenter } from '../segment/segmenter.js';
import { KiremeError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { checkOptions } from '../support/options.js';
import { closestName, listAlternatives } from '../support/suggestions.js';
import { errorCode, fileError, similarPath } from './file-errors.js';
import { resolveInput, STDIN, type Input } from './input.js';

const ADDRESS = /^(https?:\/\/|data:|blob:)/i;
const OTHER_NAMES: Readonly<Record<string, RegExp>> = {
  ja: /^(jap|jp|ja[-_])(?!.*(tag|uni))/i,
  zh: /^(chi|cn|zho|zh[-_])/i,
  th: /^(tha|th[-_])/i,
  'ja-tagged': /^j.*tag/i,
  'ja-unidic': /^(j.*)?unidic/i,
};
/** Enough bytes to tell a model from any other file. */
const START_LENGTH = 16;

function missingModel(name: string): KiremeError {
  const readyName = READY_MODELS.find((ready) => OTHER_NAMES[ready].test(name) && !/[./]/.test(name));
  const similar = readyName ?? closestName(name, READY_MODELS) ?? similarPath(name);
  const advice =
    similar === undefined ? `give a model file, or ${listAlternatives(READY_MODELS)}` : `did you mean ${similar}?`;
  return new KiremeError(`no such model; ${advice}`, { source: name });
}

/** The file that holds a model: a ready model's name stands for a file of the package. */
export function modelPath(name: string): string {
  if (name.startsWith('file://')) return fileURLToPath(name);
  return READY_MODELS.includes(name) ? packagePath(`models/${name}.kireme`) : name;
}

function tooLarge(source: string): KiremeError {
  return new KiremeError(`the file is over the limit of ${LIMITS.modelSize} bytes for a model`, { source });
}

/** A pipe has no size to check first. */
async function readPipe(pipe: AsyncIterable<Buffer>, source: string): Promise<Uint8Array> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of pipe) {
    if ((size += piece.length) > LIMITS.modelSize) throw tooLarge(source);
    pieces.push(piece);
    // What does not start as a model does is refused on those bytes alone.
    if (pieces[0].length >= START_LENGTH && !hasModelMagic(pieces[0])) break;
  }
  return Buffer.concat(pieces);
}

async function readModel(name: string): Promise<Uint8Array> {
  const path = modelPath(name);
  try {
    if (name === STDIN) return await readPipe(process.stdin, name);
    const status = await stat(path);
    if (!status.isFile()) return await readPipe(createReadStream(path), name);
    if (status.size > LIMITS.modelSize) throw tooLarge(name);
    return readFileSync(path);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw fileError(error, name, 'read');
    if (!READY_MODELS.includes(name)) throw missingModel(name);
    const advice = `in a bundle, write ${importOfReady(name)}; elsewhere, install kireme again`;
    throw new KiremeError(`the ready model's file is missing; ${advice}`, { source: path });
  }
}

/** Loads a model: a ready one by its name (`ja`, `zh`, `th`, `ja-tagged`, `ja-unidic`), or any by its path, its URL or its bytes. */
export async function load(source: ModelSource, options: LoadOptions = {}): Promise<Segmenter> {
  checkOptions('load', options, []);
  const name = source instanceof URL && source.protocol === 'file:' ? fileURLToPath(source) : source;
  if (typeof name !== 'string' || ADDRESS.test(name)) return fetchAndOpen(source, options);
  return openBytes(await readModel(name), name);
}

/** Whether a file is a model. A pipe is never one, since looking would use it up. */
export async function isModelFile(input: Input): Promise<boolean> {
  const { path } = resolveInput(input);
  if (path === STDIN || !existsSync(path) || !(await stat(path)).isFile()) return false;
  const file = await open(path).catch((error: unknown) => {
    throw fileError(error, path, 'read');
  });
  try {
    const start = new Uint8Array(START_LENGTH);
    await file.read(start, 0, start.length, 0);
    return hasModelMagic(start);
  } finally {
    await file.close();
  }
}
