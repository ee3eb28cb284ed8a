import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluateLattices } from '../../src/evaluation/lattice-scores.js';
import { createAnalyzer, createLatticeBuilder, type Recognizer } from '../../src/methods/index.js';
import { LANGUAGE_NAMES } from '../../src/methods/analysis/recognizers.js';
import { toyModel } from '../support/toy-model.js';
import { anyText } from '../support/unicode.js';

const SEEDED = { seed: 1, numRuns: 200 };
const letters = (minLength, maxLength) => fc.string({ unit: fc.constantFrom(...'abc'), minLength, maxLength });
const smallDictionary = fc.uniqueArray(letters(1, 3), { minLength: 1, maxLength: 10 });
const texts = (words) => words.map(({ text }) => text);
const edges = async (text, options) => texts((await createLatticeBuilder(options)).build(text).edges);
const cut = async (text, options) => texts((await createAnalyzer(options)).analyze(text)).join('|');

describe('fragments', () => {
  test('a lexeme spans any run of spaces, and nothing matches inside an English word', async () => {
    const dictionary = ['New York', 'New', 'to', 'get', 'her', "'s", '20'];
    expect(await edges("New \t York's together 2024 to", { dictionary, language: 'en' })).toEqual([
      'New',
      'New \t York',
      "'s",
      'to',
    ]);
    expect(await edges('together NewYork', { dictionary })).toEqual(['to', 'get', 'her', 'New']);
  });

  test('a clitic is cut only at the end of a word', async () => {
    expect(await edges("don't don'ts", { dictionary: ['do', "n't"], language: 'en' })).toEqual(['do', "n't"]);
  });

  test.each(LANGUAGE_NAMES)('%s is a definition', async (language) => {
    expect(await edges('ab a', { dictionary: ['a'], language })).toHaveLength(language === 'en' ? 1 : 2);
  });

  test("a user's definition sets delimiters and punctuation, and a wrong one is refused", async () => {
    const language = { segmented: true, delimiters: '_', punctuation: '-]\\p{Nd}' };
    expect(await cut('a__b-c.d]12', { dictionary: ['a_b'], language })).toBe('a__b|-|c.d|]|1|2');
    for (const wrong of [
      {},
      { segmented: true, delimiter: ' ' },
      { segmented: true, punctuation: '\\p{Nope}' },
      'jp',
    ]) {
      await expect(cut('a', { dictionary: [], language: wrong })).rejects.toThrow(/language|property/);
    }
  });

  test('width and composition do not matter, and no edge ends inside a grapheme', async () => {
    const builder = await createLatticeBuilder({ dictionary: ['パン', 'ＡＢ', '👩', 'か', '__proto__'] });
    expect(builder.build('ﾊﾟﾝAB👩‍🔬か\u3099__proto__').edges.map(({ start, end }) => [start, end])).toEqual([
      [0, 3],
      [3, 5],
      [12, 21],
    ]);
  });
});

describe('the cohort', () => {
  test('finds what trying every substring finds', () =>
    fc.assert(
      fc.asyncProperty(smallDictionary, letters(0, 12), async (dictionary, text) => {
        const substrings = [...text].flatMap((_, start) =>
          [...text.slice(start)].map((__, extra) => text.slice(start, start + extra + 1)),
        );
        expect(await edges(text, { dictionary })).toEqual(substrings.filter((word) => dictionary.includes(word)));
      }),
      SEEDED,
    ));

  test("runs a user's recognizer beside the dictionary, in a linear number of steps", async () => {
    let steps = 0;
    const digits: Recognizer<number> = {
      start: () => 0,
      step: (length, codePoint) => (steps++, codePoint >= 48 && codePoint <= 57 ? length + 1 : undefined),
      accepts: (length) => length === 2,
      analyses: (_, form) => [{ lemma: form, tags: ['num'] }],
    };
    const builder = await createLatticeBuilder({ dictionary: [{ form: '12', tags: ['n'] }], recognizers: [digits] });
    expect(builder.build('x12').edges.map(({ analyses }) => analyses.map(({ tags }) => tags[0]))).toEqual([
      ['n', 'num'],
    ]);
    builder.build('1'.repeat(5000));
    expect(steps).toBeLessThan(5000 * 260);
  });
});

describe('mutual information', () => {
  // ab, cd and ba have MI 1.7, 2.3 and 0.2; ac and da are never seen.
  const raw = ['abab', 'abab', 'ab', 'ab', 'cd', 'cd', 'cd', 'cd'];
  const boundaries = async (text, options) => (await createLatticeBuilder(options)).build(text).boundaries;

  test('cuts at or below zero, or below the widest gap', async () => {
    expect(await boundaries('abacd ab', { raw })).toEqual([3, 5, 6]);
    expect(await boundaries('abacd ab', { raw, threshold: 'gap' })).toEqual([2, 3, 5, 6]);
    expect(await boundaries('aa', { raw: ['aa', 'bc'] }), 'MI is exactly 0').toEqual([1]);
  });

  test('filtering drops the edges that start inside a bound pair', async () => {
    expect(await edges('abcd', { dictionary: ['ab', 'bc', 'c', 'd'], raw, hybrid: 'filter' })).toEqual(['ab', 'c']);
  });

  test('filling joins the boundaries of each unknown stretch', async () => {
    const found = await edges('xabcdx a', { dictionary: ['x'], raw, hybrid: 'fill' });
    expect(found).toEqual(['x', 'ab', 'abcd', 'cd', 'x', 'a']);
  });

  test('filling stays linear, and crosses a stretch that has no boundary', async () => {
    const options = { dictionary: ['x'], raw, hybrid: 'fill' };
    expect((await edges('z'.repeat(500), options)).length).toBeLessThan(24 * 500);
    expect(await edges('ab'.repeat(500), options)).toEqual(['ab'.repeat(500)]);
  });

  test("scores are Kearsley's, over sets of offsets", async () => {
    const dictionary = ['ab', 'a', 'bc'];
    const scores = await evaluateLattices(['ab cd ab'], await createLatticeBuilder({ dictionary, raw }));
    expect(scores).toMatchObject({
      start: { precision: 2 / 3, recall: 2 / 3 },
      end: { precision: 2 / 5, recall: 2 / 3 },
      boundary: { precision: 2 / 5, recall: 1 },
      token: { precision: 2 / 5, recall: 2 / 3, f: 0.5 },
      predictionRate: 2 / 5,
      filterReduction: null,
      coverage: { tokens: 2 / 3, types: 1 / 2 },
    });
    const filter = await createLatticeBuilder({ dictionary, raw, hybrid: 'filter' });
    expect((await evaluateLattices(['ab cd ab'], filter)).filterReduction).toBe(4 / 5);
    expect(await evaluateLattices(['ab c d'], await createLatticeBuilder({ raw }))).toMatchObject({
      boundary: { precision: 1, recall: 1 / 2 },
      token: { f: null },
      boundedTokens: 1 / 3,
    });
  });
});

describe('paths', () => {
  /** Every way to cut a text in which no two unknown words meet. */
  function* everyCut(text, dictionary, afterUnknown = false) {
    if (text === '') yield [];
    for (let end = 1; end <= text.length; end++) {
      const word = text.slice(0, end);
      const known = dictionary.includes(word);
      if (known || !afterUnknown)
        for (const rest of everyCut(text.slice(end), dictionary, !known)) yield [word, ...rest];
    }
  }
  const unknownIn = (words, dictionary) => words.filter((word) => !dictionary.includes(word)).join('').length;
  const leastUnknown = (text, dictionary) => {
    const cuts = [...everyCut(text, dictionary)];
    const least = Math.min(...cuts.map((words) => unknownIn(words, dictionary)));
    return cuts.filter((words) => unknownIn(words, dictionary) === least);
  };

  test('all, fewest and unigram agree with enumeration', () =>
    fc.assert(
      fc.asyncProperty(smallDictionary, letters(0, 9), async (forms, text) => {
        const dictionary = forms.map((form, index) => ({ form, count: 1 + ((index * 37) % 50) }));
        const total = dictionary.reduce((sum, { count }) => sum + count, 0);
        const weight = (words) =>
          words.reduce((sum, word) => sum + Math.log(total / (dictionary[forms.indexOf(word)]?.count ?? total)), 0);
        const best = leastUnknown(text, forms);
        const analyzer = await createAnalyzer({ dictionary });
        expect([...analyzer.allPaths(text)].map(texts).sort()).toEqual(best.toSorted());
        const fewest = texts(analyzer.analyze(text));
        expect(best).toContainEqual(fewest);
        expect(fewest.length).toBe(Math.min(...best.map((words) => words.length)));
        const unigram = texts((await createAnalyzer({ dictionary, path: 'unigram' })).analyze(text));
        expect(best).toContainEqual(unigram);
        expect(weight(unigram)).toBeCloseTo(Math.min(...best.map(weight)), 6);
      }),
      SEEDED,
    ));

  test('longest match depends on the direction, and goes on after an unknown word', async () => {
    const dictionary = ['研究', '研究生', '生命', '起源'];
    expect(await cut('研究生命的的起源', { dictionary, path: 'lrlm' })).toBe('研究生|命的的|起源');
    expect(await cut('研究生命的的起源', { dictionary, path: 'rllm' })).toBe('研究|生命|的的|起源');
  });

  test("unigram reads MeCab's costs", async () => {
    const dictionary = [
      { form: 'ab', cost: 900 },
      { form: 'a', cost: 400 },
      { form: 'b', cost: 400 },
    ];
    expect(await cut('ab', { dictionary, path: 'unigram' })).toBe('a|b');
  });

  test('all paths come lazily', async () => {
    const [first, second] = (await createAnalyzer({ dictionary: ['a', 'aa'] })).allPaths('a'.repeat(20_000));
    expect([first.length, second.length]).toEqual([10_000, 10_001]);
  });

  test.each(['fewest', 'lrlm', 'rllm', 'unigram'] as const)('%s loses no text', async (path) => {
    const analyzer = await createAnalyzer({ dictionary: ['a', '猫', 'a a', 'が', '\u0301'], path, language: 'en' });
    fc.assert(
      fc.property(anyText, (text) => {
        let covered = 0;
        for (const word of [...analyzer.analyze(text), { start: text.length, end: text.length, text: '' }]) {
          expect(word.start).toBeGreaterThanOrEqual(covered);
          expect(text.slice(covered, word.start)).toMatch(/^\p{White_Space}*$/u);
          expect(text.slice(word.start, word.end)).toBe(word.text);
          covered = word.end;
        }
      }),
      SEEDED,
    );
  });

  test("a CRF's cut is kept, and each word gets the readings of its own span", async () => {
    const model = toyModel({ gap: (_, right) => (right === 'が' ? 3 : -3) });
    const analyzer = await createAnalyzer({ model, dictionary: ['母親が', '母', { form: 'が', tags: ['post'] }] });
    expect(analyzer.analyze('母親が 母').map(({ text, analyses }) => [text, analyses[0]?.tags])).toEqual([
      ['母親', undefined],
      ['が', ['post']],
      ['母', []],
    ]);
    await expect(createAnalyzer({ model, dictionary: [], path: 'lrlm' })).rejects.toThrow(/decides the cut/);
  });
});
