/** Text that is labelled only with its readings: whole sentences with their kana, and ruby. No gap is known. */
import { KiremeError, type Place } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import { hasKanji, KANJI } from '../../text/kana.js';
import { rawSentence, type Sentence, type WordAnnotation } from '../../text/sentence.js';
import { cellsOf } from '../lists/table.js';
import { shareOf } from '../sample.js';
import { isTag } from '../tags.js';
import { lineByLine, type CorpusFormat } from './builder.js';

/** Aozora Bunko's ruby. Without a bar, it goes over the run of kanji or of letters before it. */
const AOZORA_RUBY = new RegExp(
  `(?:[｜|]([^｜|《》]+)|(?<![${KANJI}])([${KANJI}]+)|(?<![A-Za-zＡ-ｚ\\d０-９])([A-Za-zＡ-ｚ\\d０-９]+))《([ぁ-ゖゝゞァ-ヶー・ ]+)》`,
  'gu',
);
const AOZORA_NOTE = /［＃[^］]*］/g;
const HTML_RUBY = /<ruby\b[^>]*>(.*?)<\/ruby>/gi;
const HTML_PAIR = /(.*?)<rt\b[^>]*>(.*?)(?:<\/rt>|$)/gi;
const HTML_OTHER = /<rp\b[^>]*>.*?<\/rp>|<\/?(?!r(?:uby|t)\b)[a-z][^>]*>/gi;
const NAMED_REFERENCES: Readonly<Record<string, string>> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  '#39': "'",
  nbsp: ' ',
};
const HAS_RUBY = new RegExp(`[${KANJI}]《[ぁ-ゖァ-ヶー]+》|<rt[ >]`, 'u');
const SENTENCE_AND_KANA = new RegExp(
  `^(?=[^\\t]*[${KANJI}])[^\\t ]+\\t[^\\t${KANJI}]*[ぁ-ゖァ-ヶ][^\\t${KANJI}]*$`,
  'u',
);

function fromHtml(line: string): string {
  return line
    .replace(HTML_OTHER, '')
    .replace(HTML_RUBY, (_, inside: string) => inside.replace(HTML_PAIR, '｜$1《$2》'))
    .replace(/&(amp|lt|gt|quot|#39|nbsp);/g, (_, name: string) => NAMED_REFERENCES[name]);
}

function parseRuby(line: string, place: Place): Sentence {
  const marked = (/<rt[ >]|&\w+;/.test(line) ? fromHtml(line) : line).replace(AOZORA_NOTE, '');
  if (/<\/?(ruby|rt)\b/i.test(marked))
    throw new KiremeError(`${quote(line)} has a ruby element that is not closed on its line`, place);
  const annotations: WordAnnotation[] = [];
  let removed = 0;
  const text = marked.replace(
    AOZORA_RUBY,
    (whole, barred?: string, kanji?: string, letters?: string, reading?: string, at: number = 0) => {
      const base = barred ?? kanji ?? letters ?? '';
      annotations.push({ start: at - removed, end: at - removed + base.length, reading });
      removed += whole.length - base.length;
      return base;
    },
  );
  return { ...rawSentence(text), annotations, ...place };
}

function parseKana(line: string, place: Place): Sentence {
  const [text, reading = '', ruby] = cellsOf(line, '\t');
  if (reading.trim() === '' || hasKanji(reading.replace(/[ヵヶ]/g, ''))) {
    throw new KiremeError(`${quote(line)} is not a sentence, a tab and its kana`, place);
  }
  // Ruby tells more, since it says which kana go with which kanji.
  const finer = ruby === undefined ? undefined : parseRuby(ruby, place);
  if (finer?.text === text && finer.annotations?.length) return finer;
  const plain = text.split('|').length === reading.split('|').length ? text.replaceAll('|', '') : text;
  return { ...rawSentence(plain), annotations: [{ start: 0, end: plain.length, reading }], ...place };
}

function withoutComments(lines: readonly string[]): string[] {
  return lines.map((line) => (/^# [^\t]*$/.test(line) ? '' : line));
}

/** A further column may hold a note. If it holds a tag, the row is a word of the `columns` format. */
function isKanaRow(line: string): boolean {
  const [text, reading, ...rest] = cellsOf(line, '\t');
  return SENTENCE_AND_KANA.test(`${text}\t${reading}`) && !rest.some((cell) => isTag(cell, text));
}

export const kana: CorpusFormat = {
  recognises: (sample) => shareOf(withoutComments(sample).filter(Boolean), isKanaRow) > 0.6,
  read: (lines, file) => lineByLine(withoutComments(lines), file, parseKana),
};

export const ruby: CorpusFormat = {
  recognises: (sample) => shareOf(sample, HAS_RUBY) > 0.2,
  read: (lines, file) => lineByLine(lines, file, parseRuby),
};
