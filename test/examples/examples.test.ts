import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.js';

const run = (name: string, input: string = '') =>
  execFileSync(process.execPath, [`examples/${name}`], { cwd: ROOT, input, encoding: 'utf8' });

test('in place of Intl.Segmenter', () => {
  const [, ours, underCursor] = run('intl-segmenter.js').split('\n');
  expect(ours).toMatch(/^Kireme: 昨日 図書 ?館 で 本 を 読んだ$/);
  expect(underCursor).toBe('Under the cursor: 昨日');
});

test('as the tokenizer of MiniSearch', () => {
  expect(run('minisearch.js')).toBe('京都: [京都]の寺を見に行く。\n大学: 東京[大学]で歴史を学ぶ。\n');
});

test('in a stream whose chunks end anywhere, and whose last line has no end', () => {
  expect(run('streams.js', `${'雨が降る\r\n\n'.repeat(10_000)}窓を開ける`)).toBe(
    `${'雨 が 降る\n\n'.repeat(10_000)}窓 を 開ける\n`,
  );
});

test('from CommonJS', () => {
  expect(run('commonjs.cjs')).toBe('今日 は 晴れ です\n');
});

test("furigana, with the user's markup kept as text", () => {
  const html = execFileSync(process.execPath, ['examples/furigana.js', '<b>寿司を食べた'], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  expect(html).toBe('&#60;b&#62;<ruby>寿司<rt>すし</rt></ruby>を<ruby>食<rt>た</rt></ruby>べた\n');
});

test('searching by lemma', () => {
  expect(run('search-by-lemma.js')).toBe(
    '食べる: 昨日は寿司を食べた。\n寒い: 冬の朝は寒かった。\n本を読みたい: 図書館で本を読んでいます。\n',
  );
});

test("with kuromoji's fields", () => {
  const last = JSON.parse(run('from-kuromoji.js').trim().split('\n')[2]);
  expect(last).toMatchObject({
    surface_form: '食べた',
    word_position: 4,
    pos: '動詞',
    basic_form: '食べる',
    reading: 'タベタ',
    pronunciation: 'タベタ',
    conjugated_form: 'タ形',
  });
});

test("as kuroshiro's analyzer", () => {
  const [kana, , romaji] = run('kuroshiro.js').split('\n');
  expect(kana).toBe('わたしはひとりでとうきょうへいった。');
  expect(romaji.replaceAll(' ', '')).toBe('watashiwahitoridetōkyōeitta.');
});
