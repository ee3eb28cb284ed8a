import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { resolveInput } from '../formats/input.js';
import { readText } from '../formats/read.js';
import { Language, type LanguageDefinition } from '../methods/analysis/language.js';
import { LANGUAGE_NAMES, type LanguageName, type RecognizerOptions } from '../methods/analysis/recognizers.js';
import { UsageError } from '../support/errors.js';
import { didYouMean } from '../support/suggestions.js';
import { readDictionaries, readJson } from './inputs.js';
import { OTHER_FILES, repeat, type CommonOptions } from './options.js';
import { taskFor } from './progress.js';

/** The flags that `lattice`, `analyze` and `train-tagger` share. */
export interface RecognizerFlags extends CommonOptions {
  readonly dict?: readonly string[];
  readonly fst?: string;
  readonly language?: string;
}

function isShipped(language: string): language is LanguageName {
  return LANGUAGE_NAMES.some((name) => name === language);
}

function nameOrFile(language: string): string {
  if (isShipped(language) || /[./]/.test(language) || existsSync(language)) return language;
  throw new UsageError(`unknown language "${language}"; ${didYouMean(language, [...LANGUAGE_NAMES, 'a JSON file'])}`);
}

export function dictionaryOptions(command: Command): Command {
  return command
    .option('--dict <file>', "a dictionary: words, jieba's, MeCab's CSV or form:lemma<tags>; may be repeated", repeat)
    .option(
      '--language <name|file>',
      `the language, whose rules say where words may start and end: ${LANGUAGE_NAMES.join(', ')}`,
      nameOrFile,
    );
}

export function recognizerOptions(command: Command): Command {
  return dictionaryOptions(command).option('--fst <file>', 'a morphological analyser in AT&T text');
}

export function recognizerFiles({ dict = [], fst, language }: RecognizerFlags): (string | undefined)[] {
  return [...dict, fst, language === undefined || isShipped(language) ? undefined : language];
}

function readLanguage(file: string): Promise<LanguageDefinition> {
  return readJson(file, (value, source) => new Language(value, source).definition);
}

export async function readRecognizers(flags: RecognizerFlags): Promise<RecognizerOptions> {
  const { dict, fst } = flags;
  const language =
    flags.language === undefined || isShipped(flags.language) ? flags.language : await readLanguage(flags.language);
  return {
    ...taskFor(flags),
    language,
    dictionary: dict && (await readDictionaries(dict)),
    ...(fst !== undefined && {
      transducer: await readText(fst, OTHER_FILES),
      transducerSource: resolveInput(fst).name,
    }),
  };
}
