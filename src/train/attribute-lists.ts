import { CUT } from '../crf/chain.js';
import { forEachEvent, widthOf } from '../crf/example.js';
import type { TrainingSentence } from '../features/source.js';
import { KiremeError } from '../support/errors.js';
import { checkOptions } from '../support/options.js';
import { isFullyLabelled, toSentence, type Labelled } from '../text/sentence.js';
import { withThreads } from './jobs.js';
import type { Encoder } from './fit/encoder.js';
import { prepareResources, type ResourceOptions } from './read/resources.js';
import { encode } from './fit/crf.js';
import { checkLabels } from './read/labels.js';
import type { TrainOptions } from './options.js';
import { chooseFeatureSet, readAnew } from './pipeline.js';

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

function* describe(encoder: Encoder, sentences: readonly TrainingSentence[]): Generator<CharacterAttributes[]> {
  const names = new Map<number, string>();
  for (const sentence of sentences) {
    const { labels } = sentence;
    const characters = Array.from(sentence.view.codePoints, (_, index) => ({
      label: labelOf(labels[index], labels[index + 1]),
      attributes: [] as string[],
    }));
    forEachEvent(encoder.example(sentence), (first, attribute) => {
      const name = names.get(attribute) ?? encoder.attributes.nameOf(attribute);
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
  const resources = await prepareResources(threaded, [featureSet]);
  const { input } = readAnew(resources, sentences, featureSet, { dev: others, search: false });
  const { encoder } = await encode({ ...input, dev: undefined }, threaded);
  return describe(encoder, input.dev ?? input.sentences);
}
