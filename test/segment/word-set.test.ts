import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openWordSetKernel } from '../../src/segment/kernel/word-set-kernel.js';
import { BLOCK, NO_WORD, WordSet } from '../../src/segment/rules/word-set.js';

const run = fc.tuple(fc.constantFrom(...'山川𠮷'), fc.integer({ min: 1, max: 12 })).map(([unit, n]) => unit.repeat(n));
const word = fc.array(run, { minLength: 1, maxLength: 4 }).map((runs) => runs.join(''));

test.each([
  ['WebAssembly', (tables) => openWordSetKernel(tables) ?? expect.unreachable()],
  ['JavaScript', () => undefined],
])('a word set in %s finds every word at every place, longest first', (_, openKernel) => {
  const property = fc.property(
    fc.array(word, { minLength: 1 }),
    fc.array(fc.nat(), { maxLength: 60, size: 'max' }),
    (words, picks) => {
      const text = picks.flatMap((pick) => [...words[pick % words.length]].slice(pick % 3));
      const codePoints = Int32Array.from(text, (character) => character.codePointAt(0)!);
      const set = new WordSet(words, openKernel);
      const found = text.map((_, start) => {
        if (start % BLOCK === 0) set.scan(codePoints, start, text.length);
        const here = [];
        for (let at = set.longestAt(start % BLOCK); at !== NO_WORD; at = set.shorter(at)) here.push(set.numberOf(at));
        return here;
      });
      const longestFirst = [...new Set(words)].sort((one, other) => other.length - one.length);
      const expected = text.map((_, start) => {
        const rest = text.slice(start, start + 48).join('');
        return longestFirst.filter((each) => rest.startsWith(each)).map((each) => words.lastIndexOf(each));
      });
      expect(found).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});
