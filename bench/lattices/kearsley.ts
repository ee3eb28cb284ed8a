import { evaluateLattices } from '../../dist/evaluation/lattice-scores.js';
import { createLatticeBuilder, type LatticeOptions } from '../../dist/methods/index.js';
import { wordsOf } from '../../dist/text/sentence.js';
import { printTable, score } from '../table.js';
import { corpus, englishTransducer } from './resources.js';

interface Experiment {
  readonly name: string;
  readonly options: LatticeOptions;
  readonly alone?: boolean;
  readonly fragments?: boolean;
  /** Token recall in the thesis: English, Korean, Arabic. */
  readonly his?: readonly number[];
}

const EXPERIMENTS: readonly Experiment[] = [
  { name: 'recognizer', options: {}, his: [0.7612, 0.9554, 0.9987] },
  { name: 'MI, zero', options: { threshold: 'zero' }, alone: true, his: [0.0467, 0.0061, 0.0407] },
  { name: 'MI, gap', options: { threshold: 'gap' }, alone: true, his: [0.9996, 0.9997, 0.9956] },
  { name: 'filter, zero', options: { hybrid: 'filter', threshold: 'zero' }, his: [0.1137, 0.0413, 0.1986] },
  { name: 'filter, gap', options: { hybrid: 'filter', threshold: 'gap' }, his: [0.7612, 0.9554, 0.9987] },
  { name: 'fill, zero', options: { hybrid: 'fill', threshold: 'zero' }, his: [0.9107, 0.9561, 0.9987] },
  { name: 'fill, gap', options: { hybrid: 'fill', threshold: 'gap' }, his: [0.9107, 0.9561, 0.9987] },
  { name: 'fill, zero, fragments', options: { hybrid: 'fill', threshold: 'zero' }, fragments: true },
];

export async function repeatKearsley(): Promise<void> {
  const korean = await corpus('ko-kaist/dev.conllu');
  const half = Math.floor(korean.length / 2);
  const lexiconOf = (sentences: typeof korean): LatticeOptions => ({
    dictionary: [...new Set(sentences.flatMap(wordsOf))],
  });
  const languages = [
    ['en', await corpus('en-ewt/dev.conllu'), { transducer: englishTransducer() }],
    ['ko', korean.slice(half), lexiconOf(korean.slice(0, half))],
    ['ar', await corpus('ar-pud/dev.conllu'), lexiconOf(await corpus('ar-pud/train.conllu'))],
  ] as const;
  const rows: string[][] = [];
  const details: string[][] = [];
  for (const { name, options, alone, fragments, his } of EXPERIMENTS) {
    const row = [name];
    for (const [index, [language, gold, recognizer]] of languages.entries()) {
      const builder = await createLatticeBuilder({
        ...options,
        ...(alone ? {} : recognizer),
        raw: gold.map(({ text }) => text),
        language: fragments ? language : undefined,
      });
      const scores = await evaluateLattices(gold, builder);
      const { token, boundary, boundedTokens, predictionRate, filterReduction, coverage } = scores;
      row.push(score(token.precision), score(token.recall ?? boundedTokens), score(his?.[index]));
      const shares = [boundary.f, predictionRate, filterReduction, coverage.tokens, coverage.types];
      details.push([name, language, ...shares.map(score)]);
    }
    rows.push(row);
  }
  printTable(['experiment', ...languages.flatMap(([name]) => [`${name} P`, `${name} R`, 'his R'])], rows);
  printTable(
    ['experiment', 'language', 'boundary F', 'prediction rate', 'filter reduction', 'token coverage', 'type coverage'],
    details,
  );
}
