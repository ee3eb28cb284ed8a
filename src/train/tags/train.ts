/** Trains the word model that follows a character CRF: for tags, or to teach the CRF. */
import type { Chain } from '../../crf/chain.js';
import { scoreExample } from '../../crf/example.js';
import type { TrainingSentence } from '../../features/source.js';
import type { CharacterView } from '../../text/character-view.js';
import type { DictionaryEntry } from '../../text/resources.js';
import { BOUNDARY, UNKNOWN } from '../../text/sentence.js';
import type { WordModel } from '../../words/tagging/model.js';
import { fit, type SeededTask } from '../fit/fit.js';
import type { Encoded } from '../fit/crf.js';
import { fitWords, type WordFitSettings } from './fit.js';
import { buildVocabulary } from './vocabulary.js';
import { goldWords } from './words.js';

export interface WordModelOptions extends SeededTask {
  readonly dictionary?: readonly DictionaryEntry[];
  /** Whether to learn the labels' tags. Without them, a dictionary's tags are still used, as hidden classes. */
  readonly tags?: boolean;
  /** A word model to continue from. */
  readonly base?: WordModel;
}

const FOLDS = 2;
const MOST_FOLD_EPOCHS = 6;
const SETTINGS: WordFitSettings = {
  epochs: 5,
  rate: 0.12,
  damping: 0.5,
  dropout: 0.3,
  hiding: 0.3,
  margin: 5,
  firstPassWeight: 0.75,
  beam: { known: 9, unknown: 3.5 },
};
/** A teacher is there to disagree with the CRF, and its probabilities count for more than its best path. */
const TEACHER_SETTINGS: WordFitSettings = { ...SETTINGS, epochs: 4, rate: 0.15, margin: 2, firstPassWeight: 0.5 };

/**
 * Scores each of the encoded sentences with a CRF that was trained on others. On its own sentences a CRF is always
 * right, and a word model that saw only that would learn nothing but to agree.
 */
export async function jackKnife(
  { encoder, examples, settings }: Encoded,
  sentences: readonly TrainingSentence[],
  task: SeededTask,
): Promise<Chain[]> {
  const chains = new Array<Chain>(examples.length);
  const briefly = { ...settings, epochs: Math.min(settings.epochs, MOST_FOLD_EPOCHS) };
  for (let fold = 0; fold < FOLDS; fold++) {
    const others = examples.filter((_, index) => sentences[index].block % FOLDS !== fold);
    const weights = await fit(encoder, others, briefly, task, `cutting held-out labels (${fold + 1} of ${FOLDS})`);
    sentences.forEach(({ block }, index) => {
      if (block % FOLDS === fold) chains[index] = scoreExample(examples[index], weights);
    });
  }
  return chains;
}

/** Text often loses its spaces, and a model that always had them would never learn to cut there by itself. */
function withoutSpaces({ codePoints, marks }: CharacterView): CharacterView {
  const isInside = (gap: number): boolean => gap > 0 && gap < codePoints.length;
  return {
    codePoints,
    offsets: Uint32Array.from(marks.keys()),
    marks: marks.map((mark, gap) => (mark === BOUNDARY && isInside(gap) ? UNKNOWN : mark)),
  };
}

/** `chains` are the sentences' scores, as `jackKnife` gives them. With no sentences, `base` only gains the dictionary. */
export function trainWordModel(
  sentences: readonly TrainingSentence[],
  chains: readonly Chain[],
  { dictionary, tags, base, ...task }: WordModelOptions,
): Promise<WordModel> {
  const examples = sentences.map((sentence, index) => ({
    ...sentence,
    view: index % 2 === 0 ? sentence.view : withoutSpaces(sentence.view),
    words: goldWords(sentence, tags ? sentence.annotations : []),
    chain: chains[index],
  }));
  return fitWords(
    buildVocabulary(examples, dictionary, base),
    examples,
    tags ? SETTINGS : TEACHER_SETTINGS,
    task,
    base,
  );
}
