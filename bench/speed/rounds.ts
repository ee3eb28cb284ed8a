import { startCpuClock } from '../clock.js';
import { every } from '../corpora.js';
import { printTable } from '../table.js';

export type Cut = (line: string) => { readonly length: number };
export type Measures = Record<string, () => number>;

const WARM_UP_STEP = 50;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((one, other) => one - other);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Takes each measure in turn, round after round, so that a slow spell of the machine falls on all alike. */
export function medians<Name extends string>(
  rounds: number,
  measures: Record<Name, () => number>,
): Record<Name, number> {
  const entries = Object.entries<() => number>(measures).map(([name, measure]) => ({
    name,
    measure,
    values: [] as number[],
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { measure, values } of entries) values.push(measure());
  }
  return Object.fromEntries(entries.map(({ name, values }) => [name, median(values)])) as Record<Name, number>;
}

/** Returns a measure in millions of characters for a second of processor time. */
export function speedOf(cut: Cut, lines: readonly string[]): () => number {
  const characters = lines.reduce((sum, line) => sum + line.length, 0);
  for (const line of every(WARM_UP_STEP, lines)) cut(line);
  return () => {
    let tokens = 0;
    const cpuSeconds = startCpuClock();
    for (const line of lines) tokens += cut(line).length;
    const seconds = cpuSeconds();
    if (tokens <= lines.length) throw new Error('the segmenter cut nothing');
    return characters / seconds / 1e6;
  };
}

export function printSpeeds(title: string, speeds: Record<string, number>, peers: readonly string[]): void {
  printTable(
    [title, 'M characters/s', ...peers.map((peer) => `× ${peer}`)],
    Object.entries(speeds).map(([name, speed]) => [
      name,
      speed.toFixed(2),
      ...peers.map((peer) => (speed / speeds[peer]).toFixed(2)),
    ]),
  );
}

export function megabytes(bytes: number): string {
  return (bytes / 1e6).toFixed(0);
}
