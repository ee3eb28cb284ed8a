import { doubled } from '../../support/arrays.js';
import { NO_EDGE, type Lattice } from './lattice.js';

/** What a path costs: the sum of these, in nats. Lower is likelier, and `Infinity` forbids. */
export interface CostModel {
  /** Asked once for each edge, and kept in the lattice. Without it, an edge keeps the cost that it was added with. */
  edge?(edge: number): number;
  /** Of one edge after another. `NO_EDGE` is the line's start on the left, and its end on the right. */
  connection?(left: number, right: number): number;
  /** Paths that differ by no more than this are equal. 0 by default. */
  readonly tolerance?: number;
}

export interface Path {
  /** From left to right. */
  readonly edges: Int32Array;
  readonly cost: number;
}

export interface Marginals {
  /** By edge, the probability that the path takes it. */
  readonly edges: Float64Array;
  /** By position, the probability of a boundary. */
  readonly boundaries: Float64Array;
  /** −ln of the sum of exp(−cost) over all paths. If there is none, it is infinite and all probabilities are 0. */
  readonly cost: number;
}

/** The best path up to and over `edge`, followed by the edges of `rest`. */
interface Detour {
  readonly edge: number;
  readonly rest: Int32Array;
  readonly cost: number;
}

/**
 * Searches a lattice, as it is filled at the time, under a cost model. Without connection costs it takes one step for
 * each edge, and with them one for each pair that meets. Of equal paths, the one whose last edges were added first wins.
 */
export class LatticeDecoder {
  // By edge: the cost of the best path up to and over it, and the edge before it on that path.
  private totals = new Float64Array(64);
  private previous = new Int32Array(64);
  /** By position: the last edge of the best path that ends there. */
  private best = new Int32Array(64);
  /** The left edge that `connect` last chose. */
  private chosen = NO_EDGE;
  private readonly tolerance: number;

  constructor(
    readonly lattice: Lattice,
    private readonly model: CostModel = {},
  ) {
    this.tolerance = model.tolerance ?? 0;
  }

  /** Viterbi. If no path crosses the line, the result has no edges and an infinite cost. */
  bestPath(): Path {
    const { lattice, model } = this;
    const { length, starts, costs, first, next } = lattice;
    this.begin();
    for (let end = 1; end <= length; end++) {
      for (let edge = first[end]; edge !== NO_EDGE; edge = next[edge]) {
        if (model.edge) costs[edge] = model.edge(edge);
        this.record(edge, end, this.connect(starts[edge], edge) + costs[edge]);
      }
    }
    return this.finish();
  }

  /** `begin`, `offer` and `finish` search a lattice while filling it, so that hopeless edges are never stored. */
  begin(): void {
    const { length } = this.lattice;
    if (length >= this.best.length) this.best = new Int32Array(2 * length);
    this.best.fill(NO_EDGE, 0, length + 1);
  }

  /**
   * Adds an edge, unless the best path over it costs over `beam` more than the best so far to its end. All edges to
   * its start must have been offered. Its connections are asked for first, under the number that it would get.
   */
  offer(start: number, end: number, entry: number, cost: number, beam = 0): number {
    const total = this.connect(start, this.lattice.size) + cost;
    if (total === Infinity || total > this.costTo(end) + beam) return NO_EDGE;
    const edge = this.lattice.add(start, end, entry, cost);
    if (edge !== NO_EDGE) this.record(edge, end, total);
    return edge;
  }

  /** After a search without connection costs, drops the edges whose best path costs over `beam` more than the best. */
  prune(beam: number): void {
    const { lattice, totals } = this;
    // By position, what the best path through it costs beyond the best of all.
    const excess = new Float64Array(lattice.length + 1).fill(Infinity, 0, -1);
    const kept: number[] = [];
    for (let end = lattice.length; end > 0; end--) {
      let count = 0;
      for (let edge = lattice.first[end]; edge !== NO_EDGE; edge = lattice.next[edge]) {
        const over = excess[end] + (totals[edge] - this.costTo(end));
        if (!(over <= beam)) continue;
        excess[lattice.starts[edge]] = Math.min(excess[lattice.starts[edge]], over);
        kept[count++] = edge;
      }
      lattice.keep(end, kept, count);
    }
  }

  /** The cost of the best path up to and over an edge. */
  costOver(edge: number): number {
    return this.totals[edge];
  }

  /** The cost of the best path to a position, over the edges searched so far. */
  costTo(position: number): number {
    if (position === 0) return 0;
    const edge = this.best[position];
    return edge === NO_EDGE ? Infinity : this.totals[edge];
  }

  finish(): Path {
    const cost = this.connect(this.lattice.length, NO_EDGE);
    return { edges: this.traceBack(this.chosen), cost };
  }

  /**
   * The `count` best paths, best first, or all if there are fewer. Every path but the best leaves a better one at one
   * position and is the best from there leftwards, so each is found once, in time linear in the line.
   */
  nBest(count: number): Path[] {
    const { starts, first, next, length } = this.lattice;
    const found: Path[] = [];
    let waiting: Detour[] = [];
    let path = this.bestPath();
    for (let free = path.edges.length; path.cost < Infinity && found.push(path) < count;) {
      const { edges, cost } = path;
      for (let index = free; index > 0; index--) {
        const right = edges[index] ?? NO_EDGE;
        const taken = edges[index - 1];
        const rest = edges.subarray(index);
        for (let edge = first[right === NO_EDGE ? length : starts[right]]; edge !== NO_EDGE; edge = next[edge]) {
          if (edge !== taken) waiting.push({ edge, rest, cost: cost + this.via(edge, right) - this.via(taken, right) });
        }
      }
      waiting = waiting.filter(({ cost }) => cost < Infinity).sort((one, other) => one.cost - other.cost);
      const detour = waiting.shift();
      if (!detour) break;
      waiting = waiting.slice(0, count - found.length);
      path = { edges: this.traceBack(detour.edge, detour.rest), cost: detour.cost };
      free = path.edges.length - detour.rest.length - 1;
    }
    return found;
  }

  private record(edge: number, end: number, total: number): void {
    while (edge >= this.totals.length) {
      this.totals = doubled(this.totals);
      this.previous = doubled(this.previous);
    }
    this.totals[edge] = total;
    this.previous[edge] = this.chosen;
    if (total < this.costTo(end) - this.tolerance) this.best[end] = edge;
  }

  /** The least cost of reaching a position and connecting to `right` there. */
  private connect(position: number, right: number): number {
    const { lattice, model, totals, tolerance } = this;
    this.chosen = this.best[position];
    if (!model.connection) return this.costTo(position);
    if (position === 0) return model.connection(NO_EDGE, right);
    let least = Infinity;
    let chosen = NO_EDGE;
    for (let left = lattice.first[position]; left !== NO_EDGE; left = lattice.next[left]) {
      if (totals[left] === Infinity) continue;
      const cost = totals[left] + model.connection(left, right);
      if (cost < least - tolerance) {
        least = cost;
        chosen = left;
      }
    }
    this.chosen = chosen;
    return least;
  }

  private via(left: number, right: number): number {
    return this.totals[left] + (this.model.connection?.(left, right) ?? 0);
  }

  private traceBack(last: number, rest?: Int32Array): Int32Array {
    const { previous } = this;
    let count = 0;
    for (let edge = last; edge !== NO_EDGE; edge = previous[edge]) count++;
    const edges = new Int32Array(count + (rest?.length ?? 0));
    if (rest) edges.set(rest, count);
    for (let edge = last; edge !== NO_EDGE; edge = previous[edge]) edges[--count] = edge;
    return edges;
  }

  /**
   * Forward-backward, where a path's probability is proportional to exp(−cost). With connection costs, `visit` is told
   * the probability of each pair of edges. Finite connection costs must lie within ±700, which `exp` can hold.
   */
  marginals(visit?: (left: number, right: number, probability: number) => void): Marginals {
    const { lattice, model } = this;
    const { length, size, starts, costs, first, next } = lattice;
    // The summed cost of all paths to each position, and each edge's share of those to its end. Working with shares
    // keeps every number in range on a line of any length.
    const forward = new Float64Array(length + 1);
    const shares = new Float64Array(size);
    // By edge, the mean of exp(−connection cost) over the edges before it.
    const inflows = new Float64Array(model.connection ? size : 0);
    const flow = (left: number, right: number): number =>
      left !== NO_EDGE && shares[left] === 0
        ? 0
        : (shares[left] ?? 1) * Math.exp(-(model.connection?.(left, right) ?? 0));
    const inflow = (position: number, right: number): number => {
      let sum = position === 0 ? flow(NO_EDGE, right) : 0;
      for (let left = first[position]; left !== NO_EDGE; left = next[left]) sum += flow(left, right);
      return sum;
    };

    for (let end = 1; end <= length; end++) {
      let least = Infinity;
      for (let edge = first[end]; edge !== NO_EDGE; edge = next[edge]) {
        if (model.edge) costs[edge] = model.edge(edge);
        shares[edge] = forward[starts[edge]] + costs[edge];
        if (model.connection) shares[edge] -= Math.log((inflows[edge] = inflow(starts[edge], edge)));
        least = Math.min(least, shares[edge]);
      }
      let sum = 0;
      for (let edge = first[end]; edge !== NO_EDGE; edge = next[edge]) {
        sum += shares[edge] = least === Infinity ? 0 : Math.exp(least - shares[edge]);
      }
      if (sum > 0) for (let edge = first[end]; edge !== NO_EDGE; edge = next[edge]) shares[edge] /= sum;
      forward[end] = least - Math.log(sum);
    }

    // Each edge hands its probability back to the edges before it, in proportion to what they gave it.
    const edges = new Float64Array(size);
    const boundaries = new Float64Array(length + 1);
    const handBack = (position: number, right: number, scale: number): void => {
      if (position === 0) visit?.(NO_EDGE, right, scale * flow(NO_EDGE, right));
      for (let left = first[position]; left !== NO_EDGE; left = next[left]) {
        const probability = scale * flow(left, right);
        edges[left] += probability;
        visit?.(left, right, probability);
      }
    };
    const lastInflow = inflow(length, NO_EDGE);
    const cost = forward[length] - Math.log(lastInflow);
    if (cost === Infinity) return { edges, boundaries, cost };
    boundaries[length] = 1;
    if (model.connection) handBack(length, NO_EDGE, 1 / lastInflow);
    for (let end = length; end > 0; end--) {
      for (let edge = first[end]; edge !== NO_EDGE; edge = next[edge]) {
        if (!model.connection) edges[edge] = boundaries[end] * shares[edge];
        else if (edges[edge] > 0) handBack(starts[edge], edge, edges[edge] / inflows[edge]);
        boundaries[starts[edge]] += edges[edge];
      }
    }
    return { edges, boundaries, cost };
  }
}
