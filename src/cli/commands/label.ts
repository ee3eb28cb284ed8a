import { join, sep } from 'node:path';
import type { Command } from 'commander';
import { labelFiles, type LabelledFile } from '../../batch/label/label.js';
import { outputOptionsOf } from '../../batch/options.js';
import { formatCount } from '../../evaluation/figures.js';
import { resolveInput } from '../../formats/input.js';
import { mainFiles, withExample } from '../options.js';
import { note, taskFor } from '../progress.js';
import { openSegmenter, parseThreads, segmentOptions, type SegmentFlags } from '../segment-options.js';

interface Flags extends SegmentFlags {
  readonly output: string;
  readonly queue?: string;
}

const EXAMPLE = `
  kireme label corpus/*.txt.gz -m ja -o labelled
  kireme label corpus -m ja -o labelled --to jsonl --queue redis://localhost:6379`;

function summary(files: readonly LabelledFile[], folder: string): string {
  const phrases = { labelled: 'labelled', resumed: 'resumed', kept: 'already up to date' };
  const counts = Object.entries(phrases)
    .map(([status, phrase]) => ({ phrase, count: files.filter((file) => file.status === status).length }))
    .filter(({ count }) => count > 0)
    .map(({ phrase, count }) => `${formatCount(count, 'file')} ${phrase}`);
  return `${counts.join(', ')}; the results are in ${join(folder, sep)}`;
}

async function run(files: string[], flags: Flags): Promise<void> {
  const segmenter = await openSegmenter(files, flags);
  const otherInputs = [flags.model, ...(flags.userDict ?? []).map((file) => resolveInput(file).path)];
  const results = await labelFiles(segmenter, files, flags.output, {
    ...outputOptionsOf(flags),
    ...mainFiles(flags),
    ...taskFor(flags),
    threads: flags.threads,
    queue: flags.queue,
    otherInputs,
  });
  if (!flags.quiet) note(summary(results, flags.output));
}

export function register(program: Command): void {
  const command = program
    .command('label')
    .description('segment many or huge files into a folder; run it again to resume')
    .argument('<files...>', 'files, or folders of files')
    .requiredOption('-o, --output <folder>', 'where to write a file for each input');
  segmentOptions(command)
    .option('--threads <count>', 'how many threads cut (default: all cores)', parseThreads)
    .option('--queue <url>', 'have `kireme worker` processes cut, through redis://HOST:PORT');
  withExample(command, EXAMPLE).action(run);
}
