// Where the workbench keeps its work.
import { statSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { Passage } from '../../documents/passage.js';
import { parseJson } from '../../formats/containers/json.js';
import { errorCode, fileError } from '../../formats/file-errors.js';
import { writeWhole } from '../../formats/output.js';
import { KiremeError, UsageError } from '../../support/errors.js';
import { isRecord } from '../../support/options.js';
import { CORPUS_EXTENSIONS } from './corpus-file.js';

export interface OutputPaths {
  readonly folder: string;
  readonly corpus: string;
  readonly model: string;
  readonly skipped: string;
  readonly lock: string;
}

/** The formats that train reads and the workbench cannot write. A name that ends so is not meant as a folder. */
const OTHER_FORMATS = /\.(conllu|knp|mecab|bmes|tagged|csv|tsv|json|gz|kireme)$/i;

/** `output` is a folder, or the corpus's own file. The files that only the workbench reads are hidden. */
export function outputPaths(output: string): OutputPaths {
  if (typeof output !== 'string' || output === '' || output === '-') {
    throw new UsageError('`output` must name a folder or a file');
  }
  const status = statSync(output, { throwIfNoEntry: false });
  const hasExtension = CORPUS_EXTENSIONS.has(output.toLowerCase().split('.').slice(1).at(-1) ?? '');
  if (!status && OTHER_FORMATS.test(output)) {
    throw new UsageError('name a folder, or a file that ends in .jsonl, .txt, .pipe or .partial', { source: output });
  }
  const isFolder = status?.isDirectory() ?? !hasExtension;
  const corpus = isFolder ? join(output, 'corpus.jsonl') : output;
  const hidden = (ending: string): string => join(dirname(corpus), `.${basename(corpus)}.${ending}`);
  const model = isFolder ? join(output, 'model.kireme') : `${output}.kireme`;
  return { folder: dirname(corpus), corpus, model, skipped: hidden('skipped'), lock: hidden('lock') };
}

export async function readSkipped({ skipped: path }: OutputPaths): Promise<Passage[]> {
  const text = await readFile(path, 'utf8').catch((error: unknown) => {
    if (errorCode(error) === 'ENOENT') return '[]';
    throw fileError(error, path, 'read');
  });
  const passages = parseJson(text, path);
  if (Array.isArray(passages) && passages.every((item) => isRecord(item) && typeof item.text === 'string')) {
    return passages as Passage[];
  }
  throw new KiremeError('this is no list of skipped sentences; remove it to be offered them again', { source: path });
}

export function writeSkipped({ skipped: path }: OutputPaths, passages: readonly Passage[]): Promise<void> {
  return passages.length > 0 ? writeWhole(path, `${JSON.stringify(passages)}\n`) : rm(path, { force: true });
}
