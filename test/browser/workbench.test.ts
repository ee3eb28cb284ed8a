import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import type { Page } from 'playwright-core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { load, readLabelled } from '../../src/index.js';
import { toSentence, wordsOf } from '../../src/text/sentence.js';
import { encode } from '../../src/web/protocol.js';
import { COMMAND, kireme, scratchFolder } from '../support/command.js';
import { sampleLines } from '../support/samples.js';
import { correctTo, lacksChromium, useChromium } from './chromium.js';

const { folder, path, write } = scratchFolder();

async function start(args: string[], port = '0') {
  const server = spawn(process.execPath, [COMMAND, ...args, '--web', '--port', port], { cwd: folder });
  onTestFinished(() => void server.kill('SIGKILL'));
  let notes = '';
  server.stderr.on('data', (data) => (notes += data));
  const ended = once(server, 'close').then(([status]) => ({ status, notes }));
  const failed = ended.then(() => Promise.reject(new Error(notes)));
  const url = String(await Promise.race([once(server.stdout, 'data'), failed])).trim();
  return { url, stop: (signal: NodeJS.Signals) => (server.kill(signal), ended) };
}

test('only its own page can make the server write, and only a well-formed sentence', { timeout: 60_000 }, async () => {
  const args = ['annotate', write('guarded.txt', '雨が降る。'), '-m', 'ja', '-o', 'guarded'];
  const { url } = await start(args);
  const statusOf = async (path: string, headers: Record<string, string>, body?: string) => {
    const [response] = await once(
      request(url + path, { method: body ? 'POST' : 'GET', headers }).end(body),
      'response',
    );
    return response.resume().statusCode;
  };
  const own = { 'kireme-token': await (await fetch(`${url}token.json`)).json() };
  const sentence = toSentence('雨 が 降る 。');
  const accept = encode(['accept', { sentence }, sentence.marks]);
  for (const foreign of [
    { host: 'site.example' },
    { origin: 'http://site.example' },
    { 'sec-fetch-site': 'same-site' },
  ]) {
    expect([await statusOf('token.json', foreign), await statusOf('api', { ...own, ...foreign }, accept)]).toEqual([
      403, 403,
    ]);
  }
  for (const token of [{}, { 'kireme-token': 'old' }]) expect(await statusOf('api', token, accept)).toBe(403);
  for (const body of ['{', '["close"]', '["constructor"]', encode(['accept', { sentence }, Uint8Array.of(1, 1)])]) {
    expect(await statusOf('api', own, body)).toBe(400);
  }
  expect(() => readFileSync(path('guarded/corpus.jsonl'))).toThrow(/ENOENT/);
  expect(await statusOf('api', own, accept)).toBe(200);
  expect((await readLabelled(path('guarded/corpus.jsonl'))).map(wordsOf)).toEqual([wordsOf(sentence)]);
  expect(kireme([...args, '--web'], { cwd: folder })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/process \d+/),
  });
});

describe.skipIf(lacksChromium)('in Chromium', { timeout: 240_000 }, () => {
  const visit = useChromium();
  const settled = (page: Page) => page.waitForSelector('main[aria-busy="false"]');
  const press = (page: Page, key: string) => page.keyboard.press(key).then(() => settled(page));
  const shown = (page: Page) => page.$$eval('.editor .word', (words) => words.map((word) => word.dataset.text!));
  const open = (url: string) => visit(url).then(async (visited) => (await settled(visited.page), visited));

  test('30 corrected sentences outlast a killed server, and the model cuts them as the page showed', async () => {
    const gold = sampleLines('data/game/dev.txt')
      .slice(0, 40)
      .filter((line) => !/[。？！] ./.test(line))
      .map(toSentence);
    mkdirSync(path('docs'));
    write('docs/forum.md', gold.map(({ text }) => `- ${text}\n`).join(''));
    const args = ['annotate', 'docs', '-m', 'ja', '-o', 'gold'];
    const first = await start(args);
    const { page, errors } = await open(first.url);
    const accepted: string[][] = [];
    let corrections = 0;
    while (accepted.length < 30) {
      const text = await page.textContent('#plain');
      corrections += await correctTo(
        page,
        gold.find((sentence) => sentence.text === text)!,
      );
      accepted.push(await shown(page));
      await press(page, 'Enter');
    }
    expect(corrections).toBeGreaterThan(5);
    await first.stop('SIGKILL');
    await press(page, 'Enter');
    expect(await page.getByRole('alert').textContent()).toContain('has stopped');

    // The same tab goes on, without a reload.
    const second = await start(args, new URL(first.url).port);
    for (const words of accepted.toReversed()) {
      await press(page, 'b');
      expect(await shown(page)).toEqual(words);
    }
    await page.reload();
    await settled(page);
    expect(await page.textContent('#place')).toBe('Sentence 31');
    expect(accepted.map((words) => words.join(''))).not.toContain(await page.textContent('#plain'));

    const { status, notes } = await second.stop('SIGINT');
    const bytes = readFileSync(path('gold/model.kireme'));
    const model = await load(bytes);
    expect(accepted.map((words) => model.split(words.join('')))).toEqual(accepted);
    expect(kireme(/kireme (train .*)/.exec(notes)![1].split(' '), { cwd: folder }).status).toBe(0);
    expect([status, readFileSync(path('gold/model.kireme')).equals(bytes), errors]).toEqual([0, true, []]);
  });

  test('undoes, skips, points out a contradiction, and lets no second tab overwrite the first', async () => {
    const raw = write('raw.txt', '猫が来た。\n<b>猫</b>だ。\n猫が寝た。\n');
    const { url } = await start(['annotate', raw, '-m', 'ja', '-o', 'cats.pipe', '--order', 'documents']);
    const [{ page, errors }, { page: other }] = [await open(url), await open(url)];
    const saved = () => readFileSync(path('cats.pipe'), 'utf8');
    await page.setViewportSize({ width: 320, height: 600 });
    for (const key of ['Home', 'Space', 'Enter']) await press(page, key);
    expect([saved(), await page.locator('main b').count()]).toEqual(['猫が|来た|。\n', 0]);
    await press(page, 'u');
    expect([saved(), await shown(page)]).toEqual(['', ['猫が', '来た', '。']]);
    for (const key of ['Enter', 's']) await press(page, key);

    await correctTo(page, toSentence('猫 が 寝た 。'));
    await page.getByText('You chose 猫が once').waitFor();
    await page.locator('#precedents', { hasText: '来た' }).waitFor();
    await press(page, 'c');
    expect(await shown(page)).toEqual(['猫が', '寝た', '。']);
    expect(await page.evaluate(() => document.documentElement.scrollWidth > innerWidth)).toBe(false);

    await press(other, 'Enter');
    expect(await other.getByRole('alert').textContent()).toContain('another tab');
    expect([saved(), await shown(other), errors]).toEqual(['猫が|来た|。\n', ['猫が', '来た', '。'], []]);
  });

  test('steps through the findings of a check, and corrects the file in place', async () => {
    const right = '猫 が 来た\r\n\r\n猫 が 寝た\r\n猫 が 鳴く\r\n猫 が いる\r\n';
    const { url, stop } = await start(['check', write('slip.txt', right.replace('猫 が 鳴く', '猫が 鳴く'))]);
    const { page, errors } = await open(url);
    await page.getByText('Should 猫が be 猫|が?').waitFor();
    for (const key of ['c', 'Enter']) await press(page, key);
    expect([readFileSync(path('slip.txt'), 'utf8'), errors]).toEqual([right, []]);

    await stop('SIGKILL');
    await start(['check', write('another.txt', right)], new URL(url).port);
    await page.getByText('now serves another corpus').waitFor();
  });
});
