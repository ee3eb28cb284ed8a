// `--dict` and `--user-dict` share one reader, so each file here goes through both.
import { describe, expect, test } from 'vitest';
import { readDictionary, readUserDictionary } from '../../src/formats/read.js';
import { kireme, scratchFolder } from '../support/command.js';

const { write } = scratchFolder();
const SUDACHI = 'Index_Form,LeftId,RightId,Cost,Headword,POS1,POS2,POS3,POS4,POS5,POS6,ReadingForm,DictionaryForm\n';
const IME = '!Microsoft IME Dictionary Tool\r\n!Version:\r\n!Format:WORDLIST\r\n\r\n';

async function readBoth(text: string | Buffer, name = 'list.txt') {
  const file = write(name, text);
  const warnings: string[] = [];
  const words = await readUserDictionary(file, { onWarning: (message) => warnings.push(message) });
  const forms = (await readDictionary(file)).map(({ form }) => form);
  expect(forms).toEqual(words.flat().filter((word) => word.trim()));
  return { words, warnings: warnings.join('\n') };
}

describe('both flags read the same words', () => {
  test.each<[string | Buffer, unknown[], RegExp?]>([
    ['iPhone 15\nWindows 11\n月鋼\n', ['iPhone 15', 'Windows 11', '月鋼'], /:1: the whole line.*counts:FILE/],
    ['iPhone 15 pro\nWindows 11 home\n小米 14 ultra\n', ['iPhone 15 pro', 'Windows 11 home', '小米 14 ultra']],
    ['The Lord of the Rings\n', ['The Lord of the Rings']],
    ['talo 1200\nkoti 35\n', ['talo', 'koti'], /count.*raw:FILE/],
    ['   12 talo\n    3 koti\n', ['talo', 'koti'], /count.*raw:FILE/],
    ['深度学习 10 product\n', ['深度学习']],
    ['云朵 5 n\n深度学习 product\n窗台\n', ['云朵', '深度学习', '窗台']],
    ['今天天气 0\n云朵面包\n窗台\n', ['云朵面包', '窗台'], /:1: left out "今天天气".*never a word/],
    [JSON.stringify(['月鋼', 'a "b"', '星,砂'], null, 2), ['月鋼', 'a "b"', '星,砂']],
    [JSON.stringify(['月鋼'], null, 2), ['月鋼']],
    ['["月鋼", ["東京", "都庁"]]', ['月鋼', ['東京', '都庁']]],
    [JSON.stringify({ keywords: [{ keyword: '月鋼', count: 3, parts: ['月', '鋼'] }] }, null, 2), ['月鋼']],
    ['{"月鋼": 3, "星砂": 2}', ['月鋼', '星砂']],
    ['{"word":"月鋼"}\n{"word":"星砂"}\n', ['月鋼', '星砂']],
    ['用語,説明\n月鋼,武器の材料\n', ['月鋼'], /:1: skipped "用語, 説明"/],
    ['月鋼,武器の材料\n星砂,薬の材料\n', ['月鋼', '星砂'], /reading "," as the end of each word/],
    ['月鋼\t武器の材料\n', ['月鋼']],
    ['ぽてがし,名詞\n', ['ぽてがし']],
    ['単語,単語,タンゴ,名詞\n', ['単語']],
    ['| 用語 | 説明 |\n|---|:---|\n| 月鋼 | 材料 |\n', ['月鋼'], /:1: skipped/],
    ['- 月鋼\n- Maple Pad\n', ['月鋼', 'Maple Pad']],
    [
      'word       count  confidence\n月鋼          12       0.990\nMaple Pad      3       1.000\n',
      ['月鋼', 'Maple Pad'],
      /:1:/,
    ],
    ['単語\t12\n2024\t7\nMaple Pad\t3\n#話題\t2\n', ['単語', '2024', 'Maple Pad', '#話題']],
    [
      Buffer.from(`\ufeff${IME}ぽよまる\tポヨマル\t人名\r\nｍｐ\tMaple Pad\t固有名詞\t製品\r\n`, 'utf16le'),
      ['ポヨマル', 'Maple Pad'],
    ],
    ['# 辞書\nげっこう\t月鋼\t名詞\t\nだめ\t駄目\t抑制単語\t\n', ['月鋼']],
    [
      '東京 タワー,東京タワー,トウキョウタワー,カスタム名詞\n月鋼,月鋼,ゲッコウ,カスタム名詞\n',
      ['東京 タワー', '月鋼'],
    ],
    ['東京 タワー前,東京 タワー 前,トウキョウ タワー マエ,名詞\n', [['東京', ' ', 'タワー', '前']]],
    ['名詞,星見坂駅,星見坂 駅,ホシミザカ エキ\n名詞,月鋼,月鋼,ゲッコウ\n', [['星見坂', '駅'], '月鋼']],
    [
      '名詞,ホシミザカ エキ,星見坂 駅,星見坂駅\n名詞,オオテマチ エキ,大手町 駅,大手町駅\n',
      [
        ['星見坂', '駅'],
        ['大手町', '駅'],
      ],
    ],
    ['星見坂駅\t星見坂|駅\n月鋼\t月鋼\nTotal\t\n', [['星見坂', '駅'], '月鋼'], /:3: skipped the total/],
    ['id,item_name,note\nA1,月鋼,"武器の\n材料"\nA2,星砂,薬\n', ['月鋼', '星砂'], /:1: skipped/],
    [`${IME}abc\tABC商事\t固有名詞\n`, ['ABC商事']],
    ['用語の一覧\n月鋼\t12\n星砂\t7\n鏡羽城\t5\n', ['月鋼', '星砂', '鏡羽城'], /:1: skipped "用語の一覧"/],
    ['用語の一覧\n月鋼\t12\n星砂\t7\n', ['用語の一覧', '月鋼', '星砂'], /:1: .* is an entry/],
    ['名詞\t12\t月鋼\n名詞\t7\t星砂\n', ['月鋼', '星砂']],
    ['名詞\tめいし\n動詞\tどうし\n', ['名詞', '動詞']],
    ['星見坂|駅\t星見坂駅\n月鋼\t月鋼\n', [['星見坂', '駅'], '月鋼']],
    ['{"月鋼": "武器", "星砂": "薬"}', ['月鋼', '星砂']],
    ['月鋼：武器\n星砂：薬\n', ['月鋼：武器', '星砂：薬'], /:1: the whole line/],
    [' 月鋼 ,4786,4786,5000, 月鋼 ,名詞,固有名詞,一般,*,*,*,ゲッコウ,*,*,A,*,*,*\n', ['月鋼']],
  ])('%j', async (text, expected, warning = /^$/) => {
    const { words, warnings } = await readBoth(text);
    expect(words).toEqual(expected);
    expect(warnings).toMatch(warning);
  });

  test.each([
    ['月鋼\n星砂\n竜骨\n雨,1,1,5,名詞\n雪\n', /:4: "雨,1,1,5,名詞" looks like a row of a table/],
    ['Maple Pad\nWindows 11\nNew York\n云朵 5 n\n', /:4: "云朵 5 n" looks like a row/],
    ["'月鋼',\n'星砂',\n", /a list in code/],
    ['["月鋼", 5, "星砂"]', /item 2 of its list/],
    [`${SUDACHI}月鋼,1,1,5\n`, /:2: .*columns of the heading/],
  ])('%j is refused', async (text, message) => {
    for (const read of [readDictionary, readUserDictionary]) {
      await expect(read(write('list.txt', text))).rejects.toThrow(message);
    }
  });
});

test('a field names the column of words', async () => {
  const file = write('terms.csv', 'English,日本語\nMoonsteel,月鋼\n');
  expect(await readUserDictionary(`field=日本語:${file}`)).toEqual(['月鋼']);
  await expect(readDictionary(file, { field: 'ja' })).rejects.toThrow('it has no heading "ja"');
});

test("an input method's entry keeps its reading", async () => {
  expect(await readUserDictionary(write('ime.txt', 'ぽよまる\tポヨマル\t人名\n'), { tags: true })).toEqual([
    { form: 'ポヨマル', reading: 'ぽよまる', tag: '人名' },
  ]);
});

test("the heading of Sudachi's lexicon sets its columns", async () => {
  const rows = [
    '月鋼,4786,4786,5000,,名詞,固有名詞,一般,*,*,*,ゲッコウ,',
    'モゲ,-1,-1,0,,名詞,固有名詞,一般,*,*,*,モゲ,',
    '泳い,1,1,9,泳い,動詞,一般,*,*,五段-ガ行,連用形-イ音便,オヨイ,"泳ぐ,動詞,一般,*,*,五段-ガ行,終止形-一般,オヨグ"',
  ];
  expect(await readDictionary(write('lex.csv', SUDACHI + rows.join('\n')))).toMatchObject([
    { form: '月鋼', lemma: '月鋼', tags: ['名詞', '固有名詞', '一般'], reading: 'ゲッコウ', cost: 5000 },
    { form: '泳い', lemma: '泳ぐ', inflectionType: '五段-ガ行', reading: 'オヨイ' },
  ]);
  const reordered = 'reading_form,POS_Id,Surface,cost,right_id,left_id\nゲッコウ,3,月鋼,5,1,1\n';
  expect(await readDictionary(write('lex.csv', reordered))).toMatchObject([{ form: '月鋼', reading: 'ゲッコウ' }]);
});

test('the command says what it took a list for, unless it is quiet', () => {
  const flags = ['segment', '-m', 'zh', '--user-dict', write('words.txt', '云朵面包 5 n\n星河 3 nz\n')];
  expect(kireme(flags, { input: '' }).stderr).toMatch(/as a jieba dictionary, with 2 entries: "云朵面包", "星河"\n$/);
  expect(kireme([...flags, '--quiet'], { input: '' }).stderr).toBe('');
});
