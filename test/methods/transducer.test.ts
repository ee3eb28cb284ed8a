import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createAnalyzer, formatApertium } from '../../src/methods/index.js';
import { KiremeError } from '../../src/support/errors.js';
import { ROOT, scratchFolder } from '../support/command.js';
import { readSample } from '../support/samples.js';

const MUTATIONS = Number(process.env.KIREME_MUTATIONS ?? 150);
const scratch = scratchFolder();
const grammar = readSample('data/grammar/ja.att');
const att = (lines) => lines.replaceAll(' ', '\t').replaceAll(';\t', '\n');

async function stream(transducer, text, options = {}) {
  return formatApertium(text, (await createAnalyzer({ transducer, ...options })).analyze(text));
}

test("the example grammar gives Hanlon's analysis, and goes on after an unknown word", async () => {
  const verb = '^食べさせなかった/食べる<v><caus><ifml><past><neg>$^。/。<sent>$';
  const start = '^母親が/母親<n><sg><nom>$^子供に/子供<n><sg><dat>$';
  expect(await stream(grammar, '母親が子供に野菜を食べさせなかった。')).toBe(
    `${start}^野菜を/野菜<n><sg><acc>$${verb}`,
  );
  expect(await stream(grammar, '母親が子供にピザを食べさせなかった。')).toBe(
    `${start}^ピザ/*ピザ$^を/を<post><acc>$${verb}`,
  );
  expect(await stream(grammar, '泳いだ 話しません')).toBe(
    '^泳いだ/泳ぐ<v><ifml><past>$ ^話しません/話す<v><pol><npst><neg>$',
  );
});

test.skipIf(spawnSync('hfst-lexc', ['--version']).error)('ja.att is the grammar, read as HFST reads it', async () => {
  cpSync(join(ROOT, 'data/grammar'), scratch.folder, { recursive: true });
  execFileSync('sh', [scratch.path('compile.sh')]);
  const compiled = execFileSync('hfst-txt2fst', [scratch.path('ja.att')]);
  const pairs = execFileSync('hfst-fst2strings', { input: compiled, encoding: 'utf8' }).trim().split('\n');
  const analyzer = await createAnalyzer({ transducer: grammar });
  const ours = [...new Set(pairs.map((pair) => pair.split(':')[0]))].flatMap((form) =>
    analyzer.analyze(form)[0].analyses.map(({ lemma, tags }) => `${form}:${lemma}<${tags.join('><')}>`),
  );
  expect(pairs.length).toBeGreaterThan(1000);
  expect(ours.sort()).toEqual(pairs.sort());
});

test.each([
  ['sections', '0 1 a x; 1; --; 0 1 a y; 1 2 b z; 2', 'a ab', '^a/x$ ^ab/yz$'],
  ["lt-print's epsilon and trailing tab", '0 1 a a 0.0 ; 1 2 ε <n> 0.0 ; 2 0.0', 'a', '^a/a<n>$'],
  ['ε as a letter', '0 1 ε ε; 1 2 @0@ +N; 2', 'ε', '^ε/ε<N>$'],
  ['a symbol of several characters', '0 1 ch tʃ; 1', 'ch c', '^ch/tʃ$ ^c/*c$'],
  ['spaces', '0 1 a a; 1 2 @_SPACE_@ @_SPACE_@; 2 3 b b; 3', 'a  b', '^a  b/a b$'],
  ['weights, lightest first', '0 1 a x 2; 0 2 a y 1; 0 3 a z 0; 1; 2; 3 1.5', 'a', '^a/y/z/x$'],
  ['text after tags', '0 1 a a; 1 2 @0@ <v>; 2 3 b +; 3 4 @0@ c; 4 5 @0@ <adv>; 5', 'ab', '^ab/a<v>+c<adv>$'],
  ['capitals', '0 1 a a; 1 2 b b; 2; 0 3 C C; 3', 'Ab AB c', '^Ab/Ab$ ^AB/AB$ ^c/*c$'],
  ['decomposed arcs', '0 1 e e; 1 2 \u0301 @0@; 2', 'é', '^é/e$'],
  ['identity', '0 1 a b; 0 1 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@; 1', 'a b <', '^a/b$ ^b/*b$ ^\\</\\<$'],
  ['an epsilon cycle', '0 1 @0@ @0@ -1; 1 0 @0@ x; 1 1 @0@ y; 1 2 a a; 2 2 @0@ z; 2', 'a', '^a/a$'],
])('reads %s', async (_, lines, text, expected) => {
  expect(await stream(att(lines), text)).toBe(expected);
});

test('spaces at the end of a line are no part of its last field, unless they are all of it', async () => {
  const transducer = '0\t1\ta\ta\t0.5 \n1\t2\t \t \n2\t3\tb\t<n>  \n3\t0 \n';
  expect(await stream(transducer, 'a b')).toBe('^a b/a <n>$');
});

test.each([
  ['P.F.a R.F.a', true],
  ['P.F.a R.F.b', false],
  ['P.F.a R.F', true],
  ['P.G.a R.F', false],
  ['P.F.a D.F.a', false],
  ['P.F.a D.F.b', true],
  ['P.F.a D.F', false],
  ['P.F.a C.F D.F', true],
  ['U.F.a U.F.a', true],
  ['U.F.a U.F.b', false],
  ['N.F.a U.F.a', false],
  ['N.F.a U.F.b R.F.b', true],
  ['N.F.a R.F.a', false],
])('the flags %s pass: %s', async (flags, passes) => {
  const arcs = flags.split(' ').map((flag, index) => `${index + 1} ${index + 2} @${flag}@ @${flag}@`);
  const lines = ['0 1 a a', ...arcs, arcs.length + 1].join('; ');
  expect(await stream(att(lines), 'a')).toBe(passes ? '^a/a$' : '^a/*a$');
});

test('unigram follows the weights', async () => {
  const transducer = att('0 1 a a 1; 1 2 a a 5; 1; 2');
  expect(await stream(transducer, 'aa')).toBe('^aa/aa$');
  expect(await stream(transducer, 'aa', { path: 'unigram' })).toBe('^a/a$^a/a$');
});

test.each([
  ['0 1 a a; 1 2 b; 2', /^line 2: found 3 fields/],
  ['0 1 a a; ; x 2 b b', /^line 3: "x" is not a state/],
  ['0 1 a a heavy; 1', /^line 1: the weight "heavy"/],
  ['0 1 a a; 1 1e999', /^line 2: the weight/],
  ['0 1  a; 1', /^line 1: the input symbol is empty/],
  ['0 1 @P.F@ @P.F@; 1', /^line 1: the flag .* needs a value/],
  ['1 2 a a; 2; --', /^line 3: .* no state 0/],
  ['0 1 a a', /no final state/],
  ['0 1 a a; 1 2 <n> @0@; 2', /invert it/],
])('refuses %j', (lines, message) => expect(stream(att(lines), 'a')).rejects.toThrow(message));

test('too many paths are refused, and a long epsilon chain is not', async () => {
  await expect(stream(att('0 0 a x; 0 0 a y; 0'), 'a'.repeat(40))).rejects.toThrow(/over 100000 paths/);
  const chain = Array.from({ length: 20_000 }, (_, state) => `${state} ${state + 1} @0@ @0@`).join('; ');
  expect(await stream(att(`${chain}; 20000 20001 a a; 20001`), 'a')).toBe('^a/a$');
});

test('random transducers give what listing their paths gives', () => {
  const state = fc.nat(4);
  const arc = fc.tuple(state, state, fc.constantFrom('a', 'b', '@0@'), fc.constantFrom('x', 'y', '@0@'));
  const word = fc.string({ unit: fc.constantFrom('a', 'b'), minLength: 1, maxLength: 3 });
  return fc.assert(
    fc.asyncProperty(fc.array(arc, { minLength: 6, maxLength: 14 }), word, async (arcs, text) => {
      const outputs = (at, rest, seen) => [
        ...(rest === '' && at % 2 === 0 ? [''] : []),
        ...arcs.flatMap(([from, to, input, output]) => {
          if (from !== at || (input === '@0@' ? seen.includes(to) : input !== rest[0])) return [];
          const tails = input === '@0@' ? outputs(to, rest, [...seen, to]) : outputs(to, rest.slice(1), [to]);
          return tails.map((tail) => output.replace('@0@', '') + tail);
        }),
      ];
      const transducer = [...arcs.map((fields) => fields.join('\t')), 0, 2, 4].join('\n');
      const [{ analyses }] = (await createAnalyzer({ transducer, language: 'en' })).analyze(text);
      const ours = analyses.map(({ lemma }) => lemma).sort();
      const listed = [...new Set(outputs(0, text, [0]))].sort();
      // A cycle that reads nothing has endless readings, of which some will do.
      if (arcs.every(([from, to, input]) => input !== '@0@' || from <= to)) expect(ours).toEqual(listed);
      expect(listed).toEqual(expect.arrayContaining(ours));
      expect(ours.length > 0).toBe(listed.length > 0);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test(
  'a mutated transducer works or gives our own error',
  () => {
    const rows = grammar.split('\n').map((line) => line.split('\t'));
    const junk = fc.constantFrom(
      '',
      '0',
      '1',
      '-1',
      '--',
      '\n',
      '\t',
      '@0@',
      '@U.F.a@',
      '@_UNKNOWN_SYMBOL_@',
      'NaN',
      '\ud800',
    );
    const rewiring = fc.tuple(fc.nat(rows.length - 1), fc.nat(80), fc.boolean());
    const damage = fc.tuple(fc.nat(rows.length - 1), fc.nat(4), junk);
    return fc.assert(
      fc.asyncProperty(
        fc.array(rewiring, { maxLength: 150, size: 'max' }),
        fc.array(damage, { maxLength: 2 }),
        async (moves, edits) => {
          const mutated = rows.map((fields) => [...fields]);
          for (const [row, target, silent] of moves) {
            if (mutated[row].length > 3) mutated[row].splice(1, 2, String(target), silent ? '@0@' : mutated[row][2]);
          }
          for (const [row, column, value] of edits) mutated[row][column] = value;
          const result = await stream(
            mutated.map((fields) => fields.join('\t')).join('\n'),
            '母親が食べさせなかった。',
          ).catch((error) => error);
          if (!(result instanceof KiremeError)) expect(result).toMatch(/^\^母/);
        },
      ),
      { seed: 1, numRuns: MUTATIONS },
    );
  },
  200 * MUTATIONS,
);
