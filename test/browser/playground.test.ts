import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { get } from 'node:http';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { compareModels, induce, load, readLabelled, renderReport, train } from '../../src/index.js';
import { toSentence, wordsOf } from '../../src/text/sentence.js';
import { COMMAND, kireme, scratchFolder } from '../support/command.js';
import { sampleLines } from '../support/samples.js';
import { correctTo, lacksChromium, useChromium } from './chromium.js';

const { folder, path, write } = scratchFolder();
const MECAB = [
  '猫\t名詞,一般,*,*,*,*,猫,ねこ,*',
  'が\t助詞,格助詞,*,*,*,*,が,が,*',
  '食べた\t動詞,自立,*,*,*,*,食べる,たべた,*',
  'EOS\n',
].join('\n');

let server: ReturnType<typeof spawn>;
let address: string;

beforeAll(async () => {
  const labelled = await readLabelled(write('tagged.mecab', MECAB.repeat(10)));
  write('tagged.kireme', await (await train(labelled, { tags: true, search: false })).toBytes());
  server = spawn(process.execPath, [COMMAND, 'playground', '-m', 'ja', '-m', 'tagged.kireme', '--port', '0'], {
    cwd: folder,
  });
  address = String(await once(server.stdout!, 'data')).trim();
}, 60_000);
afterAll(() => void server.kill());

describe('the server', () => {
  async function statusOf(path: string, headers = {}, method = 'GET') {
    const [response] = await once(get(address, { path, headers, method }), 'response');
    return response.resume().statusCode;
  }

  test('listens on this machine, and serves its own files alone', async () => {
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    for (const path of ['/', '/main.js', '/models/2.kireme']) expect(await statusOf(path)).toBe(200);
    for (const path of ['/../../package.json', '/%2e%2e/index.js', '/tagged.kireme', '/models/../main.js', '/%']) {
      expect(await statusOf(path)).toBe(404);
    }
    expect(await statusOf('/', {}, 'POST')).toBe(405);
  });

  test("keeps a user's model from other sites", async () => {
    const foreign = [
      { host: 'localhost.example' },
      { origin: 'http://site.example' },
      { 'sec-fetch-site': 'same-site' },
    ];
    for (const headers of foreign) expect(await statusOf('/models/2.kireme', headers)).toBe(403);
    expect(await statusOf('/models/2.kireme', { host: 'localhost:9000' })).toBe(200);
    expect(await statusOf('/', { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' })).toBe(200);
  });

  test('fails at once on a port in use, or a file that is no model', () => {
    const { port } = new URL(address);
    expect(kireme(['playground', '--port', port])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('in use; choose another --port'),
    });
    expect(kireme(['playground', '-m', 'README.md']).stderr).toContain('README.md: not a Kireme model');
  });
});

describe.skipIf(lacksChromium)('in Chromium', { timeout: 60_000 }, () => {
  const visit = useChromium();
  const using = (page: Page, names: string) => page.getByText(`Using ${names}`, { exact: true }).waitFor();
  const wordsOn = (page: Page, selector = '[data-side="0"] .token') =>
    page.$$eval(selector, (all) => all.map((one) => one.dataset.text));
  const overflows = (page: Page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
  const background = (page: Page) => page.evaluate(() => getComputedStyle(document.body).backgroundColor);

  async function open({ alone = true } = {}) {
    const visited = await visit(address);
    await using(visited.page, 'ja and tagged.kireme');
    if (alone) await visited.page.selectOption('#second', '');
    return visited;
  }

  test('cuts as Node does with each ready model, and fetches one only when it is picked', async () => {
    const { page, requests, errors } = await open();
    for (const name of ['zh', 'th']) {
      expect(requests).not.toContain(`${address}models/${name}.kireme`);
      await page.selectOption('#first', name);
      await using(page, name);
      expect(await page.getAttribute('#text', 'lang')).toBe(name);
      const tokens = (await load(name)).tokens(await page.inputValue('#text'), { confidence: true });
      const shown = await page.$$eval('.token', (all) => all.map((one) => [one.textContent, one.dataset.confidence]));
      const words = tokens.filter(({ text }) => text.trim() !== '');
      expect(words.length).toBeGreaterThan(10);
      expect(shown).toEqual(words.map(({ text, confidence }) => [text, `${Math.round(100 * confidence!)}`]));
    }
    expect([errors, requests.filter((url) => !url.startsWith(address))]).toEqual([[], []]);
  });

  test('marks where two models differ, and shows tags and furigana', async () => {
    const { page } = await open({ alone: false });
    await page.fill('#text', '猫が食べた');
    expect(await page.locator('[data-side="1"] .tag').allTextContents()).toEqual(['名詞', '助詞', '動詞']);
    expect(await page.locator('rt').allTextContents()).toEqual(['ねこ', 'た']);
    expect(await wordsOn(page, '.token.differs')).toEqual([]);

    const text = '猫が図書館で新聞を食べた';
    await page.fill('#text', text);
    const { changes } = await compareModels(await load('ja'), await load(path('tagged.kireme')), { raw: text });
    expect(changes!.differences.length).toBeGreaterThan(0);
    expect(await wordsOn(page, '[data-side="0"] .differs')).toEqual(changes!.differences.flatMap(({ first }) => first));
    expect(await wordsOn(page, '[data-side="1"] .differs')).toEqual(
      changes!.differences.flatMap(({ second }) => second),
    );
    await page.fill('#text', `猫が食べた\n${text}`);
    await page.check('#differences');
    expect(await page.$$eval('.row', (rows) => rows.map((row) => row.dataset.line))).toEqual(['1']);
  });

  test('saves whole lines, from which a model learns to cut as the page showed', async () => {
    const { page, errors } = await open();
    const gold = sampleLines('data/game/dev.txt').slice(0, 8).map(toSentence);
    await page.fill('#text', gold.map(({ text }) => text).join('\n'));
    for (const sentence of gold) {
      await page.getByText('Correct', { exact: true }).first().click();
      await correctTo(page, sentence);
      await page.keyboard.press('Enter');
    }
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
    await download.saveAs(path(download.suggestedFilename()));
    const [, ...command] = (await page.textContent('#command'))!.trim().split(' ');
    expect(kireme(command, { cwd: folder }).status).toBe(0);
    const [before, after] = [await load('ja'), await load(path('corrected.kireme'))];
    expect(gold.map(({ text }) => after.split(text))).toEqual(gold.map(wordsOf));
    expect(gold.map(({ text }) => before.split(text))).not.toEqual(gold.map(wordsOf));
    expect(errors).toEqual([]);
  });

  test("keeps corrections apart from the models' own cuts, by language, and over a reload", async () => {
    const { page, errors } = await open({ alone: false });
    const listed = async () => (await page.locator('#corrections .words').allTextContents()).map((line) => line.trim());
    await page.fill('#text', '今日は雨が降る');
    await page.fill('#entry', '降る');
    await page.press('#entry', 'Enter');
    const own = await wordsOn(page, '.token');
    await page.getByText('Correct', { exact: true }).first().click();
    await page.click('[data-gap="3"]');
    for (const key of ['Home', 'Space', 'ArrowRight', 'Space']) await page.keyboard.press(key);
    await page.getByText('Undo').click();
    expect([await listed(), await wordsOn(page, '.token')]).toEqual([['今 日 は雨 が 降る'], own]);
    expect(await page.textContent('#command')).toContain('--from tagged.kireme');

    await page.reload();
    await using(page, 'ja and tagged.kireme');
    expect([await page.inputValue('#text'), await page.textContent('#user-words')]).toEqual([
      '今日は雨が降る',
      '降る ×',
    ]);
    await page.fill('#text', '雨');
    expect(await listed()).toEqual(['今 日 は雨 が 降る']);
    await page.selectOption('#second', '');
    await page.selectOption('#first', 'zh');
    await using(page, 'zh');
    await page.getByText('Confirm').click();
    expect(await listed()).toEqual(['雨']);
    page.on('dialog', (dialog) => void dialog.accept());
    await page.click('#clear');
    expect(await listed()).toEqual([]);
    await page.selectOption('#first', 'ja');
    await using(page, 'ja');
    expect([await listed(), errors]).toEqual([['今 日 は雨 が 降る'], []]);
  });

  test('shows long text in whole characters, and gives each gap a target of its own', async () => {
    const { page, errors } = await open();
    await page.fill('#text', `${'あ'.repeat(3999)}😀`);
    expect((await wordsOn(page)).join('')).toBe('あ'.repeat(3999));

    await page.setViewportSize({ width: 320, height: 600 });
    await page.fill('#text', 'น้ำใจที่ดีillinois1,280円');
    await page.getByText('Correct', { exact: true }).click();
    const boxes = await page.$$eval('.gap', (gaps) => gaps.map((gap) => gap.getBoundingClientRect().toJSON()));
    const overlapping = boxes.filter(
      (box, at) => at > 0 && box.top === boxes[at - 1].top && box.left < boxes[at - 1].right - 0.5,
    );
    expect([Math.min(...boxes.map(({ width }) => width)), overlapping, errors]).toEqual([24, [], []]);
  });

  test('shows the effect of a user word, and keeps text as text', async () => {
    const { page } = await open();
    await page.fill('#text', '雨が降る<b>x</b>');
    const before = await wordsOn(page);
    expect(before.join('')).toBe('雨が降る<b>x</b>');
    for (const entry of ['雨が|降る', '<b>x</b>']) {
      await page.fill('#entry', entry);
      await page.press('#entry', 'Enter');
    }
    expect(await wordsOn(page)).toEqual(['雨が', '降る', '<b>x</b>']);
    expect((await wordsOn(page, '#words .changed'))[0]).toBe('雨が');
    expect(await page.locator('main b').count()).toBe(0);
    await page.getByLabel('Remove 雨が|降る').click();
    await page.getByLabel('Remove <b>').click();
    expect(await wordsOn(page)).toEqual(before);
  });

  test("takes a user's own model of any kind, and says what is wrong with any other file", async () => {
    const { page, errors } = await open();
    await page.fill('#text', 'thecatsat');
    const induced = await induce(['thecatsat', 'thedogsat', 'acatran', 'thecatran']);
    const buffer = Buffer.from(await induced.toBytes());
    await page.setInputFiles('#file', { name: 'induced.kireme', mimeType: 'application/octet-stream', buffer });
    await using(page, 'induced.kireme');
    await page.setInputFiles('#file', { name: 'induced.kireme', mimeType: 'application/octet-stream', buffer });
    await using(page, 'induced.kireme (2)');
    await page.reload();
    await using(page, 'induced.kireme (2)');
    expect(await page.locator('#first option', { hasText: 'induced' }).count()).toBe(2);
    expect(await page.textContent('#command')).toContain('--from induced.kireme -o');
    expect(await wordsOn(page)).toEqual(induced.split('thecatsat'));

    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(['<!doctype html>'], 'page.html'));
      return transfer;
    });
    await page.dispatchEvent('body', 'drop', { dataTransfer });
    expect(await page.getByRole('alert').textContent()).toMatch(/page.html: not a Kireme model/);
    expect(await wordsOn(page)).toEqual(induced.split('thecatsat'));
    expect(errors).toEqual([]);
  });

  test("the playground and the report fit a phone's width, and follow a dark screen", async () => {
    const long = `https://example.com/${'a'.repeat(90)}`;
    const comparison = await compareModels(await load('ja'), await load(path('tagged.kireme')), {
      names: [long, 'tagged'],
      tests: [{ name: long, gold: ['猫 が 図書 館 で 新聞 を 食べた'] }],
      raw: `猫が図書館で新聞を食べた${long}`,
    });
    const report = await visit(pathToFileURL(write('report.html', renderReport(comparison))).href);
    const playground = await open({ alone: false });
    await playground.page.fill('#text', `猫が${long}を食べた`);
    for (const { page } of [playground, report]) {
      const light = await background(page);
      await page.setViewportSize({ width: 320, height: 600 });
      await page.emulateMedia({ colorScheme: 'dark' });
      expect(await overflows(page)).toBe(false);
      expect([await background(page), light]).toEqual(['rgb(21, 23, 27)', expect.stringMatching(/^rgb\(2[45]\d/)]);
    }
    await report.page.keyboard.press('Tab');
    await report.page.keyboard.press('ArrowRight');
    await report.page.waitForFunction(() => document.activeElement!.scrollLeft > 0);
  });
});
