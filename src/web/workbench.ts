// Opens a workbench on files, and answers its page.
import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import * as v from 'valibot';
import { languageOf } from '../annotation/model-hints.js';
import { learnerInThread } from '../annotation/workbench/learner.js';
import { outputPaths, type OutputPaths } from '../annotation/workbench/paths.js';
import { documentsOfFiles, documentsOfTexts } from '../annotation/workbench/reading.js';
import { ConflictError, ORDERS, Workbench, type Order } from '../annotation/workbench/workbench.js';
import { lockFolder } from '../batch/label/lock.js';
import { fileError } from '../formats/file-errors.js';
import { checkInputs, resolveInput, type Input, type ReadOptions } from '../formats/input.js';
import { load, modelPath } from '../formats/model.js';
import { checkOutput, isInside } from '../formats/output.js';
import { Segmenter } from '../segment/segmenter.js';
import { checkOptions, toChoice } from '../support/options.js';
import { KiremeError, UsageError } from '../support/errors.js';
import { checkpoint, type TaskOptions } from '../support/task.js';
import { quoteForShell } from '../support/terminal.js';
import { BOUNDARY, isBlank, NO_BOUNDARY } from '../text/sentence.js';
import { CONFLICT, decode, encode, type About, type Calls } from './protocol.js';
import { filesOfPage, serveLocally, type Reply } from './server.js';

export interface WorkbenchOptions extends ReadOptions, TaskOptions {
  /** The files and folders to label. With neither these nor `texts`, the workbench only checks the corpus. */
  readonly files?: readonly Input[];
  /** Documents in memory, in place of `files`. */
  readonly texts?: readonly string[];
  /** The model to start from, or its name or path. */
  readonly model?: Segmenter | string;
  /** A folder for the corpus and the model, or the corpus's own file: .jsonl, .txt, .pipe or .partial. */
  readonly output: string;
  /** `teaching`, the default, offers first the sentences that teach most. `documents` keeps their own order. */
  readonly order?: Order;
  /** By default 8080 if it is free, and else any that is. */
  readonly port?: number;
}

export interface WorkbenchServer {
  readonly url: string;
  /** Stops serving, and waits until the model on disk has learned the whole corpus. */
  close(): Promise<WorkbenchResult>;
}

export interface WorkbenchResult {
  /** The path of the corpus. */
  readonly corpus: string;
  readonly sentences: number;
  readonly words: number;
  /** The path of the model and the command that trains it again. There is none until a sentence is accepted. */
  readonly model?: { readonly path: string; readonly rebuild: string };
}

type Call = (...given: unknown[]) => unknown;

const MARKS = v.pipe(
  v.instance(Uint8Array),
  v.check((marks) => marks[0] === BOUNDARY && marks.at(-1) === BOUNDARY && marks.every((mark) => mark <= NO_BOUNDARY)),
);
const SENTENCE = v.pipe(
  v.object({ text: v.string(), marks: MARKS }),
  v.check(({ text, marks }) => !isBlank(text) && marks.length === text.length + 1),
);
const PASSAGE = v.looseObject({
  text: v.string(),
  document: v.looseObject({ source: v.string() }),
  line: v.number(),
  runs: v.optional(v.array(v.number())),
});
const CARD = v.object({ sentence: SENTENCE, saved: v.optional(SENTENCE), passage: v.optional(PASSAGE) });

/** The arguments of each call. Nothing that the page sends reaches the corpus unchecked. */
const ARGUMENTS: Record<keyof Calls, v.GenericSchema> = {
  about: v.tuple([]),
  next: v.tuple([]),
  check: v.tuple([]),
  entry: v.tuple([v.union([v.number(), v.string()])]),
  accept: v.pipe(
    v.tuple([CARD, MARKS]),
    v.check(([{ sentence }, marks]) => sentence.marks.length === marks.length),
  ),
  remove: v.tuple([SENTENCE, v.nullish(PASSAGE)]),
  skip: v.tuple([PASSAGE]),
  unskip: v.tuple([v.optional(v.string())]),
  advise: v.tuple([SENTENCE]),
  precedents: v.tuple([v.string(), v.optional(v.string())]),
  setOrder: v.tuple([v.picklist(ORDERS)]),
};

function parseRequest(body: string): [name: keyof Calls, given: unknown[]] | undefined {
  try {
    const [name, ...given] = decode(body) as [keyof Calls, ...unknown[]];
    return Object.hasOwn(ARGUMENTS, name) && v.is(ARGUMENTS[name], given) ? [name, given] : undefined;
  } catch {
    return undefined;
  }
}

async function answer(workbench: Workbench, about: About, body: string): Promise<Reply> {
  const request = parseRequest(body);
  if (!request) return [400, 'The request is malformed.'];
  const [name, given] = request;
  try {
    const result: unknown = name === 'about' ? about : await (workbench[name].bind(workbench) as Call)(...given);
    workbench.learnInBackground();
    return [200, encode({ result, status: workbench.status }), 'application/json'];
  } catch (error) {
    return [error instanceof ConflictError ? CONFLICT : 500, (error as Error).message];
  }
}

/* eslint-disable no-restricted-syntax -- These flags are parts of whole command lines. */
function describe({ corpus, model: path }: OutputPaths, options: WorkbenchOptions): About['model'] {
  const { model, files = [] } = options;
  const command = (...words: string[]): string => ['kireme', ...words].map(quoteForShell).join(' ');
  const inputs = files.map((file) => (typeof file === 'string' ? file : file.path));
  const reading = (['format', 'encoding', 'field'] as const).flatMap((name) =>
    options[name] === undefined ? [] : [`--${name}`, options[name]],
  );
  return {
    path,
    rebuild: command('train', corpus, '--from', typeof model === 'string' ? model : 'BASE', '--no-search', '-o', path),
    label:
      inputs.length > 0
        ? command('label', ...inputs, ...reading, '-m', path, '--sentences', '-o', 'labelled')
        : undefined,
  };
}
/* eslint-enable no-restricted-syntax */

async function prepareOutput(paths: OutputPaths, { files = [], model }: WorkbenchOptions): Promise<void> {
  checkInputs(files);
  const around = files
    .map((file) => resolveInput(file).path)
    .find((path) => isInside(resolve(paths.corpus), resolve(path)));
  if (around !== undefined) {
    throw new UsageError(`the corpus would be read as part of ${around}; write it elsewhere`, { source: paths.corpus });
  }
  if (typeof model === 'string' && resolve(modelPath(model)) === resolve(paths.model)) {
    const advice = 'to go on, name the model that you started from, as in the first sitting';
    throw new UsageError(`the workbench writes this model; ${advice}`, { source: model });
  }
  if (existsSync(paths.model) && !existsSync(paths.corpus)) {
    throw new KiremeError('the workbench would replace this model; move it, or name another output', {
      source: paths.model,
    });
  }
  await mkdir(paths.folder, { recursive: true }).catch((error: unknown) => {
    throw fileError(error, paths.folder, 'write');
  });
  checkOutput(paths.corpus, files);
}

/** Serves the workbench on 127.0.0.1 until it is closed. Each accepted sentence is on disk at once. */
export async function serveWorkbench(options: WorkbenchOptions): Promise<WorkbenchServer> {
  checkOptions('serveWorkbench', options, [
    'files',
    'texts',
    'model',
    'output',
    'order',
    'port',
    'format',
    'encoding',
    'field',
  ]);
  const { files, texts, model, port, format, encoding, field, onWarning } = options;
  const order = toChoice('order', options.order ?? 'teaching', ORDERS);
  const paths = outputPaths(options.output);
  const base = typeof model === 'string' ? await load(model) : model;
  if ((files && texts) || !Array.isArray(files ?? texts ?? []))
    throw new UsageError('give a list of `files`, or of `texts`');
  if ((files ?? texts ?? base) && !(base instanceof Segmenter))
    throw new UsageError('`model` must be a model, or name one');
  base?.requireProbabilities();
  const page = await filesOfPage('workbench');
  await prepareOutput(paths, options);

  const unlock = await lockFolder(paths.corpus, paths.lock);
  const learner = learnerInThread(base);
  const cleanUps = [unlock, () => learner.close()];
  const cleanUp = (): Promise<unknown> => Promise.all(cleanUps.map((step) => step()));
  try {
    await checkpoint(options, 'opening the workbench');
    const documents = files
      ? await documentsOfFiles(files, { format, encoding, field, onWarning })
      : texts && documentsOfTexts(texts);
    if (documents) cleanUps.push(() => documents.close());
    const workbench = await Workbench.open({ paths, learner, documents, base, order, onWarning });
    if (!documents && workbench.status.sentences === 0) {
      throw new KiremeError('there is no labelled sentence to check', { source: paths.corpus });
    }
    options.signal?.throwIfAborted();
    const about = {
      corpus: paths.corpus,
      fullPath: resolve(paths.corpus),
      model: documents && describe(paths, options),
      language: base && languageOf(base),
    };
    const server = await serveLocally({ files: page, port, api: (body) => answer(workbench, about, body) });
    const close = async (): Promise<WorkbenchResult> => {
      await server.close();
      await workbench.close().finally(cleanUp);
      const { sentences, words, learned } = workbench.status;
      const saved = about.model && learned > 0 ? { path: about.model.path, rebuild: about.model.rebuild } : undefined;
      return { corpus: paths.corpus, sentences, words, model: saved };
    };
    let closing: Promise<WorkbenchResult> | undefined;
    return { url: server.url, close: () => (closing ??= close()) };
  } catch (error) {
    await cleanUp();
    throw error;
  }
}
