// Whole sentences in kana, beside kuromoji and Sudachi. `model=FILE` measures a file in place of ja-tagged, and `errors`
// lists its wrong sentences. SUDACHI_PYTHON names a Python that has sudachipy and sudachidict-core.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { load } from '../../dist/index.js';
import { toHiragana } from '../../dist/text/kana.js';
import { corpusLines } from '../corpora.js';
import { kuromoji } from '../segmenters.js';
import { printTable } from '../table.js';

type Read = (lines: readonly string[]) => string[];

const SETS = ['jsut', 'rohan'];
const SUDACHI = fileURLToPath(new URL('../../models/recipe/sudachi.py', import.meta.url));
const RESPELT: Readonly<Record<string, string>> = { は: 'わ', へ: 'え', を: 'お', ぢ: 'じ', づ: 'ず' };
const ROWS = [
  'あぁかがさざただなはばぱまやゃらわ',
  'いぃきぎしじちにひびぴみり',
  'うぅくぐすずつぬふぶぷむゆゅるゔ',
  'えぇけげせぜてでねへべぺめれ',
  'おぉこごそぞとどのほぼぽもよょろ',
];

/** The corpora write some sounds as they are spoken, so both sides lose what only spelling tells apart. */
function fold(text: string): string {
  const plain = toHiragana(text)
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replace(/[はへをぢづ]/g, (kana) => RESPELT[kana])
    .replaceAll('いう', 'ゆう');
  let folded = '';
  for (const kana of plain) {
    const vowel = ROWS.find((row) => row.includes(folded.at(-1) ?? '-'))?.[0];
    const isLong = kana === 'ー' || (kana === 'う' && vowel === 'お') || (kana === 'い' && vowel === 'え');
    folded += (isLong && vowel) || kana;
  }
  return folded;
}

function editDistance(one: string, other: string): number {
  let row = Array.from({ length: other.length + 1 }, (_, at) => at);
  for (let index = 0; index < one.length; index++) {
    const next = [index + 1];
    for (let at = 0; at < other.length; at++) {
      next.push(Math.min(row[at] + Number(one[index] !== other[at]), row[at + 1] + 1, next[at] + 1));
    }
    row = next;
  }
  return row[other.length];
}

function sudachi(lines: readonly string[]): string[] {
  const output = execFileSync(process.env.SUDACHI_PYTHON ?? 'python3', [SUDACHI], { input: `${lines.join('\n')}\n` });
  // It reads a symbol as キゴウ, which no user would keep.
  const readingOf = ([, form, reading]: string[]): string => (/[\p{L}\p{N}]/u.test(form) && reading) || form;
  const rows = output.toString().split('\n').slice(0, -1);
  return rows.map((row) => [...row.matchAll(/([^\t]*)\t([^\t]*)\t?/g)].map(readingOf).join(''));
}

export async function run(args: string[]): Promise<void> {
  const model = await load(args.find((arg) => arg.startsWith('model='))?.slice('model='.length) ?? 'ja-tagged');
  const systems: Record<string, Read> = {
    'ja-tagged': (lines) =>
      lines.map((line) => model.tokens(line).reduce((kana, { text, reading = text }) => kana + reading, '')),
  };
  if (!args.includes('errors')) {
    const tokenize = await kuromoji();
    systems.kuromoji = (lines) =>
      lines.map((line) =>
        tokenize(line).reduce((kana, { surface_form, reading = surface_form }) => kana + reading, ''),
      );
    systems['Sudachi, core dictionary'] = sudachi;
  }
  const rows = Object.entries(systems).map(([name, read]) => [
    name,
    ...SETS.flatMap((set) => {
      const pairs = corpusLines(`ja-readings/${set}.dev.tsv`).map((line) => line.split('\t'));
      const gold = pairs.map(([, kana]) => fold(kana));
      const found = read(pairs.map(([text]) => text)).map(fold);
      const wrong = gold.map((kana, at) => editDistance(kana, found[at]));
      if (args.includes('errors'))
        wrong.forEach((count, at) => count > 0 && console.log(`${pairs[at][0]}\t${gold[at]}\t${found[at]}`));
      const right = wrong.filter((count) => count === 0).length / gold.length;
      return [
        right.toFixed(3).replace(/^0/, ''),
        ((100 * wrong.reduce((sum, count) => sum + count)) / gold.join('').length).toFixed(2),
      ];
    }),
  ]);
  printTable(['on dev', ...SETS.flatMap((set) => [`${set}: sentences right`, 'kana wrong in 100'])], rows);
}
