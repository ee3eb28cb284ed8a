// Learns the weights of one standard overlay, and writes its sections.
import { ByteWriter, malformed } from '../../model/bytes.js';
import { deflate } from '../../model/compression.js';
import { readCrfModel } from '../../model/crf-model.js';
import { readSection, type ModelFile, type Section } from '../../model/model-file.js';
import {
  readStandard,
  sortedKeys,
  STANDARD_SECTION,
  WEIGHT_STEP,
  writeStandard,
  type StandardModel,
} from '../../segment/standard/model.js';
import { StandardScorer } from '../../segment/standard/scorer.js';
import { wordTableOf } from '../../segment/standard/standard-decoder.js';
import { KiremeError } from '../../support/errors.js';
import { checkpoint } from '../../support/task.js';
import type { SeededTask } from '../fit/fit.js';
import { exampleMaker, FeatureIndex, type Example, type LabelledLine } from './examples.js';
import { addExceptions } from './exceptions.js';
import { fitWeights, type Weights } from './fit.js';
import type { UnlearnedLabel } from './report.js';
import { TEMPLATES } from './settings.js';

/** For each weight in the order of their keys, the logarithm of its sum of squared gradients. Only training reads it. */
const SQUARES_SECTION = 'standard squares';

const NO_STANDARD: StandardModel = {
  templates: [],
  weights: new Map(),
  exceptions: new Map(),
  labelledWords: [],
  dictionaryWords: [],
};

function readSquares(file: ModelFile, { weights }: StandardModel): Map<number, number> {
  const bytes = weights.size === 0 ? [] : readSection(file, SQUARES_SECTION).bytes();
  if (bytes.length !== weights.size) throw malformed('the parts of its standard do not agree');
  return new Map(Array.from(sortedKeys(weights), (key, index) => [key, 2 ** bytes[index] - 1]));
}

/** An overlay in training. `file` has the word classes, and any earlier overlay to go on from. */
export class OverlayTrainer {
  readonly scorer: StandardScorer;
  readonly examples: Example[] = [];
  private readonly index = new FeatureIndex();
  private readonly earlier: StandardModel;
  private readonly earlierSquares: ReadonlyMap<number, number>;
  /** The earlier overlay, with this training's words and templates. */
  private readonly model: StandardModel;

  constructor(
    file: ModelFile,
    private readonly lines: readonly LabelledLine[],
    dictionaryWords: readonly string[],
  ) {
    const earlier = (this.earlier = file.sections.has(STANDARD_SECTION) ? readStandard(file) : NO_STANDARD);
    const union = (...lists: Iterable<string>[]): string[] => [...new Set(lists.flatMap((list) => [...list]))];
    const labelled = lines.flatMap((line) => [...line.words]);
    this.earlierSquares = readSquares(file, earlier);
    this.model = {
      ...earlier,
      templates: union(earlier.templates, TEMPLATES.keys()),
      labelledWords: union(earlier.labelledWords, labelled).sort(),
      dictionaryWords: union(earlier.dictionaryWords, dictionaryWords).sort(),
    };
    this.scorer = new StandardScorer(wordTableOf(file, this.model), this.model, readCrfModel(file).step);
  }

  async readExamples(task: SeededTask): Promise<void> {
    const examplesOf = exampleMaker(this.lines, this.earlier.labelledWords, this.scorer, this.index);
    for (const [done, line] of this.lines.entries()) {
      if (done % 256 === 0) await checkpoint(task, 'reading the labels', done, this.lines.length);
      for (const example of examplesOf(line)) this.examples.push(example);
    }
  }

  fit(examples: readonly Example[], task: SeededTask, stage: string): Promise<Weights> {
    const { keys, rates } = this.index;
    const start = { values: new Float32Array(keys.length), squares: new Float32Array(keys.length) };
    for (let feature = 1; feature < keys.length && this.earlier.weights.size > 0; feature++) {
      start.values[feature] = WEIGHT_STEP * (this.earlier.weights.get(keys[feature]) ?? 0);
      start.squares[feature] = this.earlierSquares.get(keys[feature]) ?? 0;
    }
    return fitWeights(examples, start, new Float32Array(rates), task, stage);
  }

  /** The sections for fitted weights, with as many of the largest as fit in `room` bytes. */
  async finish(
    fitted: Weights,
    room: number,
  ): Promise<{ sections: Map<string, Section>; unlearned: UnlearnedLabel[] }> {
    const weights = new Map(this.earlier.weights);
    const squares = new Map(this.earlierSquares);
    this.index.keys.forEach((key, feature) => {
      weights.set(key, Math.round(fitted.values[feature] / WEIGHT_STEP));
      squares.set(key, fitted.squares[feature]);
    });
    for (let least = 1; ; least = Math.ceil(1.1 * least)) {
      for (const [key, weight] of weights) if (Math.abs(weight) < least) weights.delete(key);
      const logarithms = sortedKeys(weights).map((key) => Math.round(Math.log2(1 + (squares.get(key) as number))));
      const squaresSection = await deflate(new ByteWriter().bytes(Uint8Array.from(logarithms)).finish());
      const model = { ...this.model, weights };
      // Exceptions take long to find, so the weights must first fit without them.
      const sizeOf = async (own: StandardModel): Promise<number> =>
        room === Infinity ? 0 : (await deflate(writeStandard(own))).stored.length + squaresSection.stored.length;
      if (weights.size > 0 && (await sizeOf(model)) > room) continue;
      const { exceptions, contradicted } = addExceptions(this.lines, this.scorer, model);
      if ((await sizeOf({ ...model, exceptions })) <= room) {
        const sections = new Map<string, Section>([[STANDARD_SECTION, writeStandard({ ...model, exceptions })]]);
        return { sections: sections.set(SQUARES_SECTION, squaresSection), unlearned: contradicted };
      }
      if (weights.size === 0) throw new KiremeError('the size budget has no room for the labels; allow more');
    }
  }
}
