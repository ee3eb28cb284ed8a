// The flags and files that train, compare and features share.
import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import type { FeatureSet } from '../features/feature-set.js';
import { FEATURE_SET_NAMES, toFeatureSet } from '../features/named-sets.js';
import { checkFeatureSet } from '../features/schema.js';
import { resolveInput } from '../formats/input.js';
import { isModelFile, load } from '../formats/model.js';
import { readRawBatches, readText } from '../formats/read.js';
import { parseTransducer } from '../methods/transducer/att.js';
import { Segmenter } from '../segment/segmenter.js';
import { KiremeError, withSource } from '../support/errors.js';
import { rawLines, type RawText } from '../text/resources.js';
import { isBlank } from '../text/sentence.js';
import { textOf } from '../train/read/raw-text.js';
import type { ResourceOptions } from '../train/read/resources.js';
import { checkHoldsText } from '../statistics/raw-corpus.js';
import { readDictionaries, readEach, readJson } from './inputs.js';
import { memoryOption, OTHER_FILES, repeat } from './options.js';

export interface ResourceFlags {
  readonly raw?: readonly string[];
  readonly dict?: readonly string[];
  readonly fst?: string;
  readonly memory?: number;
}

export function resourceFlags(command: Command): Command {
  command
    .option('--raw <file>', 'raw text, word counts, or a model from induce (repeatable)', repeat)
    .option('--dict <file>', 'a dictionary (repeatable)', repeat)
    .option('--fst <file>', 'a transducer in AT&T text');
  return memoryOption(command);
}

function isFile(features: string): boolean {
  return !FEATURE_SET_NAMES.includes(features) && (/[./\\]/.test(features) || existsSync(features));
}

/** The files that the flags name, for `checkInputs` and `checkOutput`. */
export function resourceFiles(
  { raw = [], dict = [], fst }: ResourceFlags,
  features: readonly (string | undefined)[] = [],
): string[] {
  const featureFiles = features.filter((name) => name !== undefined && isFile(name));
  return [...raw, ...dict, fst, ...featureFiles].filter((file) => file !== undefined);
}

/** A feature set by its name or its file. */
export async function readFeatureSet(features: string): Promise<FeatureSet> {
  return isFile(features) ? readJson(features, checkFeatureSet) : toFeatureSet(features);
}

/** Shown the raw text as training reads it, since a stream cannot be read again. */
type RawObserver = (lines: readonly string[]) => void;

async function* streamOf(file: string, observe?: RawObserver): AsyncIterable<RawText> {
  let isEmpty = true;
  for await (const batch of readRawBatches(file, OTHER_FILES)) {
    isEmpty &&= rawLines(batch).every(isBlank);
    observe?.(rawLines(batch));
    yield batch;
  }
  if (isEmpty) throw new KiremeError('the raw text is empty', { source: resolveInput(file).name });
}

async function openRawSource(file: string, observe?: RawObserver): Promise<Segmenter | AsyncIterable<RawText>> {
  if (!(await isModelFile(file))) return streamOf(file, observe);
  const model = await load(file);
  try {
    if (model.file.kind !== 'morphs') checkHoldsText(model.file);
  } catch (error) {
    throw withSource(error, resolveInput(file).name);
  }
  observe?.(rawLines(textOf(model)));
  return model;
}

/** The lines of all that `--raw` names, for a command that needs them at once. */
export async function readRawLines(files: readonly string[]): Promise<string[]> {
  const batches: (readonly string[])[] = [];
  for (const file of files) {
    const source = await openRawSource(file);
    for await (const batch of source instanceof Segmenter ? [textOf(source)] : source) batches.push(rawLines(batch));
  }
  return batches.flat();
}

export async function readResources(
  { raw, dict, fst, memory }: ResourceFlags,
  observe?: RawObserver,
): Promise<ResourceOptions> {
  const transducer = fst === undefined ? undefined : await readText(fst, OTHER_FILES);
  // Only here can an error name the file. Training finds it already parsed.
  if (fst !== undefined && transducer !== undefined) parseTransducer(transducer, resolveInput(fst).name);
  return {
    transducer,
    dictionary: dict && (await readDictionaries(dict)),
    raw: raw && (await readEach(raw, (file) => openRawSource(file, observe))),
    memoryBudget: memory,
  };
}
