// An invented language of 150 Han characters. Its new domain shares the commonest words, and has others of its own.
import { evaluate, train, type Segmenter, type TrainOptions } from '../../src/index.js';
import { createRandom } from '../../src/support/random.js';
import { unspaced } from '../methods/language.js';

const random = createRandom(5);
const pick = (count: number) => Math.floor(random() * count);
const inventWords = (count: number, shortest: number) =>
  Array.from({ length: count }, () =>
    String.fromCodePoint(...Array.from({ length: shortest + pick(3) }, () => 0x5000 + pick(150))),
  );
export const oldWords = inventWords(2000, 1);
const newWords = inventWords(300, 2);
export const zipf = (words: string[]) => words[Math.floor((words.length + 1) ** random()) - 1];
const sentences = (count: number, word: () => string) =>
  Array.from({ length: count }, () => Array.from({ length: 5 + pick(8) }, word).join(' '));
const oldDomain = (count: number) => sentences(count, () => zipf(oldWords));
const newDomain = (count: number) => sentences(count, () => zipf(random() < 0.3 ? newWords : oldWords));

export const [labelled, oldRaw, oldDev] = [oldDomain(900), unspaced(oldDomain(1500)), oldDomain(300)];
export const [newRaw, newDev] = [unspaced(newDomain(1300)), newDomain(300)];

export const errorOf = (model: Segmenter, gold: string[]) => 1 - evaluate(gold, model).token.f!;

export async function withWarnings(options: TrainOptions, labels: string[] = []) {
  const warnings: string[] = [];
  const model = await train(labels, { ...options, onWarning: (message) => warnings.push(message) });
  return { model, warnings };
}
