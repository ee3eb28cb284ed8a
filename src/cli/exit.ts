import { existsSync } from 'node:fs';
import { inspect } from 'node:util';
import { CommanderError, type Command } from 'commander';
import { errorCode, fileError } from '../formats/file-errors.js';
import { discardUnfinished, discardUnfinishedOnSignals } from '../formats/output.js';
import { hidePasswords, KiremeError, UsageError } from '../support/errors.js';
import { withFlags } from '../support/options.js';
import { quoteForShell, shorten } from '../support/terminal.js';
import { clearProgress, note } from './progress.js';

const BAD_INPUT = 1;
const BAD_USAGE = 2;

function describe(error: unknown): string {
  if (error instanceof KiremeError) return withFlags(error.message);
  const { path, message = String(error) } = (error ?? {}) as { path?: string; message?: string };
  const explained = path === undefined ? error : fileError(error, path, 'read');
  if (explained instanceof KiremeError) return explained.message.replace('cannot read: ', '');
  if (/allocation failed|could not allocate|out of memory|Invalid (string|typed array|array) length/i.test(message)) {
    return `the input is too large for the memory at hand (${message}); use less of it at a time`;
  }
  return `internal error: ${message}\nThis is a fault in kireme. Set KIREME_DEBUG=1 to see where, and please report it.`;
}

/** Tells the user of an error, and returns the exit code. */
export function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
  const [first, ...rest] = `kireme: ${describe(error)}`.split('\n');
  note(first);
  if (rest.length > 0) note(rest.join('\n'));
  if (process.env.KIREME_DEBUG) console.error(hidePasswords(inspect(error)));
  return error instanceof UsageError ? BAD_USAGE : BAD_INPUT;
}

/** Ends the process once what it has written has left it. */
export function exitWith(code: number): void {
  process.exitCode = code;
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
}

/** Sees that however the process ends, it leaves no stack trace and no half-drawn bar. */
export function guardProcess(): void {
  process.on('exit', clearProgress);
  process.on('exit', discardUnfinished);
  discardUnfinishedOnSignals();
  process.on('uncaughtException', (error) => process.exit(report(error)));
  process.stdout.on('error', (error) => {
    process.exit(errorCode(error) === 'EPIPE' ? undefined : report(fileError(error, 'stdout', 'write')));
  });
  process.stderr.on('error', () => undefined);
}

/** Whether an argument has neither a file's ending nor a folder that exists. */
function mayBeText(argument: string): boolean {
  const [folder, ...rest] = argument.split(/[/\\]/);
  const isPath = /\.[a-z]\w{0,7}$/i.test(argument) && !/\s/.test(argument);
  return !isPath && (rest.length === 0 || (/[^!-~]/.test(argument) && folder !== '' && !existsSync(folder)));
}

/** Adds to "no such file" how to give text, if the user has put the text itself where a command takes files. */
export function withStdinAdvice(error: unknown, program: Command): unknown {
  const command = program.commands.find((known) => known.name() === program.args[0]);
  const readsStdin = command?.registeredArguments.some(({ variadic, required }) => variadic && !required);
  if (!command || !readsStdin || !(error instanceof KiremeError)) return error;
  const { source = '', message } = error;
  if (!command.args.includes(source) || !/(no such file|the name is too long)$/.test(message) || !mayBeText(source))
    return error;
  const text = quoteForShell(shorten(command.args.join(' ').replace(/\s/g, ' ')));
  const rest = process.argv.slice(2).filter((word, index) => index === 0 || !command.args.includes(word));
  const advice = `if this is the text itself, give it on stdin:\n  echo ${text} | kireme ${rest.map(quoteForShell).join(' ')}`;
  return new KiremeError(`no such file; ${advice}`, { source: shorten(source.replace(/\s/g, ' ')) });
}
