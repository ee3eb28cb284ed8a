import { describe, expect, test } from 'vitest';
import { annotate, findNewWords, suggest, type Question, type Reply } from '../../src/annotation/index.js';
import { QuestionPool } from '../../src/annotation/questions/pool.js';
import { formatPartial } from '../../src/formats/write.js';
import { Segmenter } from '../../src/segment/segmenter.js';
import { BOUNDARY, rawSentence } from '../../src/text/sentence.js';
import { toyModel } from '../support/toy-model.js';

/** Sure of a cut everywhere but after the characters listed. */
const modelOf = (scores: Record<string, number>, vocabulary: string[] = []) =>
  toyModel({ gap: (left) => scores[left] ?? 12, vocabulary });
const pairOf = ({ text, gap }: Question) => text.slice(gap - 1, gap + 1);
const withoutProbabilities = new Segmenter({ unit: 'word', decode() {} }, { ...modelOf({}).file, kind: 'mdl' });

describe('suggest', () => {
  const model = modelOf({ 山: 0, 川: 0, 森: 3, 海: -12 });

  test('asks about the doubtful before the likely', async () => {
    const questions = await suggest(['海辺の森林と山道'], model, { count: 2 });
    expect(questions.map(pairOf)).toEqual(['山道', '森林']);
    expect(questions[0]).toEqual({ text: '海辺の森林と山道', gap: 7, probability: 0.5 });
  });

  test('asks about the frequent first, and then about what is unlike it', async () => {
    const lines = ['あの山道へ', 'その川岸で', 'この川岸に'];
    expect((await suggest(lines, model, { count: 3 })).map(pairOf)).toEqual(['川岸', '山道', '川岸']);
    const counts = new Map(lines.map((line, index) => [line, index === 0 ? 50 : 1]));
    expect((await suggest(counts, model, { count: 2 })).map(pairOf)).toEqual(['山道', '川岸']);
  });

  test('keeps a frequent gap among more than it can hold', () => {
    const pool = new QuestionPool(99, 10);
    for (let index = 0; index < 500; index++) {
      const symbol = index % 50 === 1 || index === 2 ? 0 : index;
      pool.offer(Int32Array.of(symbol, symbol + 1000), 1, { text: `${symbol}`, gap: 1, probability: 0.5 }, 1);
    }
    const questions = pool.pick();
    expect(questions[0].text).toBe('0');
    expect(questions.length).toBeLessThanOrEqual(10);
  });

  test('asks a morph model about single words', async () => {
    const morphs = toyModel({ gap: (_, right) => (right === 's' ? 0 : -9), unit: 'morph' });
    expect(await suggest('a big, "Cats" ran', morphs, { count: 1 })).toEqual([
      { text: 'Cats', gap: 3, probability: 0.5 },
    ]);
  });

  test('never asks what the rules or earlier answers have settled', async () => {
    const answer = rawSentence('川岸で');
    answer.marks[1] = BOUNDARY;
    const lines = ['山 道', '山\u0301', 'a@b.jp', '森林', '川岸で', '山道', '山道', ''];
    const questions = await suggest(lines, model.with({ userWords: ['森林'] }), { count: 99, answered: [answer] });
    expect(questions.map(pairOf)).toEqual(['山道', '岸で']);
  });

  test('cuts a long line only at sure boundaries, and after a sentence if it can', async () => {
    const [cut] = await suggest(`${'あ'.repeat(300)}。ある日の山道${'い'.repeat(60)}。${'う'.repeat(300)}`, model, {
      count: 1,
    });
    expect(pairOf(cut)).toBe('山道');
    expect(cut.text).toMatch(/^.{0,199}。$/);
    const unsure = `${'森'.repeat(500)}山道${'森'.repeat(500)}`;
    const [whole] = await suggest(unsure, modelOf({ 森: 3, 山: 0, 道: 3 }), { count: 1 });
    expect(whole.text).toBe(unsure);
  });

  test('gives the same from a stream, and stops when told', async () => {
    async function* batches() {
      yield ['あの山道へ'];
      yield 'その川岸で\n森林\n';
    }
    const whole = await suggest(['あの山道へ', 'その川岸で', '森林'], model, { count: 5 });
    expect(await suggest(batches(), model, { count: 5 })).toEqual(whole);
    await expect(suggest(batches(), model, { count: 5, signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
  });

  test('refuses a bad count, and a model without probabilities', async () => {
    await expect(suggest('', model, { count: 0 })).rejects.toThrow(/count/);
    await expect(suggest('', withoutProbabilities, { count: 1 })).rejects.toThrow(/no probabilities/);
  });
});

describe('annotate', () => {
  const questions = ['山道', '川岸', '森林', '海辺'].map((text) => ({ text, gap: 1, probability: 0.5 }));

  test('follows skips and undos, and reports each change at once', async () => {
    const replies: Reply[] = ['undo', 'cut', 'cut', 'undo', 'skip', 'join', 'stop'];
    const events: unknown[] = [];
    const answers = await annotate(questions, {
      ask: (_, index) => (events.push(index), replies.shift()!),
      onAnswer: (sentence) => events.push(formatPartial(sentence)),
      onUndo: () => events.push('undo'),
    });
    expect(events).toEqual([0, 0, '山|道', 1, '川|岸', 2, 'undo', 1, '川 岸', 2, '森-林', 3]);
    expect(answers.map((answer) => formatPartial(answer))).toEqual(['山|道', '森-林']);
  });

  test('refuses any other reply', async () => {
    await expect(annotate(questions, { ask: () => true as never })).rejects.toThrow(/not true/);
  });
});

describe('findNewWords', () => {
  const model = modelOf({ ラ: -12, 抹: -2, 珈: -0.1, 紅: -12, 1: -12 }, ['紅茶']);
  const lines = ['抹茶ラテと紅茶', 'ﾗﾃと珈琲と12', '抹茶と珈琲と12', '紅茶とラテ a@b.jp a@b.jp ラム'];

  test('ranks unknown words by count and confidence, in one width', async () => {
    const words = await findNewWords(lines, model);
    expect(words.map(({ word, count, confidence }) => [word, count, confidence.toFixed(2)])).toEqual([
      ['ラテ', 3, '1.00'],
      ['抹茶', 2, '0.88'],
      ['珈琲', 2, '0.52'],
    ]);
  });

  test('leaves out the rare, the doubtful and the known as asked', async () => {
    const words = await findNewWords(lines, model, { minCount: 1, minConfidence: 0.6, known: [{ form: 'ﾗﾃ' }] });
    expect(words.map(({ word }) => word)).toEqual(['抹茶', 'ラム']);
  });

  test('takes a spelling variant for the word that it stands for', async () => {
    const { decoder, file } = toyModel({ gap: () => -12, vocabulary: ['แมว'] });
    const respelling = new Segmenter(decoder, { ...file, settings: { normalization: 2 } });
    const words = await findNewWords(['เเมว แมว เเดง แดง'], respelling, { minCount: 1 });
    expect(words.map(({ word, count }) => [word, count])).toEqual([['แดง', 2]]);
  });
});
