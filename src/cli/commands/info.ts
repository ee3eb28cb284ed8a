import type { Command } from 'commander';
import { STDIN } from '../../formats/input.js';
import { load } from '../../formats/model.js';
import { modelInfo } from '../../loading/info.js';
import { isRecord } from '../../support/options.js';
import { escapeControls } from '../../support/terminal.js';
import { quietOption, withExample } from '../options.js';
import { printJson, writeStdout } from '../print.js';

/** Deeper settings are left to --json. */
const DEEPEST = 2;

function summary(value: unknown, depth = 0): string {
  if (typeof value !== 'object' || value === null) return String(value);
  if (depth === DEEPEST) return '…';
  if (Array.isArray(value))
    return value.map((item) => summary(item, depth + 1)).join(value.some(isRecord) ? '; ' : ', ');
  if ('name' in value) return summary(value.name, depth + 1);
  return Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${key} ${summary(item, depth + 1)}`)
    .join(', ');
}

async function run(model: string, flags: { json?: boolean }): Promise<void> {
  const info = modelInfo(await load(model));
  if (flags.json) return printJson(info);
  const { settings, overlays, ...facts } = info;
  const overlayRows = overlays.map(({ kind, ...source }): [string, string] => [
    'overlay',
    `${kind}: ${summary(source)}`,
  ]);
  const rows = [...Object.entries({ ...facts, ...settings, ...facts, overlays: undefined }), ...overlayRows]
    .map(([key, value]) => [key, summary(value ?? '')])
    .filter(([, value]) => value !== '');
  await writeStdout(rows.map(([key, value]) => `${escapeControls(`${key.padEnd(14)} ${value}`)}\n`).join(''));
}

export function register(program: Command): void {
  const command = program
    .command('info')
    .description('show what a model is and how it was made')
    .argument('[model]', 'a model file, or ja, zh, th, ja-tagged or ja-unidic', STDIN)
    .option('--json', 'print everything as JSON, the feature set too');
  withExample(quietOption(command), 'kireme info ja').action(run);
}
