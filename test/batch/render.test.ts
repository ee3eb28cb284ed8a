import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OutputBuffer } from '../../src/batch/output-buffer.js';
import { createRenderer } from '../../src/batch/render.js';
import { spacedWord } from '../../src/formats/write.js';
import { OFFSET_UNITS } from '../../src/segment/tokens.js';
import { arbitraryGap, toyModel } from '../support/toy-model.js';
import { anyText } from '../support/unicode.js';

test('plain tokens are written as JSON.stringify writes them', () => {
  const model = toyModel({ gap: arbitraryGap });
  const property = fc.property(anyText, fc.constantFrom(...OFFSET_UNITS), (text, offsets) => {
    const output = new OutputBuffer(1);
    createRenderer(model, { to: 'jsonl', offsets })(text, 1, output);
    expect(output.finish().toString()).toBe(`${JSON.stringify({ text, tokens: model.tokens(text, { offsets }) })}\n`);
  });
  const long = '猫"a\\é😀\ud800 '.repeat(4000);
  fc.assert(property, { seed: 1, numRuns: 300, examples: OFFSET_UNITS.map((unit) => [long, unit]) });
});

test('spaced lines are the words between spaces', () => {
  const model = toyModel({ gap: arbitraryGap });
  const property = fc.property(fc.oneof(anyText, fc.string({ unit: fc.constantFrom(...'猫がaéя\x01\\') })), (text) => {
    const output = new OutputBuffer(1);
    createRenderer(model, { to: 'spaced' })(text, 1, output);
    expect(output.finish()).toEqual(Buffer.from(`${model.split(text).map(spacedWord).join(' ')}\n`));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a line whose tokens would overflow the heap is written without them, or refused by its number', () => {
  const run = (...flags: string[]) =>
    spawnSync(
      process.execPath,
      ['--max-old-space-size=64', 'dist/cli/main.js', 'segment', '-m', 'ja', '--to', 'jsonl', ...flags],
      {
        input: `猫\n${'猫が鳴く。'.repeat(300_000)}\n`,
        stdio: ['pipe', 'ignore', 'pipe'],
        encoding: 'utf8',
      },
    );
  expect(run()).toMatchObject({ status: 0, stderr: '' });
  expect(run('--confidence')).toMatchObject({ status: 1, stderr: expect.stringMatching(/:2: .* heap; break it up/) });
});
