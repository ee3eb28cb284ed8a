// A segmenter in the places where other code expects something else.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { load } from '../../src/formats/model.js';
import { ROOT } from '../support/command.js';

test("a ready model opens without TextEncoder and TextDecoder, as in Jest's jsdom", () => {
  const script = `delete globalThis.TextEncoder; delete globalThis.TextDecoder;
    import('./dist/browser/ja.js').then(({ ja }) => console.log(ja.split('今日は晴れ').join(' ')));`;
  expect(execFileSync(process.execPath, ['-e', script], { cwd: ROOT, encoding: 'utf8' })).toBe('今日 は 晴れ\n');
});

test('it has all that Intl.Segmenter has', async () => {
  const segmenter: Intl.Segmenter = (await load('th')) as never;
  expect(segmenter.resolvedOptions()).toEqual({ locale: 'und', granularity: 'word' });
  expect([...segmenter.segment(123 as never)]).toEqual([{ segment: '123', index: 0, input: '123', isWordLike: true }]);
});
