import { doubled } from '../../support/arrays.js';
import { BOUNDARY, NO_BOUNDARY } from '../../text/sentence.js';

/** Ends a list of edges. In a connection it stands for the start or the end of the line. */
export const NO_EDGE = -1;
/** The entry of a word that no lexicon has. */
export const NO_ENTRY = -1;

const FIRST_CAPACITY = 64;

/**
 * The spans of a line that may be words. Edges are numbered from 0 as they are added, in any order. One lattice serves
 * line after line: its arrays are longer than needed, and are replaced when `reset` or `add` runs out of room.
 */
export class Lattice {
  /** Characters in the line. Positions are the gaps, from 0 to `length`. */
  length = 0;
  /** The number of edges. */
  size = 0;

  // By edge. What an entry means is up to whoever fills the lattice.
  starts = new Int32Array(FIRST_CAPACITY);
  ends = new Int32Array(FIRST_CAPACITY);
  entries = new Int32Array(FIRST_CAPACITY);
  costs = new Float64Array(FIRST_CAPACITY);
  /** The next edge with the same end, in the order of adding, or `NO_EDGE`. */
  next = new Int32Array(FIRST_CAPACITY);

  // By position.
  /** The first edge that ends here, or `NO_EDGE`. */
  first = new Int32Array(FIRST_CAPACITY);
  /** The furthest end of a word that starts here: the next marked boundary, or the position itself if none may start. */
  reach = new Int32Array(FIRST_CAPACITY);
  private last = new Int32Array(FIRST_CAPACITY);
  private marks: Uint8Array = new Uint8Array(1);

  /** Empties the lattice for a line with these marks, one for each gap. They must not change while it is filled. */
  reset(marks: Uint8Array, length = marks.length - 1): this {
    if (length >= this.first.length) {
      this.first = new Int32Array(2 * length);
      this.last = new Int32Array(2 * length);
      this.reach = new Int32Array(2 * length);
    }
    const { first, reach } = this;
    for (let position = length, boundary = length; position >= 0; position--) {
      first[position] = NO_EDGE;
      reach[position] = marks[position] === NO_BOUNDARY ? position : boundary;
      if (marks[position] === BOUNDARY) boundary = position;
    }
    this.marks = marks;
    this.length = length;
    this.size = 0;
    return this;
  }

  /** Whether the marks let a span be a word. */
  allows(start: number, end: number): boolean {
    return start < end && end <= this.reach[start] && this.marks[end] !== NO_BOUNDARY;
  }

  /** The new edge, or `NO_EDGE` if the marks forbid it. */
  add(start: number, end: number, entry = NO_ENTRY, cost = 0): number {
    if (!this.allows(start, end)) return NO_EDGE;
    if (this.size === this.starts.length) this.grow();
    const edge = this.size++;
    this.starts[edge] = start;
    this.ends[edge] = end;
    this.entries[edge] = entry;
    this.costs[edge] = cost;
    this.link(edge, end);
    return edge;
  }

  /** Where the edge that was last added with this end starts, or -1. */
  lastStart(end: number): number {
    return this.first[end] === NO_EDGE ? -1 : this.starts[this.last[end]];
  }

  /** Of the edges that end at a position, leaves on any path only the first `count` of these, in this order. */
  keep(end: number, edges: ArrayLike<number>, count: number): void {
    this.first[end] = NO_EDGE;
    for (let index = 0; index < count; index++) this.link(edges[index], end);
  }

  /** Visits the edges by their ends, from left to right. */
  forEach(visit: (start: number, end: number, edge: number) => void): void {
    for (let end = 1; end <= this.length; end++) {
      for (let edge = this.first[end]; edge !== NO_EDGE; edge = this.next[edge]) visit(this.starts[edge], end, edge);
    }
  }

  private link(edge: number, end: number): void {
    this.next[edge] = NO_EDGE;
    if (this.first[end] === NO_EDGE) this.first[end] = edge;
    else this.next[this.last[end]] = edge;
    this.last[end] = edge;
  }

  private grow(): void {
    this.starts = doubled(this.starts);
    this.ends = doubled(this.ends);
    this.entries = doubled(this.entries);
    this.costs = doubled(this.costs);
    this.next = doubled(this.next);
  }
}
