import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { readLabelled } from '../../src/formats/read.js';
import { createAnalyzer, createLatticeBuilder, formatApertium, formatDot } from '../../src/methods/index.js';
import { wordsOf } from '../../src/text/sentence.js';
import { kireme, scratchFolder } from '../support/command.js';

const { path, write } = scratchFolder();
const DICTIONARY = ['--dict', 'data/grammar/ja-dictionary.txt'];
const records = (stdout) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

test('lattice prints a record for each line, with MI from its input', () => {
  const [first, empty] = records(
    kireme(['lattice', ...DICTIONARY, '--hybrid', 'fill'], { input: '東京都犬\n\n' }).stdout,
  );
  expect(first.edges.map(({ text }) => text)).toEqual(['東', '東京', '京都', '都', '犬']);
  expect(first.edges[1]).toMatchObject({ start: 0, end: 2, analyses: [{ lemma: '東京', tags: ['PROPN'] }] });
  expect(empty).toEqual({ text: '', edges: [], boundaries: [] });
});

test('lattice --gold scores', () => {
  const { stdout } = kireme(['lattice', ...DICTIONARY, '--gold', write('gold.txt', '東京 都 に 犬\n'), '--json']);
  expect(JSON.parse(stdout).token).toMatchObject({ precision: 3 / 5, recall: 3 / 4 });
});

test('analyze lists all paths up to a limit, with tokens that cover the line', () => {
  const flags = ['--path', 'all', '--max-paths', '3', '--to', 'jsonl'];
  const { stdout, stderr } = kireme(['analyze', ...DICTIONARY, ...flags], { input: '東京都 犬\n母親母親\n' });
  const paths = records(stdout);
  expect(paths.map(({ line, path }) => `${line}.${path}`)).toEqual(['1.1', '1.2', '2.1', '2.2', '2.3']);
  expect(paths[0].tokens.slice(2)).toEqual([
    { text: ' ', start: 3, end: 4 },
    { text: '犬', start: 4, end: 5, analyses: [], unknown: true },
  ]);
  expect(stderr).toMatch(/line 2 has over 3 paths/);
});

test('a tagger is trained, and its CoNLL-U reads back', async () => {
  expect(kireme(['train-tagger', 'data/grammar/ja-tagged.txt', '-o', path('tagger'), '--order', '2']).status).toBe(0);
  const { stdout } = kireme(['analyze', '-m', path('tagger'), '--to', 'conllu'], { input: '猫が\t水を飲んだ。\n' });
  const [sentence] = await readLabelled(write('out.conllu', stdout));
  expect(wordsOf(sentence)).toEqual(['猫', 'が', '水', 'を', '飲んだ', '。']);
  expect(sentence.annotations.map(({ tag }) => tag)).toEqual(['NOUN', 'ADP', 'NOUN', 'ADP', 'VERB', 'PUNCT']);
});

test.each([
  [['analyze', '--fst', write('bad.att', '0\t1\ta\ta\n1\t2\tb\n')], 1, /bad\.att:2: found 3 fields/],
  [['lattice', '--dict', write('bad.txt', 'a:a<n>\nb:b<n>\nc:c<n\n')], 1, /bad\.txt:3: /],
  [['lattice', '--language', write('torn.json', '{\n"segmented" true}')], 1, /torn\.json:2: not JSON/],
  [['lattice', '--language', write('bad.json', '{"segmented": 1}')], 1, /bad\.json: not a language definition/],
  [['analyze', ...DICTIONARY, '--path', 'hmm'], 2, /train-tagger/],
  [['train-tagger', 'data/ja-dev.txt', '-o', path('none')], 1, /ja-dev\.txt:1: .* has no main tag/],
])('%j is refused', (args, status, message) => {
  expect(kireme(args, { input: 'a\n' })).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
});

test("the Apertium stream escapes users' text", async () => {
  const text = '^$/\\<>@[]{}*';
  const analyzer = await createAnalyzer({ dictionary: [{ form: text, lemma: '*/', tags: ['a>b'] }] });
  expect(formatApertium(text, analyzer.analyze(text))).toBe(String.raw`^\^\$\/\\\<\>\@\[\]\{\}*/\*\/<a\>b>$`);
});

test.skipIf(spawnSync('dot', ['-V']).error)("Graphviz shows users' text as it is", async () => {
  const text = '"];\\N<b>&lt;\\';
  const lattice = (await createLatticeBuilder({ dictionary: [text] })).build(text);
  const { stdout, stderr } = spawnSync('dot', ['-Tjson'], { input: formatDot(lattice), encoding: 'utf8' });
  expect(stderr).toBe('');
  expect(JSON.parse(stdout).edges.map((edge) => edge._ldraw_.at(-1).text)).toEqual([text]);
});
