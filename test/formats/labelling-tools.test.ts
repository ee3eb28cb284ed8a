// What labelling tools and datasets write. Each sentence is shown in partial format, where a space is an unknown gap.
import { mkdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readLabelled } from '../../src/formats/read.js';
import { formatPartial } from '../../src/formats/write.js';
import { scratchFolder } from '../support/command.js';

const { write, path } = scratchFolder();
const read = async (input: string) => (await readLabelled(input)).map((sentence) => formatPartial(sentence));
const jsonl = (...records: unknown[]) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const region = (start: number, end: number, text: string) => ({
  to_name: 'text',
  value: { start, end, text, labels: ['W'] },
});
const task = (text: string, ...annotations: unknown[]) => ({ id: 1, data: { text }, annotations, predictions: [] });
const SUNNY = '今-日|は|晴-れ';
const DOT = '補助記号,句点,*,*,*,*\t.\n';

describe('a file is read as its tool means it', () => {
  test.each([
    ["NumPy's lists", 'a.csv', "id,tokens,ner_tags\n0,['今日' 'は' '晴れ'],[ 0 10  0]\n", [SUNNY]],
    [
      'a wrapped list',
      'a.csv',
      `tokens\n"['今日' 'は'\n '晴れ']"\n"[""it's"" '\\u3000' '\\\\']"\n`,
      [SUNNY, "i-t-'-s|\u3000|\\\\"],
    ],
    ['lists of characters', 'a.csv', "tokens,labels\n['今' '日' 'は'],['B' 'I' 'B']\n", ['今-日|は']],
    ['BMES from a spreadsheet', 'a.csv', '今,B\n日,E\nは,S\n,\n雨,S\nだ,S\n', ['今-日|は', '雨|だ']],
    ['BMES in quotes', 'a.tsv', '"今"\t"B"\n"日"\t"E"\n"は"\t"S"\n', ['今-日|は']],
    [
      'BMES with a stray line of spaces',
      'a.txt',
      '今\tB\n  \n日\tE\n。\tS\n \n雨\tS\n\n雪\tS\n',
      ['今-日|。', '雨', '雪'],
    ],
    ['BMES before entities', 'a.tsv', '今\tB\tO\n日\tE\tO\n京\tS\tB-LOC\n', ['今-日|京']],
    [
      'kana from a spreadsheet',
      'a.tsv',
      '# メモ\n"猫が眠る。"\t"ネコガネムル。"\tchecked\n雨が降る。 \t アメガフル。\t\n',
      ['猫 が 眠 る 。', '雨 が 降 る 。'],
    ],
    ['words with kana and tags', 'a.txt', '子猫\tこねこ\t名詞\n眠る\tねむる\t動詞\n', ['子-猫|眠-る']],
    ['B and I', 'a.jsonl', jsonl({ tokens: [...'今日は晴れ'], labels: [...'BIBBI'] }), [SUNNY]],
    ['BMES', 'a.jsonl', jsonl({ text: '今日は晴れ', tags: ['B-n', 'E-n', 'S-p', 'B-n', 'E-n'] }), [SUNNY]],
    [
      'doccano',
      'a.jsonl',
      jsonl(
        {
          text: '𠮷田は晴れ男だ',
          label: [
            [4, 7, 'W'],
            [0, 3, 'W'],
          ],
        },
        { text: '雨だ', label: [] },
      ),
      ['𠮷-田|は|晴-れ-男|だ'],
    ],
    ['doccano, filled in from Python', 'a.jsonl', jsonl({ text: '𠮷だね', label: [[0, 1, 'W']] }), ['𠮷|だ ね']],
    [
      'doccano with relations',
      'a.jsonl',
      jsonl({
        text: '今日 は晴れ\n明日も',
        entities: [
          { start_offset: 0, end_offset: 3 },
          { start_offset: 7, end_offset: 9 },
        ],
      }),
      ['今-日|\\  は 晴 れ', '明-日|も'],
    ],
    [
      'nested spans',
      'a.jsonl',
      jsonl({
        text: '東京大学前へ',
        label: [
          [0, 5, 'ORG'],
          [0, 2, 'LOC'],
        ],
      }),
      ['東-京|大 学 前|へ'],
    ],
    [
      'Label Studio',
      'a.json',
      JSON.stringify(
        [
          task(
            '𠮷田は晴れ',
            { was_cancelled: true, result: [] },
            { result: [region(3, 5, '晴れ'), { value: { choices: ['a'] } }] },
          ),
          task('雨だ'),
        ],
        null,
        2,
      ),
      ['𠮷 田 は|晴-れ'],
    ],
    [
      'an early Label Studio',
      'a.json',
      JSON.stringify(task('𠮷田は晴れだ', { result: [region(4, 6, '晴れ')] }), null, 2),
      ['𠮷 田 は|晴-れ|だ'],
    ],
    ["Sudachi's empty surfaces", 'a.txt', `あ\t感動詞,一般,*,*,*,*\tあ\n…\t${DOT}\t${DOT}\t${DOT}EOS\n`, ['あ|…']],
    [
      "JUMAN's space",
      'a.txt',
      'あ あ あ 感動詞 12 * 0 * 0 * 0 NIL\n  \\  \\  特殊 1 空白 6 * 0 * 0 NIL\nEOS\n',
      ['あ|\\ '],
    ],
  ])('%s', async (_, name, text, expected) => {
    expect(await read(write(name, text))).toEqual(expected);
  });

  test.each([
    ['a.csv', "tokens\n['今日' ... '晴れ']\n", /:2: NumPy left/],
    [
      'a.jsonl',
      jsonl({ tokens: [...'東京へ行く'], ner_tags: ['B-LOC', 'I-LOC', 'O', 'O', 'O'] }),
      /every token is one character/,
    ],
    ['a.jsonl', jsonl({ tokens: [...'今日は晴れ'], labels: [0, 1, 0, 0, 1] }), /every token is one character/],
    ['a.jsonl', jsonl({ text: '雨だ', label: [[0, 9, 'W']] }), /:1: the span from 0 to 9 does not fit/],
    ['a.jsonl', jsonl({ text: '猫か\u3099眠る', label: [[2, 4, 'W']] }), /does not fit/],
    ['a.json', JSON.stringify([task('雨だ', { result: [region(0, 1, '雪')] })]), /record 1: .*should hold "雪"/],
    ['lone.ann', 'T1\tW 0 1\t雨\n', /lone\.txt: no such file/],
  ])('%s with %j is refused', async (name, text, message) => {
    await expect(readLabelled(write(name, text))).rejects.toThrow(message);
  });
});

test("spaCy's document has sentences, tags and readings", async () => {
  const tokens = [
    [0, 2],
    [2, 3],
    [4, 5],
    [5, 6],
  ].map(([start, end], id) => ({ id, start, end, pos: 'X', morph: id ? '' : 'Reading=ヨシダ' }));
  const document = {
    text: '𠮷田だ 雨だ',
    ents: [],
    sents: [
      { start: 0, end: 3 },
      { start: 4, end: 6 },
    ],
    tokens,
  };
  const sentences = await readLabelled(write('a.json', JSON.stringify(document, null, 2)));
  expect(sentences.map((sentence) => formatPartial(sentence))).toEqual(['𠮷-田|だ|\\ ', '雨|だ']);
  expect(sentences[0].annotations?.[0]).toMatchObject({ start: 0, end: 3, tag: 'X', reading: 'ヨシダ' });
});

test("brat's folder", async () => {
  mkdirSync(path('brat'));
  write('brat/annotation.conf', '[entities]\nW\n');
  write('brat/a.txt', '𠮷田だ\r\n何もない\r\n今日は晴れ\r\n');
  write(
    'brat/a.ann',
    'T1\t名詞 0 2\t𠮷田\nT2\tW 11 13;14 16\t今日 晴れ\nR1\tOf Arg1:T1 Arg2:T2\n#1\tAnnotatorNotes T1\t姓\n',
  );
  write('brat/b.txt', 'まだ\n');
  write('brat/b.ann', '');
  expect(await read(path('brat'))).toEqual(['𠮷-田|だ', SUNNY]);
  expect(await readLabelled(path('brat/a.ann'))).toMatchObject([
    { line: 1, annotations: [{ tag: '名詞' }] },
    { source: path('brat/a.txt'), line: 3 },
  ]);
});

test('spans that stop short get a warning only where the other texts are covered in full', async () => {
  const warningsFor = async (...texts: string[]) => {
    const warnings: string[] = [];
    const label = [0, 1, 2].map((start) => [start, start + 1, 'W']);
    const file = write('edited.jsonl', jsonl(...texts.map((text) => ({ text, label }))));
    await readLabelled(file, { onWarning: (message) => warnings.push(message) });
    return warnings.join();
  };
  expect(await warningsFor('雨だ。', '大雪だ。', '猫だ。')).toMatch(/edited\.jsonl:2: the spans stop before the end/);
  expect(await warningsFor('雨だ。', '雪だ。 ', '猫だ。')).toBe('');
  expect(await warningsFor('雨だね。', '雪だね。', '猫だ。')).toBe('');
});
