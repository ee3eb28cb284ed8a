import { formatCount } from '../../evaluation/figures.js';
import { serveWorkbench, type WorkbenchOptions } from '../../web/workbench.js';
import { writeStdout } from '../print.js';
import { note, taskFor } from '../progress.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Once it has resolved, a second signal ends the process at once. */
function firstSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, stop);
  });
}

/** Serves the workbench until Ctrl-C, and then says where the work is. */
export async function runWorkbench(options: WorkbenchOptions, quiet = false): Promise<void> {
  const server = await serveWorkbench({ ...taskFor({ quiet }), ...options });
  const stopped = firstSignal();
  await writeStdout(`${server.url}\n`);
  if (!quiet) note('Open that address in a browser on this machine. Each sentence is saved at once. Ctrl-C stops.');
  await stopped;
  const { corpus, sentences, words, model } = await server.close();
  if (quiet) return;
  if (sentences === 0) return note('No sentence was accepted.');
  note(`The corpus ${corpus} has ${formatCount(sentences, 'sentence')} and ${formatCount(words, 'word')}.`);
  if (!model) return;
  note(`The model ${model.path} has learned them. This command builds it again:`);
  note(`  ${model.rebuild}`);
}
