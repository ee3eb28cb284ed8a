import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { corpusLines, corpusPath } from '../corpora.js';

/** A built checkout of Kireme. Its name follows that of each of its measures. */
export interface Build {
  readonly name: string;
  readonly command: string;
  /** The address of the library as users import it. */
  readonly library: string;
}

export interface Setting {
  readonly rounds: number;
  /** The most characters of each text. */
  readonly characters: number;
  /** This checkout, and then any other to compare with. */
  readonly builds: readonly Build[];
}

export function buildIn(folder = fileURLToPath(new URL('../..', import.meta.url)), name = ''): Build {
  const library = pathToFileURL(resolve(folder, 'dist/library/index.js')).href;
  return { name, command: resolve(folder, 'dist/cli/main.js'), library };
}

export function libraryOf({ library }: Build): Promise<typeof import('../../dist/index.js')> {
  return import(library);
}

/** The first lines of some raw files. */
export function textOf({ characters }: Pick<Setting, 'characters'>, ...names: string[]): string[] {
  let length = 0;
  return names
    .flatMap((name) => corpusLines(`raw/${name}.txt`))
    .filter((line) => (length += line.length) - line.length < characters);
}

/** The labelled file and then the raw files of each model whose training is measured. */
const CORPORA = {
  ja: ['ja-wiki/train.txt', 'raw/ja-wiki.txt', 'raw/ja-chat.txt'],
  'ja-supervised': ['ja-wiki/train.txt'],
};
export type ModelName = keyof typeof CORPORA;

export function trainingArguments(name: ModelName): string[] {
  const [labelled, ...raw] = CORPORA[name].map(corpusPath);
  return ['train', labelled, ...raw.flatMap((path) => ['--raw', path])];
}
