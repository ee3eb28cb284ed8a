// Learns other standards from a few labels, as docs/standards.md describes. Arguments: [accuracy] [others] [speed]
import { evaluate, load, train, type Segmenter, type StandardReport } from '../../dist/index.js';
import { createRandom, shuffle } from '../../dist/support/random.js';
import { leastCpuSeconds, startCpuClock } from '../clock.js';
import { corpusLines } from '../corpora.js';
import { printTable, score } from '../table.js';

/** A standard, its base, the sizes of its samples, and its raw text. */
const STANDARDS: [name: string, base: string, sizes: string[], raw?: string][] = [
  ['pku', 'zh', ['1k', '10k']],
  ['unidic', 'ja', ['1k', '10k']],
  ['luw', 'ja', ['1k', '10k']],
  ['th-pud', 'th', ['1k']],
  ['medical', 'zh', ['1k'], 'raw/zh-medical.txt'],
  ['novel', 'zh', ['1k'], 'raw/zh-novel.txt'],
  ['patents', 'zh', ['1k'], 'raw/zh-patents.txt'],
];
/** Corpora from which this suite draws its own samples, and their bases. */
const OTHERS = {
  'zh-gsd-trad': 'zh',
  'zh-hk': 'zh',
  'zh-pud': 'zh',
  'yue-hkcancor': 'zh',
  'lzh-kyoto': 'zh',
  'th-talpco': 'th',
};
const SAMPLE_TOKENS = 1000;
const TEXTS = {
  pku: ['zh', 'raw/zh-news.txt'],
  unidic: ['ja', 'raw/ja-wiki.txt'],
  'th-pud': ['th', 'raw/th-wiki.txt'],
};
const ROUNDS = 6;
const CHARACTERS_A_ROUND = 250_000;

function tokenF(gold: readonly string[], model: Segmenter): string {
  return score(evaluate(gold, model).token.f);
}

async function measure(labelled: string[], dev: string[], from: Segmenter, raw?: string[]): Promise<string[]> {
  let report: StandardReport | undefined;
  const clock = startCpuClock();
  const model = await train(labelled, { from, raw, threads: 1, onReport: (own) => (report = own) });
  const seconds = clock().toFixed(2);
  return [tokenF(dev, from), tokenF(dev, model), score(report?.estimate?.after), tokenF(labelled, model), seconds];
}

const COLUMNS = ['base', 'with the labels', 'estimate', 'own labels', 'CPU seconds'];

async function accuracy(): Promise<void> {
  const rows: string[][] = [];
  for (const [name, base, sizes, raw] of STANDARDS) {
    const [from, dev] = [await load(base), corpusLines(`standards/${name}.dev.txt`)];
    for (const size of sizes) {
      const labelled = corpusLines(`standards/${name}.${size}.txt`);
      rows.push([`${name}, \`${base}\``, size, ...(await measure(labelled, dev, from))]);
      if (raw) rows.push(['', 'and raw text', ...(await measure(labelled, dev, from, corpusLines(raw)))]);
    }
  }
  printTable(['standard, base', 'tokens', ...COLUMNS], rows);
}

/** Takes the sample out of the dev set, and scores on the rest. */
async function others(): Promise<void> {
  const rows: string[][] = [];
  for (const [name, base] of Object.entries(OTHERS)) {
    const dev = shuffle(corpusLines(`${name}/dev.txt`), createRandom(1));
    const labelled: string[] = [];
    while (labelled.join(' ').split(' ').length < SAMPLE_TOKENS) labelled.push(dev.pop() as string);
    const afresh = tokenF(dev, await train(labelled, { threads: 1 }));
    rows.push([`${name}, \`${base}\``, afresh, ...(await measure(labelled, dev, await load(base)))]);
  }
  printTable(['1,000 tokens of', 'the labels alone', ...COLUMNS], rows);
}

/** Each round has new text, since the overlay remembers the scores of the pairs of words that it has met. */
async function speed(): Promise<void> {
  const rows: string[][] = [];
  for (const [name, [base, file]] of Object.entries(TEXTS)) {
    const from = await load(base);
    const model = await train(corpusLines(`standards/${name}.1k.txt`), { from });
    const intl = new Intl.Segmenter(base, { granularity: 'word' });
    const splits = [
      (line: string) => Array.from(intl.segment(line), ({ segment }) => segment),
      from.split,
      model.split,
    ];
    const lines = corpusLines(file);
    const least = [Infinity, Infinity, Infinity];
    for (let round = 0, next = 0; round < ROUNDS; round++) {
      const batch: string[] = [];
      let characters = 0;
      while (characters < CHARACTERS_A_ROUND) characters += (batch[batch.length] = lines[next++]).length;
      splits.forEach((split, index) => {
        const seconds = leastCpuSeconds(1, () => batch.forEach((line) => split(line)));
        least[index] = Math.min(least[index], seconds / characters);
      });
    }
    rows.push([`${name}, \`${base}\``, ...least.slice(1).map((seconds) => (least[0] / seconds).toFixed(1))]);
  }
  printTable(['times as fast as `Intl.Segmenter`', 'base', 'with the standard'], rows);
}

export async function run(args: string[]): Promise<void> {
  for (const [name, part] of Object.entries({ accuracy, others, speed })) {
    if (args.length === 0 || args.includes(name)) await part();
  }
}
