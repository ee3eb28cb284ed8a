import { CUT } from '../crf/chain.js';
import { forEachEvent, widthOf } from '../crf/example.js';
import type { TrainingSentence } from '../features/source.js';
import { KiremeError } from '../support/errors.js';
import { checkOptions } from '../support/options.js';
import { isFullyLabelled, toSentence, type Labelled } from '../text/sentence.js';
import { withThreads } from './jobs.js';
import type { Problem } from './problem.js';
import { prepareResources, type ResourceOptions } from './resources.js';
import { lastStage } from './stages.js';
import { checkLabels } from './label-checks.js';
import type { TrainOptions } from './options.js';
import { planOf } from './plan.js';
import { chooseFeatureSet } from './train.js';

/** One character, as a CRF toolkit takes it. */
export interface CharacterAttributes {
  readonly label: 'B' | 'M' | 'E' | 'S';
  readonly attributes: string[];
}

export interface AttributeOptions extends ResourceOptions, Pick<TrainOptions, 'features'> {
  /** Other sentences to describe instead, as a model trained on the labelled ones would see them. */
  readonly apply?: readonly Labelled[];
}

function labelOf(before: number, after: number): CharacterAttributes['label'] {
  return before === CUT ? (after === CUT ? 'S' : 'B') : after === CUT ? 'E' : 'M';
}

function* describe(problem: Problem, sentences: readonly TrainingSentence[]): Generator<CharacterAttributes[]> {
  const names = new Map<number, string>();
  for (const sentence of sentences) {
    const { labels } = sentence;
    const characters = Array.from(sentence.view.codePoints, (_, index) => ({
      label: labelOf(labels[index], labels[index + 1]),
      attributes: [] as string[],
    }));
    forEachEvent(problem.example(sentence), (first, attribute) => {
      const name = names.get(attribute) ?? problem.attributes.nameOf(attribute);
      names.set(attribute, name);
      const width = widthOf(attribute);
      for (let step = 0; step < width; step++)
        characters[first + step]?.attributes.push(width > 1 ? `${name}@${step}` : name);
    });
    yield characters;
  }
}

/** The label and attributes of each character of each sentence. Whitespace is no character here. */
export async function listAttributes(
  labelled: readonly Labelled[],
  options: AttributeOptions = {},
): Promise<Iterable<CharacterAttributes[]>> {
  checkOptions('listAttributes', options, [
    'apply',
    'features',
    'raw',
    'dictionary',
    'transducer',
    'memoryBudget',
    'seed',
    'threads',
  ]);
  const sentences = labelled.map(toSentence);
  const others = options.apply?.map(toSentence);
  const partial = (others ?? sentences).find((sentence) => !isFullyLabelled(sentence));
  if (partial) throw new KiremeError('a gap is unknown, and B, M, E and S cannot say so; give full labels', partial);
  const featureSet = chooseFeatureSet(options);
  checkLabels(sentences, options);
  const threaded = withThreads(options);
  const plan = planOf(await prepareResources(threaded, [featureSet]), sentences, featureSet, {
    dev: others,
    search: false,
  });
  const { problem } = await lastStage({ ...plan, dev: undefined }, threaded);
  return describe(problem, plan.dev ?? plan.sentences);
}
