import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { marginals } from '../../src/crf/marginals.js';
import { pathScore } from '../../src/crf/viterbi.js';
import { load, train, type Segmenter, type Sentence } from '../../src/index.js';
import { rawSentence, sentenceFromTokens } from '../../src/text/sentence.js';
import { characterView } from '../../src/text/character-view.js';
import { QUICK_SEARCH, WordAnalyzer } from '../../src/words/tagging/analyzer.js';
import type { TaggingDecoder } from '../../src/words/tagging/tagging-decoder.js';
import { chainWith } from '../../src/words/tagging/posterior.js';
import { Spans } from '../../src/words/tagging/spans.js';

/** Words between spaces, each as form/tag/lemma/reading. */
function tagged(line: string): Sentence {
  const words = line.split(' ').map((word) => word.split('/'));
  let end = 0;
  const annotations = words.map(([form, tag, lemma = form, reading]) => {
    return { start: end, end: (end += form.length), tag, lemma, reading };
  });
  return { ...sentenceFromTokens(words.map(([form]) => form)), annotations };
}

const THINGS = ['猫/N/猫/ねこ', '犬/N/犬/イヌ', '魚/N/魚/さかな', 'ＧＢ/N', 'パン/N'];
const NAMES = ['アンナ', 'トム', 'マリア', 'ケント', 'リサ', 'ジョン', 'エマ', 'ルイス', 'サラ', 'ポール'];
const LABELLED = NAMES.flatMap((name, index) => [
  `${name}/NAME が/P ${THINGS[index % 5]} を/P 見た/V/見る/みた 。/S`,
  `${THINGS[(index + 1) % 5]} が/P 店/N/店/みせ に/P 行った/V/行く/いった 。/S`,
  `${THINGS[(index + 2) % 5]} が/P 式/N/式/しき を/P 行った/V/行う/おこなった 。/S`,
]).map(tagged);
const DICTIONARY = [
  { form: '鳥', tags: ['N'], lemma: '鳥', reading: 'トリ' },
  { form: '猫', tags: ['N'], lemma: '猫', reading: 'ネコ' },
];

const fields = (model: Segmenter, text: string) =>
  model.tokens(text).map(({ text, tag, lemma, reading }) => [text, tag, lemma, reading].join('/'));

describe('a model with tags', () => {
  let model: Segmenter;
  beforeAll(async () => {
    const untagged = ['猫 が 魚 を 見た 。', { ...rawSentence('犬が店に'), marks: Uint8Array.of(1, 1, 0, 0, 1) }];
    const trained = await train([...LABELLED, ...untagged], { tags: true, dictionary: DICTIONARY, search: false });
    model = await load(await trained.toBytes());
  });

  it('chooses the lemma and the reading by the context', () => {
    expect(fields(model, '犬が店に行った。')).toEqual([
      '犬/N/犬/いぬ',
      'が/P/が/が',
      '店/N/店/みせ',
      'に/P/に/に',
      '行った/V/行く/いった',
      '。/S/。/',
    ]);
    expect(fields(model, '犬が式を行った。')).toContain('行った/V/行う/おこなった');
  });

  it('knows the words of the dictionary, and invents nothing for others', () => {
    expect(fields(model, '鳥が魚を見た。')[0]).toBe('鳥/N/鳥/とり');
    expect(fields(model, 'ロビンが魚を見た。')[0]).toBe('ロビン/NAME//ろびん');
    expect(fields(model, '狐が魚を見た。')[0]).toMatch(/^狐\/\w+\/\/$/);
  });

  it('gives a word that is its own lemma as it was written', () => {
    for (const form of ['ＧＢ', 'GB', 'ＧＢ']) expect(model.tokens(`${form}が魚を見た。`)[0].lemma).toBe(form);
  });

  it("lays a user word's tags over its own", () => {
    const mine = model.with({ userWords: [{ form: '魚を', tag: 'X', reading: 'うお' }] });
    expect(fields(mine, '猫が魚を見た。')).toContain('魚を/X//うお');
  });

  it('gives the same words by every route, on any text', () => {
    const pieces = fc.constantFrom(...'猫がを行ったアン𠮷ａ1. 　\n\u200b\u3099ｶﾞ😀⼭', '見た', 'a@b.co');
    const property = fc.property(fc.string({ unit: pieces, maxLength: 14 }), (text) => {
      const tokens = model.tokens(text);
      expect(tokens.map((token) => token.text).join('')).toBe(text);
      expect(model.tokens(rawSentence(text))).toEqual(tokens);
      expect([...model.boundaries(text)]).toEqual(tokens.map(({ end }) => end));
      const alternatives = model.alternatives(text, 3);
      expect(alternatives[0].tokens).toEqual(tokens);
      expect(alternatives.reduce((sum, { probability }) => sum + probability, 0)).toBeLessThan(1 + 1e-6);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('finds the same path in its kernel as in JavaScript', async () => {
    for (const { decoder } of [model, await load('ja-tagged'), await load('test/models/version-2/crf-tagged.kireme')]) {
      const { firstPass, analyzer } = decoder as TaggingDecoder;
      const twin = new WordAnalyzer(analyzer.model, QUICK_SEARCH);
      expect([analyzer.hasKernel, twin.hasKernel]).toEqual([true, false]);
      const check = (parts: [text: string, mark: number][]) => {
        const sentence = rawSentence(parts.map(([text]) => text).join(''));
        const view = characterView(sentence);
        if (view.codePoints.length === 0) return;
        parts.forEach(([, mark], gap) => gap > 0 && gap < view.codePoints.length && (view.marks[gap] = mark));
        const wordsOn = (path: Int32Array, owner: WordAnalyzer) =>
          Array.from({ length: path.length / 2 }, (_, at) => {
            const word = owner.wordOf(path[2 * at], view.codePoints, path[2 * at - 1] ?? 0, path[2 * at + 1]);
            return [path[2 * at + 1], word.tag, word.fineTag].join();
          });
        const quick = wordsOn(analyzer.quickPath(view, firstPass.scores(view)!), analyzer);
        expect(quick).toEqual(wordsOn(twin.bestPath(view, firstPass.chain(view)), twin));
      };
      const piece = fc.constantFrom(
        ...'猫がをにのはも日人一生𠮷a1 。',
        '行った',
        '見た',
        'ください',
        'ア'.repeat(40),
        'トム',
      );
      const parts = fc.array(fc.tuple(piece, fc.constantFrom(0, 0, 0, 0, 1, 2)), { maxLength: 20 });
      fc.assert(fc.property(parts, check), { seed: 1, numRuns: 300 });
      // Spans cross the kernel's blocks, and its memory grows.
      check(fc.sample(parts, { seed: 2, numRuns: 300 }).flat());
      check([['も'.repeat(5000), 0]]);
    }
  });

  it('tags a long run of one character', () => {
    expect(model.tokens('ア'.repeat(20_000)).every(({ tag }) => tag !== undefined)).toBe(true);
  });

  it('keeps its tags when it is continued, and learns new ones', async () => {
    const more = Array.from({ length: 10 }, (_, index) =>
      tagged(`${THINGS[index % 5]} が/P すぐ/ADV 見た/V/見る/みた`),
    );
    const continued = await train(more, { from: model });
    expect(fields(continued, '猫がすぐ見た')).toContain('すぐ/ADV/すぐ/すぐ');
    expect(fields(continued, '鳥が店に行った。')).toEqual(fields(model, '鳥が店に行った。'));
    const listed = await train([], { from: model, dictionary: [{ form: '狐', tags: ['N'], reading: 'きつね' }] });
    expect(fields(listed, '狐が魚を見た。')[0]).toBe('狐/N//きつね');
    expect((await train(more, { from: model, tags: false })).tokens('猫')[0].tag).toBeUndefined();
  });
});

it('ignores tags unless asked, and cannot learn them from labels that have none', async () => {
  expect((await train(LABELLED, { search: false })).tokens('猫')).toEqual([{ text: '猫', start: 0, end: 1 }]);
  await expect(train(['猫 が 見た', '犬 が 見た'], { tags: true })).rejects.toThrow(/no word has one/);
});

describe('on any chain', () => {
  const score = fc.integer({ min: -12, max: 12 }).map((quarters) => quarters / 4);
  const lines = fc
    .array(fc.tuple(score, score, fc.constantFrom(0, 0, 0, 1, 2)), { minLength: 1, maxLength: 6 })
    .map((rows) => ({
      chain: {
        gap: Float64Array.from([...rows.map(([gap]) => gap), 0]),
        single: Float64Array.from(rows, ([, single]) => single),
      },
      marks: Uint8Array.from([1, ...rows.slice(1).map(([, , mark]) => mark), 1]),
    }));

  it('the plausible spans are those of the paths near the best', () => {
    const property = fc.property(lines, ({ chain, marks }) => {
      const paths = Array.from({ length: 2 ** marks.length }, (_, bits) =>
        marks.map((_, at) => 1 + ((bits >> at) & 1)),
      );
      const allowed = paths.filter((path) => marks.every((mark, at) => mark === 0 || mark === path[at]));
      const best = Math.max(...allowed.map((path) => pathScore(chain, path)));
      const expected = allowed
        .filter((path) => pathScore(chain, path) >= best - 2)
        .map((path) => [...path.keys()].filter((at) => path[at] === 1))
        .flatMap((cuts) => cuts.slice(1).map((end, index) => `${cuts[index]}-${end}`));
      const spans = new Spans({ known: 2, unknown: 0 }, () => 1);
      spans.find(
        { codePoints: new Int32Array(marks.length - 1), offsets: new Uint32Array(marks.length), marks },
        chain,
      );
      const found = Array.from({ length: spans.size }, (_, span) => `${spans.starts[span]}-${spans.ends[span]}`);
      expect(found).toEqual([...new Set(expected)].sort());
    });
    fc.assert(property, { seed: 1 });
  });

  it('the chain made from its marginals has the same ones', () => {
    const property = fc.property(lines, ({ chain, marks }) => {
      const { cut, span } = marginals(chain, marks);
      const alone = chain.single.map((_, at) => span(at, at + 1));
      const rebuilt = marginals(chainWith(cut, alone), marks);
      cut.forEach((probability, at) => expect(rebuilt.cut[at]).toBeCloseTo(probability, 5));
      expect(rebuilt.span(0, alone.length)).toBeCloseTo(span(0, alone.length), 5);
    });
    fc.assert(property, { seed: 1 });
  });
});
