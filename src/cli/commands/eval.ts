import type { Command } from 'commander';
import { formatCount, formatRate, formatScore } from '../../evaluation/figures.js';
import { evaluate, type Evaluation } from '../../evaluation/metrics.js';
import { parseMorphemeLabels, type MorphemeOptions } from '../../evaluation/morphemes.js';
import { resolveInput, STDIN } from '../../formats/input.js';
import { load } from '../../formats/model.js';
import { checkInputs, readLabelled, readText } from '../../formats/read.js';
import { KiremeError, UsageError } from '../../support/errors.js';
import type { Sentence } from '../../text/sentence.js';
import { readEach } from '../inputs.js';
import { commonOptions, integer, mainFiles, OTHER_FILES, repeat, withExample, type CommonOptions } from '../options.js';
import { formatTable, printJson, writeStdout, type Cell } from '../print.js';

interface EvalOptions extends CommonOptions {
  readonly model?: string;
  readonly compounds?: boolean;
  readonly predicted?: string;
  readonly known?: string[];
  readonly errors?: boolean;
  readonly top?: number;
  readonly morphemes?: string;
  readonly alignOn?: string;
  readonly json?: boolean;
}

const DEFAULT_TOP = 20;

/** A system may have cut nothing, and a list of known words has one a line. */
function readCut(file: string): Promise<Sentence[]> {
  return readLabelled(file, { ...OTHER_FILES, allowUnsegmented: true });
}

async function readMorphemeOptions({ morphemes, alignOn }: EvalOptions): Promise<MorphemeOptions | undefined> {
  if (morphemes === undefined) return undefined;
  return {
    labels: parseMorphemeLabels(await readText(morphemes, OTHER_FILES), resolveInput(morphemes).name),
    alignOn: alignOn === undefined ? undefined : await readCut(alignOn),
  };
}

/** Empty, unless the gold text and the prediction have tags. */
function formatTags({ tags, fineTags, lemmas, readings }: Evaluation): string {
  const rows = Object.entries({ tags, 'fine tags': fineTags, lemmas, readings }).flatMap(([name, score]) => {
    if (!score) return [];
    const { precision, recall, f, known, unknown, givenWords } = score;
    return [[name, ...[precision, recall, f, known.recall, unknown.recall, givenWords].map(formatScore)]];
  });
  if (rows.length === 0) return '';
  return `\n${formatTable([['', 'precision', 'recall', 'F', 'known', 'unknown', 'given gold words'], ...rows])}`;
}

function formatEvaluation(evaluation: Evaluation): string {
  const { token, boundary, lexicon, known, unknown, crossings, morphemes, errors } = evaluation;
  const rows: Cell[][] = [['', 'precision', 'recall', 'F']];
  for (const [name, score] of Object.entries({ token, boundary, lexicon })) {
    rows.push([name, ...[score.precision, score.recall, score.f].map(formatScore)]);
  }
  for (const [name, { recall, tokens }] of Object.entries({ known, unknown })) {
    rows.push([name, '', formatScore(recall), '', formatCount(tokens, 'token')]);
  }
  let text = `${formatTable(rows)}\nCrossing errors: ${formatRate(crossings)} for each 1,000 gold tokens\n`;
  text += formatTags(evaluation);
  if (morphemes) {
    text += `\nMorphemes recognised: ${formatScore(morphemes.recognized)} over ${formatCount(morphemes.morphs, 'morph')}\n`;
  }
  if (!errors) return text;
  if (errors.length === 0) return `${text}\nNo mistakes.\n`;
  const mistakes = errors.map(({ count, gold, predicted, line }) => [count, gold.join(' '), predicted.join(' '), line]);
  return `${text}\n${formatTable([['count', 'gold', 'predicted', 'first line'], ...mistakes])}`;
}

async function run(goldFile: string, options: EvalOptions): Promise<void> {
  const { model, predicted, known = [] } = options;
  const system = model ?? predicted;
  if (system === undefined || (model !== undefined && predicted !== undefined)) {
    throw new UsageError('give either -m MODEL or --predicted FILE');
  }
  if (options.compounds && model === undefined) throw new UsageError('--compounds needs -m');
  if (options.alignOn !== undefined && options.morphemes === undefined) {
    throw new UsageError('--align-on needs --morphemes FILE');
  }
  checkInputs([goldFile, predicted, ...known, options.morphemes, options.alignOn]);
  const gold = await readLabelled(goldFile, { ...mainFiles(options), allowUnsegmented: true });
  if (gold.length === 0)
    throw new KiremeError('it is empty; gold text is needed', { source: resolveInput(goldFile).name });
  const evaluation = evaluate(
    gold,
    model === undefined ? await readCut(system) : (await load(system)).with({ compounds: options.compounds }),
    {
      known: (await readEach(known, readCut)).flat(),
      errors: options.top ?? (options.errors ? DEFAULT_TOP : undefined),
      morphemes: await readMorphemeOptions(options),
    },
  );
  if (options.json) printJson(evaluation);
  else await writeStdout(formatEvaluation(evaluation));
}

export function register(program: Command): void {
  const command = program
    .command('eval')
    .description('score a model, or text that is already cut, against gold text')
    .argument('[gold]', 'labelled text', STDIN)
    .option('-m, --model <model>', 'a model file, or ja, zh, th, ja-tagged or ja-unidic')
    .option('--compounds', "keep the compounds of the model's dictionary whole")
    .option('--predicted <file>', "another system's cut of the same text")
    .option('--known <file>', 'labelled text whose words count as known (repeatable)', repeat)
    .option('--errors', 'list the commonest mistakes')
    .option('--top <count>', `list this many mistakes (default: ${DEFAULT_TOP})`, integer(1))
    .option('--morphemes <file>', 'morpheme labels: also score the share of morphemes recognised')
    .option(
      '--align-on <file>',
      'the words from which to learn which morph has which label (default: all that are not in the gold text)',
    )
    .option('--json', 'print JSON in place of a table')
    .action(run);
  withExample(commonOptions(command), 'kireme eval gold.txt -m ja --errors');
}
