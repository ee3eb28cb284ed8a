import { evaluate } from '../../dist/evaluation/metrics.js';
import { readDictionary } from '../../dist/formats/read.js';
import { textFragments } from '../../dist/methods/analysis/fragments.js';
import { createAnalyzer, createLatticeBuilder } from '../../dist/methods/index.js';
import { leastCpuSeconds, startCpuClock } from '../clock.js';
import { corpusLines } from '../corpora.js';
import { printTable, score } from '../table.js';
import { corpus, JUMAN_DICTIONARY } from './resources.js';

export async function comparePaths(): Promise<void> {
  const dictionary = await readDictionary(JUMAN_DICTIONARY);
  const golds = [await corpus('ja-wiki/dev.txt'), await corpus('ja-web/dev.txt')];
  const rows: string[][] = [];
  for (const path of ['fewest', 'lrlm', 'rllm', 'unigram'] as const) {
    const analyzer = await createAnalyzer({ dictionary, path, language: 'ja' });
    const scores = golds.map((gold) => {
      const predicted = gold.map(({ text }) => analyzer.toSentence(text, analyzer.analyze(text)));
      return score(evaluate(gold, predicted).token.f);
    });
    rows.push([path, ...scores]);
  }
  printTable(['path', 'ja-wiki', 'ja-web'], rows);
}

export async function timeDictionary(): Promise<void> {
  const start = performance.now();
  const cpuSeconds = startCpuClock();
  const dictionary = await readDictionary(JUMAN_DICTIONARY);
  const builder = await createLatticeBuilder({ dictionary, raw: corpusLines('ja-wiki/dev.txt'), hybrid: 'fill' });
  const seconds = [(performance.now() - start) / 1e3, cpuSeconds()].map((time) => time.toFixed(1));
  printTable(['entries', 'seconds to load', 'CPU seconds'], [[dictionary.length, ...seconds]]);

  const texts = { 'ja-wiki': corpusLines('raw/ja-wiki.txt').join(''), 'all unknown': 'กขฃคฅ'.repeat(400_000) };
  const rows = Object.entries(texts).map(([name, text]) => {
    const [short, long] = [200_000, 2_000_000].map((length) =>
      leastCpuSeconds(3, () => builder.stages(textFragments(text.slice(0, length), builder.language))),
    );
    return [name, short.toFixed(2), long.toFixed(2), (long / short).toFixed(1)];
  });
  printTable(['one line, filled', 'CPU seconds, 200k characters', '2M characters', 'ratio'], rows);
}
