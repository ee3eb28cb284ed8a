import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { labelFiles, load, readLabelled, segmentFiles, segmentStream } from '../../dist/index.js';
import { collect } from '../batch/support.js';
import { kireme, ROOT, scratchFolder } from '../support/command.js';

const { path, write } = scratchFolder();
const ja = await load('ja');
const cut = (inputs: string[], options: object) => collect(segmentFiles(ja, inputs, options));
const recordsOf = (jsonl: string) =>
  jsonl
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
const commentsOf = (conllu: string) => conllu.split('\n').filter((line) => line.startsWith('#'));
const row = (id: number, form: string, notes = '_') => `${id}\t${form}\t_\t_\t_\t_\t_\t_\t_\t${notes}\n`;
const TREEBANK = `# newdoc id = d1\n# sent_id = s1\n# text = 猫だ。犬だ\n# text_en = Cat. Dog\n${row(1, '猫だ。', 'SpaceAfter=No')}${row(2, '犬だ')}\n`;

describe('--sentences', () => {
  test('writes a line for each sentence, and reads Markdown for its prose', () => {
    const page = write('page.md', '# 猫\n\n猫が\n寝る。犬も。\n```\nコード\n```\n');
    const { stdout } = kireme(['segment', '-m', 'ja', '--sentences', '-', page], { input: '雨だ。雪だ。\n\n' });
    expect(stdout.replaceAll(' ', '')).toBe('雨だ。\n雪だ。\n\n猫\n猫が寝る。\n犬も。\n');
  });

  test('is off by default, so Markdown keeps its lines', async () => {
    expect((await cut([write('lines.md', '# 猫\n\n猫が\n寝る。犬も。\n')], {})).split('\n')).toHaveLength(5);
  });

  test('gives offsets in the chosen unit', async () => {
    const jsonl = await collect(segmentStream(ja, '猫\n𠮷だ。雪', { sentences: true, to: 'jsonl', offsets: 'utf8' }));
    expect(recordsOf(jsonl).map(({ text, line, start, end }) => [text, line, start, end])).toEqual([
      ['猫', 1, 0, 3],
      ['𠮷だ。', 2, 0, 10],
      ['雪', 2, 10, 13],
    ]);
  });

  test("yields to the input's marks, and to a treebank's sentences", async () => {
    const partial = write('marks.partial', '娘-。-猫|だ|。 雨-だ\n');
    expect(await cut([partial], { sentences: true })).toBe('娘。猫 だ 。\n雨だ\n');
    expect((await cut([write('tree.conllu', TREEBANK)], { sentences: true })).split('\n')).toHaveLength(2);
  });
});

describe('--documents', () => {
  const posts = write('posts.jsonl', '{"id":"p1","lang":"ja","body":"\\u732bだ。犬だ。"}\n');

  test('keeps the fields of a record, and traces each token', async () => {
    const [first, second] = recordsOf(await cut([posts], { documents: true, sentences: true, field: 'body' }));
    expect(second.document).toEqual({ source: posts, id: 'p1', fields: { id: 'p1', lang: 'ja' } });
    expect(first.tokens[0].source).toEqual({ line: 1, column: 32, endLine: 1, endColumn: 38 });
    expect(second.tokens[0]).toMatchObject({ text: '犬', start: 0, source: { column: 40 } });
  });

  test('writes them in CoNLL-U, which reads back', async () => {
    const conllu = await cut([posts], { documents: true, sentences: true, to: 'conllu' });
    expect(commentsOf(conllu).slice(0, 7)).toEqual([
      '# newdoc id = p1',
      '# meta::id = p1',
      '# meta::lang = ja',
      '# sent_id = posts.jsonl-1-1',
      '# text = 猫だ。',
      `# source = ${posts}:1:32`,
      '# sent_id = posts.jsonl-1-2',
    ]);
    expect(conllu).toContain(row(3, '。', 'SpaceAfter=No|Source=1:39-1:40'));
    const back = await readLabelled(write('posts.conllu', conllu));
    expect(back.map(({ text, document }) => [text, document])).toEqual([
      ['猫だ。', 'p1'],
      ['犬だ。', 'p1'],
    ]);
  });

  test('label writes the same, and starts again when only a field changes', async () => {
    mkdirSync(path('docs'));
    write('docs/a.html', '<p>猫が寝る。犬も寝る。'.repeat(3000));
    write('docs/b.jsonl', '{"id":1,"text":"猫"}\n');
    const options = { documents: true, to: 'conllu' } as const;
    const label = () => labelFiles(ja, [path('docs')], path('out'), options);
    const outputs = (await label()).map(({ output }) => readFileSync(output, 'utf8'));
    expect(outputs.join('') === (await cut([path('docs')], options))).toBe(true);
    write('docs/b.jsonl', '{"id":2,"text":"猫"}\n');
    expect((await label()).map(({ status }) => status)).toEqual(['kept', 'labelled']);
  });
});

describe('CoNLL-U', () => {
  test("keeps a treebank's ids and comments", async () => {
    const tree = write('tree.conllu', TREEBANK);
    expect(commentsOf(await cut([tree], { to: 'conllu' }))).toEqual(commentsOf(TREEBANK));
    expect(recordsOf(await cut([tree], { to: 'jsonl' }))).toMatchObject([
      { id: 's1', document: { id: 'd1' }, comments: ['# newdoc id = d1', '# text_en = Cat. Dog'] },
    ]);
  });

  test('has unique ids across files, and counts a line end as a space', async () => {
    const [one, other] = [write('a b.txt', '\n猫\n'), write('c.txt', '猫\n')];
    expect(await cut([one], { to: 'conllu' })).toBe(`# sent_id = 2\n# text = 猫\n${row(1, '猫')}\n`);
    const ids = (await cut([one, other, other], { to: 'conllu' })).match(/(?<=sent_id = ).*/g);
    expect(ids).toEqual(['a_b.txt-2', 'c.txt-1', 'c.txt~2-1']);
  });

  test('is in NFC, and gives the input back', async () => {
    const text = '1\u212bか\u3099';
    const conllu = await cut([write('nfd.txt', text)], { to: 'conllu' });
    expect(conllu).toContain('# text = 1\u00c5\u304c\n');
    expect(conllu).toBe(conllu.normalize());
    expect((await readLabelled(write('nfd.conllu', conllu), { allowUnsegmented: true }))[0].text).toBe(text);
  });

  test('resumes the progress that version 2 saved on a treebank', async () => {
    const saved = join(ROOT, 'test/documents/version-2');
    mkdirSync(path('old/.kireme'), { recursive: true });
    cpSync(join(saved, 'state.json'), path('old/.kireme/old.conllu.json'));
    const done = readFileSync(join(saved, 'output.part'), 'utf8');
    write('old/.kireme/old.conllu.part', done);
    const input = write('old.conllu', TREEBANK + TREEBANK.replace('s1', 's2'));
    const model = await load(join(ROOT, 'test/models/version-1/crf.kireme'));
    expect(await labelFiles(model, [input], path('old'), { to: 'conllu', threads: 1 })).toMatchObject([
      { status: 'resumed' },
    ]);
    const output = readFileSync(path('old/old.conllu'), 'utf8');
    expect([output.startsWith(done), output.match(/(?<=sent_id = ).*/g)]).toEqual([true, ['1', 's2']]);
  });
});
