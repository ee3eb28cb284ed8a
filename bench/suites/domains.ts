// Adapts models to new domains from raw text alone. `zh-news=FILE` or `ja-wiki=FILE` gives the part `own` a base that is
// already trained.
import { evaluate, load, readLabelled, readRaw, train, type Segmenter } from '../../dist/index.js';
import { splitAtSpaces, wordsOf } from '../../dist/text/sentence.js';
import { startCpuClock } from '../clock.js';
import { corpusLines, corpusPath } from '../corpora.js';
import { runParts } from '../parts.js';
import { printTable, score } from '../table.js';

type Gold = string[][];

const CHINESE = ['gsd', 'gsd-trad', 'news', 'novel', 'medical', 'patents', 'cfl', 'hk', 'pud'];
const DEV_SETS = [
  ...CHINESE.map((name) => `zh-${name}/dev.txt`),
  ...['ja-wiki/dev.txt', 'ja-web/dev.txt', 'ja-gsd/dev.conllu'],
  ...['th-tud/dev.txt', 'th-social/dev.pipe', 'th-talpco/dev.txt', 'th-pud/dev.txt'],
];
const DOMAINS = ['zh-medical', 'zh-patents', 'zh-novel', 'ja-web'];

async function goldOf(domain: string): Promise<Gold> {
  const file = DEV_SETS.find((name) => name.startsWith(`${domain}/`)) as string;
  return (await readLabelled(corpusPath(file))).map((sentence) => wordsOf(sentence).flatMap(splitAtSpaces));
}

function rawOf(domain: string): string[] {
  if (domain !== 'ja-web') return corpusLines(`raw/${domain}.txt`);
  return corpusLines('ja-web/train.txt').map((line) => line.replaceAll(' ', ''));
}

function adapt(from: Segmenter, raw: string[]): Promise<Segmenter> {
  return train([], { from, raw, threads: 1 });
}

function cell(gold: Gold, model: Segmenter): string {
  const { token, crossings } = evaluate(gold, model);
  return `${score(token.f)}, ${crossings?.toFixed(1)}`;
}

/** How many gaps the second model has right that the first had wrong, and how many the other way round. */
function fixedAndBroken(gold: Gold, before: Segmenter, after: Segmenter): [number, number] {
  const counts: [number, number] = [0, 0];
  for (const words of gold) {
    let end = 0;
    const right = new Set(words.map((word) => (end += word.length)));
    const [old, now] = [before, after].map((model) => new Set(model.boundaries(words.join(''))));
    for (let gap = 1; gap < end; gap++) {
      if (old.has(gap) !== now.has(gap)) counts[now.has(gap) === right.has(gap) ? 0 : 1]++;
    }
  }
  return counts;
}

const COLUMNS = ['before', 'adapted', 'gaps fixed', 'gaps broken', 'CPU seconds'];

async function rowOf(name: string, from: Segmenter, domain: string, raw: string[]): Promise<(string | number)[]> {
  const gold = await goldOf(domain);
  const clock = startCpuClock();
  const adapted = await adapt(from, raw);
  const seconds = clock().toFixed(1);
  const row = [name, domain, cell(gold, from), cell(gold, adapted), ...fixedAndBroken(gold, from, adapted), seconds];
  console.error(row.join('  '));
  return row;
}

/** The ready models on the raw text of a domain. */
async function ready(): Promise<void> {
  const rows = [];
  for (const domain of [...DOMAINS, 'th-social']) {
    rows.push(await rowOf(domain.slice(0, 2), await load(domain.slice(0, 2)), domain, rawOf(domain)));
  }
  printTable(['model', 'domain', ...COLUMNS], rows);
}

/** Each dev set, after adapting to its own text without the spaces. */
async function harm(): Promise<void> {
  const rows = [];
  for (const [domain] of DEV_SETS.map((name) => name.split('/'))) {
    const raw = (await goldOf(domain)).map((words) => words.join(''));
    rows.push(await rowOf(domain.slice(0, 2), await load(domain.slice(0, 2)), domain, raw));
  }
  printTable(['model', 'dev set', ...COLUMNS], rows);
}

/** Bases that were trained on one corpus and its raw text, with no dictionary. */
async function own(files: ReadonlyMap<string, string>): Promise<void> {
  const bases = new Map<string, Segmenter>();
  const rows = [];
  for (const domain of DOMAINS) {
    const home = domain === 'ja-web' ? 'ja-wiki' : 'zh-news';
    const file = files.get(home);
    const from =
      bases.get(home) ?? (await (file ? load(file) : train(corpusLines(`${home}/train.txt`), { raw: rawOf(home) })));
    bases.set(home, from);
    rows.push(await rowOf(home, from, domain, [...(domain === 'ja-web' ? rawOf('ja-chat') : []), ...rawOf(domain)]));
  }
  printTable(['labels', 'domain', ...COLUMNS], rows);
}

/** The same text again and again, and one text in parts. */
async function rounds(): Promise<void> {
  const inTurn = async (name: string, texts: string[][]): Promise<Segmenter> => {
    let model = await load(name);
    for (const raw of texts) model = await adapt(model, raw);
    return model;
  };
  const game = (await readRaw('data/game/raw.txt')) as string[];
  const medical = rawOf('zh-medical');
  const eighths = Array.from({ length: 8 }, (_, part) =>
    medical.slice((part * medical.length) / 8, ((part + 1) * medical.length) / 8),
  );
  const ja = [await inTurn('ja', [game]), await inTurn('ja', Array<string[]>(10).fill(game))];
  const zh = [await inTurn('zh', [medical]), await inTurn('zh', eighths)];
  const rows = [];
  for (const [text, domain, models] of [
    ['the game sample, ten times', 'ja-wiki', ja],
    ['zh-medical, in eight parts', 'zh-gsd', zh],
    ['zh-medical, in eight parts', 'zh-medical', zh],
  ] as const) {
    const gold = await goldOf(domain);
    rows.push([text, domain, ...models.map((model) => cell(gold, model))]);
  }
  printTable(['raw text', 'scored on', 'in one training', 'in rounds'], rows);
}

/** Of the tokens of a text, how many there are, and the ones that pass a test and that adapting to it cuts apart. */
async function tokensCut(name: string, lines: string[], test: (token: string) => boolean): Promise<[number, string[]]> {
  const from = await load(name);
  const adapted = await adapt(from, lines);
  const cut: string[] = [];
  let tokens = 0;
  for (const line of lines) {
    const ends = adapted.boundaries(line);
    for (const { segment, index } of from.segment(line)) {
      tokens++;
      if (test(segment) && ends.some((end) => end > index && end < index + segment.length)) cut.push(segment);
    }
  }
  return [tokens, cut];
}

/** Harm that needs no gold text to be seen. */
async function words(): Promise<void> {
  const listed = new Set(corpusLines('words/zh-cedict.txt'));
  const book = (await readRaw(corpusPath('raw/ja-rust-book'))) as string[];
  const results = {
    'zh-law: two-character words of CC-CEDICT': await tokensCut(
      'zh',
      rawOf('zh-law'),
      (token) => token.length === 2 && listed.has(token),
    ),
    'ja-rust-book: English words and identifiers': await tokensCut('ja', book, (token) => /^[!-~]+$/.test(token)),
  };
  const rows = Object.entries(results).map(([name, [tokens, cut]]) => [
    name,
    ((1000 * cut.length) / tokens).toFixed(2),
    [...new Set(cut)].slice(0, 8).join(' '),
  ]);
  printTable(['words that adapting cuts apart', 'in 1,000 tokens', 'for example'], rows);
}

export function run(args: string[]): Promise<void> {
  const files = new Map(
    args.filter((arg) => arg.includes('=')).map((arg) => arg.split(/=(.*)/, 2) as [string, string]),
  );
  const parts = args.filter((arg) => !arg.includes('='));
  return runParts(parts, { ready, harm, own, rounds, words }, files);
}
