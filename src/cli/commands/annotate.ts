import type { Command } from 'commander';
import type { ReadStream } from 'node:tty';
import { annotate, type Reply } from '../../annotation/questions/annotate.js';
import type { Question } from '../../annotation/questions/question.js';
import { suggest } from '../../annotation/questions/suggest.js';
import { ORDERS, type Order } from '../../annotation/workbench/workbench.js';
import { formatCount } from '../../evaluation/figures.js';
import { resolveInput, STDIN } from '../../formats/input.js';
import { load } from '../../formats/model.js';
import { checkOutput } from '../../formats/output.js';
import { checkInputs } from '../../formats/read.js';
import { UsageError } from '../../support/errors.js';
import { AnswerFile } from '../annotating/answer-file.js';
import { keySource, openKeyboard } from '../annotating/keyboard.js';
import { openScreen } from '../annotating/screen.js';
import { runWorkbench } from '../annotating/web.js';
import { streamRaw } from '../inputs.js';
import { commonOptions, integer, mainFiles, oneOf, orStdin, withExample, type CommonOptions } from '../options.js';
import { note, taskFor } from '../progress.js';

interface Options extends CommonOptions {
  readonly model: string;
  readonly output: string;
  readonly gaps: number;
  readonly web?: boolean;
  readonly order?: Order;
  readonly port?: number;
}

/** Returns the number of answers. */
async function interview(questions: readonly Question[], file: AnswerFile, keys: ReadStream): Promise<number> {
  const keyboard = openKeyboard(keys);
  const screen = openScreen(questions);
  const replies: Reply[] = [];
  try {
    const answers = await annotate(questions, {
      async ask(_, index) {
        replies.length = index;
        screen.show(replies);
        replies.push(await keyboard.nextReply());
        return replies[index];
      },
      onAnswer: (sentence, question) => file.add(sentence, question),
      onUndo: () => file.removeLast(),
    });
    return answers.length;
  } finally {
    screen.close();
    keyboard.close();
  }
}

async function askInTerminal(files: readonly string[], options: Options): Promise<void> {
  const { output, gaps } = options;
  if (!output.endsWith('.partial')) {
    throw new UsageError(`add --web for the workbench, or name a file of answers such as ${output}.partial`);
  }
  checkInputs(files);
  checkOutput(output, [...files, options.model]);
  const keys = keySource(files.some((file) => resolveInput(file).path === STDIN));
  const model = await load(options.model);
  const file = await AnswerFile.open(output);

  const settings = { ...taskFor(options), count: gaps + file.mostSkipped, answered: file.earlier, guidance: true };
  const candidates = await suggest(streamRaw(files, options), model, settings);
  const questions = candidates.filter((question) => !file.wasSkipped(question)).slice(0, gaps);
  if (questions.length === 0) return note('The text has no gap left to ask about.');

  const count = await interview(questions, file, keys);
  if (options.quiet) return;
  note(`Added ${formatCount(count, 'answer')} to ${output}. Run the same command again to go on.`);
  if (count > 0) note(`To learn from it: kireme train ${output} --from ${options.model} -o adapted.kireme`);
}

function run(files: readonly string[], options: Options, command: Command): Promise<void> {
  const { web, model, output, order, port, quiet } = options;
  if (!web && (order ?? port) !== undefined) throw new UsageError('--order and --port need --web');
  if (!web) return askInTerminal(files, options);
  if (command.getOptionValueSource('gaps') === 'cli') throw new UsageError('--gaps is for the terminal, not for --web');
  return runWorkbench({ ...mainFiles(options), files, model, output, order, port }, quiet);
}

export function register(program: Command): void {
  const command: Command = program
    .command('annotate')
    .description('label your own text: whole sentences in a browser, or single gaps in the terminal')
    .argument('[raw...]', 'your own text, as files or folders')
    .requiredOption('-m, --model <model>', 'the model to start from: a file, or a ready one such as ja, zh or th')
    .requiredOption('-o, --output <path>', 'a folder for the corpus and its model; without --web, a .partial file')
    .option('--web', 'open the workbench, which learns as you correct')
    .option(
      '--order <name>',
      'which sentences come first: those that teach the model most ("teaching", the default), or the first in your files ("documents")',
      oneOf(ORDERS),
    )
    .option('--port <number>', 'the port on 127.0.0.1 (default: 8080, or any free one)', integer(0, 65535))
    .option('-n, --gaps <count>', 'how many gaps to ask about in the terminal', integer(1), 200)
    .action((files: string[], options: Options) => run(orStdin(files), options, command));
  withExample(
    commonOptions(command),
    `kireme annotate docs/ -m zh -o gold --web
     kireme annotate mine.txt -m ja -o answers.partial`,
  );
}
