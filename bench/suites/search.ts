// Recall and precision of AND queries, the size of the index, and the speed of making it, beside the peers.
import { load, readLabelled } from '../../dist/index.js';
import { splitAtSpaces, wordsOf } from '../../dist/text/sentence.js';
import { leastCpuSeconds } from '../clock.js';
import { corpusPath } from '../corpora.js';
import { requirePeer } from '../peers.js';
import { intl, INTL, JIEBA, kuromoji, type Split } from '../segmenters.js';
import { printTable } from '../table.js';

const SETS = [
  ['ja', 'standards/unidic.dev.txt'],
  ['zh', 'zh-news/dev.txt'],
  ['zh', 'zh-medical/dev.txt'],
  ['zh', 'zh-novel/dev.txt'],
  ['th', 'th-pud/dev.txt'],
];
/** A query is such a gold word, if two or more sentences have it. */
const QUERY = /^(?:[\p{sc=Han}\p{sc=Katakana}ー]{2,}|\p{sc=Thai}{5,})$/u;
const WORD = /[\p{L}\p{N}]/u;
const ROUNDS = 15;

interface Tokenizer {
  readonly indexTerms: Split;
  readonly queryTerms: Split;
}

function symmetric(split: Split): Tokenizer {
  const terms: Split = (text) => split(text).filter((word) => WORD.test(word));
  return { indexTerms: terms, queryTerms: terms };
}

/** jieba as its README advises: the search mode for documents, and the accurate mode for queries. */
function jiebaForSearch(): Tokenizer {
  type Cuts = Record<'cut' | 'cutForSearch', (line: string, hmm: boolean) => string[]>;
  const { Jieba } = requirePeer(JIEBA) as { Jieba: { withDict(dictionary: unknown): Cuts } };
  const jieba = Jieba.withDict((requirePeer(JIEBA, 'dict') as { dict: unknown }).dict);
  return { indexTerms: (text) => jieba.cutForSearch(text, true), queryTerms: (text) => jieba.cut(text, true) };
}

function postings(documents: readonly (readonly string[])[]): Map<string, Set<number>> {
  const index = new Map<string, Set<number>>();
  documents.forEach((terms, id) => {
    for (const term of terms) index.set(term, (index.get(term) ?? new Set<number>()).add(id));
  });
  return index;
}

function mean(values: readonly number[]): string {
  return (values.reduce((sum, value) => sum + value) / values.length).toFixed(3).replace(/^0/, '');
}

function recallAndPrecision(gold: readonly string[][], { indexTerms, queryTerms }: Tokenizer): string {
  const texts = gold.map((words) => words.join(''));
  const index = postings(texts.map((text) => indexTerms(text)));
  const [recalls, precisions]: number[][] = [[], []];
  for (const [word, relevant] of postings(gold)) {
    if (relevant.size < 2 || !QUERY.test(word)) continue;
    const terms = queryTerms(word);
    const hits = [...(index.get(terms[0]) ?? [])].filter((id) => terms.every((term) => index.get(term)?.has(id)));
    recalls.push(hits.filter((id) => relevant.has(id)).length / relevant.size);
    if (hits.length > 0) precisions.push(hits.filter((id) => texts[id].includes(word)).length / hits.length);
  }
  return `${mean(recalls)}, ${mean(precisions)}`;
}

/** How many times as fast the first is. The two take turns. */
function speedUp(texts: readonly string[], ...both: [Split, Split]): number {
  const least = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    both.forEach((split, which) => {
      const seconds = leastCpuSeconds(1, () => texts.forEach((text) => split(text)));
      least[which] = Math.min(least[which], seconds);
    });
  }
  return least[1] / least[0];
}

export async function run(): Promise<void> {
  const tokenize = await kuromoji();
  const peers: Record<string, Tokenizer | undefined> = {
    ja: symmetric((text) => tokenize(text).map((token) => token.surface_form)),
    zh: jiebaForSearch(),
  };
  const rows: string[][] = [];
  for (const [language, file] of SETS) {
    const model = await load(language);
    const gold = (await readLabelled(corpusPath(file))).map((sentence) => wordsOf(sentence).flatMap(splitAtSpaces));
    const texts = gold.map((words) => words.join(''));
    const tokenizers = [model, symmetric(intl(language)), peers[language]];
    const size = texts.flatMap(model.indexTerms).length / gold.flat().filter((word) => WORD.test(word)).length;
    rows.push([
      `${language}, ${file}`,
      ...tokenizers.map((tokenizer) => (tokenizer ? recallAndPrecision(gold, tokenizer) : '')),
      size.toFixed(2),
      speedUp(texts, model.indexTerms, intl(language)).toFixed(1),
    ]);
  }
  printTable(['recall, precision', 'Kireme', INTL, 'kuromoji or jieba', 'terms a word', `speed against ${INTL}`], rows);
}
