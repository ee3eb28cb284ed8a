import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { AnswerFile } from '../../src/cli/annotating/answer-file.js';
import { drawContext } from '../../src/cli/annotating/screen.js';
import { displayWidth, escapeControls } from '../../src/support/terminal.js';
import { toSentence } from '../../src/text/sentence.js';
import { COMMAND, kireme, ROOT, scratchFolder } from '../support/command.js';
import { linesOf, readSample, sampleLines } from '../support/samples.js';

const { path, write } = scratchFolder();
const RAW = 'data/ja-raw.txt';
const MODEL = path('ja.kireme');
const marksIn = (file: string) => readFileSync(file, 'utf8').replace(/[^-|?]/g, '');
const annotate = (output: string, keys: string, raw = RAW) =>
  kireme(['annotate', raw, '-m', MODEL, '-o', output], { input: keys });

beforeAll(() => {
  expect(kireme(['train', 'data/ja-train.txt', '-o', MODEL]).status).toBe(0);
});

test('suggest asks as many questions as told, and training learns the answers', () => {
  const { stdout } = kireme(['suggest', RAW, '-m', MODEL, '-n', '12']);
  expect(stdout.match(/\?/g)).toHaveLength(12);
  const texts = linesOf(stdout).map((line) => line.replace(/[ ?]/g, ''));
  expect(sampleLines(RAW)).toEqual(expect.arrayContaining(texts));

  const answers = write('joined.partial', stdout.replaceAll('?', '-'));
  expect(kireme(['train', answers, '--from', MODEL, '-o', path('next.kireme')]).status).toBe(0);
  const countWords = (model: string) => kireme(['segment', '-m', model], { input: texts.join('\n') }).stdout.length;
  expect(countWords(path('next.kireme'))).toBeLessThan(countWords(MODEL));
});

test('suggest writes a sheet that train reads back, and never over one that exists', () => {
  const sheet = path('answers.csv');
  const suggest = () => kireme(['suggest', RAW, '-m', MODEL, '-n', '12', '-o', sheet]);
  const train = () => kireme(['train', sheet, '--from', MODEL, '-o', path('sheet.kireme')]);
  expect(suggest().status).toBe(0);
  expect(train().stderr).toContain('answers.csv: no question is answered yet');
  write('answers.csv', readFileSync(sheet, 'utf8').replace(/^,/gm, 'n,'));
  expect(suggest()).toMatchObject({ status: 1, stderr: expect.stringContaining('may hold answers') });
  expect(train().status).toBe(0);
});

test('suggest says which document each question came from, and where its gap is', () => {
  const records = sampleLines(RAW)
    .slice(0, 20)
    .map((text, at) => JSON.stringify({ id: `r${at}`, stars: at, text }));
  const args = ['suggest', write('reviews.jsonl', records.join('\n')), '-m', MODEL, '-n', '3', '--to'];
  const questions = linesOf(kireme([...args, 'jsonl']).stdout).map((line) => JSON.parse(line));
  const sheet = kireme([...args, 'csv']).stdout;
  expect(questions).toHaveLength(3);
  for (const { text, gap, document, line, column } of questions) {
    expect(document).toEqual({
      source: path('reviews.jsonl'),
      id: `r${line - 1}`,
      fields: expect.objectContaining({ stars: line - 1 }),
    });
    expect(records[line - 1].slice(column - 1)).toBe(`${text.slice(gap)}"}`);
    expect(sheet).toContain(`"[${line}]","[${document.id}]"`);
  }
});

test('new-words writes a list that --user-dict and --dict read', () => {
  const { stdout } = kireme(['new-words', RAW, '-m', MODEL]);
  const [first] = linesOf(stdout);
  const words = write('words.txt', stdout);
  expect(readSample('data/ja-train.txt').split(/\s/)).not.toContain(first);
  expect(kireme(['segment', '-m', MODEL, '--user-dict', words], { input: first.repeat(2) }).stdout).toBe(
    `${first} ${first}\n`,
  );
  expect(kireme(['new-words', RAW, '-m', MODEL, '--dict', words, '--json']).stdout).toBe('[]\n');
});

describe('annotate', () => {
  test('takes one key an answer, and resumes without asking anything twice', () => {
    const file = path('keys.partial');
    const first = annotate(file, 'uyx\x1b[Sｎyusq y');
    expect(first.status).toBe(0);
    expect(marksIn(file)).toBe('|-?');
    const second = annotate(file, 'uyy');
    expect(marksIn(file)).toBe('|-?||');
    const asked = ({ stderr }: typeof first) => stderr.match(/(?<=^[123] of \d+: ).*/gm)!;
    expect(asked(second).filter((question) => asked(first).includes(question))).toEqual([]);
  });

  test('adds to a file that has no final line end, and undoes only its own lines', () => {
    const file = write('open.partial', '雨|が');
    annotate(file, 'yuun');
    expect(linesOf(readFileSync(file, 'utf8'))).toEqual(['雨|が', expect.stringContaining('-')]);
  });

  test('resumes after nothing but skips', () => {
    annotate(path('skips.partial'), 'ss');
    expect(annotate(path('skips.partial'), 'y').status).toBe(0);
    expect(marksIn(path('skips.partial'))).toBe('??|');
  });

  test("never undoes another program's lines", async () => {
    const file = await AnswerFile.open(path('shared.partial'));
    file.add(toSentence('雨 が'), { text: '雨が', gap: 1, probability: 0.5 });
    write('shared.partial', '雨|が\n風-邪\n');
    expect(() => file.removeLast()).toThrow(/another program/);
    expect(marksIn(path('shared.partial'))).toBe('|-');
  });

  test('leaves alone a file that it cannot add to', () => {
    const gold = write('gold.txt', '雨 が 降る\n');
    expect(annotate(gold, 'y')).toMatchObject({ status: 2, stderr: expect.stringContaining('.partial') });
    const shiftJis = write('sjis.partial', Uint8Array.of(0x89, 0x4a, 0x7c, 0x82, 0xaa, 0x0a));
    expect(annotate(shiftJis, 'y')).toMatchObject({ status: 1, stderr: expect.stringContaining('UTF-8') });
    expect([readFileSync(gold, 'utf8'), readFileSync(shiftJis).length]).toEqual(['雨 が 降る\n', 6]);
  });

  test('keeps the gap in one column whatever the widths, and shows control characters as text', () => {
    for (const before of ['abc', '猫ﾊﾟ犬'.repeat(30), 'เขาซื้อฟิล์ม'.repeat(9), '\x1b[2J']) {
      const choices = { cut: [[before.at(-1)!], [before[0]]] as [string[], string[]], join: [] };
      const line = drawContext({ text: before + before, gap: before.length, probability: 0.5, choices }, 20);
      const [start, end] = line.split(`\x1b[1;4m${escapeControls(before.at(-1)! + before[0])}\x1b[0m`);
      expect(displayWidth(start + before.at(-1))).toBe(20);
      expect(displayWidth(end)).toBeLessThan(20);
      expect(start + end).not.toContain('\x1b');
    }
  });

  // Python's standard library is the one portable way to a pseudo-terminal that needs no native module.
  const hasTerminal = spawnSync('python3', ['-c', 'import pty']).status === 0;

  test.skipIf(!hasTerminal)('in a terminal, has each answer on disk at once and restores the screen', async () => {
    const file = path('terminal.partial');
    const command = [process.execPath, COMMAND, 'annotate', RAW, '-m', MODEL, '-o', file];
    const child = spawn('python3', ['-c', 'import pty, sys; pty.spawn(sys.argv[1:])', ...command], {
      cwd: ROOT,
      env: { ...process.env, TERM: 'xterm' },
    });
    onTestFinished(() => void child.kill());
    let screen = '';
    child.stdout.setEncoding('utf8').on('data', (text) => (screen += text));
    const press = (key: string, expected: string) => {
      screen = '';
      child.stdin.write(key);
      return vi.waitFor(() => expect(screen).toContain(expected), { timeout: 20_000 });
    };

    await press('', ' 1 of ');
    expect(existsSync(file)).toBe(false);
    await press('y', ' 2 of ');
    await press('n', ' 3 of ');
    expect(marksIn(file)).toBe('|-');
    await press('\x7f', ' 2 of ');
    expect(marksIn(file)).toBe('|');
    const closed = once(child, 'close');
    await press('\x03', 'Added 1 answer ');
    expect(screen).toContain('\x1b[?25h\x1b[?1049l');
    await closed;
  });
});
