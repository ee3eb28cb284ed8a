import type { Command } from 'commander';
import { load, modelPath } from '../../formats/model.js';
import { checkOutput, writeWhole } from '../../formats/output.js';
import { checkInputs, readLabelled } from '../../formats/read.js';
import type { StandardReport } from '../../train/standard/report.js';
import { train } from '../../train/pipeline.js';
import { noteAdaptation, sampleForChanges } from '../adaptation-summary.js';
import { readSentences } from '../inputs.js';
import {
  commonOptions,
  number,
  orStdin,
  OTHER_FILES,
  seedOption,
  withExample,
  type CommonOptions,
} from '../options.js';
import { note, taskFor, warn } from '../progress.js';
import { parseThreads } from '../segment-options.js';
import { reportLines, unlearnedLines } from '../standard-report.js';
import { readFeatureSet, readResources, resourceFiles, resourceFlags, type ResourceFlags } from '../training-inputs.js';

interface Flags extends CommonOptions, ResourceFlags {
  readonly output: string;
  readonly features?: string;
  readonly dev?: string;
  readonly from?: string;
  readonly search: boolean;
  readonly maxSize?: number;
  readonly protectNumbers?: boolean;
  readonly tags?: boolean;
  readonly seed: number;
  readonly threads?: number;
}

const MEGABYTE = 1e6;

async function run(named: string[], flags: Flags): Promise<void> {
  const needsNoLabels = flags.from !== undefined && (flags.raw ?? flags.dict ?? flags.fst) !== undefined;
  const files = needsNoLabels ? named : orStdin(named);
  const inputs = [...files, ...resourceFiles(flags, [flags.features]), flags.dev];
  checkInputs(inputs);
  checkOutput(flags.output, [...inputs, flags.from && modelPath(flags.from)]);
  const features = flags.features === undefined ? undefined : await readFeatureSet(flags.features);
  const from = flags.from === undefined ? undefined : await load(flags.from);
  const labelled = await readSentences(files, flags);
  const dev = flags.dev === undefined ? undefined : await readLabelled(flags.dev, OTHER_FILES);
  // With labels, most changes come from those, and their own report says what they taught.
  const seen = from && flags.raw && labelled.length === 0 && !flags.quiet ? sampleForChanges() : undefined;
  const resources = await readResources(flags, seen && ((lines) => seen.add(lines)));
  const reports: StandardReport[] = [];
  const task = taskFor(flags);
  const warnings: string[] = [];
  const model = await train(labelled, {
    ...resources,
    ...task,
    onWarning(message) {
      warnings.push(message);
      task.onWarning?.(message);
    },
    features,
    from,
    dev,
    search: flags.search,
    seed: flags.seed,
    threads: flags.threads,
    maxBytes: flags.maxSize && Math.floor(flags.maxSize * MEGABYTE),
    protectNumbers: flags.protectNumbers,
    tags: flags.tags,
    onNote: flags.quiet ? undefined : note,
    onReport: (report) => reports.push(report),
  });
  const bytes = await model.toBytes();
  await writeWhole(flags.output, bytes);
  for (const { unlearned } of reports) unlearnedLines(unlearned).forEach(warn);
  if (flags.quiet) return;
  note(`wrote ${flags.output} (${(bytes.length / MEGABYTE).toFixed(2)} MB)`);
  reports.flatMap(reportLines).forEach(note);
  // Text that was refused taught nothing, and the warning has said why.
  const isRefused = warnings.some((message) => message.startsWith('the raw text is not used'));
  if (from && seen?.lines.length && !isRefused) await noteAdaptation(from, model, seen);
}

export function register(program: Command): void {
  const command = program
    .command('train')
    .description('train a segmenter on labelled text; with --from, raw text or a word list is enough')
    .argument('[labelled...]', 'fully or partly labelled files')
    .requiredOption('-o, --output <model>', 'where to write the model');
  resourceFlags(command)
    .option('--features <name|file>', 'default, supervised, zhikov, lattice, morphs, or a JSON file')
    .option('--dev <file>', 'labelled text on which to choose the settings, or with --from, to score the result')
    .option(
      '--from <model>',
      'start from this model, a file or a ready one such as ja, and adapt it to your labels, raw text or word list',
    )
    .option('--tags', 'also learn tags, lemmas and readings, from the labels and the dictionary')
    .option(
      '--no-search',
      'save time: try no other training settings, or with --from, skip the cross-validation that estimates accuracy',
    )
    .option('--max-size <MB>', 'prune the model to this size', number(0.001))
    .option('--protect-numbers', 'never cut inside a number such as 1,284.75')
    .option('--threads <count>', 'threads to use; any number gives the same model (default: one a core)', parseThreads);
  withExample(
    commonOptions(seedOption(command)),
    `kireme train labelled.txt --raw raw.txt -o my.kireme
     kireme train answers.partial --from ja -o my.kireme`,
  ).action(run);
}
