import { expect, test } from 'vitest';
import { readLabelled } from '../../src/index.js';
import { hidePasswords } from '../../src/support/errors.js';
import { quote } from '../../src/support/terminal.js';
import { kireme, scratchFolder } from '../support/command.js';

const { path, write } = scratchFolder();
const URL = 'redis://:hunter2@queue.invalid:6379';

test.each([
  ["unknown option '--qeue=redis://:hunter2@host:1'", "unknown option '--qeue=redis://:***@host:1'"],
  ['REDISS://me:a/b@c#d e@host: no such file', 'REDISS://me:***@host: no such file'],
  ['redis:/:1234@host/.kireme and https://me:x@host', 'redis:/:***@host/.kireme and https://me:***@host'],
  ['redis://hunter2@host', 'redis://***@host'],
  ['redis://host?db=1&password=hunter2', 'redis://host?db=1&password=***'],
])('the password in %s is hidden', (message, shown) => {
  expect(hidePasswords(message)).toBe(shown);
});

test.each([
  'http://localhost:5173/@fs/ja.kireme',
  'redis://host:6379 is down; write to me@example.org',
  'redis://[USER:PASSWORD@]HOST',
])('%s has none', (message) => {
  expect(hidePasswords(message)).toBe(message);
});

test('a quotation that is cut short does not show the start of one', () => {
  expect(quote(`redis://:${'hunter2'.repeat(20)}@host`)).toBe('"redis://:***@host"');
});

test('a URL in the wrong place is shown without its password', async () => {
  const label = ['label', write('text.txt', '雨\n'), '-m', 'ja', '-o', path('out')];
  for (const args of [[URL], ['worker', `--qeue=${URL}`], ['worker', '--threads', URL], [...label, URL]]) {
    expect(kireme(args).stderr).toContain('redis://:***@queue.invalid');
  }
  await expect(readLabelled(URL)).rejects.toThrow('redis://:***@queue.invalid');
});
