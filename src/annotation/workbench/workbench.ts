// One sitting at the workbench. The page and the benchmark both drive it.
import { rm } from 'node:fs/promises';
import type { Passage } from '../../documents/passage.js';
import { writeWhole } from '../../formats/output.js';
import { openBytes } from '../../loading/load.js';
import type { Segmenter } from '../../segment/segmenter.js';
import { KiremeError } from '../../support/errors.js';
import { isFullyLabelled, rawSentence, UNKNOWN, type Sentence } from '../../text/sentence.js';
import type { Finding } from '../check.js';
import { doubtfulGaps, wordsAgainstRules } from '../model-hints.js';
import {
  contradictionsOf,
  precedentsOf,
  repeatCorrections,
  type Contradiction,
  type Precedent,
} from '../precedents.js';
import { CorpusFile, haveSameCut, type Entry } from './corpus-file.js';
import { withAdditions, type Learning } from './learner.js';
import { readSkipped, writeSkipped, type OutputPaths } from './paths.js';
import { SentenceQueue } from './queue.js';
import type { Documents } from './reading.js';
import { keyOf, summarise, type CurvePoint, type Summary } from './summary.js';

export const ORDERS = ['teaching', 'documents'] as const;
export type Order = (typeof ORDERS)[number];

/** A sentence to show. */
export interface Card {
  /** The model's cut of a new sentence, or the corpus's cut of an accepted one. */
  readonly sentence: Sentence;
  /** The labels that the corpus has for this text. Saving fails if they have changed meanwhile. */
  readonly saved?: Sentence;
  readonly doubtful: readonly number[];
  /** Where it comes from. */
  readonly passage?: Passage;
  /** An accepted sentence's place among the corpus's sentences, from 0. */
  readonly index?: number;
}

export interface Advice {
  readonly contradictions: readonly Contradiction[];
  /** The stretches that a model cannot learn to cut so. */
  readonly againstRules: readonly string[];
}

export interface Status {
  readonly order: Order;
  readonly sentences: number;
  readonly words: number;
  readonly skipped: number;
  /** The sentences of the documents, as far as they have been read. */
  readonly total: number;
  readonly isReading: boolean;
  readonly isLearning: boolean;
  /** How many sentences the saved model was trained on. */
  readonly learned: number;
  readonly curve: readonly CurvePoint[];
  readonly warnings: readonly string[];
}

export interface Setup {
  readonly paths: OutputPaths;
  readonly learner: Learning;
  /** Without them the workbench only reviews its corpus, and trains no model. */
  readonly documents?: Documents;
  readonly base?: Segmenter;
  readonly order: Order;
  readonly onWarning?: (message: string) => void;
}

/** Another tab, or another program, has changed the sentence since it was shown. */
export class ConflictError extends KiremeError {}

const MOST_PRECEDENTS = 6;
/** How many of the sentences that the model has not yet learned have their corrections repeated. */
const MOST_REPEATED = 20;
/** The first sentence is chosen from as much of the documents as can be read in this time. */
const MILLISECONDS_OF_FIRST_READING = 1500;

/** A passage that is a whole line of its file has no map of its own. */
function runsOf({ text, line, runs }: Passage): readonly number[] {
  return runs ?? [0, line, 1, text.length];
}

export class Workbench {
  #order: Order;
  readonly #corpus: CorpusFile;
  readonly #queue: SentenceQueue | undefined;
  #model: Segmenter | undefined;
  #skipped = new Map<string, Passage>();
  /** Sentences to offer before any others: the one on the screen, and any that were put back. */
  #first: Passage[] = [];
  #ranked: Passage[] = [];
  #summary: Summary | undefined;
  /** The entries that the model was last trained on. */
  #learned: readonly Entry[] | undefined;
  #failedOn: readonly Entry[] | undefined;
  #learning: Promise<void> | undefined;
  #isRankingStale = true;
  #lastChange: Promise<unknown> = Promise.resolve();
  #trainingWarnings: readonly string[] = [];
  #readingFailure: string | undefined;
  #isClosed = false;

  private constructor(private readonly setup: Setup) {
    const { paths, documents, base, order } = setup;
    this.#order = order;
    this.#corpus = new CorpusFile(paths.corpus);
    this.#model = base;
    this.#queue = documents && base && new SentenceQueue(documents, base, (text) => this.#isDone(text));
  }

  /** Reads the corpus, and trains on it. The documents go on being read afterwards if they are long. */
  static async open(setup: Setup): Promise<Workbench> {
    const workbench = new Workbench(setup);
    await workbench.#corpus.refresh();
    const queue = workbench.#queue;
    if (!queue) return workbench;
    workbench.#skipped = new Map((await readSkipped(setup.paths)).map((passage) => [keyOf(passage.text), passage]));
    // However slow the start is, a first file that cannot be read must fail here.
    await queue.firstInOrder();
    const waited = new Promise((resolve) => setTimeout(resolve, MILLISECONDS_OF_FIRST_READING).unref());
    await Promise.race([queue.draw(), waited]);
    if (queue.drawing) workbench.#keepReading(queue);
    else if (queue.total === 0) throw new KiremeError('the documents have no sentence to label');
    await workbench.learn();
    return workbench;
  }

  get status(): Status {
    const { sentences, words, curve } = this.#summarise();
    return {
      order: this.#order,
      sentences: sentences.length,
      words,
      skipped: this.#skipped.size,
      total: this.#queue?.total ?? 0,
      isReading: this.#queue?.drawing !== undefined,
      isLearning: this.#learning !== undefined,
      learned: this.#model === this.setup.base ? 0 : (this.#learned?.length ?? 0),
      curve,
      warnings: [this.#readingFailure ?? [], this.#trainingWarnings].flat(),
    };
  }

  setOrder(order: Order): void {
    if (order !== this.#order) this.#first = [];
    this.#order = order;
  }

  /** The sentence to label now, cut by the newest model, or nothing if none is left. It never waits for training. */
  next(): Promise<Card | undefined> {
    return this.#inTurn(async () => {
      const passage = await this.#nextPassage();
      if (!passage || !this.#model) return undefined;
      this.#first = [passage, ...this.#first.filter((other) => other !== passage && !this.#isDone(other.text))];
      const { text } = passage;
      const saved = this.#corpus.find(text) && this.#answersFor(text);
      return { sentence: this.#propose(this.#model, text), saved, doubtful: doubtfulGaps(this.#model, text), passage };
    });
  }

  /** An accepted sentence, by its index or its text. */
  entry(which: number | string): Promise<Card | undefined> {
    return this.#inTurn(() => {
      const { sentences } = this.#summarise();
      const index = typeof which === 'number' ? which : sentences.findLastIndex(({ text }) => text === which);
      if (!(index in sentences)) return undefined;
      const passage = this.#corpus.passageOf(this.#corpus.entries[index]);
      return { sentence: sentences[index], saved: sentences[index], doubtful: [], passage, index };
    });
  }

  /** Writes the user's cut of a card's sentence to disk, and returns it as it is stored. */
  accept(card: Omit<Card, 'doubtful'>, marks: Uint8Array): Promise<Sentence> {
    return this.#inTurn(async () => {
      const sentence = this.#corpus.asStored({ text: card.sentence.text, marks });
      if (!card.saved && haveSameCut(this.#corpus.find(sentence.text)?.sentence, sentence)) return sentence;
      this.#checkUnchanged(sentence.text, card.saved);
      const corrections = marks.filter((mark, gap) => mark !== card.sentence.marks[gap]).length;
      const passage = card.passage && { ...card.passage, runs: runsOf(card.passage) };
      await this.#corpus.save(sentence, { ...passage, corrections });
      return sentence;
    });
  }

  /** Takes a sentence out of the corpus. With its passage, it is offered again next. */
  remove(saved: Sentence, passage?: Passage): Promise<void> {
    return this.#inTurn(async () => {
      this.#checkUnchanged(saved.text, saved);
      await this.#corpus.remove(saved.text);
      if (passage) this.#first.unshift(passage);
    });
  }

  /** Leaves a sentence out of this sitting and of later ones. */
  skip(passage: Passage): Promise<void> {
    return this.#inTurn(() => this.#setSkipped(new Map(this.#skipped).set(keyOf(passage.text), passage)));
  }

  /** Offers a skipped sentence again, or all of them. */
  unskip(text?: string): Promise<void> {
    return this.#inTurn(async () => {
      const isChosen = ([key]: [string, Passage]): boolean => text === undefined || key === keyOf(text);
      const chosen = [...this.#skipped].filter(isChosen);
      await this.#setSkipped(new Map([...this.#skipped].filter((entry) => !isChosen(entry))));
      this.#first.unshift(...chosen.map(([, passage]) => passage));
    });
  }

  /** What speaks against a cut. The corpus's own copy of the sentence is left out. */
  advise(sentence: Sentence): Advice {
    return {
      contradictions: contradictionsOf(this.#summarise().sentences, sentence),
      againstRules: this.#model ? wordsAgainstRules(this.#model, sentence) : [],
    };
  }

  /** How the sentences other than `text` cut a string. */
  precedents(string: string, text = ''): Precedent[] {
    return precedentsOf(this.#summarise().sentences, string, text).slice(0, MOST_PRECEDENTS);
  }

  async check(): Promise<Finding[]> {
    const { sentences } = await this.#inTurn(() => this.#summarise());
    return this.setup.learner.check(sentences);
  }

  /** Brings the model and the order of the sentences up to date. Changes that are made meanwhile are learned too. */
  learn(): Promise<void> {
    const isStale = (): boolean => this.#learned !== this.#corpus.entries || this.#isRankingStale;
    const catchUp = async (queue: SentenceQueue): Promise<void> => {
      while (isStale()) {
        if (this.#learned !== this.#corpus.entries) await this.#train();
        this.#isRankingStale = false;
        if (this.#isClosed) continue;
        const sample = queue.sample();
        this.#ranked = (await this.setup.learner.rank(sample.map(({ text }) => text))).map((index) => sample[index]);
      }
    };
    if (this.#queue && isStale()) this.#learning ??= catchUp(this.#queue).finally(() => (this.#learning = undefined));
    return this.#learning ?? Promise.resolve();
  }

  /** Starts `learn`. A failure is shown among the warnings, and the next change tries again. */
  learnInBackground(): void {
    const { entries } = this.#corpus;
    if (this.#learning || this.#failedOn === entries) return;
    this.learn().catch((error: Error) => {
      this.#failedOn = entries;
      this.#trainingWarnings = [`The model could not be trained: ${error.message}`];
      this.setup.onWarning?.(`the model could not be trained: ${error.message}`);
    });
  }

  /** Waits until the model on disk has learned the whole corpus. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#inTurn(() => undefined);
    await this.learn();
  }

  /** Runs one request at a time, each on the corpus as it is on disk. */
  #inTurn<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const result = this.#lastChange.then(() => this.#corpus.refresh()).then(work);
    this.#lastChange = result.catch(() => undefined);
    return result;
  }

  #checkUnchanged(text: string, saved: Sentence | undefined): void {
    const current = this.#summarise().sentences.filter((sentence) => sentence.text === text);
    const isSaved = (sentence: Sentence): boolean => haveSameCut(sentence, saved);
    if (saved ? [...current, this.#answersFor(text)].some(isSaved) : !current.some(isFullyLabelled)) return;
    throw new ConflictError('This sentence was changed in another tab or program, so your cut was not saved.');
  }

  #summarise(): Summary {
    const { entries } = this.#corpus;
    return this.#summary?.entries === entries ? this.#summary : (this.#summary = summarise(entries));
  }

  #isDone(text: string): boolean {
    const key = keyOf(text);
    return this.#summarise().done.has(key) || this.#skipped.has(key);
  }

  /** A text with all the answers that a partial file has about its gaps. */
  #answersFor(text: string): Sentence {
    const answered = rawSentence(text);
    for (const { marks } of this.#summarise().sentences.filter((sentence) => sentence.text === text)) {
      marks.forEach((mark, gap) => mark !== UNKNOWN && (answered.marks[gap] = mark));
    }
    return answered;
  }

  /** The model's cut of a text, with the corrections repeated that the model is still learning. */
  #propose(model: Segmenter, text: string): Sentence {
    const { sentences } = this.#summarise();
    const proposal = { text, marks: model.label(this.#answersFor(text)).marks };
    for (const recent of sentences.slice(this.#learned?.length).slice(-MOST_REPEATED).reverse()) {
      repeatCorrections(model.label(recent.text).marks, recent, proposal);
    }
    return proposal;
  }

  async #setSkipped(skipped: Map<string, Passage>): Promise<void> {
    await writeSkipped(this.setup.paths, [...skipped.values()]);
    this.#skipped = skipped;
    this.#isRankingStale = true;
  }

  async #nextPassage(): Promise<Passage | undefined> {
    const queue = this.#queue;
    if (!queue) return undefined;
    const isOpen = ({ text }: Passage): boolean => !this.#isDone(text);
    if (queue.isRunningOut) this.#keepReading(queue);
    const best = this.#order === 'teaching' ? (this.#ranked.find(isOpen) ?? queue.sample()[0]) : undefined;
    return this.#first.find(isOpen) ?? best ?? queue.firstInOrder();
  }

  #keepReading(queue: SentenceQueue): void {
    queue.draw().then(
      () => {
        this.#isRankingStale = true;
        this.learnInBackground();
      },
      (error: Error) => {
        if (this.#isClosed) return;
        this.#readingFailure = `Not all the documents could be read: ${error.message}`;
        this.setup.onWarning?.(`not all the documents could be read: ${error.message}`);
      },
    );
  }

  async #train(): Promise<void> {
    const { learner, paths, base } = this.setup;
    const { entries, sentences } = this.#summarise();
    const { bytes, warnings } = await learner.train(sentences);
    await (bytes ? writeWhole(paths.model, bytes) : rm(paths.model, { force: true }));
    this.#model = bytes && base ? withAdditions(await openBytes(bytes), base) : base;
    this.#learned = entries;
    this.#trainingWarnings = warnings;
  }
}
