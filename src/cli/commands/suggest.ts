import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { suggest } from '../../annotation/questions/suggest.js';
import { formatQuestions, QUESTION_FORMATS, type QuestionFormat } from '../../annotation/questions/question.js';
import { extensionOf } from '../../formats/input.js';
import { load, modelPath } from '../../formats/model.js';
import { checkOutput, writeWhole } from '../../formats/output.js';
import { checkInputs, readLabelled, readPassages } from '../../formats/read.js';
import { KiremeError, UsageError } from '../../support/errors.js';
import { readEach } from '../inputs.js';
import {
  commonOptions,
  integer,
  mainFiles,
  oneOf,
  orStdin,
  OTHER_FILES,
  repeat,
  withExample,
  type CommonOptions,
} from '../options.js';
import { writeStdout } from '../print.js';
import { note, taskFor, warn } from '../progress.js';

interface Options extends CommonOptions {
  readonly model: string;
  readonly gaps: number;
  readonly answered?: string[];
  readonly to?: QuestionFormat;
  readonly output?: string;
}

/** The partial format sets these apart from the letters that they sit on. */
const COMBINING_MARK = /\p{M}/u;

async function run(files: readonly string[], options: Options): Promise<void> {
  const { output, answered = [] } = options;
  const to = options.to ?? QUESTION_FORMATS.find((format) => format === extensionOf(output ?? '')) ?? 'partial';
  checkInputs([...files, ...answered]);
  if (output !== undefined) {
    if (/\.(xlsx?|ods|tsv)$/i.test(output)) throw new UsageError('a file for a spreadsheet must end in .csv');
    checkOutput(output, [...files, ...answered, modelPath(options.model)]);
    if (statSync(output, { throwIfNoEntry: false })?.size) {
      throw new KiremeError('it exists, and may hold answers; remove it, or name another', { source: output });
    }
  }
  const model = await load(options.model);
  const answers = await readEach(answered, (file) => readLabelled(file, OTHER_FILES));
  const settings = { ...taskFor(options), count: options.gaps, answered: answers.flat(), guidance: to === 'csv' };
  const questions = await suggest(readPassages(files, { ...mainFiles(options), skipRepeated: true }), model, settings);
  if (questions.length < options.gaps) warn(`the text has only ${questions.length} gaps to ask about`);
  const contents = formatQuestions(questions, to);
  await (output === undefined ? writeStdout(contents) : writeWhole(output, contents));
  const marked = questions.filter(({ text }) => COMBINING_MARK.test(text));
  if (to === 'partial' && marked.length > questions.length / 2 && !options.quiet) {
    note('This script is hard to read in the partial format; try --to csv, or kireme annotate.');
  }
}

export function register(program: Command): void {
  const command = program
    .command('suggest')
    .description('choose the places in raw text where your answer, cut or no cut, would teach a model most')
    .argument('[raw...]', 'your own text')
    .requiredOption('-m, --model <model>', 'a model file, or a ready one such as ja, zh or th')
    .option('-n, --gaps <count>', 'how many gaps to ask about', integer(1), 200)
    .option('--answered <file>', 'earlier answers, not to be asked again (repeatable)', repeat)
    .option(
      '--to <format>',
      'partial, csv for a spreadsheet, or jsonl (default: by the name of -o, or partial)',
      oneOf(QUESTION_FORMATS),
    )
    .option('-o, --output <file>', 'a new file to write, in place of stdout')
    .action((files: string[], options: Options) => run(orStdin(files), options));
  withExample(
    commonOptions(command),
    `kireme suggest mine.txt -m ja -n 200 -o answers.csv
     # Answer y or n in a spreadsheet's first column, then:
     kireme train answers.csv --from ja -o mine.kireme`,
  );
}
