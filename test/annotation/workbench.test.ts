import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { precedentsOf, contradictionsOf } from '../../src/annotation/precedents.js';
import { Learner } from '../../src/annotation/workbench/learner.js';
import { rankSentences } from '../../src/annotation/workbench/order.js';
import { outputPaths } from '../../src/annotation/workbench/paths.js';
import { documentsOfFiles, documentsOfTexts, type Documents } from '../../src/annotation/workbench/reading.js';
import { Workbench, type Order } from '../../src/annotation/workbench/workbench.js';
import { load, readLabelled, serveWorkbench, type SourceRange } from '../../src/index.js';
import { toSentence, wordsOf } from '../../src/text/sentence.js';
import { kireme, scratchFolder } from '../support/command.js';
import { toyModel } from '../support/toy-model.js';

const { folder, path, write } = scratchFolder();
const ja = await load('ja');
const read = (name: string) => readFileSync(path(name), 'utf8');

function open(output: string, text: string[] | Documents, order: Order = 'documents', learner = new Learner(ja)) {
  const documents = Array.isArray(text) ? documentsOfTexts(text) : text;
  return Workbench.open({ paths: outputPaths(path(output)), base: ja, learner, documents, order });
}

async function acceptAll(workbench: Workbench) {
  const texts: string[] = [];
  for (let card = await workbench.next(); card; card = await workbench.next()) {
    texts.push((await workbench.accept(card, card.sentence.marks)).text);
  }
  return texts;
}

test('a sentence keeps its document, and each token its place in the file, even when it is cut anew', async () => {
  mkdirSync(path('docs'));
  write('docs/a.md', '# 題\n\n雨だ。**強い風**が\n吹く。\n');
  write('docs/b.jsonl', '{"id":"r7","stars":5,"text":"猫が来た。"}\n');
  write(
    'docs/c.conllu',
    '# sent_id = s1\n# note = kept\n1\t犬\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No\n2\tだ\t_\t_\t_\t_\t_\t_\t_\t_\n\n',
  );
  const documents = await documentsOfFiles([path('docs')], {});
  const workbench = await open('traced.jsonl', documents);
  expect(await acceptAll(workbench)).toEqual(['題', '雨だ。', '強い風が吹く。', '猫が来た。', '犬だ']);
  await documents.close();
  await workbench.accept((await workbench.entry(2))!, toSentence('強 い風 が 吹く 。').marks);

  const records = read('traced.jsonl')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const lines = read('docs/a.md').split('\n');
  const atSource = ({ source: { line, column, endColumn } }: { source: SourceRange }) =>
    lines[line - 1].slice(column - 1, endColumn - 1);
  expect(records[2].tokens.map(atSource)).toEqual(['強', 'い風', 'が', '吹く', '。']);
  expect(records[3].document).toMatchObject({ source: path('docs/b.jsonl'), id: 'r7', fields: { stars: 5 } });
  expect(records[4]).toMatchObject({ id: 's1', comments: ['# note = kept'] });
});

test.each(['a.txt', 'a.pipe', 'a.partial', 'a.jsonl'])('%s is read back, and a later sitting goes on', async (name) => {
  const texts = ['A|B と C-D を\\見た。', '飛ばす文だ。', '雨が降る。', '雨が降る。', '最後の文だ。'];
  const first = await open(name, texts);
  const card = (await first.next())!;
  await first.accept(card, card.sentence.marks);
  await first.skip((await first.next())!.passage!);
  expect((await readLabelled(path(name))).map(wordsOf)).toEqual([ja.split(texts[0])]);

  const second = await open(name, texts);
  expect(await acceptAll(second)).toEqual(['雨が降る。', '最後の文だ。']);
  await second.unskip();
  expect(await acceptAll(second)).toEqual(['飛ばす文だ。']);
});

test('answers about single gaps are kept, and shape the cut that is offered', async () => {
  write('old.partial', '風 が?吹 く\n雨-が 降 る\n雨 が 降|る\n');
  const workbench = await open('old.partial', ['雨が降る']);
  const card = (await workbench.next())!;
  const stored = await workbench.accept(card, toSentence('雨が 降 る').marks);
  expect(wordsOf(card.sentence).join(' ')).toMatch(/^雨が ?降 る$/);
  expect(read('old.partial')).toBe(`風 が?吹 く\n${'雨-が|降|る\n'.repeat(2)}`);
  // As the page's Undo does.
  await workbench.accept({ sentence: stored, saved: stored }, card.saved!.marks);
  expect(read('old.partial')).toBe(`風 が?吹 く\n${'雨-が 降|る\n'.repeat(2)}`);
});

test("another program's change is kept, and never overwritten by a card that was shown before it", async () => {
  write('edited.txt', '雨 が 降る\n');
  const workbench = await open('edited.txt', ['風が吹く']);
  const stale = (await workbench.entry(0))!;
  write('edited.txt', '雨が 降る\n雪 だ\n');
  await expect(workbench.accept(stale, stale.sentence.marks)).rejects.toThrow(/changed/);
  await acceptAll(workbench);
  expect(read('edited.txt')).toBe('雨が 降る\n雪 だ\n風 が 吹く\n');
});

test('a corrected word is not offered wrongly again, and the next sentence does not wait for training', async () => {
  let release = () => {};
  class SlowLearner extends Learner {
    override async train(labelled: Parameters<Learner['train']>[0]) {
      if (labelled.length > 0) await new Promise<void>((resolve) => (release = resolve));
      return super.train(labelled);
    }
  }
  const workbench = await open('slow.txt', ['図書館へ行く。', '図書館は広い。'], 'documents', new SlowLearner(ja));
  const card = (await workbench.next())!;
  expect(wordsOf(card.sentence)).not.toContain('図書館');
  await workbench.accept(card, toSentence('図書館 へ 行く 。').marks);
  const learning = workbench.learn();
  const state = async () => [wordsOf((await workbench.next())!.sentence), workbench.status.learned];
  expect(await state()).toEqual([['図書館', 'は', '広い', '。'], 0]);
  release();
  await learning;
  expect(await state()).toEqual([['図書館', 'は', '広い', '。'], 1]);
  expect(workbench.status.curve).toEqual([{ words: 4, rate: 25 }]);

  await workbench.remove((await workbench.entry(0))!.sentence);
  await workbench.close();
  expect(existsSync(path('slow.txt.kireme'))).toBe(false);
});

test('a long sentence is offered in parts that cover it', async () => {
  const text = `${'雨が降って風が吹いて、'.repeat(25)}${'雪が積もり'.repeat(60)}`;
  const parts = await acceptAll(await open('long.jsonl', [text]));
  expect([parts.join(''), parts[0].at(-1)]).toEqual([text, '、']);
  expect(Math.max(...parts.map(({ length }) => length))).toBeLessThan(210);
});

test('the sentences that teach most are doubtful in common contexts, and unlike each other', () => {
  const doubtsAfterNumerals = toyModel({ gap: (left) => ('一二'.includes(left) ? 0 : 9) });
  expect(rankSentences(doubtsAfterNumerals, ['山川', '二人', '一本', '一本目'], 4)).toEqual([2, 1, 3, 0]);
});

test('precedents are grouped by their cut, and only a cut against the majority contradicts', () => {
  const corpus = ['図書 館 へ', '図書館 へ', '市 の 図書館', '図書 を 読む'].map(toSentence);
  const cuts = precedentsOf(corpus, '図書館').map(({ words, count, index }) => [words, count, index]);
  expect(cuts).toEqual([
    [['図書館'], 2, 2],
    [['図書', '館'], 1, 0],
  ]);
  expect(contradictionsOf(corpus, toSentence('あの 図書館 だ'))).toEqual([]);
  expect(contradictionsOf(corpus, toSentence('あの 図書 館 だ'))).toMatchObject([
    { start: 2, end: 5, agreeing: 1, other: { words: ['図書館'], count: 2 } },
  ]);
});

test('refuses an output that it would spoil, and leaves it alone', async () => {
  const refusal = (output: string, model = 'ja') => serveWorkbench({ texts: ['雨だ。'], model, output, port: 0 });
  const tagged = '雨/名詞 が/助詞 降る/動詞\n'.repeat(3);
  await expect(refusal(write('tagged.txt', tagged))).rejects.toThrow(/tagged.txt:1: .*without loss/);
  await expect(refusal(write('sjis.txt', Uint8Array.of(0x89, 0x4a, 0x20, 0x82, 0xaa)))).rejects.toThrow(/UTF-8/);
  await expect(refusal(path('new.conllu'))).rejects.toThrow(/name a folder/);
  await expect(refusal(folder, write('model.kireme', await ja.toBytes()))).rejects.toThrow(/started from/);
  await expect(refusal(folder)).rejects.toThrow(/would replace this model/);
  expect(read('tagged.txt')).toBe(tagged);
  expect(kireme(['annotate', folder, '-m', 'ja', '-o', path('gold'), '--web']).stderr).toContain('write it elsewhere');
});
