// `npm run bench -- workbench [user|planted|wait]...` measures the workbench and the check of labels.
import { appendFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Learner } from '../../dist/annotation/workbench/learner.js';
import { outputPaths } from '../../dist/annotation/workbench/paths.js';
import { documentsOfTexts } from '../../dist/annotation/workbench/reading.js';
import { Workbench, type Card, type Status } from '../../dist/annotation/workbench/workbench.js';
import { locate } from '../../dist/documents/passage.js';
import { check, evaluate, load, serveWorkbench, type Segmenter, type Sentence } from '../../dist/index.js';
import { createRandom, shuffle } from '../../dist/support/random.js';
import { BOUNDARY, NO_BOUNDARY, toSentence, wordsOf } from '../../dist/text/sentence.js';
import { decode, encode, TOKEN_HEADER } from '../../dist/web/protocol.js';
import { corpusLines, corpusPath } from '../corpora.js';
import { runParts } from '../parts.js';
import { printTable, score } from '../table.js';

const STANDARDS = { pku: 'zh', unidic: 'ja', luw: 'ja' };
/** The numbers of words after which the model is scored on the dev set. */
const MILESTONES = [1000, 3000];
const WORDS_AT_EACH_END = 1000;
const [PLANTED, TOP] = [60, 120];

async function inScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'kireme-'));
  return work(folder).finally(() => rmSync(folder, { recursive: true }));
}

class RandomLearner extends Learner {
  readonly #random = createRandom(1);

  override rank(texts: readonly string[]): Promise<number[]> {
    return Promise.resolve(shuffle([...texts.keys()], this.#random));
  }
}

interface Turn {
  readonly words: number;
  readonly corrections: number;
  /** What the ready model's own cut would have needed. */
  readonly fixed: number;
}

/** The gold marks of the stretch of a gold line that a card shows. */
function goldMarks(gold: readonly Sentence[], { passage, sentence: { text } }: Card): Uint8Array {
  if (!passage) throw new Error('a new sentence has a passage');
  const start = locate(passage, 0, 1).column - 1;
  const marks = gold[Number(passage.document.id)].marks.slice(start, start + text.length + 1);
  marks[0] = marks[text.length] = BOUNDARY;
  return marks;
}

function countDifferences(marks: Uint8Array, right: Uint8Array): number {
  return right.filter((mark, gap) => (mark === BOUNDARY) !== (marks[gap] === BOUNDARY)).length;
}

/**
 * Labels a whole sample. A person's model is retrained after nearly every sentence. To save time this one is retrained
 * after 5 sentences, or a tenth of those so far if that is more, which can only add corrections.
 */
async function play(
  name: string,
  base: Segmenter,
  learner: Learner,
  folder: string,
): Promise<[Turn[], (number | null)[]]> {
  const gold = corpusLines(`standards/${name}.10k.txt`).map(toSentence);
  const paths = outputPaths(folder);
  const documents = documentsOfTexts(gold.map(({ text }) => text));
  const workbench = await Workbench.open({ paths, base, learner, documents, order: 'teaching' });
  const turns: Turn[] = [];
  const scores: (number | null)[] = [];
  for (let card = await workbench.next(); card; card = await workbench.next()) {
    const marks = goldMarks(gold, card);
    const words = wordsOf(await workbench.accept(card, marks)).length;
    const fixed = countDifferences(base.label(card.sentence.text).marks, marks);
    turns.push({ words, corrections: countDifferences(card.sentence.marks, marks), fixed });
    const { sentences, learned, words: total } = workbench.status;
    const isMilestone = total >= (MILESTONES[scores.length] ?? Infinity);
    if (isMilestone || sentences - learned >= Math.max(5, learned / 10)) await workbench.learn();
    if (isMilestone) scores.push(evaluate(corpusLines(`standards/${name}.dev.txt`), await load(paths.model)).token.f);
  }
  return [turns, scores];
}

const sum = (turns: readonly Turn[], key: keyof Turn): number => turns.reduce((total, turn) => total + turn[key], 0);

function rateAtStart(turns: readonly Turn[]): string {
  const first = turns.filter((_, index) => sum(turns.slice(0, index), 'words') < WORDS_AT_EACH_END);
  return ((100 * sum(first, 'corrections')) / sum(first, 'words')).toFixed(1);
}

async function user(): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const [order, Kind] of Object.entries({ teaching: Learner, random: RandomLearner })) {
    const all: Turn[] = [];
    for (const [name, ready] of Object.entries(STANDARDS)) {
      const base = await load(ready);
      const [turns, scores] = await inScratchFolder((folder) => play(name, base, new Kind(base), folder));
      const rates = [rateAtStart(turns), rateAtStart(turns.toReversed())];
      rows.push([name, order, sum(turns, 'fixed'), sum(turns, 'corrections'), ...rates, ...scores.map(score)]);
      all.push(...turns);
    }
    rows.push(['all three', order, sum(all, 'fixed'), sum(all, 'corrections'), '', '', '', '']);
  }
  const milestones = MILESTONES.map((words) => `F after ${words} words`);
  printTable(['standard', 'order', 'fixed cut', 'corrections', 'first, in 100 words', 'last', ...milestones], rows);
}

/** Changes one gap in each of some sentences: half of them lose a boundary, and half gain one. Returns their indices. */
function plantMistakes(sentences: readonly Sentence[], seed: number): Map<number, number> {
  const random = createRandom(seed);
  const planted = new Map<number, number>();
  for (const index of shuffle([...sentences.keys()], random)) {
    const { marks } = sentences[index];
    const [from, to] = planted.size % 2 === 0 ? [BOUNDARY, NO_BOUNDARY] : [NO_BOUNDARY, BOUNDARY];
    const gap = shuffle([...marks.keys()].slice(1, -1), random).find((at) => marks[at] === from);
    if (gap === undefined) continue;
    marks[gap] = to;
    if (planted.set(index, gap).size === PLANTED) break;
  }
  return planted;
}

async function planted(): Promise<void> {
  const from = await load('ja');
  const rows: number[][] = [];
  for (const seed of [1, 2, 3]) {
    const sentences = corpusLines('ja-web/dev.txt').map(toSentence);
    const gaps = plantMistakes(sentences, seed);
    const findings = await check(sentences, { from, top: TOP });
    const isHit = findings.map(
      ({ index, start, end }) => start < (gaps.get(index) ?? 0) && (gaps.get(index) ?? 0) < end,
    );
    rows.push([seed, ...[PLANTED, TOP].map((top) => isHit.slice(0, top).filter(Boolean).length)]);
  }
  printTable(['seed', `of ${PLANTED} planted, in the first ${PLANTED}`, `in the first ${TOP}`], rows);
}

/** Accepts sentences over HTTP while the server reads 100 MB and retrains, and times each wait for the next one. */
async function timeWaits(folder: string): Promise<void> {
  const file = join(folder, 'raw.txt');
  const text = readFileSync(corpusPath('raw/ja-wiki.txt'), 'utf8');
  for (let copy = 0; copy * Buffer.byteLength(text) < 100e6; copy++)
    appendFileSync(file, text.replaceAll('。', `${copy}。`));
  const started = performance.now();
  const server = await serveWorkbench({ files: [file], model: 'ja', output: join(folder, 'gold'), port: 0 });
  const opening = performance.now() - started;
  const headers = { [TOKEN_HEADER]: (await (await fetch(`${server.url}token.json`)).json()) as string };
  const call = async (...request: unknown[]): Promise<{ result: Card; status: Status }> => {
    const response = await fetch(`${server.url}api`, { method: 'POST', headers, body: encode(request) });
    return decode(await response.text()) as { result: Card; status: Status };
  };
  const waits: number[] = [];
  let { result: card, status } = await call('next');
  let whileLearning = 0;
  while (status.isReading || waits.length < 100) {
    await setTimeout(200);
    const pressed = performance.now();
    await call('accept', card, card.sentence.marks);
    ({ result: card, status } = await call('next'));
    waits.push(performance.now() - pressed);
    whileLearning += Number(status.isLearning);
  }
  await server.close();
  waits.sort((one, other) => one - other);
  const figures = [opening, ...[0.5, 0.95, 1].map((share) => waits[Math.floor(share * (waits.length - 1))])];
  printTable(
    [
      'sentences',
      'accepted',
      'while learning',
      'opening, ms',
      'median wait, ms',
      '95th percentile',
      'longest',
      'peak MB',
    ],
    [
      [
        status.total,
        waits.length,
        whileLearning,
        ...[...figures, process.resourceUsage().maxRSS / 1000].map(Math.round),
      ],
    ],
  );
}

export function run(parts: string[]): Promise<void> {
  return runParts(parts, { user, planted, wait: () => inScratchFolder(timeWaits) });
}
