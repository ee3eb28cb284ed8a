import { codePointAt } from '../../text/characters.js';
import type { MorphSettings } from './settings.js';

/**
 * What a lexicon and its corpus cost, in nats: for each morph type, its characters, its length and its frequency,
 * and then one term for the whole.
 */
export interface Costs {
  character(codePoint: number): number;
  length(length: number): number;
  frequency(count: number): number;
  whole(types: number, tokens: number): number;
}

/** The ratio between frequency bins: the lowest that leaves no bin empty (Creutz 2003, 2.5). */
const BIN_RATIO = 1.59;
/** Recursive MDL's fixed-width code need only cover this share of the text, so stray characters do not widen it. */
const ALPHABET_COVERAGE = 0.99;
const TABULATED_COUNTS = 2 ** 14;

/** ln Γ(x), by Stirling's series once the recurrence has made x large enough for it. */
export function logGamma(x: number): number {
  if (x < 16) return logGamma(x + 1) - Math.log(x);
  const inverseSquare = 1 / (x * x);
  const correction = (1 / 12 - (1 / 360 - inverseSquare / 1260) * inverseSquare) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + correction;
}

function tabulated(cost: (count: number) => number): (count: number) => number {
  const table = Float64Array.from({ length: TABULATED_COUNTS }, (_, count) => (count === 0 ? 0 : cost(count)));
  return (count) => (count < TABULATED_COUNTS ? table[count] : cost(count));
}

function priorCosts({ morphLength, hapaxShare }: MorphSettings, characters: Map<number, number>, total: number): Costs {
  const logNormaliser = logGamma(morphLength + 1);
  const logFactorial = tabulated((count) => logGamma(count + 1));
  return {
    // 2.3: corpus probabilities. A character that the corpus lacks counts as seen once.
    character: (codePoint) => Math.log(total / (characters.get(codePoint) ?? 1)),
    // 2.2: the gamma density with α = morphLength + 1 and β = 1.
    length: (length) => logNormaliser + length - morphLength * Math.log(length),
    // 2.5: h·g^(−h / ln 1.59) is h·e^(−h·k) for g = 1.59^k. 2.6: the morph's f! in the multinomial.
    frequency: tabulated((count) => {
      const bin = Math.round(Math.log(count) / Math.log(BIN_RATIO));
      return hapaxShare * bin - Math.log(hapaxShare) - logFactorial(count);
    }),
    // 2.6: the multinomial's N!. 2.4: the M! orders of the lexicon.
    whole: (types, tokens) => logFactorial(tokens) - logFactorial(types),
  };
}

/** −Σ f ln(f/N) is N ln N − Σ f ln f. */
function recursiveMdlCosts(characters: Map<number, number>, total: number): Costs {
  const commonestFirst = [...characters.values()].sort((first, second) => second - first);
  let alphabet = 0;
  for (let covered = 0; covered < ALPHABET_COVERAGE * total;) covered += commonestFirst[alphabet++];
  const bits = Math.ceil(Math.log2(Math.max(2, alphabet)));
  return {
    character: () => bits * Math.LN2,
    length: () => 0,
    frequency: tabulated((count) => -count * Math.log(count)),
    whole: (_types, tokens) => (tokens === 0 ? 0 : tokens * Math.log(tokens)),
  };
}

/** The corpus may be given as words or as the morphs that they are cut into, since both have the same characters. */
export function createCosts(settings: MorphSettings, corpus: ReadonlyMap<string, number>): Costs {
  const characters = new Map<number, number>();
  let total = 0;
  for (const [word, count] of corpus) {
    for (const character of word) {
      const codePoint = codePointAt(character, 0);
      characters.set(codePoint, (characters.get(codePoint) ?? 0) + count);
      total += count;
    }
  }
  return settings.method === 'morphs' ? priorCosts(settings, characters, total) : recursiveMdlCosts(characters, total);
}

/** What it costs to write a morph in the lexicon. */
export function spellingCost(costs: Costs, morph: string): number {
  const characters = [...morph];
  return characters.reduce((sum, one) => sum + costs.character(codePointAt(one, 0)), costs.length(characters.length));
}
