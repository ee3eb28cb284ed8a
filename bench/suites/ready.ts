// The ready models beside the tools that they would replace. `zh=FILE` scores a file in place of a ready model.
import { evaluate, load, readLabelled, type Scores, type Segmenter } from '../../dist/index.js';
import { splitAtSpaces, wordsOf } from '../../dist/text/sentence.js';
import { corpusPath } from '../corpora.js';
import { runParts } from '../parts.js';
import { intl, INTL, jieba, kuromoji, type Split } from '../segmenters.js';
import { printTable, score } from '../table.js';

const CHINESE = ['gsd', 'gsd-trad', 'news', 'novel', 'medical', 'patents', 'cfl', 'hk', 'pud'];
const SETS = {
  zh: CHINESE.map((name) => `zh-${name}/dev.txt`),
  th: ['th-tud/dev.txt', 'th-social/dev.pipe', 'th-talpco/dev.txt', 'th-pud/dev.txt'],
  ja: ['ja-wiki/dev.txt', 'ja-web/dev.txt', 'ja-gsd/dev.conllu'],
};

type Open = (name: string) => Promise<Segmenter>;

/** Each sentence's words as the spaced format holds them, with no whitespace to give a boundary away. */
async function goldOf(file: string): Promise<string[][]> {
  return (await readLabelled(corpusPath(file))).map((sentence) => wordsOf(sentence).flatMap(splitAtSpaces));
}

function cell({ token, crossings }: Scores): string {
  return `${score(token.f)}, ${crossings?.toFixed(1)}`;
}

async function printScores(files: readonly string[], systems: Record<string, Split>): Promise<void> {
  const rows: string[][] = [];
  for (const file of files) {
    const gold = await goldOf(file);
    const cutBy = (split: Split): string[][] => gold.map((words) => split(words.join('')));
    rows.push([file.split('/')[0], ...Object.values(systems).map((split) => cell(evaluate(gold, cutBy(split))))]);
  }
  printTable(['token F, crossing errors', ...Object.keys(systems)], rows);
}

function splitter(model: Segmenter): Split {
  return (line) => model.split(line);
}

async function chinese(open: Open): Promise<void> {
  const zh = await open('zh');
  const compounds = splitter(zh.with({ compounds: true }));
  await printScores(SETS.zh, { zh: splitter(zh), [INTL]: intl('zh'), jieba: jieba(), 'zh --compounds': compounds });
}

async function thai(open: Open): Promise<void> {
  await printScores(SETS.th, { th: splitter(await open('th')), [INTL]: intl('th') });
}

async function japanese(open: Open): Promise<void> {
  const tokenize = await kuromoji();
  await printScores(SETS.ja, {
    ja: splitter(await open('ja')),
    'ja-unidic': splitter(await open('ja-unidic')),
    [INTL]: intl('ja'),
    kuromoji: (line) => tokenize(line).map((token) => token.surface_form),
  });
}

export function run(args: string[]): Promise<void> {
  const choices = args.map((arg) => arg.split(/=(.*)/));
  const open: Open = (name) => load(choices.find(([part]) => part === name)?.[1] ?? name);
  return runParts(
    choices.map(([part]) => part),
    { zh: chinese, th: thai, ja: japanese },
    open,
  );
}
