import { type Command } from 'commander';
import { toEncoding } from '../formats/encodings/names.js';
import { FORMATS, STDIN, toFormat, type Format, type ReadOptions } from '../formats/input.js';
import { UsageError } from '../support/errors.js';
import { toChoice } from '../support/options.js';
import { DEFAULT_SEED } from '../support/random.js';
import { note, warn } from './progress.js';

/** What `commonOptions` adds to a command's options. */
export interface CommonOptions {
  readonly quiet?: boolean;
  readonly format?: Format;
  readonly encoding?: string;
  readonly field?: string;
}

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

let isQuiet = false;

export function quietOption(command: Command): Command {
  command.hook('preAction', () => void (isQuiet = command.getOptionValue('quiet') === true));
  return command.option('-q, --quiet', 'show no progress');
}

export function commonOptions(command: Command): Command {
  command
    .option(
      '--format <name>',
      `the format of the files given as arguments, if it should not be detected: ${FORMATS.join(', ')}`,
      toFormat,
    )
    .option(
      '--encoding <name>',
      'the encoding of the files given as arguments; to set the encoding or format of any one file, write gbk:FILE or pipe:FILE',
      toEncoding,
    );
  if (!command.options.some(({ long }) => long === '--field')) {
    command.option(
      '--field <name>',
      'the column or JSON field that holds the text; to set it for any one file, write field=NAME:FILE',
    );
  }
  return quietOption(command);
}

export function seedOption(command: Command): Command {
  return command.option('--seed <number>', 'the seed of all random choices', integer(0, 2 ** 31 - 1), DEFAULT_SEED);
}

/** Adds example command lines to the end of the help. */
export function withExample(command: Command, text: string): Command {
  const lines = text.trim().split('\n');
  return command.addHelpText('after', `\nExample:\n${lines.map((line) => `  ${line.trim()}`).join('\n')}`);
}

/** How to read the main files, to which --format, --encoding and --field apply. */
export function mainFiles({ format, encoding, field }: CommonOptions): ReadOptions {
  return { format, encoding, field, onWarning: warn };
}

/** How to read the files that flags name. */
export const OTHER_FILES: ReadOptions = { onWarning: warn };

export const WORD_LISTS = { ...OTHER_FILES, onSummary: (message: string) => void (isQuiet || note(message)) };

export function orStdin(files: readonly string[]): readonly string[] {
  return files.length > 0 ? files : [STDIN];
}

/** Collects the values of a flag that may be repeated. */
export function repeat(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function describeRange(least: number, most: number): string {
  if (most < Infinity) return ` from ${least} to ${most}`;
  return least > -Infinity ? ` of ${least} or more` : '';
}

export function number(least = -Infinity, most = Infinity): (text: string) => number {
  return (text) => {
    const value = DECIMAL.test(text) ? Number(text) : NaN;
    if (Number.isFinite(value) && value >= least && value <= most) return value;
    throw new UsageError(`"${text}" is not a number${describeRange(least, most)}`);
  };
}

export function integer(least = 0, most = Infinity): (text: string) => number {
  return (text) => {
    const value = DECIMAL.test(text) ? Number(text) : NaN;
    if (Number.isSafeInteger(value) && value >= least && value <= most) return value;
    throw new UsageError(`"${text}" is not a whole number${describeRange(least, most)}`);
  };
}

export function oneOf<const Name extends string>(names: readonly Name[]): (text: string) => Name {
  return (text) => toChoice('value', text, names);
}

/** Values between commas. */
export function listOf<Value>(parse: (text: string) => Value): (text: string) => Value[] {
  return (text) => text.split(',').map((item) => parse(item.trim()));
}

const SIZE = /^(\d+\.?\d*|\.\d+) ?([MG])(?:i?B)?$/i;

function parseSize(text: string): number {
  const [, amount, unit] = SIZE.exec(text) ?? [];
  if (!(Number(amount) > 0)) throw new UsageError(`"${text}" is not a size such as 500M or 2G`);
  return Math.ceil(Number(amount) * (unit.toUpperCase() === 'G' ? 2 ** 30 : 2 ** 20));
}

/** Adds `memory`, in bytes, to a command's options. */
export function memoryOption(command: Command): Command {
  return command.option(
    '--memory <size>',
    'how much memory the raw text and its statistics may take (default: 3G)',
    parseSize,
  );
}
