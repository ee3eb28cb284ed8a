import { resolve } from 'node:path';
import type { Command } from 'commander';
import { OutputBuffer } from '../../batch/output-buffer.js';
import { createRenderer } from '../../batch/render.js';
import { tableCell } from '../../formats/escapes.js';
import { resolveInput } from '../../formats/input.js';
import { load } from '../../formats/model.js';
import { checkOutput, writeWhole } from '../../formats/output.js';
import { checkInputs, readRaw } from '../../formats/read.js';
import type { Segmenter } from '../../segment/segmenter.js';
import { KiremeError, UsageError } from '../../support/errors.js';
import { checkpoint, type TaskOptions } from '../../support/task.js';
import { rawLines } from '../../text/resources.js';
import { isBlank } from '../../text/sentence.js';
import { induce, INDUCTION_METHODS, listLexicon, methodOf, type InduceOptions } from '../../methods/induce.js';
import { WEIGHTINGS } from '../../methods/morphs/settings.js';
import { countWords } from '../../methods/morphs/learn.js';
import { MAX_ORDER } from '../../methods/mdl/entropy-table.js';
import { MAX_ALPHA } from '../../methods/mdl/induce.js';
import { readEach } from '../inputs.js';
import {
  commonOptions,
  integer,
  mainFiles,
  memoryOption,
  number,
  oneOf,
  orStdin,
  OTHER_FILES,
  repeat,
  seedOption,
  withExample,
  type CommonOptions,
} from '../options.js';
import { writeStdout } from '../print.js';
import { taskFor } from '../progress.js';

interface InduceFlags extends CommonOptions, Omit<InduceOptions, 'statsFrom' | 'from'> {
  readonly output?: string;
  readonly statsFrom?: string[];
  readonly from?: string;
  readonly lexicon?: string;
  readonly text: boolean;
  readonly memory?: number;
}

const CHARACTERS_AT_A_TIME = 2 ** 16;

async function printCut(model: Segmenter, lines: readonly string[], task: TaskOptions): Promise<void> {
  const render = createRenderer(model, { to: 'spaced' });
  for (let line = 0; line < lines.length;) {
    const output = new OutputBuffer(CHARACTERS_AT_A_TIME);
    for (let length = 0; line < lines.length && length < CHARACTERS_AT_A_TIME; line++) {
      render(lines[line], line + 1, output);
      length += lines[line].length + 1;
    }
    await writeStdout(output.finish());
    if (!process.stdout.isTTY) await checkpoint(task, 'segmenting', line, lines.length);
  }
}

async function writeLexicon(
  path: string,
  model: Segmenter,
  lines: readonly string[],
  task: TaskOptions,
): Promise<void> {
  const entries = await listLexicon(model, lines, task);
  const rows = entries.map(({ word, count, share }) => `${tableCell(word)}\t${count}\t${share.toFixed(10)}\n`);
  await writeWhole(path, rows.join(''));
}

function checkPaths(files: readonly string[], { output, lexicon, statsFrom = [], from }: InduceFlags): void {
  checkInputs([...files, ...statsFrom]);
  for (const path of [output, lexicon]) if (path !== undefined) checkOutput(path, [...files, ...statsFrom, from]);
  if (output !== undefined && lexicon !== undefined && resolve(output) === resolve(lexicon)) {
    throw new UsageError('-o and --lexicon name the same file');
  }
}

async function run(paths: readonly string[], flags: InduceFlags): Promise<void> {
  const files = orStdin(paths);
  const { output, lexicon } = flags;
  checkPaths(files, flags);
  const from = flags.from === undefined ? undefined : await load(flags.from);
  const task = taskFor(flags);
  const { order, alpha, seed, morphLength, hapaxShare, weighting } = flags;
  const settings = { order, alpha, seed, morphLength, hapaxShare, weighting, memoryBudget: flags.memory };
  const options = { ...settings, ...task, from, method: flags.method, keepText: flags.text && output !== undefined };
  const method = methodOf({ ...options, statsFrom: flags.statsFrom });

  const raws = await readEach(files, (file) => readRaw(file, { ...mainFiles(flags), keepLines: true }));
  const lines = raws.flatMap(rawLines);
  if (lines.every(isBlank)) {
    if (output === undefined && lexicon === undefined) return writeStdout('\n'.repeat(lines.length));
    throw new KiremeError('it has no text to learn from', { source: resolveInput(files[0]).name });
  }
  const statsFrom =
    flags.statsFrom && (await readEach(flags.statsFrom, (file) => readRaw(file, OTHER_FILES))).flatMap(rawLines);
  const model = await induce(method === 'mdl' || method === 'entropy' ? lines : countWords(raws), {
    ...options,
    statsFrom,
  });

  // The files come first, so that a reader who closes the pipe early does not lose them.
  if (output !== undefined) {
    await checkpoint(task, 'saving the model');
    await writeWhole(output, await model.toBytes());
  }
  if (lexicon !== undefined) await writeLexicon(lexicon, model, lines, task);
  await printCut(model, lines, task);
}

export function register(program: Command): void {
  const command = program
    .command('induce')
    .description('find words or morphs in raw text without labels, and print the text cut')
    .argument('[raw...]', 'raw text, or word counts')
    .option('-o, --output <model>', 'save a model, for segment, --raw and --from')
    .option('--method <name>', `${INDUCTION_METHODS.join(', ')} (default: mdl)`, oneOf(INDUCTION_METHODS))
    .option('--stats-from <file>', 'more raw text, used only to estimate branching entropy; may be repeated', repeat)
    .option('--from <model>', 'continue learning from a model that induce saved')
    .option('--lexicon <file>', 'write each word, its count and its share of the description length')
    .option('--no-text', 'do not store the text in the model; the model can then segment, but cannot be given to --raw')
    .option(
      '--order <length>',
      'for mdl: the longest context, in characters (default: the value with the least description length)',
      integer(1, MAX_ORDER),
    )
    .option(
      '--alpha <bits>',
      'for entropy: how much the entropy must rise to make a boundary (default: the value with the least description length)',
      number(0, MAX_ALPHA),
    )
    .option('--morph-length <length>', 'for morphs: the most common length of a morph', number(1))
    .option('--hapax-share <share>', 'for morphs: the share of morphs that occur once', number(0, 1))
    .option(
      '--weighting <name>',
      'for morphs: count each word once (types, the default), by the logarithm of its frequency (log), or every time it occurs (tokens)',
      oneOf(WEIGHTINGS),
    )
    .action(run);
  withExample(
    commonOptions(seedOption(memoryOption(command))),
    `kireme induce raw.txt -o raw.kireme --lexicon words.tsv > cut.txt
     kireme induce counts.tsv --method morphs`,
  );
}
