// How two models differ on text that has no gold cut.
import { isListable } from '../../annotation/new-words.js';
import { detach, scanLines, thin, type TextSource } from '../../annotation/scanning.js';
import type { Segmenter } from '../../segment/segmenter.js';
import { KiremeError } from '../../support/errors.js';
import type { TaskOptions } from '../../support/task.js';
import { knownForm } from '../../text/respelling.js';
import { isUnseen } from '../../text/sentence.js';
import { forEachSharedSpan } from '../pairing.js';
import { knownWords } from '../scores.js';
import type { Changes, CutDifference } from './comparison.js';

export const DEFAULT_TOP = 30;
const MOST_EXAMPLES = 3;
/** In UTF-16 units on each side. */
const LONGEST_CONTEXT = 14;
const MOST_TALLIED = 500_000;

/** A line and where its tokens end, whitespace included. */
interface Line {
  readonly text: string;
  readonly ends: Uint32Array;
}

function startOf({ ends }: Line, token: number): number {
  return token === 0 ? 0 : ends[token - 1];
}

function wordsBetween(line: Line, from: number, to: number): string[] {
  const words: string[] = [];
  for (let token = from; token < to; token++) {
    const word = line.text.slice(startOf(line, token), line.ends[token]);
    if (!isUnseen(word)) words.push(word);
  }
  return words;
}

/** Whole tokens, so that no context is cut inside a word. */
function contextOf(line: Line, from: number, to: number): CutDifference['examples'][number] {
  const [start, end] = [startOf(line, from), line.ends[to - 1]];
  let [first, last] = [from, to];
  while (first > 0 && start - startOf(line, first - 1) <= LONGEST_CONTEXT) first--;
  while (last < line.ends.length && line.ends[last] - end <= LONGEST_CONTEXT) last++;
  return {
    before: detach(line.text.slice(startOf(line, first), start)),
    after: detach(line.text.slice(end, line.ends[last - 1])),
  };
}

class ChangeTally {
  readonly differences = new Map<string, CutDifference>();
  /** How often each model finds each word that the first was not trained on. */
  readonly unknownWords = new Map<string, [first: number, second: number]>();
  readonly tokens = { first: 0, second: 0, changed: 0 };
  isExact = true;

  constructor(private readonly known: ReadonlySet<string>) {}

  add(first: Line, second: Line, weight: number): void {
    forEachSharedSpan(first, second, (firstFrom, firstTo, from, to) => {
      const before = wordsBetween(first, firstFrom, firstTo);
      const isSame = firstTo - firstFrom === 1 && to - from === 1;
      const after = isSame ? before : wordsBetween(second, from, to);
      this.tokens.first += weight * before.length;
      this.tokens.second += weight * after.length;
      for (const word of before) this.#countWord(word, weight, isSame ? weight : 0);
      if (isSame) return;
      for (const word of after) this.#countWord(word, 0, weight);
      const key = JSON.stringify([before, after]);
      if (before.length === after.length && before.every((word, index) => word === after[index])) return;
      this.tokens.changed += weight * before.length;
      const difference = this.#differenceOf(key);
      difference.count += weight;
      const { examples } = difference;
      if (examples.length === MOST_EXAMPLES) return;
      const example = contextOf(second, from, to);
      if (!examples.some((other) => other.before === example.before && other.after === example.after)) {
        examples.push(example);
      }
    });
    if (thin(this.differences, MOST_TALLIED, ({ count }) => count)) this.isExact = false;
    if (thin(this.unknownWords, MOST_TALLIED, ([one, other]) => one + other)) this.isExact = false;
  }

  #differenceOf(key: string): CutDifference {
    let difference = this.differences.get(key);
    if (!difference) {
      const [first, second] = JSON.parse(key) as string[][];
      this.differences.set(key, (difference = { first, second, count: 0, examples: [] }));
    }
    return difference;
  }

  #countWord(text: string, byFirst: number, bySecond: number): void {
    if (text.length === 1 || this.known.has(text)) return;
    const word = knownForm(text);
    let counts = this.unknownWords.get(word);
    if (!counts) {
      if (this.known.has(word) || !isListable(word)) return;
      this.unknownWords.set(detach(word), (counts = [0, 0]));
    }
    counts[0] += byFirst;
    counts[1] += bySecond;
  }
}

/** Groups the spans that two models cut differently, in one pass and in bounded memory. */
export async function findChanges(
  first: Segmenter,
  second: Segmenter,
  raw: TextSource,
  { top = DEFAULT_TOP, ...task }: TaskOptions & { readonly top?: number } = {},
): Promise<Changes> {
  const tally = new ChangeTally(knownWords([], first));
  await scanLines(raw, 'comparing cuts', task, (text, weight) => {
    tally.add({ text, ends: first.boundaries(text) }, { text, ends: second.boundaries(text) }, weight);
  });
  if (!tally.isExact) task.onWarning?.('there were too many different words to hold, so rare ones are undercounted');
  if (tally.tokens.first === 0) throw new KiremeError('the raw text is empty');
  const commonest = <Item extends { count: number }>(items: Item[]): Item[] =>
    items.sort((one, other) => other.count - one.count).slice(0, top);
  // A string that is found only once is more often a piece of a wrong cut than a word.
  const newWords = [...tally.unknownWords].filter(([, [byFirst, bySecond]]) => bySecond > Math.max(1, 2 * byFirst));
  return {
    tokens: tally.tokens,
    share: tally.tokens.changed / tally.tokens.first,
    distinct: tally.differences.size,
    differences: commonest([...tally.differences.values()]),
    newWords: commonest(newWords.map(([word, [, count]]) => ({ word, count }))),
  };
}
