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
  readonly contexts: Int32Array;
  readonly weight: number;
  /**
   * A number for a corpus with habits of its own, or 0. Such a corpus has a weight for each label that is thrown away
   * after training, so old stories can read 家 as うち without making that the usual reading.
   */
  readonly domain: number;
}

const EPOCHS = Number(process.env.EPOCHS ?? 4);
/** Few decisions are gone over more often, until this many steps are made. */
const FEWEST_STEPS = 2000;
const MOST_EPOCHS = 40;
const TRAIT_RATE = Number(process.env.TR ?? 0.4);
const CONTEXT_RATE = Number(process.env.CR ?? 0.25);
/** A smaller gradient makes no step, which keeps the features of easy decisions out of the model. */
const LEAST_GRADIENT = 0.02;
/** A smaller weight is not worth its three bytes. */
const LEAST_WEIGHT = Number(process.env.LW ?? 0.08);
const STEPS_BETWEEN_CHECKPOINTS = 4096;

class Parameters {
  private readonly places = new Map<number, number>();
  private readonly weights: number[] = [];
  private readonly squares: number[] = [];

  get(hash: number): number {
    const place = this.places.get(hash);
    return place === undefined ? 0 : this.weights[place];
  }

  set(hash: number, weight: number): number {
    this.places.set(hash, this.weights.length);
    this.squares.push(1);
    return this.weights.push(weight) - 1;
  }

  step(hash: number, gradient: number, rate: number): void {
    const place = this.places.get(hash) ?? this.set(hash, 0);
    this.weights[place] -= (rate * gradient) / Math.sqrt((this.squares[place] += gradient * gradient));
  }

  *entries(): Iterable<[hash: number, weight: number]> {
    for (const [hash, place] of this.places) yield [hash, this.weights[place]];
  }
}

export class ChoiceTrainer {
  private readonly parameters = new Parameters();
  private readonly habits = new Parameters();
  private readonly attested = new Set<number>();

  /** On top of a `base`, only each label's own weights change, so a few sentences leave other words alone. */
  constructor(private readonly base?: SparseWeights) {
    for (const [hash, weight] of base?.entries() ?? []) this.parameters.set(hash, weight);
  }

  private isAttested(label: number): boolean {
    return this.attested.has(label) || (this.base?.get(attestedKey(label)) ?? 0) !== 0;
  }

  private score({ label, sort, traits }: Choice, { contexts, domain }: Decision): number {
    const { parameters } = this;
    let score = domain === 0 ? 0 : this.habits.get(mix(label, domain));
    for (const trait of traits) score += parameters.get(trait);
    for (let index = 0; index < SHARED_CONTEXTS; index++) score += parameters.get(mix(sort, contexts[index]));
    if (this.isAttested(label)) for (const context of contexts) score += parameters.get(mix(label, context));
    return score;
  }

  private learn(decision: Decision): void {
    const { parameters, base } = this;
    const { choices, isRight, contexts, weight, domain } = decision;
    const scores = choices.map((choice) => this.score(choice, decision));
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
      if (this.isAttested(label))
        for (const context of contexts) parameters.step(mix(label, context), gradient, CONTEXT_RATE);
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
        this.learn(decision);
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
