import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LATTICE_PARTS, latticeTables, openLatticeEvidence } from '../../src/methods/analysis/evidence.js';
import { KiremeError } from '../../src/support/errors.js';
import { characterView } from '../../src/text/character-view.js';
import { markWhitespace } from '../../src/text/graphemes.js';
import { rawSentence } from '../../src/text/sentence.js';
import { collectStatistics } from '../../src/statistics/collect.js';

const tables = latticeTables({
  dictionary: [{ form: 'ab', tags: ['noun', 'common'] }, 'b'],
  transducer: '0\t1\tx\tx\n1\t2\t@0@\t<v>\n2',
  statistics: await collectStatistics(['ab', 'ab', 'cd'], { maxLength: 2, minCount: 1 }),
});

function describe(bytes, part, text) {
  const evidence = openLatticeEvidence(bytes, part);
  const sentence = rawSentence(text);
  markWhitespace(sentence);
  const { codePoints, marks } = characterView(sentence);
  const found = Array.from(codePoints, () => []);
  evidence.describe(codePoints, marks, (character, attribute) =>
    found[character].push(evidence.attributes[attribute].replace(`lattice ${part} `, '')),
  );
  return found;
}

test('edges begin, end and cross at the gaps around a character, and never cross a space', () => {
  expect(describe(tables, 'edges', 'ab')[0]).toEqual(['before: begins 2', 'after: begins 1', 'after: crosses 2']);
  expect(describe(tables, 'edges', 'a b')).toEqual([['after: begins 1'], ['before: begins 1', 'after: ends 1']]);
});

test('filtering drops an edge, and filling adds one', () => {
  expect(describe(tables, 'filtered', 'ab')[0]).toEqual(['before: begins 2', 'after: crosses 2']);
  expect(describe(tables, 'edges', 'cd')[0]).toEqual([]);
  expect(describe(tables, 'filled', 'cd')[0]).toEqual(['before: begins 2', 'after: crosses 2']);
});

test('the path gives labels with lengths and tags', () => {
  expect(describe(tables, 'path', 'abxcdc')).toEqual([
    ['B: length 2', 'B: tag noun'],
    ['E: length 2', 'E: tag noun'],
    ['S: length 1', 'S: tag v'],
    ['B: unknown'],
    ['M: unknown'],
    ['E: unknown'],
  ]);
});

test('mutated tables work or give our own error', () => {
  fc.assert(
    fc.property(fc.nat(tables.length - 1), fc.nat(255), fc.boolean(), (index, value, truncate) => {
      const bytes = truncate ? tables.slice(0, index) : tables.with(index, value);
      try {
        for (const part of LATTICE_PARTS) expect(describe(bytes, part, 'abxcd')).toHaveLength(5);
      } catch (error) {
        if (!(error instanceof KiremeError)) throw error;
      }
    }),
    { seed: 1, numRuns: Number(process.env.KIREME_MUTATIONS ?? 300) },
  );
}, 600_000);
