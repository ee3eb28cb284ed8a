// How commands read the files that they are given.
import { parseJson } from '../formats/containers/json.js';
import { resolveInput } from '../formats/input.js';
import { readDictionary, readLabelled, readRawBatches, readText } from '../formats/read.js';
import type { DictionaryEntry, RawText } from '../text/resources.js';
import type { Sentence } from '../text/sentence.js';
import { mainFiles, OTHER_FILES, WORD_LISTS, type CommonOptions } from './options.js';

/** One after another, so that warnings and the first error do not depend on which file is read faster. */
export async function readEach<Contents>(
  files: readonly string[],
  read: (file: string) => Promise<Contents>,
): Promise<Contents[]> {
  const contents: Contents[] = [];
  for (const file of files) contents.push(await read(file));
  return contents;
}

/** The sentences of a command's main files. */
export async function readSentences(files: readonly string[], options: CommonOptions): Promise<Sentence[]> {
  return (await readEach(files, (file) => readLabelled(file, mainFiles(options)))).flat();
}

/** The raw text of a command's main files, a part at a time. */
export async function* streamRaw(files: readonly string[], options: CommonOptions): AsyncIterable<RawText> {
  for (const file of files) yield* readRawBatches(file, mainFiles(options));
}

export async function readDictionaries(files: readonly string[]): Promise<DictionaryEntry[]> {
  return (await readEach(files, (file) => readDictionary(file, WORD_LISTS))).flat();
}

/** Reads a JSON file, and has `check` say what is wrong with its value. */
export async function readJson<Value>(file: string, check: (value: unknown, source: string) => Value): Promise<Value> {
  const source = resolveInput(file).name;
  return check(parseJson(await readText(file, OTHER_FILES), source), source);
}
