import type { Command } from 'commander';
import { DEFAULT_STALL_TIMEOUT, runWorker, STALL_TIMEOUT_RANGE } from '../../batch/queue/worker.js';
import { number, withExample } from '../options.js';
import { note, warn } from '../progress.js';
import { parseThreads } from '../segment-options.js';

interface Flags {
  readonly queue: string;
  readonly threads?: number;
  readonly stallTimeout: number;
  readonly quiet?: boolean;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

async function run({ queue, threads, stallTimeout, quiet }: Flags): Promise<void> {
  const stopping = new AbortController();
  // The first signal lets the chunks in hand finish. With the listeners gone, a second one ends the process.
  const stop = (): void => {
    for (const name of STOP_SIGNALS) process.off(name, stop);
    stopping.abort();
  };
  for (const name of STOP_SIGNALS) process.on(name, stop);
  const onReady = quiet ? undefined : (address: string) => note(`taking work from ${address}; stop with Ctrl-C`);
  await runWorker(queue, { threads, stallTimeout, onReady, onWarning: warn, signal: stopping.signal });
}

export function register(program: Command): void {
  const command = program
    .command('worker')
    .description('cut text for `kireme label --queue`, on any machine')
    .requiredOption('--queue <url>', 'the Redis server, as redis://HOST:PORT')
    .option('--threads <count>', 'how many chunks to cut at once (default: all cores)', parseThreads)
    .option(
      '--stall-timeout <seconds>',
      'if this worker stops responding for so many seconds, other workers take over its chunks of text',
      number(...STALL_TIMEOUT_RANGE),
      DEFAULT_STALL_TIMEOUT,
    )
    .option('-q, --quiet', 'show only warnings');
  withExample(command, 'kireme worker --queue redis://localhost:6379').action(run);
}
