// Sentence splitting against Intl.Segmenter, on gold sentences joined five at a time. `errors` also lists the mistakes.
import { load, readLabelled } from '../../dist/index.js';
import { corpusPath } from '../corpora.js';
import { printTable } from '../table.js';

const SETS = ['ja-web/dev.txt', 'ja-gsd/dev.conllu', 'zh-gsd/dev.conllu', 'zh-pud/dev.conllu'];
/** These played no part in the choice of rules. */
const OTHER_SETS = ['ja-wiki/dev.txt', 'zh-hk/dev.conllu', 'zh-cfl/dev.conllu', 'th-tud/dev.conllu'];
const GROUP = 5;
/** A heading or a fragment has no stop, so once it is joined to the next sentence, nothing marks its end. */
const STOPPED = /[。！？!?][」』）)”"]*$/;

type Splitter = (text: string) => string[];

/** How many gold sentences do not come out exactly. */
function countMissed(gold: readonly string[], separator: string, split: Splitter, show: boolean): number {
  let missed = 0;
  for (let at = 0; at < gold.length; at += GROUP) {
    const group = gold.slice(at, at + GROUP);
    const found = split(group.join(separator)).map((sentence) => sentence.trim());
    const lost = group.filter((sentence) => !found.includes(sentence));
    missed += lost.length;
    if (show && lost.length > 0)
      console.log(`gold  ${lost.join(' ▍')}\nfound ${found.filter((one) => !group.includes(one)).join(' ▍')}`);
  }
  return missed;
}

export async function run(args: string[]): Promise<void> {
  const { sentences } = await load('ja');
  const ours: Splitter = (text) => sentences(text).map((sentence) => sentence.text);
  for (const sets of [SETS, OTHER_SETS]) {
    const rows: [string, ...number[]][] = [];
    for (const set of sets) {
      const gold = (await readLabelled(corpusPath(set))).map(({ text }) => text.trim());
      const intl = new Intl.Segmenter(set.slice(0, 2), { granularity: 'sentence' });
      const peer: Splitter = (text) => [...intl.segment(text)].map(({ segment }) => segment);
      const separator = set.startsWith('th') ? ' ' : '';
      const counts = [gold.filter((text) => STOPPED.test(text)), gold].flatMap((some) => [
        some.length,
        countMissed(some, separator, ours, args.includes('errors') && sets === SETS && some !== gold),
        countMissed(some, separator, peer, false),
      ]);
      rows.push([set.split('/')[0], ...counts]);
    }
    const totals = rows[0].slice(1).map((_, column) => rows.reduce((sum, row) => sum + Number(row[column + 1]), 0));
    const missed = ['missed by Kireme', 'by Intl.Segmenter'];
    printTable(['set', 'sentences with a stop', ...missed, 'all sentences', ...missed], [...rows, ['all', ...totals]]);
  }
}
