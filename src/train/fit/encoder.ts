import { CUT, FREE, JOIN, type Chain } from '../../crf/chain.js';
import { scoreExample, type Example } from '../../crf/example.js';
import { Attributes } from '../../features/attributes.js';
import { openSource } from '../../features/catalogue.js';
import { Extractor } from '../../features/extractor.js';
import { groupName, type FeatureGroup } from '../../features/feature-set.js';
import {
  NEW_TEXT,
  type Source,
  type SourceContext,
  type SpanSource,
  type TrainingSentence,
} from '../../features/source.js';
import { Slabs } from '../../support/shared-arrays.js';
import { checkpoint, type TaskOptions } from '../../support/task.js';
import type { CharacterView } from '../../text/character-view.js';

const SENTENCES_BETWEEN_CHECKPOINTS = 256;

/** By length, the constraints of a sentence that has none inside, which most sentences share. */
const unconstrained: Uint8Array[] = [];
const slabs = new Slabs<Uint8Array>(Uint8Array);

/** Whitespace is no constraint here, so that the model learns from those gaps too. */
function constraintsOf(marks: Uint8Array): Uint8Array {
  const make = (): Uint8Array => {
    const constraints = slabs.take(marks.length);
    for (let gap = 0; gap < marks.length; gap++) constraints[gap] = marks[gap] === JOIN ? JOIN : FREE;
    constraints[0] = constraints[marks.length - 1] = CUT;
    return constraints;
  };
  return marks.includes(JOIN) ? make() : (unconstrained[marks.length] ??= make());
}

export interface EncoderContext extends Omit<SourceContext, 'family'> {
  /** Leaves out some of each source's evidence. */
  readonly narrow?: (source: SpanSource) => SpanSource;
}

/** The feature encoder: feature groups opened on some training data. It turns sentences into the CRF's examples. */
export class Encoder {
  readonly attributes = new Attributes();
  /** By group. */
  readonly sources: readonly Source[];
  private readonly extractor: Extractor;

  constructor(
    readonly groups: readonly FeatureGroup[],
    { narrow, ...context }: EncoderContext,
  ) {
    this.sources = groups.map((group) => {
      const family: SourceContext['family'] = (name, ...rest) =>
        this.attributes.family(`${groupName(group)}:${name}`, ...rest);
      const source = openSource({ ...context, family }, group);
      return narrow && 'trie' in source ? narrow(source) : source;
    });
    this.extractor = new Extractor(this.sources);
  }

  /** `offset` has the scores of the model on top of which this one is trained. */
  example({ view, labels, block }: TrainingSentence, offset?: Chain): Example {
    const { table, lists, mostEvents } = this.extractor.extract(view, block);
    return { table, lists, mostEvents, labels, constraints: constraintsOf(view.marks), offset };
  }

  async examples<Line extends TrainingSentence>(
    sentences: readonly Line[],
    task: TaskOptions,
    offsetOf?: (sentence: Line) => Chain | undefined,
  ): Promise<Example[]> {
    const examples: Example[] = [];
    for (const sentence of sentences) {
      if (examples.length % SENTENCES_BETWEEN_CHECKPOINTS === 0) {
        await checkpoint(task, 'finding attributes', examples.length, sentences.length);
      }
      examples.push(this.example(sentence, offsetOf?.(sentence)));
    }
    return examples;
  }
}

/** Weights that are not compiled yet, and the encoder whose attributes they belong to. */
export interface Layer {
  readonly encoder: Encoder;
  readonly weights: Float32Array;
}

/** A layer's scores for new text. */
export function scoreLayer({ encoder, weights }: Layer, view: CharacterView): Chain {
  return scoreExample(encoder.example({ view, labels: view.marks, block: NEW_TEXT }), weights);
}
