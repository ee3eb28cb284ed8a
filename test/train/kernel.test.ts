import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scoreExample } from '../../src/crf/example.js';
import { viterbi } from '../../src/crf/viterbi.js';
import { NEW_TEXT } from '../../src/features/source.js';
import { spacedWord } from '../../src/formats/write.js';
import { openModel } from '../../src/loading/open.js';
import { CrfDecoder } from '../../src/segment/crf-decoder.js';
import { readCrfModel, writeCrfModel } from '../../src/model/crf-model.js';
import { Segmenter } from '../../src/segment/segmenter.js';
import { createRandom } from '../../src/support/random.js';
import { rawSentence, tokenEnds, toSentence } from '../../src/text/sentence.js';
import { WRITING_RULES } from '../../src/text/writing-rules.js';
import { compileWeights, packModel } from '../../src/train/compile/compile.js';
import { Encoder } from '../../src/train/fit/encoder.js';
import { prepareSentences, rawView } from '../../src/train/read/sentences.js';
import { train } from '../../src/train/pipeline.js';
import { anyText } from '../support/unicode.js';

const RUNS = Number(process.env.KIREME_RUNS ?? 1);
const STEP = 1 / 64;
const WORDS = [
  '猫',
  'が',
  '猫が',
  'ミルク',
  'milk',
  'を飲む',
  'เกาะ',
  '12',
  '𠮷',
  'ががががががががががががが',
  '猫がmilkを飲む猫がmilkを飲む猫が',
  'é',
];
const OTHERS = [' ', '\u3000', '犬', ',', '．', '７', '๓', 'ิ', 'w', '/', ':', '\\'];
const RESPELLED = [
  ...'\u200b\u2060\u200c―−ーぁ⼈⿊เ\u0e4d\u0e48าำ.+#-_AΩяش한❤😀\ufe0f\u200d🏻🇯゛\u3099',
  '👩\u200d💻',
  '🇯🇵',
  '❤\ufe0f',
  'เเก',
  'a@b.jp',
  'www.a',
  'aB',
  'C++',
  'AB-1',
];
const piece = fc.oneof({ weight: 4, arbitrary: fc.constantFrom(...WORDS, ...OTHERS) }, fc.constantFrom(...RESPELLED));
const wordy = fc.array(piece, { maxLength: 12 }).map((words) => words.join(''));
const lines = fc
  .oneof({ weight: 3, arbitrary: wordy }, { weight: 1, arbitrary: anyText })
  .map((text) => text.replaceAll('\n', ''));

/** A model with random weights that are whole steps, so that compiling rounds nothing and the twins agree exactly. */
async function randomModel(settings = {}, scale = 1) {
  const corpus = fc.sample(fc.array(fc.constantFrom(...WORDS), { minLength: 1 }), { seed: 1, numRuns: 40 });
  const groups = [
    { source: 'characters', window: [2, 2, 2, 1, 1, 1] },
    { source: 'classes', window: [2, 1, 2, 1] },
    { source: 'vocabulary' },
    { source: 'dictionary' },
  ];
  const resources = {
    dictionary: [
      { form: '犬猫', tags: ['n'] },
      { form: 'milkmilkmilk', count: 9 },
    ],
  };
  const encoder = new Encoder(groups, { sentences: prepareSentences(corpus.map(toSentence), {}), resources });
  const random = createRandom(1);
  const weights = Float32Array.from(
    { length: 4 * encoder.attributes.rowCount },
    () => STEP * scale * Math.round(120 * random() - 60),
  );
  const model = packModel(await compileWeights({ encoder, weights }), { unit: 'word', vocabulary: () => [] }, STEP);
  const segmenter = await openModel(writeCrfModel(model, settings));
  return { encoder, weights, segmenter, decoder: segmenter.decoder as CrfDecoder };
}

test('the compiled model has the scores and the best path of the floating-point one', async () => {
  const { encoder, weights, decoder } = await randomModel();
  const check = (text: string) => {
    const view = rawView({}, text);
    const plain = scoreExample(encoder.example({ view, labels: view.marks, block: NEW_TEXT }), weights);
    const compiled = decoder.chain(view);
    const same = (scores: Float64Array) => [...scores].map((score) => score + 0);
    expect(same(compiled.gap.subarray(1, -1))).toEqual(same(plain.gap.subarray(1, -1)));
    expect(same(compiled.single)).toEqual(same(plain.single));
    const path = viterbi(plain, view.marks);
    decoder.decide(view);
    expect(view.marks).toEqual(path);
  };
  fc.assert(fc.property(lines, check), { seed: 1, numRuns: 500 });
  // Patterns and scores cross the kernel's blocks, and its memory grows.
  check(fc.sample(wordy, { seed: 2, numRuns: 600 }).join(''));
});

test.each([1, 100])('the two kernels give the same scores and cuts, with weights scaled by %i', async (scale) => {
  const settings = { normalization: 2, rules: ['soft latin'] };
  const { segmenter, decoder } = await randomModel(settings, scale);
  const twin = new CrfDecoder(readCrfModel(segmenter.file), [], settings, () => undefined);
  const plain = new Segmenter(twin, segmenter.file);
  expect([segmenter.kernel, plain.kernel]).toEqual(['webassembly', 'javascript']);
  let saturates = false;
  const check = (text: string) => {
    const chain = decoder.chain(rawView({}, text));
    saturates ||= chain.gap.includes(STEP * 0x7fff);
    expect(twin.chain(rawView({}, text))).toEqual(chain);
    expect(plain.boundaries(text)).toEqual(segmenter.boundaries(text));
    expect(plain.label(text)).toEqual(segmenter.label(text));
    // Scores this large would overflow the quick marginals.
    for (const { confidence } of segmenter.tokens(text, { confidence: true })) expect(confidence).toBeGreaterThan(0);
  };
  fc.assert(fc.property(lines, check), { seed: 1, numRuns: 500 * RUNS });
  check(fc.sample(wordy, { seed: 2, numRuns: 600 }).join(''));
  expect(saturates).toBe(scale > 1);
});

const SETTINGS = [
  {},
  { protect: ['numbers'] },
  { protect: ['numbers'], normalization: 2, rules: WRITING_RULES },
  { normalization: 2, rules: ['soft latin', 'kana'] },
];

describe.each(SETTINGS)('the quick paths of model %#', (settings) => {
  test('give the ends that the general path gives', async () => {
    const { segmenter, decoder } = await randomModel(settings);
    let taken = 0;
    const property = fc.property(lines, (text) => {
      const quick = decoder.quickEnds!(text)?.slice();
      if (!quick) return;
      taken++;
      expect(quick).toEqual(tokenEnds(segmenter.label(text)));
    });
    fc.assert(property, { seed: 1, numRuns: 3000 * RUNS, examples: [['1,284.75 ๓,๓ 1, 2 ７．７猫']] });
    expect(taken).toBeGreaterThan(700);
  });

  test('give the tokens that the general path gives, with user words, protected text and confidence', async () => {
    const { segmenter } = await randomModel(settings);
    const words = fc.array(
      fc.array(
        fc.array(piece, { minLength: 1, maxLength: 2 }).map((pieces) => pieces.join('')),
        { minLength: 1, maxLength: 2 },
      ),
      { maxLength: 20 },
    );
    const property = fc.property(
      fc.array(lines, { maxLength: 2 }),
      words,
      fc.subarray([/が+/, /[a-z]+\s*\S/, /\s\d?/, /^.|.$/su, /[\u200b⼈ー]./, /x*/]),
      fc.boolean(),
      (texts, userWords, protect, confidence) => {
        const mine = segmenter.with({ userWords, protect });
        const text = texts.join('\n') + (userWords[0]?.join('') ?? '');
        const general = mine.tokens(rawSentence(text), { confidence });
        const nearly = (token) => (confidence ? { ...token, confidence: expect.closeTo(token.confidence, 10) } : token);
        expect(mine.tokens(text, { confidence })).toEqual(general.map(nearly));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 1000 * RUNS });
  });

  test('write the bytes that the general path writes', async () => {
    const { segmenter, decoder } = await randomModel(settings);
    let taken = 0;
    const property = fc.property(fc.array(lines, { maxLength: 3 }), (texts) => {
      const input = Buffer.from(texts.map((text) => `${text}\n`).join(''));
      const { bytesRead, output } = decoder.quickSpaced!(input);
      const written = Buffer.from(output).toString();
      const read = input.subarray(0, bytesRead).toString().split('\n').slice(0, -1);
      taken += read.length;
      const words = (text: string) =>
        segmenter.tokens(text).flatMap(({ text }) => (segmenter.isBlank(text) ? [] : text));
      expect(written).toBe(read.map((text) => `${words(text).map(spacedWord).join(' ')}\n`).join(''));
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
    expect(taken).toBeGreaterThan(300);
  });
});

test.each(['80', 'c080', 'e08080', 'eda080', 'e381', 'ff'])(
  'the byte path stops at the broken UTF-8 %s',
  async (hex) => {
    const { decoder } = await randomModel();
    expect(decoder.quickSpaced!(Buffer.from(`610a${hex}0a`, 'hex')).bytesRead).toBe(2);
  },
);

// It comes last, since its models are freed only when the garbage is next collected.
test('past a number of models, the rest take no more of the address space', async () => {
  const { file } = await train(['猫 が'], { features: 'supervised', search: false });
  const kernels = Array.from({ length: 300 }, () => new CrfDecoder(readCrfModel(file), []));
  expect(kernels.filter(({ kernelName }) => kernelName === 'webassembly').length).toBeLessThanOrEqual(256);
  expect([...kernels.at(-1)!.quickEnds!('猫が')!]).toEqual([1, 2]);
});
