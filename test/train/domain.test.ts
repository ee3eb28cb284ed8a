import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { evaluate, load, modelInfo, summarizeAdaptation, train, type Segmenter } from '../../src/index.js';
import { openModel } from '../../src/loading/open.js';
import { ByteReader, ByteWriter } from '../../src/model/bytes.js';
import { sectionOf } from '../../src/model/model-file.js';
import { Base } from '../../src/train/base.js';
import { countStrings, NO_COUNTS, readCounts, writeCounts } from '../../src/train/domain/counts.js';
import { distinctLines } from '../../src/train/domain/lines.js';
import { DOMAIN } from '../../src/train/domain/settings.js';
import { rawView, rawViews } from '../../src/train/read/sentences.js';
import { isOtherLanguage } from '../../src/train/read/suitability.js';
import { kireme, scratchFolder } from '../support/command.js';
import { sampleLines } from '../support/samples.js';
import { errorOf, labelled, newDev, newRaw, oldDev, withWarnings } from './domains.js';

const bytesOf = async (model: Segmenter) => Buffer.from(await model.toBytes());
const cutsOf = (model: Segmenter, lines: string[]) => lines.map((line) => model.split(line).join(' '));
const { path } = scratchFolder();
const counting = { ...DOMAIN.counting };
afterEach(() => void Object.assign(DOMAIN.counting, counting));

describe('counts', () => {
  // The base is sure of a cut before each character but 乙, and has no opinion on that one.
  const chainOf = ({ codePoints }: { codePoints: Int32Array }) => ({
    gap: Float64Array.from([...codePoints, 0], (next) => (next === '乙'.codePointAt(0) ? 1e-6 : 100)),
    single: new Float64Array(codePoints.length),
  });
  const count = (lines: string[], earlier = NO_COUNTS) =>
    countStrings(rawViews({}, lines), chainOf, (codePoint) => codePoint > 0x4000, earlier, {});
  const lines = ['甲乙丙', '丁甲乙。丁甲乙丙', 'a甲 乙'];
  const bitsOf = (mask: number) => (mask >>> 0).toString(2).replaceAll('0', '').length;

  test('are those of the text', async () => {
    const { characters, tokens, strings } = await count(lines);
    expect([characters, tokens, [...strings.keys()].sort()]).toEqual([14, 14, ['丁', '丙', '乙', '甲', '甲乙']]);
    const { cuts, sides, ...others } = strings.get('甲乙')!;
    expect(others).toEqual({ occurrences: 3, asWord: 0, probability: expect.closeTo(0.5) });
    expect(Array.from(cuts)).toEqual([1, 0.5, 1].map((cut) => expect.closeTo(cut)));
    expect(sides.flatMap(({ breaks, neighbours }) => [breaks, bitsOf(neighbours)])).toEqual([1, 1, 1, 1]);
    expect(strings.get('甲')).toMatchObject({ occurrences: 4, asWord: 4, sides: [{ breaks: 1 }, { breaks: 1 }] });
  });

  test('add up over texts, through a file', async () => {
    const stored = (counts: typeof NO_COUNTS) => writeCounts(new ByteWriter(), counts).finish();
    const first = readCounts(new ByteReader(stored(await count(lines.slice(0, 1)))));
    expect(stored(await count(lines.slice(1, 2), first))).toEqual(stored(await count(lines.slice(0, 2))));
  });

  test('are kept only of the strings that matter most', async () => {
    DOMAIN.counting.keptStrings = 2;
    expect([...(await count(lines)).strings.keys()].sort()).toEqual(['乙', '甲']);
  });
});

test('the sample of a long text depends neither on its order nor on its batches', async () => {
  DOMAIN.counting.characters = 2000;
  const sample = await distinctLines([newRaw]);
  const characters = [...sample.values()].join('').length;
  expect([characters >= 2000, characters < 2050]).toEqual([true, true]);
  expect([...(await distinctLines([newRaw.slice(700).reverse(), newRaw, ['', ' ']]))]).toEqual([...sample]);
});

describe('a model without a dictionary', () => {
  let from: Segmenter;
  let adapted: Segmenter;
  beforeAll(async () => {
    from = await load(await (await train(labelled, { search: false })).toBytes());
    adapted = await load(await (await train([], { from, raw: newRaw })).toBytes());
  });

  test('learns a new domain from raw text, and keeps the old one', () => {
    expect(errorOf(adapted, newDev)).toBeLessThan(0.5 * errorOf(from, newDev));
    expect(errorOf(adapted, oldDev)).toBeLessThan(errorOf(from, oldDev) + 0.005);
    expect(modelInfo(adapted).overlays).toMatchObject([{ kind: 'domain', characters: newRaw.join('').length }]);
  });

  test('counts the same text once, in whatever order', async () => {
    const { model, warnings } = await withWarnings({ from: adapted, raw: newRaw });
    expect(warnings).toEqual([expect.stringContaining('already learned from it')]);
    const twice = await train([], { from, raw: [...newRaw, ...newRaw].reverse() });
    for (const other of [model, twice]) expect((await bytesOf(other)).equals(await bytesOf(adapted))).toBe(true);
  });

  test('learns as much from a text in parts as from the whole', async () => {
    let model = from;
    for (const [start, end] of [
      [0, 400],
      [20, 420],
      [400, 900],
      [800, 1300],
    ])
      model = await train([], { from: model, raw: newRaw.slice(start, end) });
    expect(modelInfo(model).overlays[0].characters).toBe(modelInfo(adapted).overlays[0].characters);
    expect(Math.abs(errorOf(model, newDev) - errorOf(adapted, newDev))).toBeLessThan(0.005);
  });

  test('learns a term that lies inside a known word too long for a pattern', async () => {
    const long = await train([...labelled.slice(0, 100), newRaw.slice(0, 5).join('')], { search: false });
    expect(errorOf(await train([], { from: long, raw: newRaw }), newDev)).toBeLessThan(errorOf(long, newDev));
  });

  test('keeps its base exactly', () => {
    const baseOf = new Base(adapted, { unit: 'word' } as never).chainOf([]);
    for (const view of rawViews({}, newRaw.slice(0, 30))) expect(baseOf(view)).toEqual(from.decoder.chain(view));
    const view = rawView({}, newRaw[0]);
    expect(adapted.decoder.chain(view)).not.toEqual(from.decoder.chain(view));
  });

  test('keeps its overlay apart within a size budget, or says that it cannot', async () => {
    const size = (await bytesOf(adapted)).length;
    const roomy = await withWarnings({ from, raw: newRaw, maxBytes: size });
    expect([roomy.warnings, modelInfo(roomy.model).overlays.length]).toEqual([[], 1]);
    const { model, warnings } = await withWarnings({ from, raw: newRaw, maxBytes: size / 4 });
    expect([warnings, modelInfo(model).overlays]).toEqual([[expect.stringContaining('merged into the base')], []]);
    expect((await bytesOf(model)).length).toBeLessThanOrEqual(size / 4);
    expect(errorOf(model, newDev)).toBeLessThan(0.6 * errorOf(from, newDev));
  });

  test.each([
    ['too little', newRaw.slice(0, 20)],
    ['too little', Array<string>(500).fill(newRaw[0])],
    ['another language', sampleLines('data/game/raw.txt')],
  ])('leaves out, with a warning, raw text that is %s', async (cause, raw) => {
    const { model, warnings } = await withWarnings({ from, raw });
    expect(warnings).toEqual([expect.stringMatching(`^the raw text is not used: .*${cause}`)]);
    expect(cutsOf(model, newRaw)).toEqual(cutsOf(from, newRaw));
  });

  test.each(['domain counts', 'domain patterns'])('is refused if its section "%s" is cut short', async (name) => {
    const { file } = adapted;
    const sections = new Map(file.sections).set(name, sectionOf(file, name).subarray(0, 6000));
    await expect(train([], { from: await openModel({ ...file, sections }), raw: oldDev })).rejects.toThrow('malformed');
  });
});

describe('a ready model', () => {
  const game = sampleLines('data/game/raw.txt');
  const english = ['these', 'println', 'i32', 'Iterator', 'HashMap', 'the', 'se', 'print', 'ln', 'i', '32'];
  const withCode = game.slice(0, 400).map((line, index) => `${english[index % 11]} ${english[index % 7]} ${line}`);
  let ja: Segmenter;
  let adapted: Segmenter;
  beforeAll(async () => {
    ja = await load('ja');
    adapted = await train([], { from: ja, raw: [...withCode, ...game.slice(400), 'もうやめたい。', 'もうやめたい！'] });
  });

  test('learns the names in a text, and cuts other text as before', () => {
    const fOf = (model: Segmenter, file: string) => evaluate(sampleLines(file), model).token.f!;
    expect(fOf(adapted, 'data/game/dev.txt')).toBeGreaterThan(fOf(ja, 'data/game/dev.txt') + 0.03);
    expect(fOf(adapted, 'data/ja-dev.txt')).toBeGreaterThan(fOf(ja, 'data/ja-dev.txt') - 0.002);
  });

  test('learns nothing about English or numbers', () => {
    for (const text of [english.join(''), '1234五百三十二']) {
      const view = rawView({}, text);
      expect(adapted.decoder.chain(view)).toEqual(ja.decoder.chain(view));
    }
  });

  test('holds none of the sentences', () => {
    const { strings } = readCounts(skipHashes(new ByteReader(sectionOf(adapted.file, 'domain counts'))));
    expect(strings.has('ゆきはぜ')).toBe(true);
    const clauses = [
      ...game.flatMap((line) => line.split(/\P{L}+/u)).filter(({ length }) => length > 10),
      'もうやめたい',
    ];
    expect(clauses.filter((clause) => strings.has(clause))).toEqual([]);
  });

  test('has a summary of its joins, splits and moves', async () => {
    const summary = await summarizeAdaptation(ja, adapted, game, { top: 50 });
    expect(summary).toMatchObject({
      verdict: 'changed',
      knownWordsCut: { count: expect.toSatisfy((count) => count < 5) },
    });
    expect(summary.joins.commonest.map(({ second }) => second[0])).toContain('ゆきはぜ');
    expect(await summarizeAdaptation(ja, ja, game)).toMatchObject({ verdict: 'little', share: 0 });
    const shredding = ja.with({ userWords: [['今', '日']] });
    expect(await summarizeAdaptation(ja, shredding, Array(9).fill('今日は晴れ'))).toMatchObject({
      verdict: 'doubtful',
      splits: { count: 9, commonest: [{ first: ['今日'], second: ['今', '日'] }] },
    });
  });
});

function skipHashes(reader: ByteReader) {
  for (let count = reader.unsigned(); count > 0; count--) reader.unsigned();
  return reader;
}

test('the command shows what changed, or what to do next, and info lists the overlay', () => {
  const first = kireme(['train', '--from', 'ja', '--raw', 'data/game/raw.txt', '-o', path('first.kireme')]);
  expect(first.stderr).toMatch(
    /joins, most often:\n +\d+ {2}\S+\|\S+ → \S+ .*\[\S+\][^]*\d+ splits?\b[^]*splits a word/,
  );
  expect(kireme(['info', path('first.kireme')]).stdout).toMatch(/^overlay +domain: lines \d+, characters \d+/m);
  const again = kireme(['train', '--from', path('first.kireme'), '--raw', 'data/game/raw.txt', '-o', path('2.kireme')]);
  expect(again.stderr).toMatch(/not used: .*already learned.*\n(.*\n)*wrote .*\n$/);
});

test('the command gives advice if raw text taught little, but not if it was refused', () => {
  const adapt = (input: string) =>
    kireme(['train', '--from', 'ja', '--raw', 'raw:-', '-o', path('little.kireme')], { input }).stderr;
  expect(adapt('วันนี้อากาศดีมาก\n')).toMatch(/not used: .*another language.*\n(.*\n)*wrote .*\n$/);
  const plain = Array.from({ length: 300 }, (_, index) => `私は本を${index}冊読みました。\n`).join('');
  expect(adapt(plain)).toMatch(/taught next to nothing.*correct a page/);
});

test.each([
  [['の', '日本', 'する'], '我们明天去图书馆', true],
  [['の', '日本', 'する'], 'useEffect は component の再描画で call される', false],
  [['的', '中国'], '我們明天去圖書館', false],
  [['的', '中国'], 'plain English, with a 字', true],
  [['ที่', 'การ'], 'ພາສາລາວ', true],
  [['the', 'of'], 'callmeishmael', false],
])('for a model of %j, %s is in another language: %s', (vocabulary, text, isOther) => {
  expect(isOtherLanguage([text], vocabulary)).toBe(isOther);
});
