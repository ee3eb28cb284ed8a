import { Heap } from '../../crf/heap.js';
import type { Question } from './question.js';
import { thin } from '../scanning.js';

interface Candidate {
  readonly question: Question;
  readonly contexts: readonly number[];
}

/** The characters before and after a gap. An answer teaches about the gaps that share one of these contexts. */
const CONTEXTS = [
  [1, 1],
  [2, 1],
  [1, 2],
] as const;
/** The share of a context's doubt that an answer leaves. A few answers about a common context beat a single one. */
const DOUBT_LEFT = 0.3;
/** Gaps with less doubt than this are kept only while there are too few others. */
const NEGLIGIBLE = 0.02;
const MOST_CANDIDATES = 100_000;
const CONTEXTS_PER_CANDIDATE = 5;

/** The chance that the model is wrong. */
function doubtOf(probability: number): number {
  return Math.min(probability, 1 - probability);
}

/** A hash that V8 holds as a small integer. A rare collision only makes two contexts seem alike. */
function keyOf(codePoints: Int32Array, gap: number, before: number, after: number): number {
  let hash = before;
  for (let at = gap - before; at < gap + after; at++) {
    hash = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) + Math.imul(codePoints[at] ?? -1, 0x85ebca6b);
  }
  return (hash ^ (hash >>> 16)) & 0x3fffffff;
}

/** Gaps with the same two characters on either side are the same question. */
function questionKey(codePoints: Int32Array, gap: number): number {
  return keyOf(codePoints, gap, 2, 2);
}

function contextKeys(codePoints: Int32Array, gap: number): number[] {
  return CONTEXTS.map(([before, after]) => keyOf(codePoints, gap, before, after));
}

/** Gathers the doubtful gaps of a text in bounded memory, and picks those that cover most of its doubt. */
export class QuestionPool {
  readonly #doubtByContext = new Map<number, number>();
  readonly #candidates = new Map<number, Candidate>();
  readonly #answered = new Map<number, readonly number[]>();

  constructor(
    private readonly count: number,
    private readonly capacity = Math.max(MOST_CANDIDATES, 2 * count),
  ) {}

  /** Tells of an earlier answer. It must come before any `offer`. */
  exclude(codePoints: Int32Array, gap: number): void {
    this.#answered.set(questionKey(codePoints, gap), contextKeys(codePoints, gap));
  }

  isWorthOffering(probability: number): boolean {
    return doubtOf(probability) >= NEGLIGIBLE || this.#candidates.size < this.count;
  }

  /** Counts a gap `weight` times. `gap` indexes the code points. */
  offer(codePoints: Int32Array, gap: number, question: Question, weight: number): void {
    const doubt = doubtOf(question.probability);
    const contexts = contextKeys(codePoints, gap);
    for (const key of contexts) this.#doubtByContext.set(key, (this.#doubtByContext.get(key) ?? 0) + weight * doubt);
    const key = questionKey(codePoints, gap);
    const rival = this.#candidates.get(key);
    if (this.#answered.has(key) || (rival && doubtOf(rival.question.probability) >= doubt)) return;
    this.#candidates.set(key, { question, contexts });
    thin(this.#candidates, this.capacity, (candidate) => this.#valueOf(candidate));
    thin(this.#doubtByContext, CONTEXTS_PER_CANDIDATE * this.capacity, (sum) => sum);
  }

  /** Picks greedily. Values only fall, so a candidate need be valued again only when it reaches the top. */
  pick(): Question[] {
    for (const contexts of this.#answered.values()) this.#discount(contexts);
    const bestFirst = new Heap<{ candidate: Candidate; value: number }>((one, other) => other.value - one.value);
    for (const candidate of this.#candidates.values()) bestFirst.push({ candidate, value: this.#valueOf(candidate) });
    const questions: Question[] = [];
    for (let top = bestFirst.pop(); top && questions.length < this.count; top = bestFirst.pop()) {
      const { candidate } = top;
      const value = this.#valueOf(candidate);
      if (value < top.value) {
        bestFirst.push({ candidate, value });
      } else {
        questions.push(candidate.question);
        this.#discount(candidate.contexts);
      }
    }
    return questions;
  }

  #valueOf({ question, contexts }: Candidate): number {
    const shared = contexts.reduce((sum, key) => sum + (this.#doubtByContext.get(key) ?? 0), 0);
    return doubtOf(question.probability) * shared;
  }

  #discount(contexts: readonly number[]): void {
    for (const key of contexts) this.#doubtByContext.set(key, DOUBT_LEFT * (this.#doubtByContext.get(key) ?? 0));
  }
}
