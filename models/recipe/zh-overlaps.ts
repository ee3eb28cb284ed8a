// Overlapping words: in 十分钟, both 十分 and 分钟 are words. The CRF has seen few such strings, and tends to take
// the commoner word, whatever that leaves over. So every likely overlap of three characters is put to a model of
// grammar, and where that is sure of a reading and the CRF is not, the string gets a pattern that closes the gap.
import type { Segmenter } from '../../src/segment/segmenter.js';
import { gapVector, StringPatterns } from '../../src/train/compile/string-patterns.js';
import { treatmentsIn } from './treebank.js';
import { Grammar } from './zh-grammar.js';
import { convert, countOf, isWorthKnowing, readLists, readTreebank, type Listed } from './zh-words.js';

/** The least probability of a reading, at any one place in a text. */
const RAREST = 3e-9;
const MOST_PATTERNS = 18_000;
/** In nats: the least log odds at which the grammar is believed, and the most that the CRF is brought to. */
const SURE = 1;
const SUREST = 4.5;
const LARGEST_CORRECTION = 6;

interface Overlap {
  readonly text: string;
  /** The log odds that the first character stands alone, against the last. */
  readonly odds: number;
  readonly probability: number;
}

function findOverlaps(): Overlap[] {
  const treatments = treatmentsIn(readTreebank('zh-gsd'), 3);
  const isOneWord = ({ word, tag, inCedict }: Listed): boolean => {
    const { asWord = 0, occurrences = 0 } = treatments.get(word) ?? {};
    return word.length === 1 || asWord > 0 || (occurrences < 2 && Boolean(inCedict) && !tag.startsWith('m'));
  };
  const listed = [...readLists().values()].filter(isWorthKnowing);
  const words = listed.filter(isOneWord);
  const grammar = new Grammar(words, countOf);
  const pairs = words.filter(({ word, count }) => word.length === 2 && count >= 10).map(({ word }) => word);
  const starting = new Map<string, string[]>();
  for (const pair of pairs) starting.set(pair[0], [...(starting.get(pair[0]) ?? []), pair]);
  // The standard has its own view of how to cut a listed word, but not a number with its measure word.
  const whole = new Set(listed.filter(({ tag }) => tag !== 'm').map(({ word }) => word));
  return pairs.flatMap((first) =>
    (starting.get(first[1]) ?? []).flatMap((second) => {
      const text = first + second[1];
      const [early, late] = [grammar.probabilityOf([text[0], second]), grammar.probabilityOf([first, text[2]])];
      const odds = Math.log(early / late);
      const probability = Math.max(early, late);
      return probability >= RAREST && Math.abs(odds) >= SURE && !whole.has(text) ? { text, odds, probability } : [];
    }),
  );
}

/** The same log odds by the CRF, between two commas. */
function oddsOf(model: Segmenter, text: string): number {
  const { gap, single } = model.score(model.constrain(`，${text}，`)).chain;
  return gap[2] + single[1] - gap[3] - single[3];
}

export function overlapPatterns(model: Segmenter): StringPatterns {
  const overlaps = findOverlaps();
  const traditional = convert(
    's2tw',
    overlaps.map(({ text }) => text),
  );
  // Traditional text is rarer, and a string that both scripts have keeps its simplified reading.
  const spellings = overlaps.flatMap((overlap, index) => [
    { ...overlap, text: traditional[index], probability: overlap.probability / 4 },
    overlap,
  ]);
  const corrections = [...new Map(spellings.map((overlap) => [overlap.text, overlap])).values()]
    .map(({ text, odds, probability }) => {
      const own = Math.sign(odds) * oddsOf(model, text);
      const shortfall = Math.min(LARGEST_CORRECTION, Math.min(SUREST, Math.abs(odds)) - own);
      return { text, odds, shortfall, worth: probability / (1 + Math.exp(own)) };
    })
    .filter(({ text, shortfall }) => text.length === 3 && shortfall >= 1)
    .sort((one, other) => other.worth - one.worth)
    .slice(0, MOST_PATTERNS);
  const patterns = new StringPatterns();
  for (const { text, odds, shortfall } of corrections) {
    const half = (Math.sign(odds) * shortfall) / 2;
    patterns.add(text, gapVector([0, half, -half, 0]));
  }
  return patterns;
}
