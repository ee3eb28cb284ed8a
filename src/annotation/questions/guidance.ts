/**
 * What a person needs to answer by a standard that they have not seen. A model holds the words of its labels but no
 * sentences, so the examples of words come from the labels, and those of cuts from where it is sure of the raw text.
 */
import type { Segmenter } from '../../segment/segmenter.js';
import type { TaskOptions } from '../../support/task.js';
import { classOf } from '../../text/characters.js';
import { normalizeString } from '../../text/normalize.js';
import { BOUNDARY, NO_BOUNDARY, rawSentence, wordsOf } from '../../text/sentence.js';
import type { Choices, Question } from './question.js';
import { scanLines } from '../scanning.js';

type Pair = [left: string, right: string];

const MOST_EXAMPLES = 4;
const SURE = 0.95;

function choicesOf(model: Segmenter, { text, gap }: Question): Choices {
  const [cut, joined] = [BOUNDARY, NO_BOUNDARY].map((mark) => {
    const sentence = rawSentence(text);
    sentence.marks[gap] = mark;
    return model.label(sentence).marks;
  });
  const isShared = (at: number): boolean => cut[at] === BOUNDARY && joined[at] === BOUNDARY;
  let [start, end] = [gap - 1, gap + 1];
  while (!isShared(start)) start--;
  while (!isShared(end)) end++;
  const words = (marks: Uint8Array, from: number, to: number): string[] =>
    wordsOf({ text: text.slice(from, to), marks: marks.subarray(from, to + 1) });
  return { cut: [words(cut, start, gap), words(cut, gap, end)], join: words(joined, start, end) };
}

/** Pairs, filed under the words that the questions have on either side of their gaps. */
class PairIndex {
  readonly #byLeft: Map<string, Pair[]>;
  readonly #byRight: Map<string, Pair[]>;

  constructor(asked: readonly Pair[]) {
    this.#byLeft = new Map(asked.map(([left]) => [left, []]));
    this.#byRight = new Map(asked.map(([, right]) => [right, []]));
  }

  wants([left, right]: Pair): boolean {
    return this.#byLeft.has(left) || this.#byRight.has(right);
  }

  /** The commonest must come first. */
  add(pair: Pair): void {
    this.#byLeft.get(pair[0])?.push(pair);
    this.#byRight.get(pair[1])?.push(pair);
  }

  /** By turns, those that share its left word and those that share its right. */
  mostAlike(asked: Pair, vocabulary: ReadonlySet<string>): Pair[] {
    const lists = [this.#byLeft.get(asked[0]), this.#byRight.get(asked[1])].map((pairs = [], shared) => {
      const [own, side] = [asked[1 - shared], 1 - shared];
      const likeness = ({ [side]: other }: Pair): number =>
        4 * Number(other === own) + 2 * Number(vocabulary.has(other)) + Number(other.length === own.length);
      return pairs
        .filter((pair) => scriptAtGap(pair, side) === scriptAtGap(asked, side))
        .sort((one, other) => likeness(other) - likeness(one));
    });
    const byTurns = Array.from({ length: MOST_EXAMPLES }, (_, rank) =>
      lists.flatMap((list) => list.slice(rank, rank + 1)),
    );
    return [...new Map(byTurns.flat().map((pair) => [pair.join(''), pair])).values()].slice(0, MOST_EXAMPLES);
  }
}

function scriptAtGap(pair: Pair, side: number): number {
  return classOf([...pair[side]].at(side === 0 ? -1 : 0)?.codePointAt(0) ?? 0);
}

/** Each word of the labels as the pairs into which it could have been cut. */
function indexWords(asked: readonly Pair[], vocabulary: ReadonlySet<string>): PairIndex {
  const index = new PairIndex(asked);
  for (const word of vocabulary) {
    for (let gap = 1; gap < word.length; gap++) {
      const pair: Pair = [word.slice(0, gap), word.slice(gap)];
      if (index.wants(pair)) index.add(pair);
    }
  }
  return index;
}

async function indexCuts(
  asked: readonly Pair[],
  vocabulary: ReadonlySet<string>,
  model: Segmenter,
  lines: readonly string[],
  task: TaskOptions,
): Promise<PairIndex> {
  const index = new PairIndex(asked);
  const askedKeys = new Set(asked.map((pair) => pair.join('\n')));
  const counts = new Map<string, number>();
  await scanLines(lines, 'finding similar strings', task, (line) => {
    const words = model
      .tokens(line, { confidence: true })
      .map(({ text, confidence = 0 }) => (confidence >= SURE ? normalizeString(text) : ''));
    for (let at = 1; at < words.length; at++) {
      const pair: Pair = [words[at - 1], words[at]];
      if (!index.wants(pair) || !pair.every((word) => vocabulary.has(word))) continue;
      const key = pair.join('\n');
      // The model's cut of the very string would be its guess, and a cut of a word of its labels may be its mistake.
      if (askedKeys.has(key) || vocabulary.has(pair.join(''))) continue;
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
  });
  for (const [key] of [...counts].sort(([, one], [, other]) => other - one)) index.add(key.split('\n') as Pair);
  return index;
}

/** The questions with their `choices` and `similar` strings. The lines are a sample of the raw text. */
export async function addGuidance(
  questions: readonly Question[],
  model: Segmenter,
  lines: readonly string[],
  task: TaskOptions,
): Promise<Question[]> {
  const choices = questions.map((question) => choicesOf(model, question));
  const asked = choices.map(({ cut: [before, after] }): Pair => [
    normalizeString(before.at(-1) ?? ''),
    normalizeString(after[0] ?? ''),
  ]);
  const vocabulary = model.decoder.vocabulary?.() ?? new Set();
  const words = indexWords(asked, vocabulary);
  const cuts = await indexCuts(asked, vocabulary, model, lines, task);
  return questions.map((question, index) => ({
    ...question,
    choices: choices[index],
    similar: {
      cut: cuts.mostAlike(asked[index], vocabulary),
      whole: words.mostAlike(asked[index], vocabulary).map((pair) => pair.join('')),
    },
  }));
}
