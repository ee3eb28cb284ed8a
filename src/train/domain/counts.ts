// What a raw text says of each string that might be a word. Everything here adds up over texts, so a model can keep
// the counts in place of the text, and pool them with those of the next.
import { CUT, JOIN, type Chain } from '../../crf/chain.js';
import { malformed, type ByteReader, type ByteWriter } from '../../model/bytes.js';
import { LONGEST_LISTED_WORD, readWordList, writeWordList } from '../../model/word-list.js';
import { doubled } from '../../support/arrays.js';
import { checkpoint, type TaskOptions } from '../../support/task.js';
import type { CharacterView } from '../../text/character-view.js';
import { CLASS, classOf } from '../../text/characters.js';
import { stringFromCodePoints } from '../../text/normalize.js';
import { ABSENT, addSpan, addString, childOf, createTrie, ROOT, spell } from '../../text/trie.js';
import { forEachLikelyWord, likelyCuts } from '../likely-words.js';
import { DOMAIN } from './settings.js';

/** One side of a string. */
export interface SideCounts {
  /** Occurrences next to punctuation, whitespace or a line end. */
  readonly breaks: number;
  /** Of the other neighbours, each sets the bit that it hashes to. */
  readonly neighbours: number;
}

export interface StringCounts {
  readonly occurrences: number;
  /** The occurrences that the base takes for a word. */
  readonly asWord: number;
  /** The base's mean probability that the string is a word, and that each of its gaps is cut. */
  readonly probability: number;
  readonly cuts: ArrayLike<number>;
  readonly sides: readonly [left: SideCounts, right: SideCounts];
}

export interface DomainCounts {
  readonly characters: number;
  /** As the base cuts the text. */
  readonly tokens: number;
  readonly strings: ReadonlyMap<string, StringCounts>;
}

export const NO_COUNTS: DomainCounts = { characters: 0, tokens: 0, strings: new Map() };

/** A string's row of sums. The sums of its gaps' probabilities come last. */
const AT = { occurrences: 0, asWord: 1, expected: 2, breaks: 3, cuts: 5 } as const;
const LINES_BETWEEN_CHECKPOINTS = 512;
const STAGE = 'counting words';

/** A line with the base's best cut of it, and the flattened probability of a cut at each gap. */
interface CutLine {
  readonly view: CharacterView;
  readonly best: Uint8Array;
  readonly cut: Float32Array;
}

class Counter {
  private characters: number;
  private tokens: number;
  private readonly trie = createTrie();
  /** By node: where its row starts in `sums`, or 0 if the string is no candidate. */
  private rows = new Int32Array(1024);
  /** By node: the neighbours on the left, and then on the right. */
  private neighbours = new Int32Array(2048);
  private sums = new Float64Array(4096);
  private filled = 1;

  constructor(earlier: DomainCounts) {
    ({ characters: this.characters, tokens: this.tokens } = earlier);
    for (const [text, { occurrences, asWord, probability, cuts, sides }] of earlier.strings) {
      const node = addString(this.trie, text);
      const row = this.rowOf(node, cuts.length - 1);
      const cutSums = Array.from(cuts, (cut) => cut * occurrences);
      const breaks = sides.map((side) => side.breaks);
      this.sums.set([occurrences, asWord, probability * occurrences, ...breaks, ...cutSums], row);
      sides.forEach((side, index) => (this.neighbours[2 * node + index] = side.neighbours));
    }
  }

  private rowOf(node: number, length: number): number {
    while (this.trie.size > this.rows.length)
      [this.rows, this.neighbours] = [doubled(this.rows), doubled(this.neighbours)];
    if (this.rows[node] === 0) {
      this.rows[node] = this.filled;
      this.filled += AT.cuts + length + 1;
      if (this.filled > this.sums.length) this.sums = doubled(this.sums);
    }
    return this.rows[node];
  }

  /** The first pass: every span that the base allows might be a word becomes a candidate. */
  addCandidates(view: CharacterView, chain: Chain, mayLearn: (codePoint: number) => boolean): CutLine {
    const { codePoints, marks } = view;
    const cuts = likelyCuts(chain, marks);
    this.characters += codePoints.length;
    for (let gap = 0; gap < codePoints.length; gap++) this.tokens += Number(cuts.best[gap] === CUT);
    forEachLikelyWord(cuts, (start, end) => {
      if (end - start > LONGEST_LISTED_WORD) return;
      for (let at = start; at < end; at++) if (!mayLearn(codePoints[at])) return;
      const row = this.rowOf(addSpan(this.trie, codePoints, start, end), end - start);
      this.sums[row + AT.expected] += cuts.span(start, end);
    });
    return { view, best: cuts.best, cut: Float32Array.from(cuts.cut) };
  }

  private addNeighbour(node: number, side: number, mark: number, codePoint: number): void {
    if (mark === CUT || classOf(codePoint) === CLASS.punctuation) this.sums[this.rows[node] + AT.breaks + side]++;
    else this.neighbours[2 * node + side] |= 1 << (Math.imul(codePoint, 0x9e3779b1) >>> 27);
  }

  /** The second pass counts every occurrence of a candidate, also where the base would never take it for a word. */
  addOccurrences({ view: { codePoints, marks }, best, cut }: CutLine): void {
    const { trie, rows, sums } = this;
    for (let start = 0; start < codePoints.length; start++) {
      if (marks[start] === JOIN) continue;
      for (let end = start + 1, node = ROOT, isWhole = true; end <= codePoints.length; end++) {
        node = childOf(trie, node, codePoints[end - 1]);
        if (node === ABSENT) break;
        const row = rows[node];
        if (row > 0 && marks[end] !== JOIN) {
          sums[row + AT.occurrences]++;
          sums[row + AT.asWord] += Number(isWhole && best[start] === CUT && best[end] === CUT);
          for (let gap = start; gap <= end; gap++) sums[row + AT.cuts + gap - start] += cut[gap];
          this.addNeighbour(node, 0, marks[start], codePoints[start - 1]);
          this.addNeighbour(node, 1, marks[end], codePoints[end]);
        }
        if (marks[end] === CUT) break;
        isWhole &&= best[end] !== CUT;
      }
    }
  }

  /** The counts of the strings that are likeliest to matter, now or after more text. */
  finish(): DomainCounts {
    const { trie, rows, sums, characters, tokens } = this;
    const { keptStrings, leastProbabilityAlone } = DOMAIN.counting;
    const worth = (node: number): number => sums[rows[node] + AT.occurrences] * sums[rows[node] + AT.expected];
    // A string that is always a whole clause, and never a word, may be one of the user's sentences.
    const isClause = (row: number): boolean =>
      sums[row + AT.asWord] === 0 &&
      sums[row + AT.breaks] + sums[row + AT.breaks + 1] === 2 * sums[row + AT.occurrences];
    const nodes = Int32Array.from(rows.subarray(0, trie.size).keys()).filter(
      (node) =>
        rows[node] > 0 &&
        !isClause(rows[node]) &&
        (sums[rows[node] + AT.occurrences] > 1 || worth(node) >= leastProbabilityAlone),
    );
    const least =
      Float64Array.from(nodes, worth)
        .sort()
        .at(-keptStrings - 1) ?? 0;
    const strings = new Map<string, StringCounts>();
    const spelling: number[] = [];
    for (const node of nodes.filter((own) => worth(own) > least)) {
      const length = spell(trie, node, spelling);
      const text = stringFromCodePoints(spelling, 0, length);
      const row = sums.subarray(rows[node], rows[node] + AT.cuts + length + 1);
      const [occurrences, asWord, expected] = row;
      const side = (index: number): SideCounts => ({
        breaks: row[AT.breaks + index],
        neighbours: this.neighbours[2 * node + index],
      });
      const cuts = row.subarray(AT.cuts).map((sum) => sum / occurrences);
      const counts = { occurrences, asWord, probability: expected / occurrences, cuts };
      if (text.length <= LONGEST_LISTED_WORD) strings.set(text, { ...counts, sides: [side(0), side(1)] });
    }
    return { characters, tokens, strings };
  }
}

/** Adds the lines to earlier counts. `chainOf` is the base alone, and only strings that `mayLearn` all of are counted. */
export async function countStrings(
  views: readonly CharacterView[],
  chainOf: (view: CharacterView) => Chain,
  mayLearn: (codePoint: number) => boolean,
  earlier: DomainCounts,
  task: TaskOptions,
): Promise<DomainCounts> {
  const counter = new Counter(earlier);
  const lines: CutLine[] = [];
  for (const [index, view] of views.entries()) {
    if (index % LINES_BETWEEN_CHECKPOINTS === 0) await checkpoint(task, STAGE, index, 2 * views.length);
    lines.push(counter.addCandidates(view, chainOf(view), mayLearn));
  }
  for (const [index, line] of lines.entries()) {
    if (index % LINES_BETWEEN_CHECKPOINTS === 0) await checkpoint(task, STAGE, lines.length + index, 2 * lines.length);
    counter.addOccurrences(line);
  }
  return counter.finish();
}

/** A probability is stored as its log odds, in these steps and up to this many of them. That keeps small ones apart. */
const LOG_ODDS = { step: 1 / 8, most: 60 };

function writeProbability(writer: ByteWriter, probability: number): void {
  const steps = Math.round(Math.log(probability / Math.max(0, 1 - probability)) / LOG_ODDS.step);
  writer.signed(Math.max(-LOG_ODDS.most, Math.min(LOG_ODDS.most, steps)));
}

function readProbability(reader: ByteReader): number {
  return 1 / (1 + Math.exp(-reader.signed() * LOG_ODDS.step));
}

export function writeCounts(writer: ByteWriter, { characters, tokens, strings }: DomainCounts): ByteWriter {
  writer.unsigned(characters).unsigned(tokens).bytes(writeWordList(strings.keys()));
  for (const text of [...strings.keys()].sort()) {
    const { occurrences, asWord, probability, cuts, sides } = strings.get(text) as StringCounts;
    writer.unsigned(occurrences).unsigned(asWord);
    for (const value of [probability, ...Array.from(cuts)]) writeProbability(writer, value);
    for (const { breaks, neighbours } of sides) writer.unsigned(breaks).unsigned(neighbours >>> 0);
  }
  return writer;
}

export function readCounts(reader: ByteReader): DomainCounts {
  const [characters, tokens] = [reader.unsigned(), reader.unsigned()];
  const strings = new Map<string, StringCounts>();
  for (const text of readWordList(reader.bytes())) {
    const occurrences = reader.unsigned(characters);
    if (occurrences === 0 || tokens === 0 || text === '') throw malformed('it counts a string that never occurred');
    const asWord = reader.unsigned(occurrences);
    const probability = readProbability(reader);
    const cuts = Array.from({ length: [...text].length + 1 }, () => readProbability(reader));
    const side = (): SideCounts => ({ breaks: reader.unsigned(occurrences), neighbours: reader.unsigned(2 ** 32) | 0 });
    strings.set(text, { occurrences, asWord, probability, cuts, sides: [side(), side()] });
  }
  return { characters, tokens, strings };
}
