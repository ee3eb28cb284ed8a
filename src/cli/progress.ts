import { createRequire } from 'node:module';
import { withFlags } from '../support/options.js';
import { hidePasswords } from '../support/errors.js';
import type { Progress, TaskOptions } from '../support/task.js';
import { escapeControls } from '../support/terminal.js';

const BAR_WIDTH = 24;
const MILLISECONDS_BETWEEN_DRAWS = 100;
/** Work that ends sooner than this shows no bar. */
const MILLISECONDS_BEFORE_BAR = 200;
const MILLISECONDS_BETWEEN_LINES = 30_000;
/** Once this many stages have had a plain line, further ones wait for the clock. */
const MOST_PROMPT_LINES = 12;
const ERASE_LINE = '\r\x1b[K';

let isBarShown = false;

/** Takes the bar off the terminal, so that something else can be written there. */
export function clearProgress(): void {
  if (isBarShown) process.stderr.write(ERASE_LINE);
  isBarShown = false;
}

/** Writes a line on stderr. */
export function note(message: string): void {
  clearProgress();
  process.stderr.write(`${escapeControls(hidePasswords(message))}\n`);
}

export function warn(message: string): void {
  note(`kireme: warning: ${withFlags(message)}`);
}

function shareDone({ done, total }: Progress): number | undefined {
  return total > 0 && total < Infinity && (total > 1 || done > 0) ? Math.min(1, done / total) : undefined;
}

function percent(share: number): string {
  return `${Math.floor(100 * share)}%`;
}

function drawBars(): (progress: Progress) => void {
  const { Format } = createRequire(import.meta.url)('cli-progress') as typeof import('cli-progress');
  const style = { barsize: BAR_WIDTH, barGlue: '', barCompleteString: '█'.repeat(BAR_WIDTH) };
  const barOptions = { ...style, barIncompleteString: '░'.repeat(BAR_WIDTH) };
  let nextDraw = performance.now() + MILLISECONDS_BEFORE_BAR;
  let stage = '';
  let stageStart = 0;
  return (progress) => {
    const now = performance.now();
    const isNewStage = progress.stage !== stage;
    if (isNewStage) stageStart = now;
    stage = progress.stage;
    if (now < nextDraw && !(isNewStage && isBarShown)) return;
    nextDraw = now + MILLISECONDS_BETWEEN_DRAWS;
    const share = shareDone(progress);
    const parts = [Format.BarFormat(share ?? 0, barOptions), (share === undefined ? '' : percent(share)).padStart(4)];
    parts.push(escapeControls(stage));
    if (share !== undefined && share > 0 && now - stageStart > 2000) {
      const secondsLeft = Math.ceil((((now - stageStart) / 1000) * (1 - share)) / share);
      parts.push(`(${Format.TimeFormat(secondsLeft, { autopaddingChar: '' }, 1)} left)`);
    }
    // With wrapping off, a long line cannot leave its first half behind.
    process.stderr.write(`${ERASE_LINE}\x1b[?7l${parts.join(' ')}\x1b[?7h`);
    isBarShown = true;
  };
}

function writeLines(): (progress: Progress) => void {
  const stages = new Set<string>();
  let lastLine = performance.now();
  return (progress) => {
    const isPrompt = stages.size < MOST_PROMPT_LINES && !stages.has(progress.stage);
    if (!isPrompt && performance.now() - lastLine < MILLISECONDS_BETWEEN_LINES) return;
    stages.add(progress.stage);
    lastLine = performance.now();
    const share = isPrompt ? undefined : shareDone(progress);
    note(share === undefined ? progress.stage : `${progress.stage}: ${percent(share)}`);
  };
}

/** Shows progress as a bar on a terminal and as a few plain lines elsewhere. Warnings are shown even when quiet. */
export function taskFor({ quiet }: { readonly quiet?: boolean }): TaskOptions {
  if (quiet) return { onWarning: warn };
  const isTerminal = process.stderr.isTTY && process.env.TERM !== 'dumb';
  return { onWarning: warn, onProgress: isTerminal ? drawBars() : writeLines() };
}
