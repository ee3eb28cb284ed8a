import type { Command } from 'commander';
import type { ReadStream } from 'node:tty';
import { annotate, type Reply } from '../../annotation/annotate.js';
import type { Question } from '../../annotation/question.js';
import { suggest } from '../../annotation/suggest.js';
import { formatCount } from '../../evaluation/figures.js';
import { resolveInput, STDIN } from '../../formats/input.js';
import { load } from '../../formats/model.js';
import { checkOutput } from '../../formats/output.js';
import { checkInputs } from '../../formats/read.js';
import { UsageError } from '../../support/errors.js';
import { AnswerFile } from '../annotating/answer-file.js';
import { keySource, openKeyboard } from '../annotating/keyboard.js';
import { openScreen } from '../annotating/screen.js';
import { streamRaw } from '../inputs.js';
import { commonOptions, integer, orStdin, withExample, type CommonOptions } from '../options.js';
import { note, taskFor } from '../progress.js';

interface Options extends CommonOptions {
  readonly model: string;
  readonly output: string;
  readonly gaps: number;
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

async function run(files: readonly string[], options: Options): Promise<void> {
  const { output, gaps } = options;
  if (!output.endsWith('.partial')) throw new UsageError(`the file of answers must end in .partial: ${output}.partial`);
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

export function register(program: Command): void {
  const command = program
    .command('annotate')
    .description('answer the questions of suggest in the terminal, one key each')
    .argument('[raw...]', 'your own text')
    .requiredOption('-m, --model <model>', 'a model file, or ja, zh, th or ja-tagged')
    .requiredOption('-o, --output <file.partial>', 'where answers are added, each as it is given')
    .option('-n, --gaps <count>', 'how many gaps to ask about in this sitting', integer(1), 200)
    .action((files: string[], options: Options) => run(orStdin(files), options));
  withExample(
    commonOptions(command),
    `kireme annotate mine.txt -m ja -o answers.partial
     kireme train answers.partial --from ja -o mine.kireme`,
  );
}
