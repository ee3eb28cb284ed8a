// Turns the counts of a string into features. None of them names a character or a word, so the same weights serve
// every language and domain.
import { CLASS, classOf } from '../../text/characters.js';
import type { DomainCounts, SideCounts, StringCounts } from './counts.js';

/** What the base knew before it met the text. */
export interface KnownWords {
  /** The words of its labels, each with its rank, from 0 for the commonest. */
  readonly ranks: ReadonlyMap<string, number>;
  /** The words of its dictionary that it may cut apart. */
  readonly compounds: ReadonlySet<string>;
  /** Whether it learned from a dictionary of the whole language, and so knows far more words than these. */
  readonly hasDictionary: boolean;
}

/** The 32 bits of `neighbours` cannot tell larger numbers of them apart. */
const MOST_VARIETY = 60;
/** Words of a higher rank than this count as function words, and the more so the commoner they are. */
const FUNCTION_WORD_RANK = 1000;
/** Added to the size of the text, since every string that recurs in a short text would look typical of it. */
const PRIOR_TOKENS = 200_000;

function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

export function logOdds(probability: number): number {
  const bounded = clamp(probability, 0.005, 0.995);
  return Math.log(bounded / (1 - bounded));
}

/** Accessor variety, estimated from how many bits the neighbours set. Each break counts as a neighbour of its own. */
function varietyOf({ breaks, neighbours }: SideCounts, occurrences: number): number {
  let bits = 0;
  for (let rest = neighbours; rest !== 0; rest &= rest - 1) bits++;
  return clamp(breaks - 32 * Math.log(1 - bits / 32), 1, Math.min(occurrences, MOST_VARIETY));
}

/** The inner gap at which the base is likeliest to cut. */
export function weakestGap({ cuts }: StringCounts): number {
  let weakest = 1;
  for (let gap = 2; gap < cuts.length - 1; gap++) if (cuts[gap] > cuts[weakest]) weakest = gap;
  return weakest;
}

/** The words into which the base cuts a string, when it does. */
function partsOf(characters: readonly string[], counts: StringCounts): string[] {
  const parts = [''];
  const weakest = weakestGap(counts);
  characters.forEach((character, gap) => {
    if (gap > 0 && (gap === weakest || counts.cuts[gap] > 0.5)) parts.push('');
    parts[parts.length - 1] += character;
  });
  return parts;
}

function scriptOf(character: string): number {
  const own = classOf(character.codePointAt(0) as number);
  return own === CLASS.hanNumeral ? CLASS.han : Math.min(own, CLASS.consonant);
}

/** The features of a string of two or more characters as a word. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- The keys are the names of the features.
export function wordFeatures(
  text: string,
  counts: StringCounts,
  domain: DomainCounts,
  { ranks, compounds, hasDictionary }: KnownWords,
) {
  const { occurrences, asWord, probability, cuts, sides } = counts;
  const characters = [...text];
  const scripts = characters.map(scriptOf);
  const variety = Math.min(...sides.map((side) => varietyOf(side, occurrences)));

  const weakest = weakestGap(counts);
  const halves = [characters.slice(0, weakest), characters.slice(weakest)].map((half) => half.join(''));
  const shares = halves.map((half) => occurrences / Math.max(occurrences, domain.strings.get(half)?.occurrences ?? 0));

  const parts = partsOf(characters, counts);
  const partRanks = parts.map((part) => ranks.get(part) ?? Infinity);
  const asFunctionWords = partRanks.map((rank) => Math.max(0, Math.log(FUNCTION_WORD_RANK / (rank + 10))));
  // In ordinary text the string is no commoner than its rarest part, whose frequency follows from Zipf's law.
  const usualFrequency = 0.1 / Math.min(Math.max(...partRanks) + 10, 2 * ranks.size + 10);
  const keyness = Math.log(occurrences / (domain.tokens + PRIOR_TOKENS) / usualFrequency);
  const isCompound = Number(compounds.has(text));
  return {
    bias: 1,
    probability: Math.log(probability + 0.003),
    edgeProbability: Math.log(Math.min(cuts[0], cuts[characters.length]) + 0.02),
    oddsOfWord: Math.log((asWord + 0.5) / (occurrences - asWord + 0.5)),
    rarity: 1 / Math.sqrt(occurrences),
    variety: Math.log(variety),
    varietyShare: Math.log(variety / Math.min(occurrences, MOST_VARIETY)),
    shareOfRarerPart: Math.log(Math.max(...shares)),
    shareOfCommonerPart: Math.log(Math.min(...shares)),
    keyness,
    isKnown: Number(ranks.has(text)),
    isCompound,
    compoundKeyness: isCompound * clamp(keyness, -2, 3),
    startsWithFunctionWord: asFunctionWords[0],
    endsInFunctionWord: asFunctionWords[parts.length - 1],
    isPhrase: halves.every((half) => ranks.has(half)) ? asFunctionWords[0] : 0,
    isUnlistedEnding: Number(!hasDictionary && scripts[scripts.length - 1] === CLASS.hiragana),
    lacksDictionary: Number(!hasDictionary),
    hasFunctionWord: Math.max(...asFunctionWords),
    length: Math.log((characters.length * domain.tokens) / domain.characters),
    isPair: Number(characters.length === 2),
    endsInSuffix: Number(characters.length > 2 && [...parts[parts.length - 1]].length === 1),
    endsClauses: sides[1].breaks / occurrences,
    mixesScripts: Number(scripts.some((script) => script !== scripts[0])),
    hasHiraganaEdge: Number([scripts[0], scripts[scripts.length - 1]].includes(CLASS.hiragana)),
    isHan: Number(scripts.every((script) => script === CLASS.han)),
    isKatakana: Number(scripts[0] === CLASS.katakana),
  };
}

/** The features of the gap before a string, on side 0, or after it, on side 1. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- The keys are the names of the features.
export function edgeFeatures(text: string, counts: StringCounts, side: 0 | 1, { ranks }: KnownWords) {
  const { occurrences, asWord, probability, cuts, sides } = counts;
  const characters = [...text];
  const recurrence = occurrences / (occurrences + 3);
  const isCharacter = Number(characters.length === 1);
  return {
    bias: 1,
    oddsOfCut: recurrence * logOdds(cuts[side * characters.length]),
    varietyShare: Math.log(varietyOf(sides[side], occurrences) / Math.min(occurrences, MOST_VARIETY)),
    recurrence,
    isCharacter,
    isCharacterWord: (isCharacter * recurrence * asWord) / occurrences,
    isKnown: Number(ranks.has(text)),
    probability,
  };
}
