import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { devNull, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const COMMAND = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const REPORTER = new URL('report-usage.js', import.meta.url).href;

export interface Usage {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly peakBytes: number;
}

/** Runs a program to its end, with its output in a file. `report` is what it wrote to file descriptor 3. */
export function timeProgram(
  program: string,
  args: readonly string[],
  outputPath = devNull,
): { seconds: number; report: string } {
  const output = openSync(outputPath, 'w');
  const start = performance.now();
  const result = spawnSync(program, args, { stdio: ['ignore', output, 'inherit', 'pipe'], encoding: 'utf8' });
  const seconds = (performance.now() - start) / 1000;
  closeSync(output);
  if (result.status !== 0) throw new Error(`${program} ${args.join(' ')} failed`, { cause: result.error });
  return { seconds, report: result.output[3] ?? '' };
}

/** The processor time of any program, on all its threads, as the shell's `times` reports it. */
export function cpuSecondsOf(program: string, args: readonly string[]): number {
  const { report } = timeProgram('sh', ['-c', '"$@" && times >&3', 'sh', program, ...args]);
  const children = [...report.matchAll(/(\d+)m([\d.]+)s/g)].slice(2);
  return children.reduce((sum, [, minutes, seconds]) => sum + 60 * Number(minutes) + Number(seconds), 0);
}

export function measureNode(args: readonly string[], outputPath?: string): Usage {
  const { seconds, report } = timeProgram(process.execPath, ['--import', REPORTER, ...args], outputPath);
  return { seconds, ...(JSON.parse(report) as Omit<Usage, 'seconds'>) };
}

/** Runs the built command. */
export function measureKireme(args: readonly string[], outputPath?: string): Usage {
  return measureNode([COMMAND, ...args, '--quiet'], outputPath);
}

/** Gives `work` a folder that is removed afterwards. */
export async function inScratchFolder<Result>(work: (folder: string) => Result | Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'kireme-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
