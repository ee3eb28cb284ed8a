import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CUT, FREE, JOIN } from '../../src/crf/chain.js';
import {
  attributeAt,
  forEachEvent,
  LABELS,
  placeAt,
  rowOf,
  scoreExample,
  widthOf,
  type Example,
} from '../../src/crf/example.js';
import { logPartition } from '../../src/crf/marginals.js';
import { Trainer } from '../../src/crf/trainer.js';
import { createRandom } from '../../src/support/random.js';
import { fit } from '../../src/train/fit/fit.js';
import type { Encoder } from '../../src/train/fit/encoder.js';

const ROWS = 6;
const score = fc.double({ min: -3, max: 3, noNaN: true });

const table = { words: new Int32Array(2 ** 20), size: 2 };

/** Events of [character, row, width], each in a list of its own, in chains that hang at the first two positions. */
function listed(length: number, events: number[][], group = 0) {
  const lists = new Int32Array(length + 2);
  events.forEach(([at, row, width], index) => {
    const position = index % 2;
    table.words.set([lists[position], 1, placeAt(group, at - position), attributeAt(row, width)], table.size);
    lists[position] = table.size;
    table.size += 4;
  });
  return { table, lists, mostEvents: events.length };
}

const examples = fc.integer({ min: 1, max: 6 }).chain((length) =>
  fc
    .record({
      gaps: fc.array(fc.tuple(fc.constantFrom(FREE, CUT, JOIN), fc.boolean()), {
        minLength: length - 1,
        maxLength: length - 1,
      }),
      events: fc.array(
        fc.tuple(fc.integer({ min: -2, max: length }), fc.nat(ROWS - 3), fc.integer({ min: 1, max: 3 })),
        { minLength: 1 },
      ),
      offset: fc.array(score, { minLength: 2 * length + 1, maxLength: 2 * length + 1 }),
    })
    .map(({ gaps, events, offset }): Example => ({
      labels: Uint8Array.of(CUT, ...gaps.map(([label]) => label), CUT),
      constraints: Uint8Array.of(CUT, ...gaps.map(([label, isHard]) => (isHard ? label : FREE)), CUT),
      ...listed(length, events),
      offset: { gap: Float64Array.from(offset.slice(length)), single: Float64Array.from(offset.slice(0, length)) },
    })),
);

/** The softmax-margin loss, by scoring the labels B, M, E and S of every path. */
function lossByListing(example: Example, weights: ArrayLike<number>, margin = 0) {
  const { labels, constraints, offset } = example;
  const length = labels.length - 1;
  const mass = (marks: Uint8Array) => {
    let sum = 0;
    for (let bits = 0; bits < 2 ** (length - 1); bits++) {
      const cuts = Array.from(labels, (_, gap) => gap % length === 0 || ((bits >> (gap - 1)) & 1) === 1);
      if (cuts.some((cut, gap) => marks[gap] === (cut ? JOIN : CUT))) continue;
      let total = 0;
      for (let at = 0; at < length; at++) {
        if (cuts[at]) total += offset!.gap[at] + (cuts[at + 1] ? offset!.single[at] : 0);
        const label = cuts[at + 1] ? (cuts[at] ? 3 : 2) : cuts[at] ? 0 : 1;
        if (labels[at] === (cuts[at] ? JOIN : CUT)) total += margin;
        forEachEvent(example, (character, attribute) => {
          const step = at - character;
          if (step >= 0 && step < widthOf(attribute)) total += weights[LABELS * (rowOf(attribute) + step) + label];
        });
      }
      sum += Math.exp(total);
    }
    return sum;
  };
  return Math.log(mass(constraints) / mass(labels));
}

function trainerFor(steps: Example[], { rate = 1, damping = 1, dropout = 0, margin = 0, leastGradient = 0, seed = 1 }) {
  return new Trainer(ROWS, steps, { groups: [{ dropout, rate }], damping, margin, leastGradient }, createRandom(seed));
}

function weightsAfter(steps: Example[], settings: Parameters<typeof trainerFor>[1]) {
  const trainer = trainerFor(steps, settings);
  trainer.train(steps);
  trainer.snapshot();
  return trainer.mean;
}

// With this much damping, AdaGrad is plain gradient descent at the rate 0.3.
const DESCENT = { rate: 300, damping: 1e6 };

test('a step follows the finite differences of the loss, with a margin and with unknown gaps summed over', () => {
  const property = fc.property(examples, examples, fc.constantFrom(0, 1.5), (first, second, margin) => {
    const before = weightsAfter([first], { ...DESCENT, margin });
    const after = weightsAfter([first, second], { ...DESCENT, margin });
    before.forEach((weight, index) => {
      const lossAt = (value: number) => lossByListing(second, [...before].with(index, value), margin);
      const slope = (lossAt(weight + 1e-4) - lossAt(weight - 1e-4)) / 2e-4;
      expect(Math.abs((weight - after[index]) / 0.3 - slope)).toBeLessThan(0.01);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('gap and single scores give the same probabilities as the four labels', () => {
  const weights = fc.array(score, { minLength: ROWS * LABELS, maxLength: ROWS * LABELS });
  const property = fc.property(examples, weights, (example, values) => {
    const chain = scoreExample(example, Float32Array.from(values));
    const loss = logPartition(chain, example.constraints) - logPartition(chain, example.labels);
    expect(loss).toBeCloseTo(lossByListing(example, values), 4);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

/** Two characters with a gap between them that is labelled so, and `copies` of an attribute over both. */
function pair(label: number, copies = 1): Example {
  const events = Array.from({ length: copies }, () => [0, 0, 2]);
  return { ...listed(2, events), constraints: Uint8Array.of(CUT, FREE, CUT), labels: Uint8Array.of(CUT, label, CUT) };
}

test('a group that is always dropped keeps its zero weights', () => {
  const isLearnt = (weights: Float32Array) => weights.some((weight) => weight !== 0);
  expect(isLearnt(weightsAfter([pair(CUT)], {}))).toBe(true);
  expect(isLearnt(weightsAfter([pair(CUT)], { dropout: 1 }))).toBe(false);
});

test("a later group learns by its own settings, whatever the first one's are", () => {
  const own = { dropout: 0.5, rate: 0.2 };
  const steps = new Array(20).fill({ ...pair(CUT), ...listed(2, [[0, 0, 2]], 1) });
  const settings = { groups: [{ dropout: 0, rate: 3 }, own], damping: 1, margin: 0, leastGradient: 0 };
  const trainer = new Trainer(ROWS, steps, settings, createRandom(1));
  trainer.train(steps);
  trainer.snapshot();
  expect(trainer.mean[3]).toBeGreaterThan(0);
  expect(trainer.mean).toEqual(weightsAfter(new Array(20).fill(pair(CUT)), own));
});

test('dropout draws afresh at each step', () => {
  const learns = Array.from({ length: 20 }, (_, seed) => weightsAfter([pair(CUT)], { dropout: 0.5, seed })[3] > 0);
  expect(new Set(learns)).toEqual(new Set([true, false]));
});

test('every event of a list is visited once, at the position where the list hangs', () => {
  const words = Int32Array.of(0, 0, 0, 2, placeAt(0, 0), 7, placeAt(0, 1), 8, placeAt(0, 0), 9);
  const example = { ...pair(CUT), table: { words, size: words.length }, lists: Int32Array.of(0, 0, 2, 0, 0, 2, 0, 0) };
  const visits: number[][] = [];
  forEachEvent(example, (character, attribute) => visits.push([character, attribute]));
  expect(visits.join(' ')).toBe('2,7 3,8 1,7 2,8');
});

test.each([
  ['plainly', {}],
  ['under dropout', { dropout: 0.5 }],
  ['with small gradients sampled', { leastGradient: 0.5 }],
])('a gap that is cut four times in five is given that probability, %s', (_name, settings) => {
  const [cut, joined] = [pair(CUT, 100), pair(JOIN, 100)];
  const steps = Array.from({ length: 20_000 }, (_, step) => (step % 5 === 0 ? joined : cut));
  const chain = scoreExample(cut, weightsAfter(steps, { rate: 0.002, ...settings }));
  expect(Math.exp(logPartition(chain, cut.labels) - logPartition(chain, cut.constraints))).toBeCloseTo(0.8, 1);
});

test('a fit returns the mean of the weights after each of its later epochs', async () => {
  const example = pair(CUT);
  const settings = { epochs: 4, rate: 0.05, damping: 1, dropout: 0, margin: 0 };
  const encoder = { groups: [{ source: 'characters' }], attributes: { rowCount: ROWS } } as unknown as Encoder;
  const [third, fourth] = [3, 4].map((epochs) => weightsAfter(new Array(epochs).fill(example), settings));
  expect(fourth[3] - third[3]).toBeGreaterThan(0.01);
  (await fit(encoder, [example], settings, {})).forEach((weight, index) =>
    expect(weight).toBeCloseTo((third[index] + fourth[index]) / 2, 6),
  );
});
