import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { compare, DEFAULT_FRACTIONS, DEFAULT_TRIALS } from '../../evaluation/compare/compare.js';
import { DEFAULT_TOP } from '../../evaluation/compare/changes.js';
import type { Comparison, SystemsComparison } from '../../evaluation/compare/comparison.js';
import { compareSystems, type NamedSystem } from '../../evaluation/compare/saved.js';
import type { TestSet } from '../../evaluation/compare/test-sets.js';
import { provenanceOf } from '../../evaluation/report/provenance.js';
import { renderReport } from '../../evaluation/report/report.js';
import { tagTables } from '../../evaluation/report/tables.js';
import { renderTables, TABLE_FORMATS, type TableFormat } from '../../evaluation/report/text.js';
import { resolveInput, STDIN } from '../../formats/input.js';
import { isModelFile, load, modelPath } from '../../formats/model.js';
import { checkOutput, writeWhole } from '../../formats/output.js';
import { checkInputs, readLabelled, readRawBatches } from '../../formats/read.js';
import { READY_MODELS } from '../../loading/load.js';
import { UsageError } from '../../support/errors.js';
import type { RawText } from '../../text/resources.js';
import type { Sentence } from '../../text/sentence.js';
import { readEach, readSentences, streamRaw } from '../inputs.js';
import {
  commonOptions,
  integer,
  listOf,
  number,
  oneOf,
  orStdin,
  OTHER_FILES,
  repeat,
  seedOption,
  withExample,
  type CommonOptions,
} from '../options.js';
import { printJson, writeStdout } from '../print.js';
import { taskFor, warn } from '../progress.js';
import { readFeatureSet, readResources, resourceFiles, resourceFlags, type ResourceFlags } from '../training-inputs.js';

interface CompareFlags extends CommonOptions, ResourceFlags {
  readonly features?: string[];
  readonly model?: string[];
  readonly predicted?: string[];
  readonly known?: string[];
  readonly from?: string;
  readonly test?: string[];
  readonly fractions?: number[];
  readonly sizes?: number[];
  readonly trials?: number;
  readonly ablate?: boolean;
  readonly ablateOnly?: string[];
  readonly tags?: boolean;
  readonly threads?: number;
  readonly top?: number;
  readonly report?: string;
  readonly to?: TableFormat;
  readonly json?: boolean;
  readonly seed: number;
}

const TRAINING_FLAGS = [
  'dict',
  'fst',
  'memory',
  'from',
  'features',
  'fractions',
  'sizes',
  'trials',
  'ablate',
  'ablateOnly',
  'threads',
] as const;

/** A system's name, and its model or the files of its output. */
type Named = readonly [name: string, paths: string[]];

/** Reads `NAME=FILE`. A file that exists under the whole text wins, and so does the prefix `field=`. */
function nameAndPath(text: string): [name: string, path: string] {
  const [, name, path] = /^([^=/\\:]+)=(.+)$/s.exec(text) ?? [];
  return name === undefined || /^field=[^:]+:/.test(text) || existsSync(text) ? [text, text] : [name, path];
}

/** Files that are given the same name are the output of one system. */
function groupPredicted(texts: readonly string[]): Named[] {
  const byName = texts.map(nameAndPath);
  const isNamed = (index: number): boolean => byName[index][0] !== texts[index];
  return byName.flatMap(([name, path], index): Named[] => {
    if (!isNamed(index)) return [[resolveInput(path).name, [path]]];
    const own = byName.filter(([other], at) => other === name && isNamed(at));
    return own[0] === byName[index] ? [[name, own.map(([, file]) => file)]] : [];
  });
}

/** A tool may have cut nothing, and a list of known words has one a line. */
async function readCuts(files: readonly string[]): Promise<Sentence[]> {
  return (await readEach(files, (file) => readLabelled(file, { ...OTHER_FILES, allowUnsegmented: true }))).flat();
}

function readTests({ test = [] }: CompareFlags): Promise<TestSet[]> {
  return readEach(test, async (file) => ({
    name: resolveInput(file).name,
    gold: await readLabelled(file, OTHER_FILES),
  }));
}

/** Models may be named as the arguments are, in place of -m. */
async function namesModel(name: string): Promise<boolean> {
  return name.endsWith('.kireme') || (READY_MODELS.includes(name) && !existsSync(name)) || isModelFile(name);
}

async function* rawTextOf(files: readonly string[], flags: CompareFlags): AsyncIterable<RawText> {
  yield* streamRaw(files, flags);
  for (const file of flags.raw ?? []) yield* readRawBatches(file, OTHER_FILES);
}

/** Beside a test set, the arguments are the models' training data. Without one, they are raw text. */
async function compareSaved(
  files: readonly string[],
  models: readonly Named[],
  predicted: readonly Named[],
  flags: CompareFlags,
): Promise<SystemsComparison> {
  const { test, raw, top, seed } = flags;
  if (!test && !raw && files[0] !== STDIN) warn(`${files[0]} is taken as raw text; to score against it, use --test`);
  const systems: NamedSystem[] = [];
  for (const [name, [path]] of models) systems.push({ name, model: await load(path) });
  for (const [name, paths] of predicted) systems.push({ name, predicted: await readCuts(paths) });
  const comparison = await compareSystems(systems, {
    ...taskFor(flags),
    tests: await readTests(flags),
    known: [...(test ? await readSentences(files, flags) : []), ...(await readCuts(flags.known ?? []))],
    raw: test && !raw ? undefined : rawTextOf(test ? [] : files, flags),
    top,
    seed,
  });
  if (flags.tags && comparison.runs.every((run) => tagTables(comparison, [run]).length === 0)) {
    warn('no tags were scored; that needs a --test file and a model that both have them');
  }
  return comparison;
}

async function compareTrained(files: readonly string[], flags: CompareFlags): Promise<Comparison> {
  const { fractions, sizes, trials, tags, threads, seed } = flags;
  const features = await readEach(flags.features ?? [], readFeatureSet);
  const from = flags.from === undefined ? undefined : await load(flags.from);
  const labelled = await readSentences(files, flags);
  const tests = await readTests(flags);
  const resources = await readResources(flags);
  const settings = { fractions, sizes, trials, ablate: flags.ablateOnly ?? flags.ablate, tags, threads, seed };
  return compare(labelled, { ...resources, ...taskFor(flags), ...settings, from, features, tests });
}

function checkFlags(flags: CompareFlags, savedSystems: number): void {
  if (flags.json && flags.to) throw new UsageError('give --json or --to, not both');
  if (savedSystems === 0) {
    if (flags.top !== undefined) throw new UsageError('--top is for the differences of two saved models');
    if (flags.known) throw new UsageError('--known is for saved models and --predicted files');
    return;
  }
  if (savedSystems === 1) {
    throw new UsageError(
      'give two or more systems with -m or --predicted; eval scores one, and --from trains on top of one',
    );
  }
  if (flags.predicted && !flags.test) throw new UsageError('--predicted needs gold text to score on; give --test');
  const unused = TRAINING_FLAGS.find((flag) => flags[flag] !== undefined);
  if (unused) throw new UsageError(`\`${unused}\` is for training, and these systems are already trained`);
}

async function run(named: readonly string[], flags: CompareFlags, command: Command): Promise<void> {
  const { test = [], known = [], report } = flags;
  const others: string[] = [];
  const models = (flags.model ?? []).map(nameAndPath).map(([name, path]): Named => [name, [path]]);
  for (const name of named) {
    if (await namesModel(name)) models.push([name, [name]]);
    else others.push(name);
  }
  const predicted = groupPredicted(flags.predicted ?? []);
  const savedSystems = models.length + predicted.length;
  checkFlags(flags, savedSystems);
  const files = savedSystems > 0 && (flags.test ?? flags.raw) ? others : orStdin(others);
  const data = [
    ...files,
    ...test,
    ...known,
    ...predicted.flatMap(([, paths]) => paths),
    ...resourceFiles(flags, flags.features),
  ];
  checkInputs(data);
  const modelFiles = [...models.map(([, [path]]) => path), flags.from ?? []].flat().map(modelPath);
  const inputs = [...data, ...modelFiles.filter((path) => existsSync(path))];
  if (report !== undefined) checkOutput(report, inputs);

  const comparison = await (savedSystems > 0
    ? compareSaved(files, models, predicted, flags)
    : compareTrained(files, flags));
  if (report !== undefined) {
    const provenance = await provenanceOf(['kireme', ...process.argv.slice(2)], inputs);
    await writeWhole(report, renderReport(comparison, { ...provenance, version: command.parent?.version() }));
  }
  if (flags.json) printJson(comparison);
  else await writeStdout(renderTables(comparison, flags.to));
}

export function register(program: Command): void {
  const command = program
    .command('compare')
    .description('measure what raw text and labels add, or compare models and other tools')
    .argument('[labelled...]', 'labelled text to train on');
  resourceFlags(command)
    .option('--features <name|file>', 'the feature set; give two to compare them', repeat)
    .option(
      '--from <model>',
      'start from this model, and score it as it is and after adapting it to the raw text, the labels and both',
    )
    .option('-m, --model <model>', 'a saved model to compare, or NAME=MODEL (repeatable)', repeat)
    .option('--predicted <file>', "another tool's cut of the test sets, or NAME=FILE (repeatable)", repeat)
    .option('--known <file>', 'labelled text whose words count as known for saved systems (repeatable)', repeat)
    .option('--test <file>', 'gold text to score on (repeatable; default: hold out a tenth)', repeat)
    .option(
      '--fractions <list>',
      `shares of the labels to train on (default: ${DEFAULT_FRACTIONS.join()})`,
      listOf(number(0, 1)),
    )
    .option('--sizes <list>', 'numbers of labelled sentences to train on, in place of --fractions', listOf(integer(1)))
    .option(
      '--trials <count>',
      `how many times to train at each fraction, each time on another random sample of the labels (default: ${DEFAULT_TRIALS})`,
      integer(1, 1000),
    )
    .option('--tags', 'also learn and score tags, lemmas and readings')
    .option('--ablate', 'also measure each feature group, self-training and the teacher')
    .option('--ablate-only <list>', 'as --ablate, for these parts only, such as entropy,teacher', listOf(String))
    .option('--threads <count>', 'trials to run at once (default: one a core, as memory allows)', integer(1))
    .option(
      '--top <count>',
      `how many of the differences between two models to list (default: ${DEFAULT_TOP})`,
      integer(1),
    )
    .option('--report <file>', 'write an HTML report')
    .option('--to <format>', `the format of the tables: ${TABLE_FORMATS.join(', ')}`, oneOf(TABLE_FORMATS))
    .option('--json', 'print JSON in place of tables')
    .action(run);
  withExample(
    commonOptions(seedOption(command)),
    `kireme compare train.txt --raw raw.txt --test dev.txt --report report.html
     kireme compare mine.txt --from ja --raw raw.txt --sizes 10,30,100
     kireme compare -m zh -m new.kireme --predicted jieba.txt --test dev.txt
     kireme compare -m ja -m mine.kireme --raw mine.txt`,
  );
}
