import type { Command } from 'commander';
import { load } from '../../formats/model.js';
import { servePlayground } from '../../web/playground.js';
import { readEach } from '../inputs.js';
import { integer, quietOption, repeat, withExample } from '../options.js';
import { writeStdout } from '../print.js';
import { note } from '../progress.js';

interface Options {
  readonly model?: string[];
  readonly port?: number;
  readonly quiet?: boolean;
}

async function run({ model: names = [], port, quiet }: Options): Promise<void> {
  const loaded = await readEach(names, load);
  const models = Object.fromEntries(names.map((name, index) => [name, loaded[index]]));
  const { url } = await servePlayground({ models, port });
  await writeStdout(`${url}\n`);
  if (!quiet) note('Open that address in a browser on this machine. Ctrl-C stops the playground.');
}

export function register(program: Command): void {
  const command = program
    .command('playground')
    .description('try, compare and correct models in a browser')
    .option('-m, --model <model>', 'a model to open; give two to see them side by side', repeat)
    .option('--port <number>', 'the port on 127.0.0.1 (default: 8080, or any free one)', integer(0, 65535))
    .action(run);
  withExample(quietOption(command), 'kireme playground -m ja -m mine.kireme');
}
