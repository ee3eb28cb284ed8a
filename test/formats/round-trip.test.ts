import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseCorpus } from '../../src/formats/labelled/corpus.js';
import { readLabelled } from '../../src/formats/read.js';
import { formatConllu, formatMecab, formatPartial, formatPipe, formatSpaced } from '../../src/formats/write.js';
import { isBlank, rawSentence, sentenceFromTokens, wordsOf } from '../../src/text/sentence.js';
import { scratchFolder } from '../support/command.js';
import { awkwardText, JAPANESE, runs, THAI, tokensOf } from './support.js';

const { write } = scratchFolder();
const tokens = fc
  .array(awkwardText({ minLength: 1, maxLength: 4 }), { minLength: 1 })
  .filter((all) => !all.every(isBlank));

/** Through bytes and line ends, as in a file. */
function readBack(written: string, format: Parameters<typeof parseCorpus>[1]) {
  const sentences = parseCorpus(
    Buffer.from(written)
      .toString()
      .split(/\r\n?|\n/),
    format,
    { name: 'written', format, warn: () => undefined },
  );
  expect(sentences).toHaveLength(1);
  return sentences[0];
}

test('spaced keeps every word', () => {
  const property = fc.property(tokens, (tokens) => {
    const sentence = sentenceFromTokens(tokens);
    expect(tokensOf(readBack(formatSpaced(sentence), 'spaced'))).toEqual(wordsOf(sentence));
  });
  fc.assert(property, runs(500));
});

test('spaced leaves words without whitespace or a backslash as they are', () => {
  const plain = tokens.map((all) => all.map((token) => token.replace(/[\p{White_Space}\\]/gu, 'x')));
  fc.assert(
    fc.property(plain, (tokens) => formatSpaced(sentenceFromTokens(tokens)) === tokens.join(' ')),
    runs(200),
  );
});

test('pipe keeps every token', () => {
  const property = fc.property(tokens, (tokens) => {
    expect(tokensOf(readBack(formatPipe(sentenceFromTokens(tokens)), 'pipe'))).toEqual(tokens);
  });
  fc.assert(property, runs(500));
});

test('partial keeps the text and every mark', () => {
  const property = fc.property(tokens, fc.array(fc.nat(3), { minLength: 1 }), (tokens, choices) => {
    const sentence = rawSentence(tokens.join(''));
    const asked = [];
    for (let gap = 1; gap < sentence.text.length; gap++) {
      const choice = choices[gap % choices.length];
      sentence.marks[gap] = sentence.text.codePointAt(gap - 1)! > 0xffff ? 2 : choice % 3;
      if (choice === 3) asked.push(gap);
    }
    expect(readBack(formatPartial(sentence, asked), 'partial')).toMatchObject(sentence);
  });
  fc.assert(property, runs(500));
});

test('CoNLL-U keeps the text and every word, in ten columns', () => {
  const property = fc.property(tokens, (tokens) => {
    const sentence = sentenceFromTokens(tokens);
    const written = formatConllu(sentence, 1);
    const back = readBack(written, 'conllu');
    expect([back.text, wordsOf(back)]).toEqual([sentence.text, wordsOf(sentence)]);
    expect(written).toMatch(/^# sent_id = 1\n# text = .*\n(\d+(\t[^\t\r\n]+){9}\n)+$/);
  });
  fc.assert(property, runs(500));
});

test("CoNLL-U meets the rules of UD's validator on whitespace and on the text", () => {
  const property = fc.property(tokens, (tokens) => {
    const [comment, ...rows] = formatConllu(sentenceFromTokens(tokens)).slice(0, -1).split('\n');
    let rest = comment.slice('# text = '.length);
    for (const line of [comment, ...rows]) expect(line).toBe(line.normalize());
    expect(rest).toMatch(/^\P{White_Space}(.*\P{White_Space})?$/u);
    for (const cells of rows.map((row) => row.split('\t'))) {
      for (const cell of cells) expect(cell).toMatch(/^\P{White_Space}+( \P{White_Space}+)*$/u);
      expect(cells[9]).toMatch(
        /^(_|(\|?(SpaceAfter=No|Unnormalized=[\w\\{}]+|Spaces(After|Before)=(\\[strn]|\\u[0-9A-F]{4})+))+)$/,
      );
      expect(rest.startsWith(cells[1])).toBe(true);
      rest = rest.slice(cells[1].length);
      if (cells[9].includes('SpaceAfter=No')) continue;
      expect(rest).toMatch(/^(\p{White_Space}|$)/u);
      rest = rest.replace(/^\p{White_Space}+/u, '');
    }
    expect(rest).toBe('');
  });
  fc.assert(property, runs(300));
});

test('an invisible token is no word where the model took it for a space', () => {
  const sentence = { ...sentenceFromTokens(['雨', '\u200b', '雪']), respelled: '雨 雪' };
  expect([formatSpaced(sentence), formatMecab(sentence).split('\n').length]).toEqual(['雨 雪', 3]);
  expect(formatConllu(sentence)).toMatch(/^# text = 雨 雪\n1\t雨\t.*\tSpacesAfter=\\u200B\n2\t雪\t/);
  expect(readBack(formatConllu(sentence), 'conllu').text).toBe(sentence.text);
});

test('CoNLL-U with the escape that version 1 wrote is still read', () => {
  const row = (id: number, notes: string) => `${id}\t雨\t_\t_\t_\t_\t_\t_\t_\t${notes}\n`;
  expect(readBack(row(1, 'SpacesAfter=\\u{3000}') + row(2, '_'), 'conllu').text).toBe('雨\u3000雨');
});

test("partial format follows KyTea's grammar, and the lines of version 1 are still read", () => {
  const property = fc.property(tokens, (tokens) => {
    const sentence = sentenceFromTokens(tokens.map((token) => token.replace(/[\r\n]/g, '/')));
    expect(formatPartial(sentence)).toMatch(/^(\\.|[^-| ?/&\\])([-| ?](\\.|[^-| ?/&\\]))*$/su);
    const bare = tokensOf(sentence).map((token) => [...token].join('-'));
    expect(tokensOf(readBack(bare.join('|'), 'partial'))).toEqual(tokensOf(sentence));
  });
  fc.assert(property, runs(300));
});

test.each([
  ['conllu', formatConllu, '1\t見た\t"見,る\t_\t動詞-一般\t_\t_\t_\t_\tSpaceAfter=No|Reading=みた|Tag=動詞\n'],
  ['mecab', formatMecab, '見た\t動詞,一般,*,*,*,*,"""見,る",みた,*\n。\t*,*,*,*,*,*,*,*,*\nEOS'],
] as const)("%s keeps a corpus's own tags and readings", (name, format, expected) => {
  const annotations = [{ start: 0, end: 2, lemma: '"見,る', tag: '動詞', fineTag: '一般', reading: 'みた' }];
  const written = format({ ...sentenceFromTokens(['見た', '。']), annotations });
  expect(written).toContain(expected);
  expect(readBack(written, name).annotations).toEqual(annotations);
});

test("MeCab's format keeps every word", () => {
  const property = fc.property(tokens, (tokens) => {
    const sentence = sentenceFromTokens(tokens);
    expect(tokensOf(readBack(formatMecab(sentence), 'mecab'))).toEqual(wordsOf(sentence));
  });
  fc.assert(property, runs(300));
});

test('CoNLL-U keeps lemmas and tags', () => {
  const annotations = [{ start: 0, end: 2, lemma: '見\tる', tag: 'VERB', fineTag: '動詞' }];
  const written = formatConllu({ ...sentenceFromTokens(['見た', '。']), annotations });
  expect(readBack(written, 'conllu').annotations).toEqual(annotations);
});

test.each([formatSpaced, formatPipe, formatPartial, formatConllu])('%o is detected without a name', async (format) => {
  const sentences = [...JAPANESE, ...THAI].map((line) => sentenceFromTokens(line.split(' ')));
  const file = write('written', sentences.map((sentence) => `${format(sentence)}\n`).join(''));
  expect(await readLabelled(file)).toMatchObject(sentences);
});
