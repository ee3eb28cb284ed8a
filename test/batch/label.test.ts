import { createHash } from 'node:crypto';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
} from 'node:fs';
import { join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { labelFiles, segmentStream } from '../../dist/batch/index.js';
import type { Segmenter } from '../../dist/index.js';
import { kireme, ROOT, scratchFolder } from '../support/command.js';
import { collect, numberedText, start, trainSample, until } from './support.js';

const { path, write } = scratchFolder();
const text = numberedText(700_000);
let model: Segmenter;
beforeAll(async () => {
  model = await trainSample();
  write('model', await model.toBytes());
});

const read = (name: string) => readFileSync(path(name), 'utf8');
const expectOutput = async (name: string, input: string, options = {}, segmenter = model) =>
  expect(read(name) === (await collect(segmentStream(segmenter, input, options)))).toBe(true);

async function label(input: string, folder: string, options = {}, segmenter = model) {
  const warnings: string[] = [];
  const onWarning = (message: string) => warnings.push(message);
  const [{ status }] = await labelFiles(segmenter, [input], path(folder), { onWarning, threads: 1, ...options });
  return [status, ...warnings].join('; ');
}

async function labelHalfway(input: string, folder: string) {
  const stop = new AbortController();
  const onProgress = () => existsSync(path(`${folder}/.kireme/${folder}.txt.json`)) && stop.abort();
  await expect(label(input, folder, { onProgress, signal: stop.signal })).rejects.toThrow(/aborted/);
}

test('writes an output for each input, with the bytes of segment', () => {
  mkdirSync(path('corpus/2024'), { recursive: true });
  const inputs = {
    'news.conllu': write('corpus/news.txt', '雨が降る\n\n窓を開ける'),
    '2024/news.conllu': write('corpus/2024/news.txt.gz', gzipSync('猫が寝る\n')),
    'part.001.conllu': write('corpus/part.001', ''),
  };
  const flags = ['-m', path('model'), '--to', 'conllu', '--user-dict', write('words', '雨が')];
  const { status, stdout, stderr } = kireme(['label', path('corpus'), '-o', path('many'), ...flags]);
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
  expect(stderr).toContain(`3 files labelled; the results are in ${path('many')}/`);
  const outputs = Object.keys(inputs).map((name) => read(`many/${name}`));
  expect(outputs.join('')).toBe(kireme(['segment', ...Object.values(inputs), ...flags]).stdout);
});

async function labelFolder(input: string, folder: string) {
  const warnings: string[] = [];
  const onWarning = (message: string) => warnings.push(message);
  const files = await labelFiles(model, [path(input)], path(folder), { onWarning, threads: 1 });
  return [...files.map(({ output, status }) => `${relative(path(folder), output)} ${status}`), ...warnings];
}

test('starts paths from the folder that was named, whatever else it holds', async () => {
  mkdirSync(path('growing/2020'), { recursive: true });
  write('growing/2020/a.txt', '猫だ\n');
  expect(await labelFolder('growing', 'grown')).toEqual(['2020/a.txt labelled']);
  write('growing/b.txt', '犬だ\n');
  expect(await labelFolder('growing', 'grown')).toEqual(['2020/a.txt kept', 'b.txt labelled']);
});

test('keeps the shorter paths of a job that has them, and warns when an output has to move', async () => {
  mkdirSync(path('years/2020'), { recursive: true });
  // Earlier releases gave the folder `years` the paths that its only file gets when it is named itself.
  await labelHalfway(write('years/2020/short.txt', text), 'short');
  expect(await labelFolder('years', 'short')).toEqual(['short.txt resumed']);
  expect(await labelFolder('years', 'short')).toEqual(['short.txt kept']);
  write('years/b.txt', '犬だ\n');
  expect(await labelFolder('years', 'short')).toEqual([
    '2020/short.txt labelled',
    'b.txt labelled',
    expect.stringContaining(`${path('short/short.txt')}: this is an old output`),
  ]);
});

test('resumes after a kill, and keeps a second run out meanwhile', async () => {
  const long = numberedText(2e6);
  const input = write('killed.txt.gz', gzipSync(long));
  const args = ['label', input, '-m', path('model'), '-o', path('killed'), '--to', 'jsonl', '--threads', '2'];
  const first = start(args);
  await until(() => existsSync(path('killed/.kireme/killed.jsonl.json')));
  first.child.kill('SIGSTOP');
  await expect(label(input, 'killed')).rejects.toThrow(`process ${first.child.pid} on`);
  await first.kill();
  expect(readdirSync(path('killed'))).toEqual(['.kireme']);
  appendFileSync(path('killed/.kireme/killed.jsonl.part'), '{"half a li');
  expect(kireme(args)).toMatchObject({ status: 0, stderr: expect.stringContaining('1 file resumed') });
  await expectOutput('killed/killed.jsonl', long, { to: 'jsonl' });
});

test('reports progress up to its total', async () => {
  const shares: number[] = [];
  await label(write('progress.txt.gz', gzipSync(text)), 'progress', {
    onProgress: ({ done, total }) => shares.push(done / total),
  });
  expect(shares).toEqual(shares.toSorted((one, other) => one - other));
  expect([shares[0], shares.at(-1)]).toEqual([0, 1]);
});

test('keeps a finished output until the input, the model or an option changes', async () => {
  const input = write('changing.txt', '雨が降る\n');
  expect(await label(input, 'changing')).toBe('labelled');
  expect(await label(input, 'changing')).toBe('kept');
  utimesSync(input, 1000, 1000);
  expect(await label(input, 'changing')).toBe('kept');

  write('changing.txt', '雪が降る\n');
  utimesSync(input, 1000, 1000);
  expect(await label(input, 'changing')).toMatch(/^labelled; .*the file changed/);
  appendFileSync(input, '窓を\n');
  expect(await label(input, 'changing')).toMatch(/^labelled; .*the file changed/);
  expect(read('changing/changing.txt')).toBe('雪 が 降る\n窓 を\n');

  rmSync(path('changing/changing.txt'));
  expect(await label(input, 'changing')).toMatch(/^labelled; .*removed/);
  const others = [model.with({ protect: [/a/] }), model.with({ protect: [/b/] }), await trainSample('ja-dev.txt')];
  for (const other of others) expect(await label(input, 'changing', {}, other)).toMatch(/^labelled; .*the model/);
});

test('starts an unfinished output again if the part done has changed', async () => {
  const input = write('edited.txt', text);
  await labelHalfway(input, 'edited');
  write('edited.txt', text.replace('0', '9'));
  expect(await label(input, 'edited')).toMatch(/^labelled; .*the file changed/);
  await expectOutput('edited/edited.txt', text.replace('0', '9'));
});

test('starts an unfinished output again if the model has changed', async () => {
  const input = write('other.txt', text);
  await labelHalfway(input, 'other');
  const other = model.with({ userWords: ['雪が'] });
  expect(await label(input, 'other', {}, other)).toMatch(/^labelled; .*the model/);
  await expectOutput('other/other.txt', text, {}, other);
});

test('resumes once a bad line is mended, with the right line numbers', async () => {
  const records = text.replace(/.+/g, (line) => JSON.stringify({ line }));
  const input = write('mended.jsonl', `${records}{}\n`);
  for (let run = 0; run < 2; run++) {
    await expect(label(input, 'mended', { field: 'line' })).rejects.toMatchObject({
      source: input,
      line: text.split('\n').length,
    });
  }
  write('mended.jsonl', records);
  expect(await label(input, 'mended', { field: 'line' })).toBe('resumed');
  await expectOutput('mended/mended.jsonl', records, { field: 'line' });
});

test('notices an input that changes under it', async () => {
  const input = write('moving.txt', text);
  const onProgress = ({ done }) => done > 0 && utimesSync(input, done, done);
  await expect(label(input, 'moving', { onProgress })).rejects.toThrow('changed while it was being labelled');
  expect(existsSync(path('moving/moving.txt'))).toBe(false);
});

test('refuses saved progress that is newer or damaged', async () => {
  const input = write('state.txt', '雨\n');
  await label(input, 'state');
  write('state/.kireme/state.txt.json', '{"version":2}');
  await expect(label(input, 'state')).rejects.toThrow(/format 2, newer/);
  write('state/.kireme/state.txt.json', '{"vers');
  await expect(label(input, 'state')).rejects.toThrow(/damaged; delete this file/);
});

test('never writes over an input, or over the output of another file', async () => {
  mkdirSync(path('own'));
  const input = write('own/same.txt', '雨が\n');
  await expect(label(input, 'own')).rejects.toThrow('also an input');
  await expect(label(path('own'), 'own/out')).rejects.toThrow('is in the input');
  await expect(label(input, 'own/same.txt')).rejects.toThrow('must be a folder');
  await expect(label('-', 'own')).rejects.toThrow('use segment');
  await expect(labelFiles(model, [input, input], path('out'))).rejects.toThrow('would both be written');
  const withWords = ['label', write('same.txt', '窓を\n'), '-m', path('model'), '--user-dict', input];
  expect(kireme([...withWords, '-o', path('own')]).stderr).toContain('also an input');
  expect(readdirSync(path('own'))).toEqual(['same.txt']);
  expect(statSync(input).size).toBe(7);

  await label(input, 'shared');
  await expect(label(write('same.txt', '窓を\n'), 'shared')).rejects.toThrow(`the output of ${input}`);
  expect(await label(write('same.txt', '雨が\n'), 'shared')).toBe('kept');
});

test('resumes the progress that version 1 saved', () => {
  const input = write('old.txt', '雨\n雨が降る\n');
  const done = 'what version 1 wrote\n';
  mkdirSync(path('old/.kireme'), { recursive: true });
  write('old/.kireme/old.jsonl.part', `${done}and had not yet counted`);
  const state = {
    version: 1,
    // As version 1 gave it for the model and the flags below.
    recipe: 'e044574aa31b56e6bbcd61f9284487a45ead222786bc7aba1c9746fa906d1559 raw detected',
    input,
    inputStamp: '17 1798055887215759642 1798055887215759642',
    inputLength: 4,
    inputDigest: createHash('sha256').update('雨\n').digest('hex'),
    outputLength: done.length,
    isFinished: false,
  };
  write('old/.kireme/old.jsonl.json', JSON.stringify(state));
  const flags = ['-m', join(ROOT, 'test/models/version-1/crf.kireme'), '--to', 'jsonl', '--protect', '雨.'];
  flags.push('--protect', 'numbers', '--user-dict', write('old-words', '雨が\n東京都庁\t東京|都庁\n'));
  expect(kireme(['label', input, '-o', path('old'), ...flags]).stderr).toContain('1 file resumed');
  expect(read('old/old.jsonl')).toBe(done + kireme(['segment', write('rest.txt', '雨が降る\n'), ...flags]).stdout);
});
