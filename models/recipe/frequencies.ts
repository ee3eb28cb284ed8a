// The general language that keywords are measured against: how common each word and short phrase is, and its class.
import { gunzipSync } from 'node:zlib';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { WordClass, WordFrequencies } from '../../src/segment/search/word-frequencies.js';
import type { Segmenter } from '../../src/segment/segmenter.js';
import { knownForm } from '../../src/text/respelling.js';
import { corpusCounts, corpusLines } from './files.js';
import { convert, readLists } from './zh-words.js';

type Counts = Map<string, number>;
type Classes = Map<string, WordClass>;

/** Rarer words are left out, to save room. A function word is kept down to a tenth of this. */
const LEAST_SHARE = 4e-6;
const LONGEST_PHRASE = 3;
/** Words in Japanese, Chinese or Thai letters, but not in hiragana alone. */
const WORTH_COUNTING = /^(?![ぁ-ゖー]+$)[\u0e47-\u0e4e\p{sc=Han}ぁ-ゖァ-ヺー\u0e01-\u0e2e\u0e30-\u0e45]{1,15}$/u;
const JAPANESE_ENDING = /(?<=[^ぁ-ゖ]{2})[ぁ-ゖ]+$/;

function add(counts: Counts, word: string, amount: number): void {
  counts.set(word, (counts.get(word) ?? 0) + amount);
}

/** The share of each word of some text, and of each run of words that are not function words. */
function sharesIn(model: Segmenter, lines: readonly string[], classes: Classes): Counts {
  const counts: Counts = new Map();
  let total = 0;
  for (const line of lines) {
    let run: string[] = [];
    for (const word of model.split(line)) {
      total++;
      if (!WORTH_COUNTING.test(word) || classes.get(word) === 'function') {
        add(counts, word, 1);
        run = [];
        continue;
      }
      const stem = word.replace(JAPANESE_ENDING, '');
      run = [...run.slice(1 - LONGEST_PHRASE), stem];
      run.forEach((_, first) => add(counts, run.slice(first).join(''), 1));
      if (stem !== word) run = [];
    }
  }
  return sharesOf(counts, total);
}

function sharesOf(counts: Counts, total = [...counts.values()].reduce((sum, count) => sum + count)): Counts {
  return new Map([...counts].map(([word, count]) => [word, count / total]));
}

/** Each word's commonest class in a treebank. */
function commonestClasses(words: Iterable<readonly [string, WordClass]>): Classes {
  const votes = new Map<string, Counts>();
  for (const [word, wordClass] of words) {
    const own = votes.get(word) ?? new Map<string, number>();
    votes.set(word, own);
    add(own, wordClass, 1);
  }
  return new Map([...votes].map(([word, own]) => [word, [...own].sort((a, b) => b[1] - a[1])[0][0] as WordClass]));
}

function universalClasses(file: string): Classes {
  const classOf = (coarse: string, fine: string): WordClass => {
    if (/^(SF|PF)|^NNB$/.test(fine)) return 'affix';
    if (coarse === 'NOUN' || coarse === 'PROPN' || coarse === 'X') return 'noun';
    return fine === 'VV' || coarse === 'ADJ' || (coarse === 'VERB' && !/^(VC|BB)$/.test(fine)) ? 'verb' : 'function';
  };
  const rows = corpusLines(file).map((line) => line.split('\t'));
  return commonestClasses(rows.filter(({ length }) => length > 4).map((row) => [row[1], classOf(row[3], row[4])]));
}

/** The mean of several sources' shares. */
function frequenciesOf(sources: readonly Counts[], classes: Classes, leastShare = LEAST_SHARE): WordFrequencies {
  const shares: Counts = new Map();
  for (const source of sources)
    for (const [word, share] of source) add(shares, knownForm(word), share / sources.length);
  return new Map(
    [...shares]
      .map(([word, share]) => [word, { share, wordClass: classes.get(word) ?? 'noun' }] as const)
      .filter(([word, { share, wordClass }]) => {
        return WORTH_COUNTING.test(word) && share >= (wordClass === 'function' ? leastShare / 10 : leastShare);
      }),
  );
}

function everyNth(name: string, step: number): string[] {
  return corpusLines(name).filter((_, index) => index % step === 0);
}

export function japaneseFrequencies(model: Segmenter): WordFrequencies {
  const classOf = (tag: string, fineTag: string): WordClass => {
    if (/数詞|形式名詞|副詞的名詞|時相名詞/.test(fineTag)) return 'function';
    if (tag === '接頭辞' || tag === '接尾辞') return 'affix';
    return tag === '名詞' ? 'noun' : tag === '動詞' || tag === '形容詞' ? 'verb' : 'function';
  };
  const knp = gunzipSync(readFileSync(join(process.env.KIREME_CORPORA ?? '.', 'ja-wiki/train.knp.gz'))).toString();
  const rows = knp.split('\n').map((line) => line.split(' '));
  const words = rows.filter((row) => row.length > 10 && !'#*+'.includes(row[0]));
  const classes = commonestClasses(words.map((row) => [row[0].replace(JAPANESE_ENDING, ''), classOf(row[3], row[5])]));
  const wiki = sharesIn(model, corpusLines('raw/ja-wiki.txt'), classes);
  return frequenciesOf([wiki, wiki, sharesIn(model, everyNth('raw/ja-chat.txt', 3), classes)], classes);
}

/** The words that often follow 的, and so are used as nouns. */
function oftenModified(model: Segmenter, lines: readonly string[]): string[] {
  const [all, modified] = [new Map<string, number>(), new Map<string, number>()];
  for (const words of lines.map((line) => model.split(line))) {
    words.forEach((word, index) => {
      add(all, word, 1);
      if (words[index - 1] === '的') add(modified, word, 1);
    });
  }
  return [...modified].flatMap(([word, count]) =>
    word.length > 1 && count >= 0.08 * (all.get(word) ?? 0) ? word : [],
  );
}

export function chineseFrequencies(model: Segmenter): WordFrequencies {
  const classOf = (tag: string): WordClass => {
    if (/^([cdefmopqrtuy]|zg)/.test(tag)) return 'function';
    return /^(v[^n]?|a[^n]?|z|i)$/.test(tag) ? 'verb' : 'noun';
  };
  const listed = [...readLists().values()].filter(({ count }) => count > 0);
  const treebank = universalClasses('zh-gsd/train.conllu');
  // jieba gives a word one tag, often a rare one, so the treebank decides on single characters, function words and nouns.
  const classes: Classes = new Map(listed.map(({ word, tag }) => [word, classOf(tag)]));
  for (const [word, own] of treebank) {
    if (
      word.length === 1 ||
      own === 'function' ||
      !classes.has(word) ||
      (own === 'noun' && classes.get(word) === 'verb')
    )
      classes.set(word, own);
  }
  const lines = [...corpusLines('raw/zh-wiki.txt'), ...everyNth('raw/zh-chat.txt', 4)];
  const traditional = corpusLines('raw/zh-trad-wiki.txt');
  for (const word of oftenModified(model, [...lines, ...convert('tw2s', traditional)])) {
    if (classes.get(word) === 'verb') classes.set(word, 'noun');
  }
  const jieba = sharesOf(new Map(listed.map(({ word, count }) => [word, count])));
  const raw = sharesIn(model, lines, classes);
  // Each word takes room in both scripts.
  const simplified = [...frequenciesOf([jieba, jieba, jieba, raw], classes, 1.5 * LEAST_SHARE)];
  const spellings = convert(
    's2tw',
    simplified.map(([word]) => word),
  );
  return new Map([...simplified.map(([, facts], index) => [spellings[index], facts] as const), ...simplified]);
}

export function thaiFrequencies(model: Segmenter): WordFrequencies {
  const classes = universalClasses('th-tud/train.conllu');
  // The treebank tags these as nouns or pronouns, but they make a noun of the word after them.
  for (const prefix of ['การ', 'ความ', 'ผู้', 'นัก']) classes.set(prefix, 'affix');
  const raw = ['wiki', 'social'].map((name) => sharesIn(model, corpusLines(`raw/th-${name}.txt`), classes));
  return frequenciesOf([sharesOf(new Map(corpusCounts('words/th-tnc.tsv'))), ...raw], classes, 1.5 * LEAST_SHARE);
}
