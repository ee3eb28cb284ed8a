// Adapts models to new domains from raw text alone, and beside that trains them again with the original labels.
// Arguments: [DOMAIN...] [--no-again]
import { parseArgs } from 'node:util';
import { evaluate, train, type Segmenter } from '../../dist/index.js';
import { sampleEvenly } from '../../dist/statistics/sample.js';
import { startCpuClock } from '../clock.js';
import { corpusLines } from '../corpora.js';
import { printTable, score } from '../table.js';

const LABELS_OF: Record<string, string> = {
  'zh-medical': 'zh-news',
  'zh-patents': 'zh-news',
  'zh-novel': 'zh-news',
  'ja-web': 'ja-wiki',
};
const LITTLE_TEXT = 25_000;

function rawOf(domain: string): string[] {
  if (domain !== 'ja-web') return corpusLines(`raw/${domain}.txt`);
  return [
    ...corpusLines('raw/ja-chat.txt'),
    ...corpusLines('ja-web/train.txt').map((line) => line.replaceAll(' ', '')),
  ];
}

function tokenF(domain: string, model: Segmenter): string {
  return score(evaluate(corpusLines(`${domain}/dev.txt`), model).token.f ?? 0);
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    options: { 'no-again': { type: 'boolean' } },
    allowPositionals: true,
  });
  const bases = new Map<string, Segmenter>();
  const rows: string[][] = [];
  for (const domain of positionals.length > 0 ? positionals : Object.keys(LABELS_OF)) {
    const home = LABELS_OF[domain];
    const labelled = corpusLines(`${home}/train.txt`);
    const from = bases.get(home) ?? (await train(labelled, { raw: rawOf(home) }));
    bases.set(home, from);
    const raw = rawOf(domain);
    const clock = startCpuClock();
    const adapted = await train([], { from, raw });
    const seconds = clock().toFixed(1);
    rows.push([
      `${home} > ${domain}`,
      tokenF(domain, from),
      tokenF(domain, await train([], { from, raw: sampleEvenly(raw, LITTLE_TEXT) })),
      tokenF(domain, adapted),
      values['no-again'] ? '' : tokenF(domain, await train(labelled, { raw })),
      `${tokenF(home, from)} > ${tokenF(home, adapted)}`,
      seconds,
    ]);
    console.error(rows[rows.length - 1].join('  '));
  }
  printTable(
    ['labels > domain', 'base', '25,000 characters', 'adapted', 'trained again', 'old domain', 'CPU seconds'],
    rows,
  );
}
