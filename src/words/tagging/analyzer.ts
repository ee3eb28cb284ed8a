import type { Chain } from '../../crf/chain.js';
import { chainOf } from '../../segment/kernel/quick-line.js';
import type { CharacterView } from '../../text/character-view.js';
import { stringFromCodePoints } from '../../text/normalize.js';
import { BOUNDARY, NO_BOUNDARY } from '../../text/sentence.js';
import { ABSENT } from '../../text/trie.js';
import type { Word } from '../readings/word.js';
import { Candidates, Field } from './candidates.js';
import { describe } from './describe.js';
import { FormCache } from './form-cache.js';
import { EXACT_STEP, type WordModel } from './model.js';
import { NO_CANDIDATE } from './spans.js';
import { WordKernel, type WordPath } from './word-kernel.js';
import { WordLattice, type Search, type Weights } from './word-lattice.js';

/** For users' text. The wide search takes nearly twice as long, and scores the same to within .001. */
export const QUICK_SEARCH: Search = { known: 6, unknown: 2, alone: 9, inContext: 6 };
const WIDE_SEARCH: Search = { known: 7, unknown: 2.5, alone: Infinity, inContext: Infinity };
/** All forms are forgotten when so many have been looked up. */
const MOST_FORMS = 2 ** 18;
/** Is remembered for a form that the lexicon lacks, until a guess at it is wanted. */
const UNLISTED = -1;

function roundedWeights({ weights, firstPassWeight, weightStep = EXACT_STEP }: WordModel): Weights {
  const mask = weights.length - 1;
  const sum = (hashes: Int32Array, count: number, tag = 0): number => {
    let total = 0;
    for (let index = 0; index < count; index++) total += weights[(hashes[index] + tag) & mask];
    return total;
  };
  return { step: weightStep, firstPassWeight, sumOfWord: sum, sumOfPair: sum };
}

/** Overwrites a line's marks with the cuts of a path. */
export function markPath(marks: Uint8Array, path: WordPath): void {
  marks.fill(NO_BOUNDARY, 1);
  for (let at = 1; at < path.length; at += 2) marks[path[at]] = BOUNDARY;
}

/** Runs a word model over lines that a character CRF has scored, and remembers what it works out about each form. */
export class WordAnalyzer {
  readonly wordLattice: WordLattice;
  private readonly candidates: Candidates;
  private kernel?: WordKernel;
  /** Each form's first candidate. The kernel has a cache of its own. */
  private forms = new FormCache();
  private formCount = 0;
  /** By the candidate's row. */
  private words: (Word | undefined)[] = [];

  /** It uses the kernel if it is given the step of the character CRF's scores. */
  constructor(
    readonly model: WordModel,
    search = WIDE_SEARCH,
    private readonly step = 0,
  ) {
    this.candidates = new Candidates(model);
    this.wordLattice = new WordLattice(this.candidates, roundedWeights(model), search, this.cachedForm.bind(this));
    this.kernel = WordKernel.open(model, this.candidates, this.newForm.bind(this), search, step);
  }

  get hasKernel(): boolean {
    return this.kernel !== undefined;
  }

  /** The best path under the view's marks. This fills `wordLattice`. */
  bestPath(view: CharacterView, chain: Chain): WordPath {
    this.makeRoom();
    this.wordLattice.fill(view, chain);
    const { edges } = this.wordLattice.decoder.bestPath();
    const { entries, ends } = this.wordLattice.lattice;
    const path = new Int32Array(2 * edges.length);
    for (let index = 0; index < edges.length; index++) {
      path[2 * index] = entries[edges[index]];
      path[2 * index + 1] = ends[edges[index]];
    }
    return path;
  }

  /** The same path, from scores in steps, as a `Line` has them. */
  quickPath(view: CharacterView, scores: Int16Array): WordPath {
    const { length } = view.codePoints;
    if (length === 0) return new Int32Array(0);
    this.makeRoom();
    const path = this.kernel?.bestPath(view, scores);
    if (path) return path;
    this.kernel = undefined;
    return this.bestPath(view, chainOf({ scores }, length, this.step));
  }

  /** The normalised word of a candidate on the last path. */
  wordOf(candidate: number, codePoints: Int32Array, start: number, end: number): Word {
    return (this.words[(candidate / Field.Size) | 0] ??= describe(
      this.candidates,
      candidate,
      stringFromCodePoints(codePoints, start, end),
    ));
  }

  private makeRoom(): void {
    if (this.formCount <= MOST_FORMS) return;
    this.candidates.clear();
    this.kernel?.clear();
    this.forms = new FormCache();
    this.formCount = 0;
    this.words = [];
  }

  private cachedForm(codePoints: Int32Array, start: number, end: number, mayGuess: boolean): number {
    const { forms } = this;
    const slot = forms.slotOf(codePoints, start, end);
    let first = forms.slots[slot];
    if (first === NO_CANDIDATE || (first === UNLISTED && mayGuess)) {
      first = forms.slots[slot] = this.newForm(codePoints, start, end, mayGuess) || UNLISTED;
    }
    const isGuess = first === UNLISTED || this.candidates.fields[first + Field.Node] === ABSENT;
    return isGuess && !mayGuess ? NO_CANDIDATE : first;
  }

  private newForm(codePoints: Int32Array, start: number, end: number, mayGuess: boolean): number {
    this.formCount++;
    const node = this.model.lexicon.find(codePoints, start, end);
    if (node === ABSENT && !mayGuess) return NO_CANDIDATE;
    const first = this.wordLattice.addForm(node, codePoints, start, end);
    while (this.words.length < this.candidates.size / Field.Size) this.words.push(undefined);
    return first;
  }
}
