/** Multinomial logistic regression over the choices of words and phrases, trained with AdaGrad. */
import { createRandom, DEFAULT_SEED, shuffle } from '../../support/random.js';
import { checkpoint } from '../../support/task.js';
import { attestedKey, OWN_TRAITS, SHARED_CONTEXTS, type Choice } from '../../words/readings/choices.js';
import { SparseWeights, STEP } from '../../words/readings/weights.js';
import { mix } from '../../words/tagging/hashes.js';
import type { SeededTask } from '../fit/fit.js';

/** A word or a phrase in its context, with the choices that the labels allow. */
export interface Decision {
  readonly choices: readonly Choice[];
  readonly isRight: readonly boolean[];
  readonly contexts: readonly number[];
  readonly weight: number;
  /**
   * A number for a corpus with habits of its own, or 0. Such a corpus has a weight for each label that is thrown away
   * after training, so old stories can read 家 as うち without making that the usual reading.
   */
  readonly domain: number;
}

const EPOCHS = 4;
/** Few decisions are gone over more often, until this many steps are made. */
const FEWEST_STEPS = 2000;
const MOST_EPOCHS = 40;
const TRAIT_RATE = 0.25;
const CONTEXT_RATE = 0.15;
/** The share of a decision's own contexts that each step hides. */
const DROPOUT = 0.4;
/** The right choice should win by this many nats. */
const MARGIN = 1.2;
/** A smaller gradient makes no step, which keeps the features of easy decisions out of the model. */
const LEAST_GRADIENT = 0.02;
/** A smaller weight is not worth its three bytes. */
const LEAST_WEIGHT = 0.08;
const STEPS_BETWEEN_CHECKPOINTS = 4096;

/** Weights by their hashes, with AdaGrad's sums of squares. It is an open hash table, several times faster than a `Map`. */
class Parameters {
  private hashes = new Int32Array(1024);
  /** A weight and its sum for each slot. The sum starts at 1, so it is 0 only in a free slot. */
  private values = new Float32Array(2 * 1024);
  private size = 0;

  private slotOf(hash: number): number {
    const { hashes, values } = this;
    let slot = hash & (hashes.length - 1);
    while (hashes[slot] !== hash && values[2 * slot + 1] !== 0) slot = (slot + 1) & (hashes.length - 1);
    return slot;
  }

  get(hash: number): number {
    return this.values[2 * this.slotOf(hash)];
  }

  /** Returns the new weight's slot. */
  add(hash: number, weight: number, squares = 1): number {
    if (2 * ++this.size > this.hashes.length) {
      const { hashes, values } = this;
      [this.hashes, this.values, this.size] = [
        new Int32Array(4 * hashes.length),
        new Float32Array(4 * values.length),
        1,
      ];
      hashes.forEach(
        (old, slot) => values[2 * slot + 1] !== 0 && this.add(old, values[2 * slot], values[2 * slot + 1]),
      );
    }
    const slot = this.slotOf(hash);
    this.hashes[slot] = hash;
    this.values[2 * slot] = weight;
    this.values[2 * slot + 1] = squares;
    return slot;
  }

  step(hash: number, gradient: number, rate: number): void {
    let slot = this.slotOf(hash);
    if (this.values[2 * slot + 1] === 0) slot = this.add(hash, 0);
    this.values[2 * slot] -= (rate * gradient) / Math.sqrt((this.values[2 * slot + 1] += gradient * gradient));
  }

  *entries(): Iterable<[hash: number, weight: number]> {
    const { hashes, values } = this;
    for (let slot = 0; slot < hashes.length; slot++) if (values[2 * slot] !== 0) yield [hashes[slot], values[2 * slot]];
  }
}

export class ChoiceTrainer {
  private readonly parameters = new Parameters();
  private readonly habits = new Parameters();
  private readonly attested = new Set<number>();

  /** On top of a `base`, only each label's own weights change, so a few sentences leave other words alone. */
  constructor(private readonly base?: SparseWeights) {
    for (const [hash, weight] of base?.entries() ?? []) this.parameters.add(hash, weight);
  }

  private isAttested(label: number): boolean {
    return this.attested.has(label) || (this.base?.get(attestedKey(label)) ?? 0) !== 0;
  }

  private score({ label, sort, traits }: Choice, contexts: readonly number[], domain: number): number {
    const { parameters } = this;
    let score = domain === 0 ? 0 : this.habits.get(mix(label, domain));
    for (const trait of traits) score += parameters.get(trait);
    for (let index = 0; index < SHARED_CONTEXTS; index++) score += parameters.get(mix(sort, contexts[index]));
    if (this.isAttested(label)) for (const context of contexts) score += parameters.get(mix(label, context));
    return score;
  }

  private learn(decision: Decision, random: () => number): void {
    const { parameters, base } = this;
    const { choices, isRight, weight, domain } = decision;
    const contexts = decision.contexts.filter((_, at) => at < SHARED_CONTEXTS || random() >= DROPOUT);
    const scores = choices.map((choice, index) => this.score(choice, contexts, domain) + (isRight[index] ? 0 : MARGIN));
    const best = Math.max(...scores);
    const masses = scores.map((score) => Math.exp(score - best) + Number.MIN_VALUE);
    const total = masses.reduce((sum, mass) => sum + mass);
    const right = masses.reduce((sum, mass, index) => (isRight[index] ? sum + mass : sum), 0);
    choices.forEach(({ label, sort, traits }, index) => {
      const gradient = weight * (masses[index] / total - (isRight[index] ? masses[index] / right : 0));
      if (Math.abs(gradient) < LEAST_GRADIENT * weight) return;
      if (domain !== 0) this.habits.step(mix(label, domain), gradient, 2 * TRAIT_RATE);
      for (const trait of base ? traits.slice(0, OWN_TRAITS) : traits) parameters.step(trait, gradient, TRAIT_RATE);
      for (let at = 0; !base && at < SHARED_CONTEXTS; at++)
        parameters.step(mix(sort, contexts[at]), gradient, CONTEXT_RATE);
      if (!this.isAttested(label)) return;
      // The first context tells a word in a compound from one that stands alone, which matters most.
      contexts.forEach((context, at) =>
        parameters.step(mix(label, context), gradient, at === 0 ? 2 * TRAIT_RATE : CONTEXT_RATE),
      );
    });
  }

  async fit(decisions: Decision[], stage: string, task: SeededTask): Promise<void> {
    for (const { choices, isRight } of decisions) {
      choices.forEach(({ label }, index) => isRight[index] && this.attested.add(label));
    }
    const random = createRandom(task.seed ?? DEFAULT_SEED);
    const epochs = Math.max(EPOCHS, Math.min(MOST_EPOCHS, Math.ceil(FEWEST_STEPS / decisions.length)));
    for (let epoch = 0, steps = 0; epoch < epochs; epoch++) {
      for (const decision of shuffle(decisions, random)) {
        if (steps++ % STEPS_BETWEEN_CHECKPOINTS === 0) await checkpoint(task, stage, steps, epochs * decisions.length);
        this.learn(decision, random);
      }
    }
  }

  weights(): SparseWeights {
    const isKept = ([hash, weight]: [number, number]): boolean =>
      Math.abs(weight) >= LEAST_WEIGHT || (this.base?.get(hash) ?? 0) !== 0;
    const kept = new Map([...this.parameters.entries()].filter(isKept));
    for (const label of this.attested) kept.set(attestedKey(label), STEP);
    return SparseWeights.of(kept);
  }
}
