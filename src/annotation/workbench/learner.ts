// The slow work of the workbench: training, ranking and checking. It runs in a thread, so that the page never waits.
import { openModel } from '../../loading/open.js';
import type { ModelFile } from '../../model/model-file.js';
import { ThreadPool } from '../../platform/thread-pool.js';
import type { Segmenter, SegmenterOptions } from '../../segment/segmenter.js';
import type { Sentence } from '../../text/sentence.js';
import { hasLabels } from '../../train/read/labels.js';
import { train } from '../../train/pipeline.js';
import { check, type Finding } from '../check.js';
import { rankSentences } from './order.js';

/** A model as plain data, which can be sent to a thread. */
export interface PortableModel {
  readonly file: ModelFile;
  readonly additions: readonly SegmenterOptions[];
}

export interface Trained {
  /** The model's file, or nothing if the labels hold nothing to learn. */
  readonly bytes?: Uint8Array;
  readonly warnings: string[];
}

/** How many sentences are put in order at a time. The next model ranks them again. */
const RANKED = 50;
const FINDINGS = 200;

/** Gives a model the user words and rules that another had. */
export function withAdditions(model: Segmenter, { additions }: Pick<PortableModel, 'additions'>): Segmenter {
  return additions.reduce((added, options) => added.with(options), model);
}

export class Learner {
  #model: Segmenter | undefined;

  constructor(private readonly base: Segmenter | undefined) {
    this.#model = base;
  }

  static async open(base: PortableModel | undefined): Promise<Learner> {
    return new Learner(base && withAdditions(await openModel(base.file), base));
  }

  /** Always starts from the base, so that the model depends on the corpus alone and a command can rebuild it. */
  async train(labelled: readonly Sentence[]): Promise<Trained> {
    const { base } = this;
    const warnings: string[] = [];
    this.#model = base;
    if (!base || !hasLabels(labelled)) return { warnings };
    const onWarning = (message: string): void => void warnings.push(message);
    const model = await train(labelled, { from: base, threads: 1, search: false, onWarning });
    this.#model = withAdditions(model, base);
    return { bytes: await model.toBytes(), warnings };
  }

  /** The indices of the texts that would teach the last trained model most, best first. */
  rank(texts: readonly string[]): Promise<number[]> {
    return Promise.resolve(this.#model ? rankSentences(this.#model, texts, RANKED) : []);
  }

  check(labelled: readonly Sentence[]): Promise<Finding[]> {
    return check(labelled, { from: this.base, top: FINDINGS });
  }

  async close(): Promise<void> {}
}

export type Learning = Pick<Learner, 'train' | 'rank' | 'check' | 'close'>;
export type LearnerCall = readonly [method: 'train' | 'rank' | 'check', argument: readonly unknown[]];

export function learnerInThread(base: Segmenter | undefined): Learning {
  const portable: PortableModel | undefined = base && { file: base.file, additions: base.additions };
  const thread = new ThreadPool<LearnerCall, never>('learner', portable, { threads: 1 });
  return {
    train: (labelled) => thread.run(['train', labelled]),
    rank: (texts) => thread.run(['rank', texts]),
    check: (labelled) => thread.run(['check', labelled]),
    close: () => thread.close(),
  };
}
