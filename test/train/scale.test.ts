import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { toFeatureSet } from '../../src/features/named-sets.js';
import { induce, train, type Progress, type TrainOptions } from '../../src/index.js';
import { rawView, rawViews } from '../../src/train/read/sentences.js';
import { kireme, scratchFolder } from '../support/command.js';
import { sampleLines } from '../support/samples.js';
import { inventText, unspaced } from '../methods/language.js';

const [labelled, raw] = ['train', 'raw'].map((name) => sampleLines(`data/ja-${name}.txt`));
const { path, write } = scratchFolder();
const bytesOf = async (options: TrainOptions) =>
  Buffer.from(await (await train(labelled, { search: false, ...options })).toBytes());

test('a stream of batches, and models induced on shards, give the model of the whole text', async () => {
  const whole = await bytesOf({ raw });
  const shards = [raw.slice(0, 100), raw.slice(100, 130), raw.slice(130)];
  expect(whole.equals(await bytesOf({ raw: Readable.from(shards) }))).toBe(true);
  expect(whole.equals(await bytesOf({ raw: [await induce(shards[0]), shards[1], await induce(shards[2])] }))).toBe(
    true,
  );
  await expect(bytesOf({ raw: Readable.from([Buffer.from('今日')]) })).rejects.toThrow('each batch');
});

test('lines have the same views together as one by one', () => {
  const lines = ['ｶﾞ a', '', '\u3099か\u3099\r', ' ', '𠮷\u200d', '👨‍👩‍👧 x ', 'เก', 'เ', 'ก'];
  const plain = ({ codePoints, marks }: ReturnType<typeof rawView>) => [[...codePoints], [...marks]];
  const alone = lines.map((line) => rawView({}, line)).filter(({ codePoints }) => codePoints.length > 0);
  expect(rawViews({}, lines).map(plain)).toEqual(alone.map(plain));
});

// Just enough text and epochs for every job to go to other threads.
const many = inventText(2100, 1, 'あいうえおかきくけこさしすせそた');
const set = toFeatureSet('default');
const features = { ...set, training: { ...set.training, epochs: 22 } };

test('any number of threads gives the same bytes', () => {
  const inputs = [
    write('many.txt', many.join('\n')),
    '--no-search',
    '--features',
    write('set.json', JSON.stringify(features)),
  ];
  inputs.push('--raw', write('raw.txt', `${unspaced(many.slice(0, 500)).join('\n')}\n`.repeat(48)));
  const [one, three] = ['1', '3'].map((threads) => {
    const { status, stderr } = kireme(['train', ...inputs, '--threads', threads, '-q', '-o', path(threads)]);
    expect([status, stderr]).toEqual([0, '']);
    return readFileSync(path(threads));
  });
  expect(one.equals(three)).toBe(true);
});

test('threads report their progress, and stop when the work is aborted', async () => {
  const controller = new AbortController();
  const onProgress = ({ stage, done }: Progress) =>
    stage === 'choosing settings' && done > 0 && controller.abort('enough');
  await expect(train(many, { features, threads: 2, signal: controller.signal, onProgress })).rejects.toBe('enough');
  await expect(train(labelled, { threads: 0 })).rejects.toThrow('number of threads');
});

test('training without WebAssembly says so', () => {
  const args = ['--no-expose-wasm', 'dist/cli/main.js', 'train', 'data/ja-train.txt', '-o', path('none')];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^kireme: training needs WebAssembly.*\n$/)]);
});

test.each([
  ['labels', [write('labels.txt', 'あい う\n'.repeat(70_000))], /70,000 sentences/],
  [
    'raw text',
    ['data/ja-train.txt', '--raw', write('long.txt', `${'あいう'.repeat(99)}\n`.repeat(40_000))],
    /raw text/,
  ],
])('%s that will not fit in the heap get an early error with the remedy', (_name, inputs, cause) => {
  const args = ['--max-old-space-size=72', 'dist/cli/main.js', 'train', ...inputs, '-q', '-o', path('none')];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^kireme: .*needs at least.*old-space-size=\d+\n$/)]);
  expect(stderr).toMatch(cause);
});
