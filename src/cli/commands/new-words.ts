import type { Command } from 'commander';
import { findNewWords, NEW_WORD_DEFAULTS } from '../../annotation/new-words.js';
import { load } from '../../formats/model.js';
import { checkInputs } from '../../formats/read.js';
import { readDictionaries, streamRaw } from '../inputs.js';
import { commonOptions, integer, number, orStdin, repeat, withExample, type CommonOptions } from '../options.js';
import { printJson, printTable, writeStdout } from '../print.js';
import { taskFor } from '../progress.js';

interface Options extends CommonOptions {
  readonly model: string;
  readonly minCount: number;
  readonly minConfidence: number;
  readonly dict?: string[];
  readonly table?: boolean;
  readonly json?: boolean;
}

async function run(files: readonly string[], options: Options): Promise<void> {
  checkInputs([...files, ...(options.dict ?? [])]);
  const model = await load(options.model);
  const known = await readDictionaries(options.dict ?? []);
  const { minCount, minConfidence } = options;
  const settings = { ...taskFor(options), minCount, minConfidence, known };
  const words = await findNewWords(streamRaw(files, options), model, settings);
  if (options.json) {
    printJson(words);
  } else if (options.table) {
    const rows = words.map(({ word, count, confidence }) => [word, count, confidence.toFixed(3)]);
    printTable([['word', 'count', 'confidence'], ...rows]);
  } else {
    await writeStdout(words.map(({ word }) => `${word}\n`).join(''));
  }
}

export function register(program: Command): void {
  const { minCount, minConfidence } = NEW_WORD_DEFAULTS;
  const command = program
    .command('new-words')
    .description(
      'list the words that a model finds in raw text but that were not in its training data; to list the important terms of a text, use keywords',
    )
    .argument('[raw...]', 'your own text')
    .requiredOption('-m, --model <model>', 'a model file, or ja, zh, th, ja-tagged or ja-unidic')
    .option('--min-count <count>', 'leave out the words that occur fewer times than this', integer(1), minCount)
    .option(
      '--min-confidence <probability>',
      'leave out the words to which the model gives a lower mean probability than this',
      number(0, 1),
      minConfidence,
    )
    .option('--dict <file>', 'leave out the words of a dictionary too (repeatable)', repeat)
    .option('--table', 'show the count and confidence of each word')
    .option('--json', 'print those as JSON')
    .action((files: string[], options: Options) => run(orStdin(files), options));
  withExample(
    commonOptions(command),
    `kireme new-words mine.txt -m ja > words.txt
     kireme segment mine.txt -m ja --user-dict words.txt`,
  );
}
