// npm run bench -- speed [PART...] [--rounds N] [--characters N] [--before FOLDER]
// FOLDER is a built checkout of another version, which is then measured in the same rounds.
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { runParts } from '../parts.js';
import { command, loading, memory, threads } from '../speed/command.js';
import { calls, split } from '../speed/library.js';
import { longLine, scaling } from '../speed/scaling.js';
import { buildIn, type Setting } from '../speed/setting.js';
import { mecab, tokens } from '../speed/tags.js';
import { training } from '../speed/training.js';

type Parts = Record<string, (setting: Setting) => void | Promise<void>>;

const USUAL: Parts = { split, calls, tokens, mecab, command, loading, scaling, 'long-line': longLine };
/** These take minutes each, and run only when they are named. */
const LONG: Parts = { threads, memory, training };

function wholeNumber(flag: string, value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new Error(`--${flag} takes a whole number of 1 or more`);
  return Number(value);
}

export async function run(args: string[]): Promise<void> {
  const text = { type: 'string' } as const;
  const options = { rounds: { ...text, default: '5' }, characters: { ...text, default: '5000000' }, before: text };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const setting = {
    rounds: wholeNumber('rounds', values.rounds),
    characters: wholeNumber('characters', values.characters),
    builds: values.before === undefined ? [buildIn()] : [buildIn(), buildIn(values.before, ', before')],
  };
  const machine = `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`;
  console.log(`${machine}; medians of ${setting.rounds}\n`);
  await runParts(positionals.length > 0 ? positionals : Object.keys(USUAL), { ...USUAL, ...LONG }, setting);
}
