// Adapts a ja-wiki model to ja-web with suggested gaps, random gaps, whole sentences, raw text and a dictionary.
// Arguments: [MODEL trained on ja-wiki with both raw files] [--dict DICTIONARY] [--plot FILE.svg]
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { lineChart } from '../../dist/evaluation/report/charts.js';
import { mean } from '../../dist/evaluation/statistics.js';
import { readDictionary } from '../../dist/formats/read.js';
import { annotate, evaluate, load, suggest, train, type Question, type Segmenter } from '../../dist/index.js';
import { createRandom, shuffle } from '../../dist/support/random.js';
import { BOUNDARY, isBlank, toSentence, type Sentence } from '../../dist/text/sentence.js';
import { startCpuClock } from '../clock.js';
import { corpusLines, every } from '../corpora.js';
import { printTable, score } from '../table.js';

const ROUNDS = 5;
const GAPS_A_ROUND = 200;
const RANDOM_SEEDS = [1, 2, 3];
const BINS = 10;

const sentencesOf = (name: string): Sentence[] => corpusLines(name).map(toSentence);
const tokenF = (gold: Sentence[], model: Segmenter): number => evaluate(gold, model).token.f ?? 0;

/** The corpus stands in for the user at the keyboard. */
function answer(questions: readonly Question[], domain: readonly Sentence[]): Promise<Sentence[]> {
  return annotate(questions, {
    ask({ text, gap }) {
      const gold = domain.find((one) => one.text === text) ?? domain.find((one) => one.text.includes(text));
      if (!gold) throw new Error(`the question is not from the corpus: ${text}`);
      return gold.marks[gold.text.indexOf(text) + gap] === BOUNDARY ? 'cut' : 'join';
    },
  });
}

/** The answers so far, after each round. */
async function suggestedRounds(base: Segmenter, domain: readonly Sentence[]): Promise<Sentence[][]> {
  const raw = domain.map(({ text }) => text);
  const rounds: Sentence[][] = [];
  for (let answered: Sentence[] = []; rounds.length < ROUNDS; rounds.push(answered)) {
    const model = answered.length === 0 ? base : await train(answered, { from: base });
    const questions = await suggest(raw, model, { count: GAPS_A_ROUND, answered });
    answered = [...answered, ...(await answer(questions, domain))];
  }
  return rounds;
}

async function randomRounds(domain: readonly Sentence[], seed: number): Promise<Sentence[][]> {
  const gaps = domain.flatMap(({ text }) =>
    Array.from({ length: text.length - 1 }, (_, index) => ({ text, gap: index + 1, probability: 0.5 })),
  );
  const answers = await answer(shuffle(gaps, createRandom(seed)).slice(0, ROUNDS * GAPS_A_ROUND), domain);
  return Array.from({ length: ROUNDS }, (_, round) => answers.slice(0, (round + 1) * GAPS_A_ROUND));
}

/** Expected calibration error: over bins of equal width, how far confidence is from the share of tokens that are right. */
function calibrationError(gold: readonly Sentence[], model: Segmenter): number {
  const excess = new Float64Array(BINS);
  let count = 0;
  for (const { text, marks } of gold) {
    for (const { text: word, start, end, confidence = 0 } of model.tokens(text, { confidence: true })) {
      if (isBlank(word)) continue;
      const isRight = marks[start] === BOUNDARY && marks.indexOf(BOUNDARY, start + 1) === end;
      excess[Math.min(BINS - 1, Math.floor(BINS * confidence))] += confidence - Number(isRight);
      count++;
    }
  }
  return excess.reduce((sum, value) => sum + Math.abs(value), 0) / count;
}

function plot(path: string, suggested: number[], random: number[][]): void {
  const band = suggested.map((_, round) => {
    const scores = random.map((curve) => curve[round]);
    return { x: round * GAPS_A_ROUND, y: mean(scores) ?? 0, low: Math.min(...scores), high: Math.max(...scores) };
  });
  const series = [
    { name: 'random gaps', points: band },
    { name: 'gaps from suggest', points: suggested.map((y, round) => ({ x: round * GAPS_A_ROUND, y })) },
  ];
  writeFileSync(path, lineChart({ title: 'Token F on ja-web dev', xLabel: 'gaps answered', series }).source);
}

export async function run(args: string[]): Promise<void> {
  const options = { dict: { type: 'string' }, plot: { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const base = positionals[0]
    ? await load(positionals[0])
    : await train(corpusLines('ja-wiki/train.txt'), {
        raw: [...corpusLines('raw/ja-wiki.txt'), ...corpusLines('raw/ja-chat.txt')],
      });
  const domain = sentencesOf('ja-web/train.txt');
  const raw = domain.map(({ text }) => text);
  const [web, wiki] = [sentencesOf('ja-web/dev.txt'), sentencesOf('ja-wiki/dev.txt')];

  const rows = [['nothing', '', score(tokenF(web, base)), score(tokenF(wiki, base)), '']];
  async function measure(name: string, target: string, labelled: Sentence[], more = {}): Promise<void> {
    const clock = startCpuClock();
    const model = await train(labelled, { from: base, ...more });
    const cpuSeconds = clock();
    rows.push([name, target, score(tokenF(web, model)), score(tokenF(wiki, model)), cpuSeconds.toFixed(1)]);
    console.error(rows[rows.length - 1].join('  '));
  }
  async function curve(rounds: Sentence[][]): Promise<number[]> {
    const scores = [tokenF(web, base)];
    for (const answers of rounds) scores.push(tokenF(web, await train(answers, { from: base })));
    return scores;
  }

  const suggested = await suggestedRounds(base, domain);
  const random = await Promise.all(RANDOM_SEEDS.map((seed) => randomRounds(domain, seed)));
  await measure('1,000 gaps from `suggest`, in five rounds', '.932', suggested[ROUNDS - 1]);
  await measure(
    '1,000 gaps from `suggest`, in one',
    '',
    await answer(await suggest(raw, base, { count: 1000 }), domain),
  );
  await measure('100 sentences', '.925', every(123, domain));
  await measure('1,000 sentences', '.942', every(12, domain));
  await measure('raw text alone', '', [], { raw });
  await measure('the five rounds and raw text', '', suggested[ROUNDS - 1], { raw });
  if (values.dict) await measure('a dictionary alone', '', [], { dictionary: await readDictionary(values.dict) });
  else console.error('give --dict to measure a dictionary alone');
  printTable(['`--from` with', 'target', 'ja-web dev', 'ja-wiki dev', 'CPU seconds'], rows);

  const suggestedCurve = await curve(suggested);
  const randomCurves: number[][] = [];
  for (const rounds of random) randomCurves.push(await curve(rounds));
  printTable(
    ['gaps', 'from `suggest`', ...RANDOM_SEEDS.map((seed) => `random, seed ${seed}`)],
    suggestedCurve.map((f, round) => [round * GAPS_A_ROUND, score(f), ...randomCurves.map((one) => score(one[round]))]),
  );
  if (values.plot) plot(values.plot, suggestedCurve, randomCurves);

  printTable(
    ['expected calibration error', 'target', 'measured'],
    [
      ['ja-wiki dev (in domain)', '.02', score(calibrationError(wiki, base))],
      ['ja-web dev (out of domain)', '', score(calibrationError(web, base))],
    ],
  );
}
