import type { Command } from 'commander';
import { CORPUS_KEYWORDS, findKeywords } from '../../annotation/keywords.js';
import { checkInputs } from '../../formats/read.js';
import { readDictionaries, streamRaw } from '../inputs.js';
import { commonOptions, integer, orStdin, repeat, withExample, type CommonOptions } from '../options.js';
import { printJson, writeStdout } from '../print.js';
import { taskFor } from '../progress.js';
import { openSegmenter } from '../segment-options.js';

interface Options extends CommonOptions {
  readonly model: string;
  readonly top: number;
  readonly userDict?: string[];
  readonly stopWords?: string[];
  readonly json?: boolean;
}

async function run(files: readonly string[], options: Options): Promise<void> {
  const { top, stopWords: lists = [] } = options;
  checkInputs([...files, ...lists]);
  const stopWords = (await readDictionaries(lists))?.map(({ form }) => form);
  const model = (await openSegmenter(files, options)).with({ stopWords });
  const keywords = await findKeywords(streamRaw(files, options), model, { ...taskFor(options), top });
  if (options.json) printJson(keywords);
  else await writeStdout(keywords.map(({ keyword, count }) => `${keyword}\t${count}\n`).join(''));
}

export function register(program: Command): void {
  const command = program
    .command('keywords')
    .description('list the words and phrases that are far more common in your text than in the language at large')
    .argument('[raw...]', 'your own text: files, or folders of documents')
    .requiredOption('-m, --model <model>', 'a model file, or the name of a ready model')
    .option('--top <count>', 'the most keywords to list', integer(1), CORPUS_KEYWORDS)
    .option('--user-dict <file>', 'words to keep whole; may be repeated', repeat)
    .option('--stop-words <file>', 'a list of words that no keyword may contain; may be repeated', repeat)
    .option('--json', 'print JSON, with the score of each keyword')
    .action((files: string[], options: Options) => run(orStdin(files), options));
  withExample(
    commonOptions(command),
    `kireme keywords mine.txt -m ja --top 50 > terms.tsv
     kireme segment mine.txt -m ja --user-dict terms.tsv`,
  );
}
