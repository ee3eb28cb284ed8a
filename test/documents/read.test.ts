import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { afterAll, describe, expect, test } from 'vitest';
import { locate, readPassages, readRaw, sentencesOf, type Passage } from '../../src/formats/index.js';

const folder = mkdtempSync(join(tmpdir(), 'kireme-'));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name: string, contents: string | Uint8Array) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
  return path;
}

async function passagesOf(input: string, options = {}) {
  const passages: Passage[] = [];
  for await (const batch of readPassages(input, options)) passages.push(...batch);
  return passages;
}

/** What the file has at the place of a span. */
function written(passage: Passage, start: number, end: number) {
  const { line, column, endColumn } = locate(passage, start, end);
  const lines = readFileSync(passage.document.source, 'utf8').split(/\r\n?|\n/);
  return lines[line - 1].slice(column - 1, endColumn - 1);
}

const WRAPPED = [
  '　この町の図書館は駅の北側にあり、平日は',
  '夜の九時まで開いている。二階には郷土の資',
  '料が並び、古い地図や写真も自由に見ること',
  'ができる。',
  '　三階は子供のための部屋で、週末には絵本',
  'の読み聞かせがある。',
];

const CASES: [name: string, contents: string, prose: string[]][] = [
  [
    'a.md',
    '# 題 {#top}\n\n今日は\n晴れ**です**。\n\n```js\nlet 変数;\n```\n\n    字下げ\n\n<!--\n注\n\n釈\n-->\n',
    ['題', '今日は晴れです。'],
  ],
  ['a.md', '[猫](http://a.example/猫 "題")と![絵](a.png)[犬][1][^2]\n\n[1]: /犬\n[^2]: 脚注だ', ['猫と犬', '脚注だ']],
  ['a.md', '| 名 | 値 |\n|---|--:|\n| 猫 | 三\\|四 |\n\n---\n', ['名', '値', '猫', '三|四']],
  [
    'a.md',
    '> 引用の\n> 続き\n\n- [x] 一つ\n  目\n1. two\n   words  \n   次の行',
    ['引用の続き', '一つ目', 'two words', '次の行'],
  ],
  [
    'a.md',
    '---\ntitle: 題\n---\n見出し\n===\n**「語」**は`code`と<ruby>漢<rt>かん</rt></ruby>',
    ['見出し', '「語」は と漢'],
  ],
  [
    'a.md',
    '{{#include a.rs}}\n\n$$\nx^2\n$$\n\n1 < 2 &amp; <https://a.example>\n\n<div hidden>\n\n隠す\n\n</div>',
    ['1 < 2 &'],
  ],
  ['a.md', '```\nall code\n```\n', []],
  ['a.html', '<html><head><title>題</title><p>今日は晴れです。</p></html>', ['今日は晴れです。']],
  [
    'a.html',
    '<div hidden>一</div><p style="color:red; DISPLAY : none">二<p>三<code>x</code>四<pre>五</pre>六',
    ['三 四', '六'],
  ],
  ['a.html', '<ruby>漢<rt>かん<rb>字<rt>じ</ruby>だ', ['漢字だ']],
  ['a.html', '<table>外<tr><td>一<td>二</table><b>太<p>字</b>だ</i>よ<my-tag>ね', ['外', '一', '二', '太', '字だよね']],
  ['a.xhtml', '<html><head><script src="a.js"/><title/></head><body><p>本文</p></body></html>', ['本文']],
  ['a.txt', '<font size=2>文<br>\n'.repeat(1200), Array(1200).fill('文')],
  ['a.html', '<font size=2>文<br>\n'.repeat(1200), Array(1200).fill('文')],
  [
    'a.xml',
    '<TEI><teiHeader><title>書誌</title></teiHeader><text><head>一</head>\n<p>吾輩は<persName>猫</persName>で\n  ある<choice><sic>、</sic><corr>。</corr></choice></p></text></TEI>',
    ['一', '吾輩は猫である、'],
  ],
  ['a.xml', '<d><名>猫</名><文><人>私</人>は<物>本</物>を読む</文></d>', ['猫', '私は本を読む']],
  [
    'a.xml',
    '<?xml version="1.0"?>\n<!DOCTYPE d [\n<!ENTITY co "猫&#x793E;">\n]>\n<d>&co;の<![CDATA[<本>&amp;]]></d>',
    ['猫社の<本>&amp;'],
  ],
  [
    'a.rss',
    '<rss><channel><item><title>題</title><link>http://a.example/</link><description>&lt;p&gt;一&amp;amp;&lt;b&gt;二&lt;/b&gt;&lt;/p&gt;</description><content:encoded><![CDATA[<p>三</p><p>四</p>]]></content:encoded></item></channel></rss>',
    ['題', '一&二', '三', '四'],
  ],
  ['a.txt', WRAPPED.join('\n'), [WRAPPED.slice(0, 4).join(''), WRAPPED.slice(4).join('')]],
  ['a.csv', 'id,note,text\n1,"猫,犬","猫が""寝る""\n犬も"\n', ['猫が"寝る"', '犬も']],
  ['a.jsonl', '{"title":"猫だ","text":"猫だ"}\n{"text":"一\\r\\n二"}\n', ['猫だ', '一', '二']],
  ['a.json', '{"data":[\n{"id":1,"text":"猫"},\n{"id":2,"text":"犬"}\n]}', ['猫', '犬']],
  [
    'a.conllu',
    '# text = du 猫\n1-2\tdu\t_\t_\t_\t_\t_\t_\t_\t_\n1\tde\t_\t_\t_\t_\t_\t_\t_\t_\n2\tle\t_\t_\t_\t_\t_\t_\t_\t_\n3\t猫\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No\n',
    ['du 猫'],
  ],
  ['a.pipe', '猫|が|寝る\n', ['猫が寝る']],
];

describe('prose', () => {
  test.each(CASES)('%s, case %#', async (name, contents, prose) => {
    expect(await readRaw(write(name, contents))).toEqual(prose);
  });

  test('says when a page has none', async () => {
    const warnings: string[] = [];
    await readRaw(write('a.html', '<pre>詩</pre>'), { onWarning: (message) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringMatching(/a\.html: it has no prose/)]);
  });

  test('keeps the lines of verse, of raw: and with keepLines', async () => {
    const verse = [
      '朝辞白帝彩云间，千里江陵一日还。',
      '两岸猿声啼不住，轻舟已过万重山。',
      '日照香炉生紫烟，遥看瀑布挂前川。',
    ];
    expect(await readRaw(write('a.txt', verse.join('\n')))).toEqual(verse);
    const path = write('a.txt', WRAPPED.join('\n'));
    expect([await readRaw(`raw:${path}`), await readRaw(path, { keepLines: true })]).toEqual([WRAPPED, WRAPPED]);
  });

  test.each([
    ['a.html', '<!-- <meta charset=big5> --><meta charset="x-sjis"><p>峠', 'shift_jis'],
    ['a.html', '<html>\n<meta http-equiv="Content-Type" content="text/html; charset=gb2312">\n<p>峠', 'gbk'],
    ['a.xml', '<?xml version="1.0" encoding="EUC-JP"?><p>峠</p>', 'euc-jp'],
    ['a.html', '<meta charset="Shift_JIS"><p>峠', 'utf8'],
  ])('obeys the encoding of %s %j, unless it is UTF-8', async (name, text, encoding) => {
    expect(await readRaw(write(name, iconv.encode(text, encoding)))).toEqual(['峠']);
  });

  test('refuses nesting and entities that would take too long', async () => {
    await expect(readRaw(write('a.html', '<div>'.repeat(200_000)))).rejects.toThrow(/a\.html:1: \d+ tags are open/);
    const entities = [1, 2, 3, 4].map((level) => `<!ENTITY e${level} "${`&e${level - 1};`.repeat(10)}">`).join('');
    await expect(readRaw(write('a.xml', `<!DOCTYPE d [${entities}]><d>&e4;</d>`))).rejects.toThrow(/entity e3/);
  });
});

describe('a folder', () => {
  test('counts a header once, and leaves out what is no document', async () => {
    for (const name of ['一', '二']) {
      write(`site/${name}.html`, `<nav>目次</nav><p>${name}の本文<p>はい<p>${name}<p>${name}<footer>転載禁止</footer>`);
      write(
        `site/${name}.txt`,
        ['社報', ...'あいうえおかき'].map((line, at) => (at === 0 || at === 4 ? line : line + name)).join('\n'),
      );
    }
    for (const name of ['a.png', 'a.css', 'a.pdf', 'model.kireme']) write(`site/${name}`, '%PDF-1.');
    const warnings: string[] = [];
    const lines = (await readRaw(join(folder, 'site'), { onWarning: (message) => warnings.push(message) })) as string[];
    const count = (text: string) => lines.filter((line) => line === text).length;
    expect(['目次', '転載禁止', '社報', 'え', '二', '二の本文'].map(count)).toEqual([1, 1, 1, 2, 2, 1]);
    expect(warnings).toEqual([expect.stringMatching(/a\.pdf: left out/)]);
    const all = await passagesOf(join(folder, 'site'));
    expect(all.filter(({ text }) => text === '目次')).toHaveLength(2);
  });

  test('counts a footer once in a file that was joined from many, but keeps text that only repeats', async () => {
    const footer = '無断での転載を禁じます。';
    const articles = Array.from({ length: 3000 }, (_, at) => `第${at}話です。`);
    const joined = write('a.txt', articles.map((article) => `${article}\n${footer}\n`).join(''));
    expect(await readRaw(joined)).toEqual(articles.toSpliced(1, 0, footer));
    expect(await readRaw(write('a.txt', `${footer}\n`.repeat(50)))).toHaveLength(50);
  });

  test('counts the running header of pages once, whatever their numbers', async () => {
    const pages = [...'甲乙丙'].map((name, at) => `年報 第${at + 1}頁\n${name}の話。\n`);
    expect(await readRaw(write('a.txt', pages.join('\f')))).toEqual(['年報 第1頁', '甲の話。', '乙の話。', '丙の話。']);
  });
});

describe('passages', () => {
  test.each(CASES.filter(([, contents]) => contents.length < 1000))(
    'map to the file: %s, case %#',
    async (name, contents) => {
      for (const sentence of (await passagesOf(write(name, contents.replaceAll('\n', '\r\n')))).flatMap(sentencesOf)) {
        for (const { 0: character, index } of sentence.text.matchAll(/\S/g)) {
          expect(written(sentence, index, index + 1)).toMatch(
            new RegExp(`^(\\u{${character.charCodeAt(0).toString(16)}}|&.+;|"")$`, 'u'),
          );
        }
      }
    },
  );

  test('map to the file in any mixture of markup', async () => {
    const markup = [
      '<p>',
      '</p>',
      '<b>',
      '</b>',
      '<table>',
      '<td>',
      '<x>',
      '</x>',
      '<!--',
      '-->',
      '&amp;',
      '\n',
      '\n\n',
    ];
    const piece = fc.constantFrom(...markup, ...'*`[]()|> -', '字', '字', '字', '字');
    const property = fc.asyncProperty(
      fc.constantFrom('md', 'html', 'xml'),
      fc.array(piece, { maxLength: 30, size: 'max' }),
      async (ending, pieces) => {
        // Each character differs, so that a wrong place shows.
        const text = pieces.map((one, at) => (one === '字' ? String.fromCharCode(0x4e00 + at) : one)).join('');
        for (const passage of await passagesOf(`${ending === 'md' ? 'markdown' : ending}:${write('any', text)}`))
          for (const { 0: character, index } of passage.text.matchAll(/\p{Script=Han}/gu))
            expect(written(passage, index, index + 1)).toBe(character);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: Number(process.env.KIREME_RUNS ?? 1) * 200 });
  });

  test.each(['html', 'xml'])('map to the file when %s comes in several batches', async (ending) => {
    const rows = Array.from({ length: 9000 }, (_, at) => `<p>段落<b\n>${at}</b>&amp;\n続き${'あ'.repeat(at % 20)}</p>`);
    const passages = await passagesOf(write(`long.${ending}`, `<div>${rows.join('')}</div>`));
    expect(passages.map(({ text }) => text)).toEqual(rows.map((_, at) => `段落${at}&続き${'あ'.repeat(at % 20)}`));
    expect(passages.map((passage) => locate(passage, 2, 3))).toEqual(
      rows.map((_, at) => ({ line: 2 * at + 2, column: 2, endLine: 2 * at + 2, endColumn: 3 })),
    );
  });

  test.each([
    ['a.md', '---\nid: n1\ntitle: "題"\ntags:\n  - a\n---\n文', { id: 'n1', fields: { id: 'n1', title: '題' } }],
    ['a.html', '<title>題</title>文', { fields: { title: '題' } }],
    ['a.txt', '<doc id="7" title="A&amp;B">\n文\n</doc>', { id: '7', fields: { id: '7', title: 'A&B' } }],
    ['a.xml', '<feed><entry><title>文</title><id>u1</id></entry></feed>', { id: 'u1', fields: {} }],
    ['a.csv', 'ID,text,stars\nr1,文,5\n', { id: 'r1', fields: { ID: 'r1', stars: '5' } }],
    [
      'a.jsonl',
      '{"id":12345678901234567890,"text":"文","n":[1.5]}',
      { id: '12345678901234567890', fields: { id: '12345678901234567890', n: [1.5] } },
    ],
  ])('know their document in %s', async (name, contents, document) => {
    const source = write(name, contents);
    expect((await passagesOf(source)).map((passage) => passage.document)).toEqual([{ source, ...document }]);
  });

  test('are the same when Markdown is long enough to be parsed in sections', async () => {
    const blocks = [
      '[猫][後]と[犬]が[^1]',
      '```\n\n# 符号\n```',
      '<!--\n\n注\n\n-->',
      '- 一\n\n  続き\n- 二\n行',
      '題\n=',
      '',
    ];
    const passages = await passagesOf(
      write('long.md', `${blocks.join('\n\n').repeat(150)}[後]: /a\n[犬]: /b\n[^1]: 注`),
    );
    const texts = Array(150).fill(['猫と犬が', '一', '続き', '二行', '題']).flat();
    expect(passages.map(({ text }) => text)).toEqual([...texts, '注']);
    expect(passages.map((passage) => written(passage, 0, 1))).toEqual(passages.map(({ text }) => text[0]));
  });

  test('keep inline code, which ends no sentence', async () => {
    const [passage] = await passagesOf(write('a.md', '次に`a? B`を書く。\n`x`だ。'));
    expect(sentencesOf(passage).map(({ text, line, code }) => [text, line, code])).toEqual([
      ['次にa? Bを書く。', 1, [[2, 6]]],
      ['xだ。', 2, [[0, 1]]],
    ]);
  });
});
