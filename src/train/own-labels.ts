// Labels for a model that is continued without any, and has no teacher to make them.
import { marginals } from '../crf/marginals.js';
import type { Resources } from '../features/resources.js';
import type { TrainingSentence } from '../features/source.js';
import { KiremeError } from '../support/errors.js';
import { createRandom } from '../support/random.js';
import { rawSentence } from '../text/sentence.js';
import { sampleEvenly } from '../statistics/sample.js';
import { wordDrawer } from './adaptation/made-up-contexts.js';
import type { Base } from './continuing.js';
import { prepareSentences } from './sentences.js';
import { confidentLabels } from './teacher/teacher.js';

const MOST_CHARACTERS = 500_000;
const CONFIDENT = 0.9;
const MADE_UP = { sentences: 4000, words: 12, fromDictionary: 0.2 };

/** Text for a dictionary that comes with none: its words at random among the model's own, which follow Zipf's law. */
function madeUpText({ model }: Base, { dictionary }: Resources, seed: number): string[] {
  if (!dictionary) throw new KiremeError('a model cannot be continued on this alone; add labels or raw text');
  const vocabulary = model.vocabulary();
  const random = createRandom(seed);
  const ownWord = wordDrawer(vocabulary, random);
  const word = (): string =>
    random() < MADE_UP.fromDictionary || vocabulary.length === 0
      ? dictionary[Math.floor(random() * dictionary.length)].form
      : ownWord();
  return Array.from({ length: MADE_UP.sentences }, () => Array.from({ length: MADE_UP.words }, word).join(''));
}

/** Labels the gaps of which the model is confident, and leaves the others for training to sum over. */
export function ownLabels(base: Base, resources: Resources, seed: number): TrainingSentence[] {
  const { raw } = resources;
  const text = raw ? sampleEvenly(raw.sample, MOST_CHARACTERS) : madeUpText(base, resources, seed);
  return prepareSentences(text.map(rawSentence), base.model.unit).map((sentence) => {
    const { cut } = marginals(base.chain(sentence.view), sentence.labels);
    return { ...sentence, labels: confidentLabels(cut, CONFIDENT) };
  });
}
