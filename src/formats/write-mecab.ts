/** MeCab's output in IPADIC's nine columns, which is the layout that its consumers assume. */
import { toKatakana } from '../text/kana.js';
import type { TaggedWord } from '../text/resources.js';
import { blankTestOf, BOUNDARY, type Sentence, type WordTags } from '../text/sentence.js';
import { escaper } from './escapes.js';
import { concatenate } from './labelled/builder.js';

const NO_FEATURES = '*,*,*,*,*,*,*,*,*';
const MAY_NEED_ESCAPE = /[\t\r\n",\\]/;
const escapeSeparators = escaper('[\\t\\r\\n]');

function feature(value: string | undefined): string {
  if (!value) return '*';
  if (!MAY_NEED_ESCAPE.test(value)) return value;
  return /[",]/.test(value) ? `"${escapeSeparators(value).replaceAll('"', '""')}"` : escapeSeparators(value);
}

function mecabFeatures(word: WordTags, katakana: boolean): string {
  const { tag, fineTag, conjugationType, conjugationForm, lemma, reading, pronunciation } = word;
  const spelling = feature(katakana && reading ? toKatakana(reading) : reading);
  const conjugation = `${feature(conjugationType)},${feature(conjugationForm)}`;
  return `${feature(tag)},${feature(fineTag)},*,*,${conjugation},${feature(lemma)},${spelling},${feature(pronunciation)}`;
}

/** A word's line, with its line feed. */
export function mecabLine(word: TaggedWord, katakana = false): string {
  return `${escapeSeparators(word.form)}\t${mecabFeatures(word, katakana)}\n`;
}

function* linesOf(sentence: Sentence, katakana: boolean): Iterable<string> {
  const { text, marks, annotations = [] } = sentence;
  const isBlank = blankTestOf(sentence);
  const isPlain = !MAY_NEED_ESCAPE.test(text);
  let next = 0;
  for (let start = 0, end = 1; end < marks.length; end++) {
    if (marks[end] !== BOUNDARY) continue;
    const word = text.slice(start, end);
    while (next < annotations.length && annotations[next].start < start) next++;
    const features = annotations[next]?.start === start ? mecabFeatures(annotations[next], katakana) : NO_FEATURES;
    start = end;
    if (!isBlank(word)) yield `${isPlain ? word : escapeSeparators(word)}\t${features}\n`;
  }
}

/** A line for each word, and then `EOS` without its line feed. Whitespace tokens are left out, as MeCab leaves them. */
export function formatMecab(sentence: Sentence, katakana = false): string {
  return `${concatenate(linesOf(sentence, katakana))}EOS`;
}
