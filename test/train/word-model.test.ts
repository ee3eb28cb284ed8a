import { describe, expect, test } from 'vitest';
import { train, type DictionaryEntry } from '../../src/index.js';
import { toSentence } from '../../src/text/sentence.js';
import { prepareSentences } from '../../src/train/read/sentences.js';
import { trainWordModel } from '../../src/train/tags/train.js';
import { buildVocabulary } from '../../src/train/tags/vocabulary.js';
import { goldWords } from '../../src/train/tags/words.js';
import { WordAnalyzer } from '../../src/words/tagging/analyzer.js';

test('the word model learns which tag follows which', async () => {
  // Only the tag of the word before tells the two uses of 丙 apart, and the last word of each list never precedes it.
  const [articles, pronouns] = ['一二三四五', '六七八九十'].map((words) => [...words]);
  const line = (word: string, tag: string, next: string, nextTag: string) => ({
    ...toSentence([word, next]),
    annotations: [
      { start: 0, end: 1, tag },
      { start: 1, end: 2, tag: nextTag },
    ],
  });
  const corpus = [0, 1, 2, 3, 4].flatMap((index) => [
    line(articles[index], 'DET', index < 4 ? '丙' : '丁', 'NOUN'),
    line(pronouns[index], 'PRON', index < 4 ? '丙' : '戊', 'VERB'),
  ]);
  const model = await train(Array(10).fill(corpus).flat(), { tags: true, search: false });
  expect(['五丙', '十丙'].map((text) => model.tokens(text)[1].tag)).toEqual(['NOUN', 'VERB']);
});

test('the word model learns to correct a CRF that has no opinion', async () => {
  // 甲乙, 甲 and 乙 are all words, so only the word after them says which cut is right.
  const sentences = prepareSentences(Array<string[]>(20).fill(['甲乙 丙', '甲 乙 丁']).flat().map(toSentence), {});
  const chain = { gap: new Float64Array(4), single: new Float64Array(3) };
  const words = new WordAnalyzer(await trainWordModel(sentences, Array(40).fill(chain), {}));
  const endsOf = (line: number) => [...words.bestPath(sentences[line].view, chain)].filter((_, at) => at % 2 === 1);
  expect([endsOf(0), endsOf(1)]).toEqual([
    [2, 3],
    [1, 2, 3],
  ]);
});

describe('the vocabulary', () => {
  function vocabularyOf(annotation: { tag?: string; lemma?: string }, dictionary: DictionaryEntry[]) {
    const [sentence] = prepareSentences([toSentence('猫')], {});
    const words = goldWords(sentence, [{ start: 0, end: 1, ...annotation }]);
    const chain = { gap: new Float64Array(2), single: new Float64Array(1) };
    return buildVocabulary([{ ...sentence, words, chain }], dictionary);
  }
  const listed = [
    { form: '猫', tags: ['N'], lemma: '猫' },
    { form: '犬', tags: ['N'] },
    { form: '見る', tags: ['V'] },
  ];

  test('makes one entry of a labelled word and a listed one, unless they disagree', () => {
    const sizeWith = (annotation: object) => [...vocabularyOf(annotation, listed).lexicon.entries()].length;
    expect([{ tag: 'N' }, { tag: 'N', lemma: 'ねこ' }, { tag: 'V' }].map(sizeWith)).toEqual([3, 4, 4]);
  });

  test("takes a dictionary's tags only if they are in the labels' scheme", () => {
    const tagsWith = (tag: string) => vocabularyOf({ tag }, listed).tags.map(([main]) => main);
    expect([tagsWith('N'), tagsWith('NOUN')]).toEqual([['N', 'V'], ['NOUN']]);
  });

  test('knows how open each tag is when the labels have none', () => {
    const { tags, openness } = vocabularyOf({}, listed);
    const opennessOf = (tag: string) => openness[tags.findIndex(([main]) => main === tag)];
    expect(['N', 'V'].map(opennessOf)).toEqual([Math.log1p(2), Math.log1p(1)]);
  });
});
