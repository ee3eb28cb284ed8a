import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BOUNDARY, NO_BOUNDARY, UNKNOWN } from '../../src/text/sentence.js';
import { LatticeDecoder, type CostModel } from '../../src/words/lattice/lattice-decoder.js';
import { Lattice, NO_EDGE, NO_ENTRY } from '../../src/words/lattice/lattice.js';

const RUNS = { seed: 1, numRuns: 300 };
const KINDS = 3;
// Whole numbers make ties common, and their sums exact.
const cost = fc.oneof({ weight: 9, arbitrary: fc.integer({ min: -3, max: 4 }) }, fc.constant(Infinity));
const mark = fc.constantFrom(UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN, BOUNDARY, NO_BOUNDARY);
const problems = fc.integer({ min: 1, max: 6 }).chain((length) =>
  fc.record({
    marks: fc
      .array(mark, { minLength: length - 1, maxLength: length - 1 })
      .map((inner) => Uint8Array.of(BOUNDARY, ...inner, BOUNDARY)),
    words: fc.array(
      fc
        .tuple(fc.nat(length - 1), fc.integer({ min: 0, max: 3 }), fc.nat(KINDS - 1), cost)
        .map(([start, size, entry, cost]) => ({ start, end: start + size, entry, cost })),
      { minLength: 2 * length, maxLength: 5 * length },
    ),
    connections: fc.option(fc.array(cost, { minLength: (KINDS + 1) ** 2, maxLength: (KINDS + 1) ** 2 }), { freq: 3 }),
    asksForCosts: fc.boolean(),
  }),
);
type Encoder = typeof problems extends fc.Arbitrary<infer Value> ? Value : never;

// Shared by all the cases, as by the lines of a text.
const lattice = new Lattice();

/** Fills the lattice, and lists every path by brute force. */
function solve({ marks, words, connections, asksForCosts }: Encoder) {
  const length = marks.length - 1;
  const allowed = words.filter(
    ({ start, end }) =>
      start < end &&
      end <= length &&
      marks[start] !== NO_BOUNDARY &&
      marks[end] !== NO_BOUNDARY &&
      !marks.subarray(start + 1, end).includes(BOUNDARY),
  );
  lattice.reset(marks);
  for (const word of words) {
    const edge = lattice.add(word.start, word.end, word.entry, asksForCosts ? 99 : word.cost);
    expect(edge).toBe(allowed.indexOf(word));
  }
  const kind = (edge: number) => (edge === NO_EDGE ? KINDS : lattice.entries[edge]);
  const connection = (left: number, right: number) => connections?.[kind(left) * (KINDS + 1) + kind(right)] ?? 0;
  const model: CostModel = {
    ...(asksForCosts && { edge: (edge: number) => allowed[edge].cost }),
    ...(connections && { connection }),
  };
  const from = (position: number, left: number): { edges: number[]; cost: number }[] =>
    position === length
      ? [{ edges: [], cost: connection(left, NO_EDGE) }]
      : allowed.flatMap((word, edge) =>
          (word.start === position ? from(word.end, edge) : []).map((rest) => ({
            edges: [edge, ...rest.edges],
            cost: connection(left, edge) + word.cost + rest.cost,
          })),
        );
  const byLastEdges = (one: number[], other: number[]) =>
    one.map((_, index) => one.at(-1 - index)! - other.at(-1 - index)!).find(Boolean) ?? 0;
  const paths = from(0, NO_EDGE)
    .filter((path) => path.cost < Infinity)
    .sort((one, other) => one.cost - other.cost || byLastEdges(one.edges, other.edges));
  return { decoder: new LatticeDecoder(lattice, model), paths, allowed };
}

describe('against listing every path', () => {
  it('finds the best path, and of equals the one whose last edges were added first', () => {
    fc.assert(
      fc.property(problems, (problem) => {
        const { decoder, paths } = solve(problem);
        const { edges, cost } = decoder.bestPath();
        expect({ edges: [...edges], cost }).toEqual(paths[0] ?? { edges: [], cost: Infinity });
      }),
      RUNS,
    );
  });

  it('finds as good a path while filling, and stores no edge outside the beam', () => {
    fc.assert(
      fc.property(problems, fc.nat(2), (problem, beam) => {
        const { decoder, paths, allowed } = solve({ ...problem, connections: null, asksForCosts: false });
        lattice.reset(problem.marks);
        decoder.begin();
        for (const word of problem.words.toSorted((one, other) => one.end - other.end)) {
          const total = decoder.costTo(word.start) + word.cost;
          const belongs = allowed.includes(word) && total < Infinity && total <= decoder.costTo(word.end) + beam;
          const edge = decoder.offer(word.start, word.end, word.entry, word.cost, beam);
          expect(edge === NO_EDGE ? undefined : decoder.costOver(edge)).toBe(belongs ? total : undefined);
        }
        expect(decoder.finish().cost).toBe(paths[0]?.cost ?? Infinity);
      }),
      RUNS,
    );
  });

  it('prunes to the edges of the paths within a beam of the best', () => {
    fc.assert(
      fc.property(problems, fc.nat(3), (problem, beam) => {
        const { decoder, paths } = solve({ ...problem, connections: null });
        decoder.bestPath();
        decoder.prune(beam);
        const kept = new Set();
        lattice.forEach((_start, _end, edge) => kept.add(edge));
        expect(kept).toEqual(new Set(paths.flatMap(({ edges, cost }) => (cost <= paths[0].cost + beam ? edges : []))));
      }),
      RUNS,
    );
  });

  it('lists the n best paths, each once', () => {
    fc.assert(
      fc.property(problems, fc.integer({ min: 1, max: 30 }), (problem, count) => {
        const { decoder, paths } = solve(problem);
        const found = decoder.nBest(count);
        const costs = new Map(paths.map(({ edges, cost }) => [edges.join(), cost]));
        expect(found.map(({ cost }) => cost)).toEqual(paths.slice(0, count).map(({ cost }) => cost));
        expect(found.map(({ edges }) => costs.get(edges.join()))).toEqual(found.map(({ cost }) => cost));
        expect(new Set(found.map(({ edges }) => edges.join())).size).toBe(found.length);
      }),
      RUNS,
    );
  });

  it('gives the probability of each edge, boundary and pair', () => {
    fc.assert(
      fc.property(problems, (problem) => {
        const { decoder, paths } = solve(problem);
        const total = paths.reduce((sum, { cost }) => sum + Math.exp(-cost), 0);
        const share = (holds: (edges: number[]) => boolean) =>
          paths.reduce((sum, { edges, cost }) => sum + (holds(edges) ? Math.exp(-cost) / total : 0), 0);
        let pairs = 0;
        const { edges, boundaries, cost } = decoder.marginals((left, right, probability) => {
          pairs += probability;
          const meet = (path: number[]) => ` ${NO_EDGE} ${path.join(' ')} ${NO_EDGE} `.includes(` ${left} ${right} `);
          expect(probability).toBeCloseTo(share(meet), 9);
        });
        expect(cost).toBeCloseTo(-Math.log(total), 9);
        expect([edges.length, boundaries.length]).toEqual([lattice.size, problem.marks.length]);
        edges.forEach((probability, edge) =>
          expect(probability).toBeCloseTo(
            share((path) => path.includes(edge)),
            9,
          ),
        );
        boundaries.forEach((probability, gap) => {
          const cuts = (path: number[]) => gap === 0 || path.some((edge) => lattice.ends[edge] === gap);
          expect(probability).toBeCloseTo(share(cuts), 9);
        });
        expect(pairs).toBeCloseTo(problem.connections ? boundaries.reduce((sum, value) => sum + value) : 0, 9);
      }),
      RUNS,
    );
  });
});

it('serves lines of every length in turn, as its arrays grow', () => {
  const growing = new Lattice();
  const decoder = new LatticeDecoder(growing);
  for (let length = 1; length < 140; length++) {
    growing.reset(new Uint8Array(length + 1));
    expect(growing.lastStart(length)).toBe(-1);
    for (let start = length - 1; start >= 0; start--) growing.add(start, length, NO_ENTRY, 1);
    expect(growing.lastStart(length)).toBe(0);
    expect(decoder.bestPath()).toEqual({ edges: Int32Array.of(length - 1), cost: 1 });
  }
});

describe.each([{}, { connection: () => 0 }])('with the cost model %o', (model) => {
  it('stays in range on a long line of costly words', () => {
    const length = 5000;
    const long = new Lattice().reset(new Uint8Array(length + 1));
    for (let start = 0; start < length; start++) {
      long.add(start, start + 1, 1, 1000 + Math.log(3));
      long.add(start, start + 1, 0, 1000);
    }
    const decoder = new LatticeDecoder(long, model);
    expect(Array.from(decoder.bestPath().edges, (edge) => long.entries[edge])).toEqual(Array(length).fill(0));
    expect(decoder.nBest(3)[2].cost).toBeCloseTo(1000 * length + Math.log(3), 5);
    expect(decoder.marginals().edges[length + 1]).toBeCloseTo(3 / 4, 6);
  });

  it('crosses an empty line at no cost', () => {
    const decoder = new LatticeDecoder(lattice.reset(Uint8Array.of(BOUNDARY)), model);
    expect(decoder.nBest(2)).toEqual([{ edges: new Int32Array(0), cost: 0 }]);
    expect(decoder.marginals().cost).toBe(0);
  });

  it('lists no path through a forbidden edge', () => {
    lattice.reset(Uint8Array.of(BOUNDARY, BOUNDARY));
    for (const cost of [Infinity, 2, Infinity, 1]) lattice.add(0, 1, NO_ENTRY, cost);
    expect(new LatticeDecoder(lattice, model).nBest(4).map(({ cost }) => cost)).toEqual([1, 2]);
  });

  it('takes costs within the tolerance as equal', () => {
    lattice.reset(Uint8Array.of(BOUNDARY, BOUNDARY));
    lattice.add(0, 1, NO_ENTRY, 1);
    lattice.add(0, 1, NO_ENTRY, 0.75);
    expect([...new LatticeDecoder(lattice, { ...model, tolerance: 0.25 }).bestPath().edges]).toEqual([0]);
    expect([...new LatticeDecoder(lattice, { ...model, tolerance: 0.2 }).bestPath().edges]).toEqual([1]);
  });
});
