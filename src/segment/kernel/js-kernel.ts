/** The kernel for runtimes without WebAssembly. It follows assembly/segment, down to how 16-bit sums saturate. */
import { CUT, JOIN } from '../../crf/chain.js';
import { malformed } from '../../model/bytes.js';
import { CLASS_SHIFT, KIND_SHIFT, KINDS, REFUSED_PAIR, SPACED, type CharacterTable } from './character-table.js';
import { firstLaneOf, ROW_LANES } from './class-rows.js';
import { EDGE_ID, type Kernel, type KernelTables, type Line } from './kernel.js';
import { MAX_PATTERN_LENGTH, unpackPatterns, type PatternTree } from '../../model/pattern-tree.js';

/** The lanes of a row that hold scores. Its last holds the number of lanes that lie before the row. */
const SCORE_LANES = 15;
/** The lane of the gap before a pattern's last character. */
const OWN_LANE = 8;
/** The scores that a pattern may add before the start of a line, or after its end. */
const OVERHANG = 2 * MAX_PATTERN_LENGTH + ROW_LANES;
/** A slot of the double array is a label, a base and a row. */
const SLOT = 3;
/** The class "space" four times. It never occurs in a line, so it matches nothing. */
const NO_RUN = 0x2222;
/** Larger than any sum of scores. */
const FORCED = 1 << 20;

function saturate(sum: number): number {
  return Math.max(-0x8000, Math.min(0x7fff, sum));
}

/** The double array, and for each pattern a row that sums its vector and those of its suffixes. */
function layOut(tree: PatternTree, slotCount: number): { slots: Int32Array; rows: Int16Array } {
  const { parents, labels, lengths, bases, starts, skips, values } = tree;
  const lanesBefore = (node: number): number => Math.max(0, -firstLaneOf(lengths[node]));
  let size = ROW_LANES;
  for (let node = 1; node < parents.length; node++) {
    if (starts[node + 1] > starts[node]) size += lanesBefore(node) + ROW_LANES;
  }
  const rows = new Int16Array(size);
  const slots = new Int32Array(SLOT * slotCount);
  const rowOf = new Int32Array(parents.length);
  for (let node = 1, end = ROW_LANES; node < parents.length; node++) {
    let row = rowOf[parents[node]];
    if (starts[node + 1] > starts[node]) {
      const inherited = row;
      row = end + lanesBefore(node);
      end = row + ROW_LANES;
      for (let lane = -rows[inherited + SCORE_LANES]; lane < SCORE_LANES; lane++)
        rows[row + lane] = rows[inherited + lane];
      rows[row + SCORE_LANES] = lanesBefore(node);
      let lane = row + firstLaneOf(lengths[node]) + skips[node];
      for (let value = starts[node]; value < starts[node + 1]; value++) rows[lane++] += values[value];
    }
    const slot = SLOT * (bases[parents[node]] + labels[node]);
    if (slots[slot] !== 0) throw malformed('its patterns do not make a tree');
    slots[slot] = labels[node];
    slots[slot + 1] = bases[node];
    slots[slot + 2] = rowOf[node] = row;
  }
  return { slots, rows };
}

export class JsKernel implements Kernel {
  readonly name = 'javascript';
  private readonly slots: Int32Array;
  private readonly rows: Int16Array;
  private readonly classRows: Int16Array;
  private text = '';
  private capacity = -1;
  private line!: Line;
  /** The line's scores with their overhang. */
  private sums!: Int16Array;

  constructor(
    { patterns, classRows }: KernelTables,
    private readonly table: CharacterTable,
  ) {
    const { slots, rows } = layOut(unpackPatterns(patterns), patterns.largestBase + patterns.alphabet.length + 2);
    this.slots = slots;
    this.rows = rows;
    this.classRows = classRows;
  }

  reserve(length: number): Line {
    if (length <= this.capacity) return this.line;
    this.capacity = Math.max(256, length + (length >> 3));
    const size = this.capacity + 2;
    this.sums = new Int16Array(2 * (size + OVERHANG));
    const [classes, marks, cuts] = [0, 1, 2].map(() => new Uint8Array(size));
    const [offsets, spaceStarts, ends] = [0, 1, 2].map(() => new Uint32Array(size));
    const scores = this.sums.subarray(OVERHANG);
    return (this.line = { ids: new Uint16Array(size), classes, marks, cuts, scores, offsets, spaceStarts, ends });
  }

  setText(text: string): void {
    this.text = text;
  }

  readUsual(from: number, units: number, length: number, previous: number): number {
    const { text } = this;
    const { descriptions, pairs } = this.table;
    const { ids, classes, marks, offsets } = this.line;
    let offset = from;
    let character = length + 1;
    for (let kind = previous; offset < units; offset++, character++) {
      const description = descriptions[text.charCodeAt(offset)];
      if (description <= 0) break;
      const mark = pairs[kind * KINDS + (kind = description >> KIND_SHIFT)];
      if (mark >= REFUSED_PAIR) break;
      ids[character] = description;
      classes[character] = description >> CLASS_SHIFT;
      offsets[character] = offset;
      marks[character] = mark;
    }
    offsets[character] = offset;
    return character - 1;
  }

  writeEnds(length: number): number {
    const { marks, cuts, offsets, spaceStarts, ends } = this.line;
    let count = 0;
    if (marks[1] & SPACED) ends[count++] = offsets[1];
    for (let next = 2; next <= length + 1; next++) {
      if (marks[next] & SPACED) ends[count++] = spaceStarts[next];
      ends[count] = offsets[next];
      count += cuts[next];
    }
    return count;
  }

  /** The row of the longest pattern that ends at a character. */
  private match(ids: Uint16Array, last: number): number {
    const { slots } = this;
    let row = 0;
    for (let character = last, base = 0; character >= 0 && last - character < MAX_PATTERN_LENGTH; character--) {
      const slot = SLOT * (base + ids[character]);
      if (slots[slot] !== ids[character]) break;
      row = slots[slot + 2];
      base = slots[slot + 1];
      if (base === 0) break;
    }
    return row;
  }

  score(length: number): void {
    const { rows, classRows, sums } = this;
    const { ids, classes } = this.line;
    const mask = classRows.length / ROW_LANES - 1;
    // An engine loads a module's constants anew at each use, so the inner loop has a copy.
    const lanes: typeof SCORE_LANES = 15;
    ids[0] = ids[length + 1] = EDGE_ID;
    classes[length + 1] = 0;
    sums.fill(0, 0, 2 * (length + 2 + OVERHANG));
    for (let character = 0, run = NO_RUN; character <= length + 1; character++) {
      const row = this.match(ids, character);
      run = ((run << 4) | classes[character]) & mask;
      const classRow = ROW_LANES * run;
      const at = OVERHANG + 2 * character - OWN_LANE;
      for (let lane = -rows[row + SCORE_LANES]; lane < 0; lane++)
        sums[at + lane] = saturate(sums[at + lane] + rows[row + lane]);
      for (let lane = 0; lane < lanes; lane++) {
        const addend = rows[row + lane] + classRows[classRow + lane];
        const sum = sums[at + lane] + addend;
        const overflows = ((addend + 0x8000) | (sum + 0x8000)) >>> 16;
        sums[at + lane] = overflows ? saturate(sums[at + lane] + saturate(addend)) : sum;
      }
    }
  }

  decide(length: number): void {
    const { marks, scores, cuts } = this.line;
    let margin = FORCED;
    for (let character = 1; character <= length; character++) {
      const marginIfSingle = margin + scores[2 * character + 1];
      // Whether the gap before this character is cut: bit 0 if the next is joined, bit 1 if it is cut.
      cuts[character] = (~(margin - 1) >>> 31) | ((~(marginIfSingle - 1) >>> 31) << 1);
      const mark = marks[character + 1];
      const gap = scores[2 * character + 2] + ((mark & CUT) - ((mark & JOIN) >> 1)) * FORCED;
      margin = gap + (marginIfSingle & ~(marginIfSingle >> 31)) - (margin & ~(margin >> 31));
    }
    cuts[length + 1] = 1;
    for (let character = length; character >= 1; character--)
      cuts[character] = (cuts[character] >>> cuts[character + 1]) & 1;
  }
}
