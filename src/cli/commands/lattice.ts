import type { Command } from 'commander';
import { evaluateLattices, type LatticeScores } from '../../evaluation/lattice-scores.js';
import { checkInputs, readLabelled, readLineBatches } from '../../formats/read.js';
import { createLatticeBuilder, HYBRIDS, type Hybrid, type LatticeBuilder } from '../../methods/analysis/builder.js';
import { formatDot } from '../../methods/analysis/writers.js';
import { THRESHOLDS, type Threshold } from '../../methods/analysis/hybrids.js';
import { UsageError } from '../../support/errors.js';
import { commonOptions, mainFiles, oneOf, orStdin, repeat, withExample } from '../options.js';
import { printJson, printTable, writeEach, writeStdout } from '../print.js';
import { taskFor } from '../progress.js';
import { readRecognizers, recognizerFiles, recognizerOptions, type RecognizerFlags } from '../recognizer-inputs.js';
import { readRawLines } from '../training-inputs.js';

interface Flags extends RecognizerFlags {
  readonly raw?: readonly string[];
  readonly hybrid?: Hybrid;
  readonly threshold?: Threshold;
  readonly gold?: string;
  readonly to?: 'jsonl' | 'dot';
  readonly json?: boolean;
}

function printScores(scores: LatticeScores): void {
  const cell = (score: number | null): string | null => score?.toFixed(4) ?? null;
  const measures = (['start', 'end', 'boundary', 'token'] as const).filter((name) => scores[name].f !== null);
  const shares: [string, number | null][] = [
    ['prediction rate', scores.predictionRate],
    ['tokens between predicted boundaries', scores.boundedTokens],
    ['filter reduction', scores.filterReduction],
    ['coverage of tokens', scores.coverage.tokens],
    ['coverage of types', scores.coverage.types],
  ];
  printTable([
    ['', 'precision', 'recall', 'F'],
    ...measures.map((name) => [name, cell(scores[name].precision), cell(scores[name].recall), cell(scores[name].f)]),
  ]);
  void writeStdout('\n');
  printTable([
    ['', 'share'],
    ...shares.filter(([, share]) => share !== null).map(([name, share]) => [name, cell(share)]),
  ]);
}

/** `input` is what mutual information is counted in when there is no --raw. */
async function builderFor(flags: Flags, input?: readonly string[]): Promise<LatticeBuilder> {
  const { hybrid, threshold } = flags;
  const raw = flags.raw ? await readRawLines(flags.raw) : input;
  return createLatticeBuilder({ ...(await readRecognizers(flags)), raw, hybrid, threshold });
}

async function score(path: string, flags: Flags): Promise<void> {
  const gold = await readLabelled(path, mainFiles(flags));
  const texts = gold.map(({ text }) => text);
  const scores = await evaluateLattices(gold, await builderFor(flags, texts), taskFor(flags));
  if (flags.json) printJson(scores);
  else printScores(scores);
}

async function* lineBatches(files: readonly string[], flags: Flags): AsyncGenerator<readonly string[]> {
  for (const file of files) yield* readLineBatches(file, mainFiles(flags));
}

async function print(files: readonly string[], flags: Flags): Promise<void> {
  const needsStatistics = flags.hybrid !== undefined || flags.threshold !== undefined || !(flags.dict ?? flags.fst);
  // The input is held back only when its own statistics must be counted first.
  const held: (readonly string[])[] | undefined = needsStatistics && !flags.raw ? [] : undefined;
  if (held) for await (const lines of lineBatches(files, flags)) held.push(lines);
  const builder = await builderFor(flags, held?.flat());
  const format = flags.to === 'dot' ? formatDot : JSON.stringify;
  for await (const lines of held ?? lineBatches(files, flags)) {
    await writeEach(lines, (line) => format(builder.build(line)));
  }
}

async function run(files: string[], flags: Flags): Promise<void> {
  if (flags.gold !== undefined && (files.length > 0 || flags.to)) {
    throw new UsageError("--gold scores the lattices of that file's own text, so it takes no other input and no --to");
  }
  if (flags.hybrid && !(flags.dict ?? flags.fst)) throw new UsageError('--hybrid needs --dict or --fst');
  const inputs = flags.gold === undefined ? orStdin(files) : [flags.gold];
  checkInputs([...inputs, ...(flags.raw ?? []), ...recognizerFiles(flags)]);
  await (flags.gold === undefined ? print(inputs, flags) : score(flags.gold, flags));
}

export function register(program: Command): void {
  const command = program
    .command('lattice')
    .description('list, draw or score every span that may be a word')
    .argument('[file...]', 'raw text');
  recognizerOptions(command)
    .option(
      '--raw <file>',
      'text from which to estimate mutual information, in place of the input; may be repeated',
      repeat,
    )
    .option(
      '--hybrid <name>',
      'use the boundaries that mutual information predicts: "filter" drops the words that start at no boundary, and "fill" adds words where none was found',
      oneOf(HYBRIDS),
    )
    .option(
      '--threshold <name>',
      'predict a boundary where mutual information is at most 0 ("zero", the default), or is below the widest interval between the sorted scores ("gap")',
      oneOf(THRESHOLDS),
    )
    .option('--to <format>', 'jsonl (the default), or dot for Graphviz', oneOf(['jsonl', 'dot']))
    .option('--gold <file>', "score the lattices of this labelled file's text")
    .option('--json', 'print the scores as JSON');
  withExample(
    commonOptions(command),
    `echo 母親が本を読んだ。 | kireme lattice --fst data/grammar/ja.att --to dot
     kireme lattice --dict data/grammar/ja-dictionary.txt --raw data/ja-raw.txt --hybrid fill --gold data/ja-dev.txt`,
  ).action(run);
}
