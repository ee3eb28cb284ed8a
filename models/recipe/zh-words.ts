// The Chinese word lists, merged, in simplified characters, and the treebank.
import { execFileSync } from 'node:child_process';
import { corpusCounts, corpusLines, readLines, spacedWords } from './files.js';
import { bucket, type Unigram } from './unigram.js';

export const HAN = /^[\u3400-\u9fff]+$/;
/** The sum of jieba's counts. */
export const TOTAL = 6e7;

export function convert(configuration: string, lines: readonly string[]): string[] {
  const options = { input: `${lines.join('\n')}\n`, encoding: 'utf8', maxBuffer: Infinity } as const;
  return execFileSync('opencc', ['-c', configuration], options).split('\n').slice(0, -1);
}

/** This release of the treebank writes punctuation in ASCII, which real text does not. */
export function readTreebank(name: string): string[][] {
  const restore = (line: string): string =>
    line
      .replace(/ \. *$/, ' 。')
      .replaceAll(' ...... ', ' …… ')
      .replace(/ (--){1,2} /g, ' —— ');
  return corpusLines(`${name}/train.txt`).map(restore).map(spacedWords);
}

export interface Listed {
  readonly word: string;
  /** jieba's count and tag. */
  count: number;
  tag: string;
  inCedict?: boolean;
  inIcu?: boolean;
  /** THUOCL's field, and its count of documents. */
  field?: string;
  documents?: number;
}

const FIELDS = ['animal', 'caijing', 'car', 'chengyu', 'food', 'it', 'law', 'medical'];

export function readLists(): Map<string, Listed> {
  const lists = new Map<string, Listed>();
  const add = (word: string, facts: Partial<Listed>): void => {
    if (HAN.test(word)) lists.set(word, { word, count: 0, tag: '', ...lists.get(word), ...facts });
  };
  for (const line of readLines('bench/peers/node_modules/@node-rs/jieba/dict.txt')) {
    const [word, count, tag] = line.split(' ');
    add(word, { count: Number(count), tag });
  }
  for (const word of corpusLines('words/zh-cedict.txt')) add(word, { inCedict: true });
  for (const field of FIELDS) {
    for (const [word, documents] of corpusCounts(`words/zh-thuocl-${field}.tsv`)) add(word, { field, documents });
  }
  // Half of ICU's list is Japanese, so it only vouches for the words of the others.
  for (const word of corpusLines('words/zh-ja-icu.txt')) if (lists.has(word)) add(word, { inIcu: true });
  // jieba takes many words that start with a surname for names. Where CC-CEDICT has one, THUOCL's people decide.
  const people = new Set(corpusCounts('words/zh-thuocl-lishimingren.tsv').map(([name]) => name));
  for (const { word, tag, inCedict } of lists.values()) {
    if (tag === 'nr' && word.length === 2 && inCedict && !people.has(word)) add(word, { tag: 'n' });
  }
  return lists;
}

/** Half of jieba's entries are phrases and names that it met three times, and the model has no room for them. */
export function isWorthKnowing({ word, count, inCedict, inIcu, field, documents = 0 }: Listed): boolean {
  if (inCedict) return word.length <= 6;
  return word.length <= 4 && (count >= 10 || (count > 0 && Boolean(inIcu ?? field)) || documents >= 100);
}

export function countOf({ count, inCedict, inIcu }: Listed): number {
  return Math.max(count, inCedict ? (inIcu ? 10 : 4) : 2);
}

/** Training reads only 31 tags, so jieba's are merged. */
const MERGED_TAGS: Record<string, string | undefined> = {
  vn: 'v',
  z: 'a',
  b: 'a',
  c: 'd',
  nrfg: 'nr',
  nt: 'nz',
  mq: 'm',
};
const KEPT_TAGS = new Set('n v a d nr nrt ns nz m q r i l t s j'.split(' '));

function shapeOf([first, second, third]: readonly string[]): string {
  if (third) return 'several';
  return second.length === 1 ? 'suffixed' : first.length === 1 ? 'prefixed' : 'pair';
}

/** Which lists have the word, its part of speech, how well it holds together, and how it would come apart. */
export function tagsOf({ word, tag, inCedict, inIcu, field }: Listed, unigram: Unigram): string[] {
  const tags = new Set([inCedict ? (inIcu ? 'both' : 'cedict') : inIcu ? 'icu' : 'neither']);
  const merged = MERGED_TAGS[tag] ?? tag;
  if (KEPT_TAGS.has(merged)) tags.add(merged);
  if (field) tags.add(field === 'chengyu' ? 'i' : 'term');
  if (word.length > 1) tags.add(`cohesion${bucket(unigram.cohesionOf(word), 2.5, 6)}`);
  if (word.length > 2) tags.add(shapeOf(unigram.partsOf(word).words));
  return [...tags];
}
