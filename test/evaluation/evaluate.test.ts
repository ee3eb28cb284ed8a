import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { align } from '../../src/evaluation/alignment.js';
import { evaluate } from '../../src/evaluation/metrics.js';
import { parseMorphemeLabels } from '../../src/evaluation/morphemes.js';
import { errorReduction } from '../../src/evaluation/scores.js';
import type { Decoder } from '../../src/segment/decoder.js';
import { Segmenter } from '../../src/segment/segmenter.js';
import {
  BOUNDARY,
  forEachWord,
  rawSentence,
  sentenceFromTokens,
  UNKNOWN,
  type Sentence,
  type WordAnnotation,
} from '../../src/text/sentence.js';
import { kireme, scratchFolder } from '../support/command.js';

const { write } = scratchFolder();

/** Cuts after every character. */
function characterModel(extras: Partial<Decoder> = {}) {
  const decode = ({ marks }: Sentence) =>
    marks.forEach((mark, gap) => (marks[gap] = mark === UNKNOWN ? BOUNDARY : mark));
  return new Segmenter({ unit: 'word', decode, ...extras }, { kind: 'mdl', settings: {}, sections: new Map() });
}

function tagged(sentence: Sentence, tagOf: (word: string) => string): Sentence {
  const annotations: WordAnnotation[] = [];
  forEachWord(sentence, (word, start, end) => annotations.push({ start, end, tag: tagOf(word) }));
  return { ...sentence, annotations };
}

/** From words between spaces, each as `form:value` or alone. */
function withField(field: string, line: string): Sentence {
  const words = line.split(' ').map((word) => word.split(':'));
  const sentence = tagged(sentenceFromTokens(words.map(([form]) => form)), () => 'N');
  return {
    ...sentence,
    annotations: sentence.annotations!.map((word, index) => ({ ...word, [field]: words[index][1] })),
  };
}

describe('evaluate', () => {
  it('agrees with sets of spans, offsets and words', () => {
    const characters = fc.array(fc.tuple(fc.constantFrom('a', 'b', '𠮷'), fc.boolean(), fc.boolean()), {
      minLength: 1,
    });
    fc.assert(
      fc.property(fc.array(characters, { minLength: 1 }), (lines) => {
        const [gold, predicted] = [1, 2].map((side) =>
          lines.map((line) =>
            line
              .map((item) => item[0] + (item[side] ? ' ' : ''))
              .join('')
              .trim()
              .split(' '),
          ),
        );
        const sets = (sentences: string[][]) => {
          const upTo = (words: string[], count: number) => words.slice(0, count).join('').length;
          return {
            token: sentences.flatMap((words, line) =>
              words.map((word, index) => `${line} ${upTo(words, index)} ${word}`),
            ),
            boundary: sentences.flatMap((words, line) =>
              words.slice(1).map((_, index) => `${line} ${upTo(words, index + 1)}`),
            ),
            lexicon: [...new Set(sentences.flat())],
          };
        };
        const over = (part: number, whole: number) => (whole === 0 ? null : part / whole);
        const scores = evaluate(gold, predicted, { known: ['a b'] });
        for (const name of ['token', 'boundary', 'lexicon'] as const) {
          const [expected, found] = [sets(gold)[name], sets(predicted)[name]];
          const right = expected.filter((item) => found.includes(item)).length;
          expect(scores[name]).toEqual({
            precision: over(right, found.length),
            recall: over(right, expected.length),
            f: over(2 * right, found.length + expected.length),
          });
        }
        const known = sets(gold).token.filter((token) => / [ab]$/.test(token));
        const knownRight = known.filter((token) => sets(predicted).token.includes(token));
        expect(scores.known).toEqual({ recall: over(knownRight.length, known.length), tokens: known.length });
        expect(scores.unknown.tokens).toBe(gold.flat().length - known.length);
        const endsOf = (words: string[]) => [0, ...words.map((_, index) => words.slice(0, index + 1).join('').length)];
        const crossing = predicted.flatMap((words, line) => {
          const [ends, goldEnds] = [endsOf(words), endsOf(gold[line])];
          return words.filter((_, index) => {
            const span = ends.slice(index, index + 2);
            return goldEnds.some((at) => span[0] < at && at < span[1]) && span.some((at) => !goldEnds.includes(at));
          });
        });
        expect(scores.crossings).toBe((1000 * crossing.length) / gold.flat().length);
      }),
      { seed: 1 },
    );
  });

  it('counts no crossing error for a finer or a coarser cut', () => {
    const crossings = (cut: string) => evaluate(['我们 都 来 了'], [cut]).crossings;
    expect(['我们都 来了', '我 们 都 来 了', '我 们都 来了'].map(crossings)).toEqual([0, 0, 250]);
  });

  it('counts neither whitespace nor blank lines', () => {
    const scores = evaluate([['New York', ' ', 'is'], ''], ['', 'NewYork is']);
    expect([scores.token.f, scores.boundary.f, scores.unknown.tokens]).toEqual([1, 1, 2]);
  });

  it('takes a zero-width space for whitespace', () => {
    expect(evaluate([['ไป', '\u200b', 'กิน\u200b'], '\ufeff'], ['ไป กิน']).token.f).toBe(1);
  });

  it("knows the model's words and the given ones, by their normalised forms", () => {
    const model = characterModel({ vocabulary: () => new Set(['A']) });
    const { known, unknown } = evaluate(['Ａ パン x yz'], model, { known: ['ﾊﾟﾝ'] });
    expect([known, unknown]).toEqual([
      { recall: 0.5, tokens: 2 },
      { recall: 0.5, tokens: 2 },
    ]);
  });

  it('says where the texts differ', () => {
    expect(() => evaluate(['a', '𠮷 bc d'], ['a', '𠮷b x d'])).toThrow(/line 2.*character 3.*"xd".*"cd"/);
    expect(() => evaluate(['a', 'b'], ['a'])).toThrow('line 2: this gold sentence has no prediction');
    expect(() => evaluate(['a'], ['a', 'b'])).toThrow('line 2: this prediction has no gold');
    expect(() => evaluate([rawSentence('ab')], ['a b'])).toThrow('unknown gaps');
    const withKana = { ...rawSentence('猫だ'), annotations: [{ start: 0, end: 2, reading: 'ねこだ' }] };
    expect(() => evaluate([withKana], ['猫 だ'])).toThrow('kana or ruby, which give no words to score');
  });

  it('lists the commonest mistakes', () => {
    expect(evaluate(['p q x', 'x ab c', 'ab c'], ['pq x', 'x a bc', 'a bc'], { errors: 1 }).errors).toEqual([
      { gold: ['ab', 'c'], predicted: ['a', 'bc'], count: 2, line: 2 },
    ]);
  });

  it('scores tags from raw text and from the gold words', () => {
    const gold = tagged(sentenceFromTokens(['a', ' ', 'b', 'cd']), (word) => (word === 'b' ? 'V' : 'N'));
    const annotate = (sentence: Sentence) => {
      characterModel().decoder.decode(sentence);
      return tagged(sentence, () => 'N');
    };
    const model = characterModel({ annotate });
    expect(evaluate([gold], model, { known: ['a b'] }).tags).toEqual({
      precision: 1 / 4,
      recall: 1 / 3,
      f: 2 / 7,
      known: { recall: 1 / 2, tokens: 2 },
      unknown: { recall: 0, tokens: 1 },
      givenWords: 2 / 3,
    });
    expect(evaluate([gold], [tagged(sentenceFromTokens(['a', 'b', 'cd']), () => 'N')]).tags?.f).toBe(2 / 3);
    expect(evaluate([gold], characterModel())).not.toHaveProperty('tags');
  });

  it('scores readings on words with a kanji, in either kana, and takes any that the gold allows', () => {
    const gold = withField('reading', '日本:にほん/にっぽん の:の 山:やま 川:かわ 海:うみ');
    const { readings } = evaluate([gold], [withField('reading', '日本:にっぽん の:ぬ 山:ヤマ 川:かわ/せん 海')]);
    expect(readings).toMatchObject({ precision: 2 / 4, recall: 2 / 4 });
    expect(evaluate([gold], [gold]).readings?.f).toBe(1);
  });

  it('takes a word without a lemma for its own, and scores none where the gold has none', () => {
    const gold = [withField('lemma', 'a:A b:B f:f c'), withField('lemma', 'd e')];
    const { lemmas } = evaluate(gold, [withField('lemma', 'a:A b f c:C'), withField('lemma', 'de:D')]);
    expect(lemmas).toMatchObject({ precision: 2 / 3, recall: 2 / 3 });
  });

  it('has no error to reduce in a perfect score', () => {
    expect([errorReduction(0.5, 0.75), errorReduction(1, 1)]).toEqual([0.5, null]);
  });
});

describe('morphemes', () => {
  const labels = parseMorphemeLabels(
    [
      'cats\tcat PL',
      'dogs\tdog PL',
      'runs\trun 3SG',
      'hens\then PL',
      'cat\tcat',
      'run\trun',
      'dog\tdog',
      'hen\then',
      'catdogs\tx, cat dog PL',
      'owls\towl PL',
    ].join('\n'),
  );
  const alignOn = ['cat s', 'dog s', 'run s', 'hen s', 'cat', 'run', 'dog', 'hen'];

  it('averages p(labels | morph), with the best analysis and 0 for an unseen morph', () => {
    const words = ['cat dog s', 'owl s'];
    expect(evaluate(words, words, { morphemes: { labels, alignOn } }).morphemes).toEqual({
      recognized: (1 + 1 + 0.75 + 0 + 0.75) / 5,
      morphs: 5,
    });
  });

  it('lets a model cut the labelled words that are not scored', () => {
    const morphemes = { labels: parseMorphemeLabels('ab\tA B\nba\tB A\na\tA\nb\tB') };
    expect(evaluate(['b a'], characterModel(), { morphemes }).morphemes).toEqual({ recognized: 1, morphs: 2 });
  });

  it('aligns as well as trying every alignment', () => {
    function* alignments(morphs: string[], names: string[]): Generator<[string, string][]> {
      if (morphs.length === 0 && names.length === 0) yield [];
      for (let taken = 1; taken <= morphs.length; taken++) {
        for (let given = 1; given <= (taken === 1 ? names.length : Math.min(1, names.length)); given++) {
          const step = morphs
            .slice(0, taken)
            .map((morph): [string, string] => [morph, names.slice(0, given).join(' ')]);
          for (const rest of alignments(morphs.slice(taken), names.slice(given))) yield [...step, ...rest];
        }
      }
    }
    const items = fc.array(fc.constantFrom('a', 'b', 'c'), { minLength: 1, maxLength: 5 });
    fc.assert(
      fc.property(items, items, fc.func(fc.integer({ min: 1, max: 99 })), (morphs, names, percent) => {
        const probability = (pair: readonly string[]) => percent(pair.join()) / 100;
        const score = (pairs: (readonly string[])[]) =>
          pairs.reduce((sum, pair) => sum + Math.log(probability(pair)), 0);
        const best = Math.max(...[...alignments(morphs, names)].map(score));
        expect(score(align({ morphs, analyses: [names] }, probability))).toBeCloseTo(best, 9);
      }),
      { seed: 1 },
    );
  });

  it('names a bad line and a missing word', () => {
    expect(() => parseMorphemeLabels('a\tA\nb\n', 'labels.txt')).toThrow('labels.txt:2');
    expect(() => evaluate(['e mu'], ['e mu'], { morphemes: { labels, alignOn } })).toThrow('lack the word "emu"');
  });
});

describe('kireme eval', () => {
  const gold = write('gold.txt', '今日 は 晴れ\n雨 が 降る\n');
  const predicted = write('predicted.txt', '今日 は 晴 れ\n雨 が 降る\n');

  it('prints JSON of the promised shape', () => {
    const known = write('known.txt', 'は\nが\n');
    const { stdout } = kireme(['eval', gold, '--predicted', predicted, '--known', known, '--json']);
    expect(JSON.parse(stdout)).toEqual({
      token: { precision: 5 / 7, recall: 5 / 6, f: 10 / 13 },
      boundary: { precision: 4 / 5, recall: 1, f: 8 / 9 },
      lexicon: { precision: 5 / 7, recall: 5 / 6, f: 10 / 13 },
      known: { recall: 1, tokens: 2 },
      unknown: { recall: 3 / 4, tokens: 4 },
      crossings: 0,
    });
  });

  it('reads stdin, and lists mistakes', () => {
    const { stdout } = kireme(['eval', '--predicted', predicted, '--errors'], { input: '今日 は 晴れ\n雨 が 降る\n' });
    expect(stdout).toMatch(/token +0.7143 +0.8333 +0.7692[^]*1 +晴れ +晴 れ +1\n$/);
  });

  it('scores lines of one word, but not an empty file', () => {
    const single = write('single.txt', '猫\n');
    const { token, boundary } = JSON.parse(kireme(['eval', single, '--predicted', single, '--json']).stdout);
    expect([token.f, boundary.f]).toEqual([1, null]);
    expect(kireme(['eval', write('empty.txt', ''), '--predicted', single]).stderr).toContain('empty.txt: it is empty');
  });

  it('exits with 1 on other text, and 2 without a system', () => {
    const other = kireme(['eval', gold, '--predicted', write('other.txt', '今日 は 晴れ\n雪 が 降る\n')]);
    expect([other.status, other.stderr]).toEqual([1, expect.stringMatching(/other.txt:2: .*gold.txt:2/)]);
    expect(kireme(['eval', gold]).status).toBe(2);
  });
});
