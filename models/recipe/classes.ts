// Writes the word classes of a language, with which `train --from` learns a standard: classes.ts FOLDER LANGUAGE.
// For Japanese, the folder must hold what MeCab and Sudachi made of the raw text, as recipe.sh leaves it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LONGEST_WORD, writeWordClasses } from '../../src/segment/standard/word-classes.js';
import { encodeClassesFile } from '../../src/train/standard/classes.js';
import { corpusCounts, corpusLines, readLines } from './files.js';

interface Entry {
  readonly word: string;
  tag?: string;
  otherTag?: string;
  count?: number;
  lists: number;
}

const [folder, language] = process.argv.slice(2);
const entries = new Map<string, Entry>();

function entryOf(word: string): Entry {
  if (!entries.has(word)) entries.set(word, { word, lists: 0 });
  return entries.get(word) as Entry;
}

/** Each word of tagged text, with its commonest tag and its count. */
function commonestTags(tagged: Iterable<readonly string[]>): [word: string, tag: string, count: number][] {
  const counts = new Map<string, Map<string, number>>();
  for (const [word, tag] of tagged) {
    const own = counts.get(word) ?? new Map<string, number>();
    counts.set(word, own.set(tag, (own.get(tag) ?? 0) + 1));
  }
  return [...counts].map(([word, own]) => {
    const [[tag]] = [...own].sort(([, one], [, other]) => other - one);
    return [word, tag, [...own.values()].reduce((sum, count) => sum + count)];
  });
}

function treebankWords(file: string, column: number): string[][] {
  const rows = corpusLines(file).filter((line) => !line.startsWith('#'));
  return rows.map((row) => row.split('\t')).map((fields) => [fields[1], fields[column]]);
}

/** Makes a function that names a tag for the report. Each item is a pattern for the tag's start, and its name. */
function namer(names: string): (tag: string) => string {
  const items = names.split(',').map((item) => item.trim().split(/ (.*)/));
  return (tag) => `${items.find(([start]) => new RegExp(`^(${start})`).test(tag))?.[1] ?? 'word'}:${tag}`;
}

function chinese(): string[] {
  const nameOfJieba =
    namer(`surname surname, nr name, ns place name, nt|nz|j proper noun, n|term noun, v verb, a|b|z$ adjective,
    d adverb, i|l set phrase, m numeral, q measure word, r pronoun, t time word, f|s place word, p preposition,
    c conjunction, u|y particle, k suffix, h prefix`);
  const nameOfTreebank = namer(
    'NNP name, NNB measure word, NN noun, V verb, JJ adjective, CD numeral, SF suffix, PF prefix',
  );
  const pairs = corpusLines('words/opencc-TSCharacters.tsv').map((line) => line.split(/[\t ]/, 2).join(''));
  const folding = pairs.filter((pair) => pair.length === 2 && pair[0] !== pair[1]);
  const simplified = new Map(folding.map((pair) => [pair[0], pair[1]]));
  const fold = (word: string): string => word.replace(/./g, (character) => simplified.get(character) ?? character);

  for (const line of readLines('bench/peers/node_modules/@node-rs/jieba/dict.txt')) {
    const [word, count, tag] = line.split(' ');
    const entry = entryOf(fold(word));
    if (Number(count) > (entry.count ?? 0)) Object.assign(entry, { count: Number(count), tag });
  }
  for (const word of corpusLines('words/zh-cedict.txt')) entryOf(fold(word)).lists |= 1;
  // Half of ICU's list is Japanese, so it only vouches for the words of the others.
  for (const word of corpusLines('words/zh-ja-icu.txt')) if (entries.has(fold(word))) entryOf(fold(word)).lists |= 2;
  for (const field of ['medical', 'it', 'law', 'caijing', 'food', 'car', 'chengyu']) {
    for (const [word] of corpusCounts(`words/zh-thuocl-${field}.tsv`)) {
      if (word.trim().length > 4) continue;
      const entry = entryOf(fold(word.trim()));
      entry.tag = field === 'chengyu' ? 'i' : (entry.tag ?? 'term');
    }
  }
  const treebank = treebankWords('zh-gsd/train.conllu', 4).map(([word, tag]) => [fold(word), tag]);
  for (const [word, tag] of commonestTags(treebank)) entryOf(word).otherTag = tag;
  const people = corpusCounts('words/zh-thuocl-lishimingren.tsv').filter(([name]) => name.length === 3);
  for (const [surname, , bearers] of commonestTags(people.map(([name]) => [fold(name[0]), '']))) {
    const entry = entries.get(surname);
    if (entry && ((entry.tag === 'nr' && bearers >= 8) || (entry.otherTag === 'NNP' && bearers >= 15)))
      entry.tag = 'surname';
  }

  for (const entry of entries.values()) {
    const { word, tag, otherTag, count = 0, lists } = entry;
    // Many of jieba's long entries are phrases that it met two or three times.
    const isWorthKeeping = word.length < 4 || lists > 0 || count > 3 || tag === 'i' || tag === 'term' || otherTag;
    if (!/^[\u3400-\u9fff]{1,7}$/.test(word) || !isWorthKeeping) entries.delete(word);
    Object.assign(entry, { tag: tag && nameOfJieba(tag), otherTag: otherTag && nameOfTreebank(otherTag) });
  }
  return folding;
}

function japanese(): void {
  const WORD = /^[\u3040-\u30ff\u3400-\u9fff々]+$/;
  const nameOf = namer(`名詞.*人名 name, 名詞.*地名 place name, 名詞.*数詞 numeral, 接尾辞.*助数 counter, 名詞 noun,
    接尾辞.動詞性|助動詞 auxiliary, 動詞 verb, 形容詞|形状詞 adjective, 判定詞 copula, 助詞 particle, 接尾辞 suffix,
    接頭辞 prefix, 副詞 adverb, 指示詞|代名詞 pronoun, 連体詞 determiner, 接続詞 conjunction, 感動詞 interjection`);
  const analysed = (file: string, tagOf: (fields: string[]) => string): string[][] =>
    readLines(join(folder, file))
      .map((line) => line.split('\t'))
      .filter(([word, tags]) => tags && WORD.test(word))
      .map(([word, tags]) => [word, tagOf(tags.split(','))]);

  for (const [word, tag, count] of commonestTags(analysed('juman.tsv', (fields) => fields.join('-')))) {
    Object.assign(entryOf(word), { tag: nameOf(tag), count, lists: 1 });
  }
  // A verb's class includes the form of its stem, which says where its ending starts.
  const withForm = (fields: string[]): string => [...fields.slice(0, 3), fields[5].slice(0, 2)].join('-');
  for (const [word, tag, count] of commonestTags(analysed('sudachi.tsv', withForm))) {
    const entry = entryOf(word);
    Object.assign(entry, { otherTag: nameOf(tag), count: Math.max(count, entry.count ?? 0), lists: entry.lists | 2 });
  }
  const ipadic = '/usr/share/mecab/dic/ipadic';
  for (const file of readdirSync(ipadic).filter((name) => name.endsWith('.csv'))) {
    const isCommon = /Noun\.(csv|verbal|adjv)|Postp|Conj/.test(file);
    for (const line of new TextDecoder('euc-jp').decode(readFileSync(join(ipadic, file))).split('\n')) {
      const [word] = line.split(',');
      if (WORD.test(word) && (isCommon || entries.has(word))) entryOf(word).lists |= 4;
    }
  }
}

function thai(): void {
  const nameOf = namer(`NOUN noun, PROPN name, VERB verb, AUX auxiliary, ADJ adjective, ADV adverb, ADP preposition,
    PRON pronoun, DET determiner, NUM numeral, PART particle, .CONJ conjunction`);
  for (const word of corpusLines('words/th-icu.txt')) entryOf(word).lists |= 1;
  for (const word of corpusLines('words/th-pythainlp.txt')) entryOf(word).lists |= 2;
  // The corpus was cut by machine, and its short or rare words are often fragments.
  for (const [word, count] of corpusCounts('words/th-tnc.tsv')) {
    if (entries.has(word) || (count >= 3 && word.length > 3)) entryOf(word).count = count;
  }
  for (const [word, tag] of commonestTags(treebankWords('th-tud/train.conllu', 3))) entryOf(word).tag = nameOf(tag);
  for (const word of entries.keys()) if (!/^[\u0e01-\u0e4e]+$/.test(word)) entries.delete(word);
}

const folding = language === 'zh' ? chinese() : [];
if (language === 'ja') japanese();
if (language === 'th') thai();
const words = [...entries.values()].filter(({ word }) => word.length <= LONGEST_WORD);
writeFileSync(`models/${language}.classes`, await encodeClassesFile(writeWordClasses(words, folding)));
