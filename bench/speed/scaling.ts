// Time and memory on one very long line.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inScratchFolder, measureKireme, timeProgram } from '../process.js';
import { printTable } from '../table.js';
import { megabytes } from './rounds.js';
import { textOf, type Setting } from './setting.js';

const TIMER = fileURLToPath(new URL('time-calls.js', import.meta.url));
const MOST_RATIO = 12;
const MEMORY_LINE = 3_000_000;

/** A mark to compose sends a line down the general path, which is where a search once ran for every character. */
const GENERAL = 'か\u3099';

/** The length of the longer line, the model, the call, and what the line is made of if not real text. */
const CASES: readonly (readonly [number, string, string, string?])[] = [
  ...['ja', 'zh', 'th'].flatMap((model) =>
    ['split', 'split, general path', 'tokens', 'confidence'].map((call) => [1e6, model, call] as const),
  ),
  [3e5, 'ja', 'indexTerms'],
  [1e5, 'ja', 'alternatives'],
  [1e6, 'ja', 'a user word of 3,000 like characters', 'あ'],
  [5e5, 'ja-tagged', 'split'],
  [5e5, 'ja-tagged', 'split, general path'],
  [5e5, 'ja-tagged', 'tokens'],
  [1e5, 'ja-tagged', 'confidence'],
  [5e4, 'ja-tagged', 'tokens', 'も'],
];

function lineOf(model: string, length: number, unit?: string): string {
  const text = unit?.repeat(length) ?? textOf({ characters: length }, `${model.slice(0, 2)}-wiki`).join('');
  return text.slice(0, length).toWellFormed();
}

/**
 * Times a line and a tenth of it, each in a new process, and fails if the line takes over twelve times as long. A small
 * result that is dropped at once costs the garbage collector nothing, while a large one has to be moved. So for later
 * calls the limit is held against ten calls on the tenth whose results are kept.
 */
export function scaling({ builds: [{ library }] }: Setting): Promise<void> {
  return inScratchFolder((folder) => {
    const path = join(folder, 'line.txt');
    const rows = CASES.map(([length, model, call, unit]) => {
      // The longer line is the shorter ten times over, so the two differ in nothing but length.
      const piece = lineOf(model, length / 10, unit) + (call.endsWith('general path') ? GENERAL : '');
      const [short, long] = [1, 10].map((copies): number[] => {
        writeFileSync(path, piece.repeat(copies));
        return JSON.parse(
          timeProgram(process.execPath, [TIMER, library, model, call, path, String(10 / copies)]).report,
        );
      });
      const [first, later, kept] = [long[0] / short[0], long[1] / short[1], (10 * long[2]) / short[2]];
      const isSlow = Math.max(first, kept) > MOST_RATIO;
      if (isSlow) process.exitCode = 1;
      const cells = [first.toFixed(1), later.toFixed(1), `${kept.toFixed(1)}${isSlow ? ' (too slow)' : ''}`];
      return [`${model}, ${call}${unit ? ` on ${unit}` : ''}`, length, (1000 * long[1]).toFixed(0), ...cells];
    });
    printTable(
      ['one line', 'characters', 'ms', "× a tenth's time, first call", 'later calls', 'with results kept'],
      rows,
    );
  });
}

export function longLine(): Promise<void> {
  return inScratchFolder((folder) => {
    const path = join(folder, 'input.txt');
    const cases = [
      ['ja', 'spaced', lineOf('ja', MEMORY_LINE)],
      ['ja-tagged', 'spaced', lineOf('ja', MEMORY_LINE)],
      ['ja-tagged', 'mecab', lineOf('ja', MEMORY_LINE)],
      ['ja-tagged', 'mecab', lineOf('ja', 200_000, 'も')],
    ];
    const rows = cases.map(([model, format, line]) => {
      const peaks = [line, line.replace(/.{100}/gu, '$&\n')].map((text) => {
        writeFileSync(path, `${text}\n`);
        return measureKireme(['segment', path, '-m', model, '--to', format, '--threads', '1']).peakBytes;
      });
      return [`${model} --to ${format}`, `${line.slice(0, 2)}… (${line.length})`, ...peaks.map(megabytes)];
    });
    printTable(['the command', 'text', 'peak MB as one line', 'as lines of 100'], rows);
  });
}
