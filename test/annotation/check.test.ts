import { expect, test } from 'vitest';
import { check, load } from '../../src/index.js';
import { kireme, scratchFolder } from '../support/command.js';
import { sampleLines } from '../support/samples.js';

const { write } = scratchFolder();

test('puts a planted join and a planted cut first, with their file, line and right cut', () => {
  const lines = sampleLines('data/ja-train.txt');
  const [joined, cut] = [' を ', ' ました'].map((part) => lines.findLastIndex((line) => line.includes(part)));
  const file = write('gold.txt', ['', ...lines.with(joined, lines[joined].replace(' を ', 'を '))].join('\n'));
  const other = write('more.txt', `昨日 は 雨 が 降り ま した 。\n${lines[cut]}\n`);
  const { findings } = JSON.parse(kireme(['check', file, other, '--from', 'ja', '--top', '2', '--json']).stdout);
  expect(findings).toHaveLength(2);
  expect(findings).toContainEqual(
    expect.objectContaining({ file, line: joined + 2, suggestion: [expect.any(String), 'を'] }),
  );
  expect(findings).toContainEqual(
    expect.objectContaining({ file: other, line: 1, words: ['ま', 'した'], suggestion: ['ました'] }),
  );
});

test('without a model, finds the odd one among the cuts of a string, and shows a like context', async () => {
  const warnings: string[] = [];
  const labelled = ['図書館 は 広い', '市 の 図書館 へ 行く', '町 の 図書 館 へ 来た', '図書館 で 読む'];
  expect(await check(labelled, { onWarning: (message) => warnings.push(message) })).toMatchObject([
    { line: 3, words: ['図書', '館'], suggestion: ['図書館'], agreeing: 0, elsewhere: { count: 3, line: 2 } },
  ]);
  expect(warnings).toEqual([expect.stringContaining('too few')]);
  expect(kireme(['check'], { input: labelled.join('\n') }).stdout).toContain('stdin:3: 町 の [図書 館] へ 来た');
});

test('judges partial labels by the gaps that they mark', () => {
  const file = write('answers.partial', '明 日 は 雨 が 降 る\n私 は 本-を 読 む\n猫|が 来 た\n');
  const { findings } = JSON.parse(kireme(['check', file, '--from', 'ja', '--json']).stdout);
  expect(findings).toMatchObject([{ line: 2, words: ['本を'], suggestion: ['本', 'を'] }]);
});

test('does not take the space between two English words for a mistake', async () => {
  const findings = await check(['私 は good morning と 言った', '雨が 降る'], { from: await load('ja') });
  expect(findings.map(({ words }) => words)).toEqual([['雨が']]);
});

test('gives no percentage, and does not suggest the cut that a higher finding calls wrong', () => {
  const { stdout } = kireme(['check', 'data/tutorial/corpus.jsonl', '--from', 'zh']);
  expect(stdout).toMatch(/^.*:19: .*\n {2}perhaps \[借书证\]/);
  expect(stdout).not.toMatch(/%|perhaps \[借书 证\]/);
});
