import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { kireme, scratchFolder } from '../support/command.js';

const { path, write } = scratchFolder();
const model = path('model.kireme');

beforeAll(() => {
  const { status, stdout, stderr } = kireme(['train', 'data/ja-train.txt', '--raw', 'data/ja-raw.txt', '-o', model]);
  expect([status, stdout], stderr).toEqual([0, '']);
});

test('info tells how the model was made', () => {
  const { kind, settings } = JSON.parse(kireme(['info', model, '--json']).stdout);
  expect([kind, settings.features.name, settings.data.sentences]).toEqual(['crf', 'default', 120]);
  expect(kireme(['info', model]).stdout).toMatch(/^groups +characters, /m);
});

test('info reads stdin, and takes --quiet as every command does', () => {
  expect(kireme(['info', '--quiet'], { input: readFileSync(model) }).stdout).toMatch(/^kind +crf$/m);
});

test('explain gives a line for each gap, and keeps control characters off the terminal', () => {
  const lines = kireme(['explain', '今日は\u001b雨', '-m', model]).stdout.trimEnd().split('\n');
  expect(lines).toHaveLength(5);
  expect(lines[2]).toMatch(/^今日\|は\S* +(0\.9|1\.0)/);
  expect(lines.join()).not.toContain('\u001b');
});

test("features writes CRFsuite's format, with its special characters escaped", () => {
  const { stdout } = kireme(['features', write('odd.txt', 'a:b c\\d\n'), '--format', 'spaced']);
  const rows = stdout.split('\n').map((line) => line.split('\t'));
  expect(rows.map(([label]) => label)).toEqual(['B', 'M', 'E', 'B', 'M', 'E', '', '']);
  expect(rows[1]).toContain('characters\\:3=a\\:b@1');
  expect(rows[4]).toContain('characters\\:1=\\\\@1');
});

test.each([
  ['missing', () => [path('missing.txt')], 'missing.txt: '],
  ['empty', () => [write('empty.txt', '')], 'empty.txt: '],
  ['unsegmented', () => ['data/ja-raw.txt'], 'ja-raw.txt: '],
  [
    'self-contradictory',
    () => [write('both.partial', '雨|が 降 る\n雪|だ\n雨-が 降 る\n')],
    'both.partial:3: the mark after "雨" contradicts',
  ],
  ['unanswered', () => [write('asked.partial', '雨?が 降 る\n')], 'asked.partial: no gap is answered'],
  ['a CRF as raw text', () => ['data/ja-train.txt', '--raw', 'models/th.kireme'], 'th.kireme: '],
  ['no model', () => ['data/ja-train.txt', '--from', 'data/ja-dev.txt'], 'not a Kireme model'],
  ['not JSON', () => ['data/ja-train.txt', '--features', write('set.json', '{\n"name" 1}')], 'set.json:2: not JSON'],
])('an input that is %s gets one line, and the earlier model stays', (_name, args, message) => {
  const before = readFileSync(model);
  const { status, stderr } = kireme(['train', ...args(), '-o', model]);
  expect([status, stderr.trimEnd().split('\n')]).toEqual([1, [expect.stringContaining(message)]]);
  expect(readFileSync(model).equals(before)).toBe(true);
});
