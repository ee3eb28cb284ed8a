import type { Command } from 'commander';
import { outputOptionsOf } from '../../batch/options.js';
import { segmentFiles } from '../../batch/segment.js';
import { mainFiles, orStdin, withExample } from '../options.js';
import { writeStdout } from '../print.js';
import { openSegmenter, parseThreads, segmentOptions, type SegmentFlags } from '../segment-options.js';

const EXAMPLE = `
  echo '今日は良い天気です' | kireme segment -m ja
  kireme segment posts.jsonl -m ja --field body --confidence
  kireme segment docs/ -m ja --documents --sentences --to conllu`;

async function run(files: string[], flags: SegmentFlags): Promise<void> {
  const inputs = orStdin(files);
  const segmenter = await openSegmenter(inputs, flags);
  const options = { ...outputOptionsOf(flags), ...mainFiles(flags), threads: flags.threads, borrows: true };
  for await (const bytes of segmentFiles(segmenter, inputs, options)) await writeStdout(bytes);
}

export function register(program: Command): void {
  const command = program
    .command('segment')
    .description('cut text into words, and write one line for each line of input')
    .argument('[files...]', 'raw text, or .partial files whose marks are kept (default: stdin)');
  segmentOptions(command).option('--threads <count>', 'how many threads cut (default: 1)', parseThreads);
  withExample(command, EXAMPLE).action(run);
}
