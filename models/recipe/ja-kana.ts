// Japanese as children and learners write it, all in hiragana. The corpora have none, so it is made by respelling
// ordinary text with IPADIC's readings. Those of the JUMAN dictionary are often the wrong one, as おてん for お店.
import { execFileSync } from 'node:child_process';
import { joined, textOf, type Line, type Piece } from './labels.js';

const IPADIC = '/var/lib/mecab/dic/ipadic-utf8';
const KATAKANA = /[ァ-ヶ]/g;
const KANJI = /[\p{sc=Han}々]/u;
const HIRAGANA_WORD = /^[ぁ-ゖー]+$/;
/** Such as 図書館, which the standard cuts before its last kanji. */
const SUFFIXED_NOUN = /^\p{sc=Han}{3}$/u;

interface Word {
  readonly end: number;
  /** Absent if the dictionary lacks the word. */
  readonly reading?: string;
  readonly isNoun: boolean;
}

function toHiragana(text: string): string {
  return text.replace(KATAKANA, (kana) => String.fromCharCode(kana.charCodeAt(0) - 0x60));
}

/** For each text, IPADIC's words by where they start. */
function readAloud(texts: readonly string[]): Map<number, Word>[] {
  const format = ['-F', '%m\\t%f[0],%f[1]\\t%f[7]\\n', '-U', '%m\\n', '-E', 'EOS\\n'];
  const options = { input: `${texts.join('\n')}\n`, encoding: 'utf8', maxBuffer: Infinity } as const;
  const sentences = execFileSync('mecab', ['-d', IPADIC, ...format], options).split(/^EOS\n/m);
  return sentences.slice(0, -1).map((sentence) => {
    const words = new Map<number, Word>();
    let end = 0;
    for (const row of sentence.split('\n').slice(0, -1)) {
      const [text, tag = '', reading] = row.split('\t');
      words.set(end, { end: (end += text.length), reading, isNoun: /^名詞,(一般|サ変接続|接尾)/.test(tag) });
    }
    return words;
  });
}

/** The words that cover a span exactly, if any do. */
function wordsOver(words: ReadonlyMap<number, Word>, start: number, end: number): Word[] | undefined {
  const covering: Word[] = [];
  for (let word = words.get(start); word?.reading && word.end <= end; word = words.get(word.end)) covering.push(word);
  return covering.at(-1)?.end === end ? covering : undefined;
}

/**
 * In kana, the last kanji of 図書館 is only the syllable かん, which tells a reader nothing. So such a noun stays whole,
 * if it is a listed one.
 */
function respell(line: Line, words: ReadonlyMap<number, Word>, listed: ReadonlySet<string>): Line | undefined {
  const pieces: Piece[] = [];
  for (let index = 0, start = 0; index < line.length; index++) {
    let { text, gaps } = line[index];
    const compound = text + (line.at(index + 1)?.text ?? '');
    const parts = text.length === 2 && SUFFIXED_NOUN.test(compound) && wordsOver(words, start, start + 3);
    if (parts && parts.every(({ isNoun }) => isNoun) && (parts.length === 1 || listed.has(compound))) {
      [text, gaps] = [compound, joined(compound) + line[++index].gaps];
    }
    const covering = wordsOver(words, start, (start += text.length));
    if (!KANJI.test(text)) {
      pieces.push({ text: toHiragana(text), gaps });
      continue;
    }
    if (!covering) return undefined;
    const kana = toHiragana(covering.map(({ reading }) => reading).join(''));
    pieces.push({ text: kana, gaps: (/\?./.test(gaps) ? '?' : '-').repeat(kana.length - 1) + gaps.slice(-1) });
  }
  return pieces;
}

/** The lines in hiragana, without those that have a word whose reading is unknown. */
export function inHiragana(lines: readonly Line[], listed: ReadonlySet<string>): Line[] {
  const readings = readAloud(lines.map(textOf));
  return lines.flatMap((line, index) => {
    const respelled = respell(line, readings[index], listed);
    return respelled ? [respelled] : [];
  });
}

/** The words in hiragana that the lines surely have, with their counts. */
export function countWords(lines: readonly Line[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { text, gaps } of lines.flat()) {
    if (HIRAGANA_WORD.test(text) && !/\?./.test(gaps)) counts.set(text, (counts.get(text) ?? 0) + 1);
  }
  return counts;
}
