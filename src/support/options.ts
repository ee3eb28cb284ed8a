/**
 * Checks of the values that callers and files give.
 *
 * Messages name an option as the library does, between backticks: `` `confidence` needs `to: 'jsonl'` ``. The command
 * shows them as its flags. Backticks in a message are for nothing else.
 */
import { UsageError } from './errors.js';
import { didYouMean } from './suggestions.js';
import type { TaskOptions } from './task.js';
import { describeValue, quote } from './terminal.js';

/** The options whose flags are not just their names with hyphens. */
const FLAGS: ReadonlyMap<string, string> = new Map([
  ['dictionary', 'dict'],
  ['transducer', 'fst'],
  ['userWords', 'user-dict'],
  ['memoryBudget', 'memory'],
  ['maxBytes', 'max-size'],
  ['tests', 'test'],
  ['keepText', 'text'],
]);

/** Every call lets these pass, so that one object of them can be spread into the options of any. */
const TASK_OPTIONS: readonly string[] = ['onProgress', 'onWarning', 'signal'] satisfies (keyof TaskOptions)[];

function flagOf(option: string): string {
  return FLAGS.get(option) ?? option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** A message with flags in place of options. What it quotes of the user's text is left alone. */
export function withFlags(message: string): string {
  return message.replace(/"[^"]*"|`([a-z][A-Za-z]*)(?:: '?([^`']*)'?)?`/g, (whole, option?: string, value = 'true') => {
    if (option === undefined) return whole;
    return value === 'false' ? `--no-${flagOf(option)}` : `--${flagOf(option)}${value === 'true' ? '' : ` ${value}`}`;
  });
}

type Unlisted<Options, Name> = Exclude<keyof Options, Name | keyof TaskOptions>;

/**
 * Refuses an option that a public call would ignore, since callers in plain JavaScript have no compiler to catch it.
 * It compiles only if `names` has every key of the options' type.
 */
export function checkOptions<Options extends object, const Name extends keyof Options & string = never>(
  call: string,
  options: Options,
  names: readonly Name[] &
    ([Unlisted<Options, Name>] extends [never] ? unknown : { unlisted: Unlisted<Options, Name> }),
): void {
  if (typeof options === 'string' || Array.isArray(options)) throw new UsageError(`${call}() takes an options object`);
  const known: readonly string[] = names;
  for (const name in options) {
    if (known.includes(name) || TASK_OPTIONS.includes(name) || options[name] === undefined) continue;
    const meant = known.find((option) => flagOf(option) === flagOf(name));
    const advice = meant ? `did you mean ${meant}?` : didYouMean(name, known, TASK_OPTIONS);
    throw new UsageError(`${call}() has no option ${quote(name)}; ${advice}`);
  }
}

/** The choice that a value names. Flags, and callers in plain JavaScript, have no compiler to catch a mistyped one. */
export function toChoice<const Name extends string>(option: string, value: string, choices: readonly Name[]): Name {
  const choice = choices.find((known) => known === value);
  if (choice === undefined)
    throw new UsageError(`unknown ${option} ${describeValue(value)}; ${didYouMean(value, choices)}`);
  return choice;
}

export function checkChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value !== undefined) toChoice(option, value, choices);
}

/** Whether a parsed JSON value is an object with fields. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
