import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { hidePasswords, UsageError } from '../support/errors.js';
import { withExample } from './options.js';
import { note } from './progress.js';

const COMMANDS = [
  'segment',
  'train',
  'eval',
  'compare',
  'induce',
  'lattice',
  'analyze',
  'train-tagger',
  'suggest',
  'annotate',
  'check',
  'playground',
  'keywords',
  'new-words',
  'label',
  'worker',
  'explain',
  'info',
  'features',
];

const EXAMPLE = `
  echo '今日は良い天気です' | kireme segment -m ja
  kireme train labelled.txt --raw raw.txt -o my.kireme
  kireme eval gold.txt -m my.kireme`;

function version(): string {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

/** Puts the flag's name on whatever its parser refuses. */
function nameFlagsInErrors(command: Command): void {
  for (const option of command.options) {
    const parse = option.parseArg?.bind(option);
    if (!parse) continue;
    option.argParser((text: string, earlier: unknown) => {
      try {
        return parse(text, earlier);
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        // The parser may quote a mere piece of a URL, in which the password no longer shows as one.
        const cause = hidePasswords(text) === text ? error.message : `it takes no URL such as ${text}`;
        throw new UsageError(`${option.long ?? option.short}: ${cause}`);
      }
    });
  }
}

/** commander would report a missing `--model` before the `--modle` that explains it. */
function checkRequiredFlagsLast(command: Command): void {
  const required = command.options.filter(({ mandatory }) => mandatory);
  for (const option of required) option.makeOptionMandatory(false);
  command.hook('preAction', () => {
    const missing = required.find((option) => command.getOptionValue(option.attributeName()) === undefined);
    if (missing) throw new UsageError(`${missing.flags} is required; see kireme ${command.name()} --help`);
  });
}

/** The program, with only the named command loaded if there is one, so that it starts quickly. */
export async function createProgram(first?: string): Promise<Command> {
  const named = COMMANDS.find((name) => name === first);
  const help = `kireme ${named ? `${named} ` : ''}--help`;
  const program = new Command('kireme')
    .description('Finds the words in text without spaces, and the morphs in words.')
    .version(version())
    .exitOverride()
    .configureOutput({
      outputError(text) {
        const message = text.trim().replace(/^error: /, '');
        const suggested = message.replace(/\n\(Did you mean (.*)\)$/, '; did you mean $1');
        note(`kireme: ${suggested}${suggested === message ? `; see ${help}` : ''}`);
      },
    });
  for (const name of named ? [named] : COMMANDS) {
    const command = (await import(`./commands/${name}.js`)) as { register(program: Command): void };
    command.register(program);
  }
  program.commands.forEach(nameFlagsInErrors);
  program.commands.forEach(checkRequiredFlagsLast);
  return withExample(program, EXAMPLE);
}
