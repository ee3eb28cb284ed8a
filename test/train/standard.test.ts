import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { CUT, FREE, JOIN } from '../../src/crf/chain.js';
import { pathScore } from '../../src/crf/viterbi.js';
import { evaluate, explain, load, modelInfo, train, type StandardReport } from '../../src/index.js';
import { StandardKernel } from '../../src/segment/standard/kernel.js';
import { sectionOf } from '../../src/model/model-file.js';
import { CLASSES_SECTION, KeyedTable, readStandard } from '../../src/segment/standard/model.js';
import { baseLineOf, type StandardDecoder } from '../../src/segment/standard/standard-decoder.js';
import { hashOfWord, readWordClasses, WordTable, writeWordClasses } from '../../src/segment/standard/word-classes.js';
import { rawSentence, sentenceFromTokens, tokenEnds, toSentence } from '../../src/text/sentence.js';
import type { Example } from '../../src/train/standard/examples.js';
import { gradientsOf } from '../../src/train/standard/fit.js';
import { SETTINGS } from '../../src/train/standard/settings.js';
import { learnerOfTags } from '../../src/train/standard/tagger.js';
import { kireme, scratchFolder } from '../support/command.js';
import { sampleLines } from '../support/samples.js';

const { path, write } = scratchFolder();
const LABELS = sampleLines('data/standard/labels.txt');
const [zh, ja] = await Promise.all([load('zh'), load('ja')]);

async function learn(labelled: Parameters<typeof train>[0], options: Parameters<typeof train>[1]) {
  let report!: StandardReport;
  const model = await train(labelled, { threads: 1, ...options, onReport: (own) => (report = own) });
  return { model, report };
}

const { model: mine, report } = await learn(LABELS, { from: zh });
const cut = (model: typeof mine, text: string) => model.split(text).join(' ');

describe('a standard learned from a page of labels', () => {
  it('holds for words that the labels lack, in both scripts', () => {
    expect(cut(zh, '驾驶员在停车场')).toBe('驾驶 员 在 停车 场');
    expect(cut(mine, '驾驶员在停车场')).toBe('驾驶员 在 停车场');
    expect(cut(mine, '駕駛員在停車場')).toBe('駕駛員 在 停車場');
  });

  it('splits as well as joins', async () => {
    const labels = [
      '本 を 読ん だ',
      'パン を 食べ た',
      '映画 を 見 た',
      '手紙 を 書い た',
      '駅 まで 歩い た',
      '窓 を 開け た',
    ];
    const model = await train(labels, { from: ja, search: false });
    expect([cut(ja, '鍵を忘れた'), cut(model, '鍵を忘れた')]).toEqual(['鍵 を 忘れた', '鍵 を 忘れ た']);
  });

  it("is reported in the labels' words, even where the base's words cross them", async () => {
    const labels = ['滞纳金 可以 在 自助 借还机 上 支付', '在 搜索框 里 输入 书名', '在 搜索框 里 输入 作者'];
    const { differences } = (await learn(labels, { from: zh, search: false })).report;
    const words = differences.flatMap(({ examples }) => examples.flatMap((example) => example.split('|')));
    expect(words).toContain('搜索框');
    expect(labels.join(' ').split(' ')).toEqual(expect.arrayContaining(words));
    expect(differences.map(({ description }) => description).join()).not.toMatch(/框里|机上|a word\b/);
  });

  it('is reported, with an estimate from labels that each fit had not seen', async () => {
    expect(report.differences).toContainEqual({
      description: 'joins 员 to the word before it',
      count: 4,
      total: 4,
      examples: ['管理员', '运动员', '研究员'],
    });
    expect(report.differences.map(({ description }) => description)).toContain('joins a noun to a noun');
    expect(report.estimate).toMatchObject({ measure: 'tokenF', method: 'cross-validation' });
    expect(report.estimate!.before).toBeCloseTo(evaluate(LABELS, zh).token.f!, 6);
    expect(report.estimate!.after).toBeGreaterThan(report.estimate!.before);
    expect(report.estimate!.after).toBeLessThan(1);
    const dev = ['驾驶员 在 停 车 场'];
    const onDev = await learn(LABELS, { from: zh, dev, search: false });
    expect(onDev.report.estimate).toMatchObject({ method: 'dev', after: evaluate(dev, onDev.model).token.f });
    expect(Buffer.compare(await onDev.model.toBytes(), await mine.toBytes())).toBe(0);
  });

  it('is scored by its gaps when the labels are partial', async () => {
    const partial = LABELS.map(toSentence);
    for (const { marks } of partial) marks.fill(FREE, 1, 3);
    const { estimate } = (await learn(partial, { from: zh })).report;
    const agreements = partial.flatMap(({ text, marks }) =>
      [...zh.label(text).marks].map((mark, gap) => mark === marks[gap]).slice(3, -1),
    );
    expect(estimate).toMatchObject({ measure: 'gaps', before: agreements.filter(Boolean).length / agreements.length });
  });

  it('uses the word classes of its language, or else those of its vocabulary', async () => {
    const classesOf = ({ file }: typeof mine) => readWordClasses(sectionOf(file, CLASSES_SECTION));
    expect(classesOf(mine).tags.join()).toContain('noun');
    const from = await train(['the cat sat', 'a cat ran'], { search: false });
    const classes = classesOf(await train(['a cat sat'], { from, search: false }));
    const table = new WordTable(classes, []);
    expect(classes.tags.join()).not.toContain('noun');
    expect(table.entryOf(hashOfWord('ran', classes))).not.toBe(table.entryOf(hashOfWord('dog', classes)));
  });

  it('is whole in its file', async () => {
    const loaded = await load(await mine.toBytes());
    const text = '驾驶员和记者 在 5 号会议室';
    expect(loaded.tokens(text, { confidence: true })).toEqual(mine.tokens(text, { confidence: true }));
    expect(modelInfo(loaded).settings.overlays).toMatchObject([{ kind: 'standard', sentences: LABELS.length }]);
  });

  it('has alternatives, user words and an explanation that adds up', () => {
    const text = '驾驶员在停车场';
    const [best, second] = mine.alternatives(text, 2);
    expect(best.tokens.map((token) => token.text)).toEqual(mine.split(text));
    expect(best.probability).toBeGreaterThan(second.probability);
    expect(cut(mine.with({ userWords: ['车场'] }), text)).toContain('停 车场');
    for (const gap of explain(mine, text)) {
      expect(gap.evidence.reduce((sum, { weight }) => sum + weight, 0) > 0).toBe(gap.cut);
    }
  });

  it('goes on with more labels, and stays when the model below is rebuilt', async () => {
    const more = await train(['王小明 和 李大伟 是 同学'], { from: await load(await mine.toBytes()), search: false });
    expect(cut(more, '王小明和李大伟是同学')).toBe('王小明 和 李大伟 是 同学');
    expect(evaluate(LABELS, more).token.f).toBe(1);
    expect(modelInfo(more).overlays).toMatchObject([{ sentences: LABELS.length + 1 }]);
    const listed = await train([], { from: more, dictionary: [{ form: '的士高' }] });
    expect(cut(listed, '驾驶员去的士高')).toBe('驾驶员 去 的士高');
  });

  it('goes on from its weights, so that labels which it already obeys change little', async () => {
    const again = await train(LABELS.slice(0, 3), { from: mine, search: false });
    const [before, after] = [mine, again].map(({ file }) => readStandard(file).weights);
    const changes = [...before].map(([key, weight]) => Math.abs((after.get(key) ?? 0) - weight));
    expect(Math.max(...changes)).toBeLessThan(0.25 * Math.max(...before.values()));
  });

  it('keeps listed words whole, unless the labels cut them', async () => {
    const characters = LABELS.map((line) => [...line.replaceAll(' ', '')]);
    const dictionary = [{ form: '鲸落湾' }, { form: '图书馆' }];
    const model = await train(characters, { from: zh, dictionary, search: false });
    expect(cut(model, '我们去鲸落湾的图书馆')).toBe('我 们 去 鲸落湾 的 图 书 馆');
  });

  it('fits a size budget', async () => {
    const maxBytes = (await mine.toBytes()).length - 3000;
    const model = await train(LABELS, { from: mine, maxBytes: maxBytes + 2000, search: false });
    expect((await model.toBytes()).length).toBeLessThanOrEqual(maxBytes + 2000);
    expect(evaluate(LABELS, model).token.f).toBe(1);
  });
});

describe('obedience', () => {
  it('holds for any labels', async () => {
    const line = fc.array(fc.string({ unit: fc.constantFrom(...'中国人民的a1，'), minLength: 1, maxLength: 3 }), {
      minLength: 3,
    });
    const lines = fc.uniqueArray(line, { minLength: 1, maxLength: 6, selector: (words) => words.join('') });
    await fc.assert(
      fc.asyncProperty(lines, async (labels) => {
        const { model, report } = await learn(labels, { from: zh, search: false });
        const wrong = labels.flatMap((words) => {
          const { text, marks } = sentenceFromTokens(words);
          return [...model.label(text).marks].filter((mark, gap) => mark !== marks[gap]);
        });
        expect(wrong).toHaveLength(report.unlearned.length);
        for (const { reason } of report.unlearned) expect(reason).toContain('in two ways');
      }),
      { numRuns: 12, seed: 1 },
    );
  });

  it('outranks the writing rules, and yields to user words', async () => {
    const labels = [
      ['#牛丼', 'は', '1', ',', '280', '円'],
      ['Windows 11', 'と', 'data', 'base', 'を', '使う'],
    ];
    const model = await train([...labels, ...sampleLines('data/ja-train.txt').slice(0, 30)], {
      from: ja,
      search: false,
    });
    expect(labels.map((words) => model.split(words.join('')))).toEqual(labels);
    expect(model.split('3,500円')[0]).toBe('3,500');
    expect(model.with({ userWords: ['database'] }).split('databaseを使う')[0]).toBe('database');
  });

  it('stops protecting numbers once the labels have cut two of them', async () => {
    const labels = ['1 , 280 円 です', '2 , 400 人 が 来た'];
    const cutAfter = async (count: number) =>
      cut(await train(labels.slice(0, count), { from: ja, search: false }), '3,500円');
    expect([await cutAfter(1), await cutAfter(2)]).toEqual(['3,500 円', '3 , 500 円']);
  });

  it('tells apart two labels by a context too far away for the weights', async () => {
    const labels = ['甲 说 他 看 了 猫叫 的 那 本 书', '乙 说 他 看 了 猫 叫 的 那 本 书'];
    const model = await train(labels, { from: zh, search: false });
    expect(labels.map((line) => cut(model, line.replaceAll(' ', '')))).toEqual(labels);
  });

  it('is warned of where it fails', async () => {
    const warnings: string[] = [];
    await train(['猫 叫', '猫叫'], { from: zh, search: false, onWarning: (message) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringMatching(/^1 label was not learned: "猫.叫", since .* the other way$/)]);
  });

  it('learns a few gaps without changing the rest', async () => {
    const answer = rawSentence('明天去图书馆看书');
    answer.marks[5] = JOIN;
    const model = await train([answer], { from: zh });
    expect(cut(model, answer.text)).toBe(cut(zh, answer.text).replace('书 馆', '书馆'));
    expect(cut(model, '他们昨天在北京开会')).toBe(cut(zh, '他们昨天在北京开会'));
  });

  it('is listed by the command where it fails', () => {
    const labels = write('labels.txt', `${LABELS.join('\n')}\n猫 叫\n猫叫\ne \u0301\n`);
    const { stderr, status } = kireme(['train', labels, '--from', 'zh', '-o', path('mine.kireme')]);
    expect(status).toBe(0);
    expect(stderr).toMatch(/labels.txt:1[34]: the \w+ in 猫.叫 was not learned: .*labels.txt:1[34] has the same text/);
    expect(stderr).toMatch(/labels.txt:15: the cut in .* never cut from its marks/);
    expect(stderr).toMatch(/joins .*, as in .*\(\d+ of \d+ times\)[^]*cross-validation: 0\.\d+ before, 0\.\d+ after/);
    expect(readFileSync(path('mine.kireme')).length).toBeGreaterThan(0);
  });
});

it('starts afresh when the base is of no use', async () => {
  const [labels, dev] = [sampleLines('data/ja-train.txt'), sampleLines('data/ja-dev.txt')];
  const from = await train(['ฉัน ชอบ แมว', 'แมว ชอบ ปลา', 'ฉัน กิน ปลา'], { search: false });
  const { model, report } = await learn(labels, { from });
  expect(report.afresh!.chosen).toBe(report.afresh!.tokenF > report.afresh!.overlayTokenF);
  expect(evaluate(dev, model).token.f).toBeGreaterThan(evaluate(dev, await train(labels)).token.f! - 0.01);
});

it("learns another scheme of tags, and keeps the base's lemmas and readings", async () => {
  const tagged = (line: string) => {
    const words = line.split(' ').map((word) => word.split('/'));
    const sentence = sentenceFromTokens(words.map(([form]) => form));
    const annotations = [...tokenEnds(sentence)].map((end, at) => ({
      start: end - words[at][0].length,
      end,
      tag: words[at][1],
    }));
    return { ...sentence, annotations };
  };
  const labels = [
    '本/NOUN を/ADP 読ん/VERB だ/AUX',
    '猫/NOUN が/ADP 寝/VERB た/AUX',
    '手紙/NOUN を/ADP 書い/VERB た/AUX',
    '駅/NOUN に/ADP 着い/VERB た/AUX',
  ];
  const trained = await train(labels.map(tagged), { from: await load('ja-tagged'), search: false });
  const model = await load(await trained.toBytes());
  expect(model.tokens('窓を開けた')).toMatchObject([
    { text: '窓', tag: 'NOUN', reading: 'まど' },
    { text: 'を', tag: 'ADP' },
    { text: '開け', tag: 'VERB', lemma: expect.stringMatching(/^開/) },
    { text: 'た', tag: 'AUX' },
  ]);
  expect(model.split('窓を開けた')).toEqual(['窓', 'を', '開け', 'た']);

  // A perceptron changes its weights only for mistakes, so a rare tag is not outvoted by a common one.
  const rare = [...Array<string>(30).fill('本/NOUN を/ADP 読ん/VERB だ/AUX'), '本/NOUN が/RARE 読ん/VERB だ/AUX'];
  const other = await train(rare.map(tagged), { from: await load('ja-tagged'), search: false });
  expect(other.tokens('本が読んだ')[1].tag).toBe('RARE');
});

it("leaves tags of the base's own scheme to its word model", async () => {
  const from = await load('ja-tagged');
  const labels = ['本を読んだ', '猫が寝た'].map((text) => from.annotate(from.label(text)));
  const annotations = labels[0].annotations!.map((word) => ({ ...word, tag: 'NOUN' }));
  expect([learnerOfTags(labels, from), learnerOfTags([{ ...labels[0], annotations }], from)]).toEqual([
    'below',
    'overlay',
  ]);
});

describe('the fast structures', () => {
  it('cut and score as their slow twins do', async () => {
    const model = await train([...LABELS, '图 书馆 的管 理员'], {
      from: zh,
      dictionary: [{ form: '的士' }],
      search: false,
    });
    const { scorer, below } = model.decoder as StandardDecoder;
    expect(scorer.exceptions.size).toBeGreaterThan(0);
    const kernel = StandardKernel.open(scorer)!;
    const word = fc.constantFrom(
      ...LABELS.join(' ').split(' '),
      '的士',
      '圖書館',
      ' ',
      '2024',
      'ａb',
      '𠮷',
      'ไป',
      '图书馆的管理员',
    );
    fc.assert(
      fc.property(fc.array(word, { maxLength: 30 }), (words) => {
        const text = words.join('');
        const [fast, slow] = [0, 1].map(() => baseLineOf(below, model.constrain(text)));
        expect(kernel.rescore(fast)).toBe(true);
        scorer.rescore(slow);
        expect(fast.scores).toEqual(slow.scores);
        expect(model.boundaries(text)).toEqual(tokenEnds(model.label(text)));
      }),
      { numRuns: 300, seed: 1 },
    );
    const long = LABELS.join('').replaceAll(' ', '').repeat(60);
    expect(model.boundaries(long)).toEqual(tokenEnds(model.label(long)));
  });

  it('find what a Map finds', () => {
    const words = fc.uniqueArray(
      fc.string({ unit: fc.constantFrom(...'あい中國\uffff'), minLength: 1, maxLength: 15 }),
    );
    fc.assert(
      fc.property(words, (list) => {
        const classes = readWordClasses(writeWordClasses(list.map((word) => ({ word, tag: word, lists: 0 }))));
        const table = new WordTable(classes, []);
        const tagOf = (word: string) =>
          classes.tags[classes.classes[4 * (table.entryOf(hashOfWord(word, classes)) >> 3)]];
        expect([...list, 'う'].map(tagOf)).toEqual([...list, '']);
        const values = new Map(list.map((word, index) => [(hashOfWord(word, classes) * 2 + 1) | 0, index - 5]));
        const keyed = new KeyedTable(values);
        expect([...values.keys()].map((key) => keyed.get(key))).toEqual([...values.values()]);
      }),
      { seed: 1 },
    );
  });
});

it('has the gradient that a listing of every path gives', () => {
  const labels = Uint8Array.of(CUT, JOIN, FREE, CUT, FREE, CUT);
  const { marks } = rawSentence(toSentence('abcde').text);
  const chain = () => ({ gap: Float64Array.of(0, 1, -0.5, 0.3, 2, 0), single: Float64Array.of(0.2, -1, 0.7, 0, 0.4) });
  const paths = Array.from({ length: 16 }, (_, bits) =>
    marks.map((mark, gap) => mark || ((bits >> (gap - 1)) & 1 ? CUT : JOIN)),
  );
  const mistakes = (own: Uint8Array) => own.filter((mark, gap) => labels[gap] !== FREE && labels[gap] !== mark).length;
  const likelihood = (scores: ReturnType<typeof chain>) => {
    const total = (some: Uint8Array[]) =>
      some.reduce((sum, own) => sum + Math.exp(pathScore(scores, own) + SETTINGS.margin * mistakes(own)), 0);
    return Math.log(total(paths.filter((own) => mistakes(own) === 0)) / total(paths));
  };
  gradientsOf({ marks, labels } as Example, chain()).forEach((gradient, index) => {
    const moved = chain();
    moved[index % 2 === 0 ? 'gap' : 'single'][index >> 1] += 1e-6;
    expect(gradient).toBeCloseTo((likelihood(moved) - likelihood(chain())) / 1e-6, 4);
  });
});
