import { evaluate } from '../../dist/evaluation/metrics.js';
import { readDictionary } from '../../dist/formats/read.js';
import { createAnalyzer, trainTagger, type TaggerOptions } from '../../dist/methods/index.js';
import { sentenceFromTokens, type Sentence } from '../../dist/text/sentence.js';
import { leastCpuSeconds } from '../clock.js';
import { printTable, score } from '../table.js';
import { corpus, JUMAN_DICTIONARY, splitByDocument } from './resources.js';

export async function scoreTaggers(): Promise<void> {
  const japanese = splitByDocument(await corpus('ja-wiki/dev.knp'));
  const runs: [string, Sentence[], Sentence[], TaggerOptions][] = [
    ['th-tud', await corpus('th-tud/train.conllu'), await corpus('th-tud/dev.conllu'), { language: 'th' }],
    ['ar-pud', await corpus('ar-pud/train.conllu'), await corpus('ar-pud/dev.conllu'), { language: 'ar' }],
    ['en-ewt, split', ...splitByDocument(await corpus('en-ewt/dev.conllu')), { language: 'en' }],
    ['ja-wiki, split', ...japanese, { language: 'ja' }],
    ['the same, JUMAN dictionary', ...japanese, { language: 'ja', dictionary: await readDictionary(JUMAN_DICTIONARY) }],
  ];
  const rows: (string | number)[][] = [];
  for (const [name, train, gold, options] of runs) {
    const bigram = evaluate(gold, await trainTagger(train, { ...options, order: 2 }));
    const { tags, token } = evaluate(gold, await trainTagger(train, options));
    rows.push([name, train.length, ...[bigram.tags?.givenWords, tags?.givenWords, token.f, tags?.f].map(score)]);
  }
  printTable(
    ['treebank', 'sentences', 'given words, bigram', 'given words, trigram', 'raw: word F', 'raw: word and tag F'],
    rows,
  );
}

/** The sentence with `separator` between its words, and no other whitespace. */
function rejoin({ text, annotations = [] }: Sentence, separator: string): Sentence {
  const words = annotations.map(({ start, end }) => text.slice(start, end));
  let next = 0;
  const moved = annotations.map((annotation, index) => {
    const start = next;
    next += words[index].length + separator.length;
    return { ...annotation, start, end: start + words[index].length };
  });
  return { ...sentenceFromTokens(words.flatMap((word) => [separator, word]).slice(1)), annotations: moved };
}

/** Table 1 of Yamashita and Matsumoto, who scored a bigram model on its own training text. */
export async function compareConditions(): Promise<void> {
  const [train, heldOut] = splitByDocument(await corpus('en-ewt/dev.conllu'));
  const conditions: [string, (sentence: Sentence) => Sentence, TaggerOptions['language']][] = [
    ['LXS', (sentence) => rejoin(sentence, ' '), undefined],
    ['NSP', (sentence) => rejoin(sentence, ''), undefined],
    ['NOR', (sentence) => sentence, undefined],
    ['MF', (sentence) => sentence, 'en'],
  ];
  const results = [];
  for (const [name, rewrite, fragments] of conditions) {
    // Isolated lexemes are whatever stands between spaces.
    const language = name === 'LXS' ? { segmented: true } : fragments;
    const model = await trainTagger(train.map(rewrite), { order: 2, language });
    const analyzer = await createAnalyzer({ model });
    const scores = [train, heldOut].flatMap((sentences) => {
      const { token, tags } = evaluate(sentences.map(rewrite), model);
      return [token.f, tags?.f].map(score);
    });
    const texts = train.map((sentence) => rewrite(sentence).text);
    results.push({ name, scores, seconds: leastCpuSeconds(5, () => texts.forEach((text) => analyzer.analyze(text))) });
  }
  const [isolated] = results;
  printTable(
    ['condition', 'seen: word F', 'seen: word and tag F', 'held out: word F', 'held out: word and tag F', 'CPU time'],
    results.map(({ name, scores, seconds }) => [name, ...scores, (seconds / isolated.seconds).toFixed(1)]),
  );
}
