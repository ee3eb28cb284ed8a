// The training data of `zh`. The treebank is all Wikipedia, where two characters that no list joins are often a name.
// Phrases made up from listed words teach that elsewhere they are more often two words.
import { createRandom } from '../../src/support/random.js';
import {
  corpusCounts,
  corpusLines,
  TRUSTING_LISTS,
  writeDictionary,
  writeFeatures,
  writeLines,
  type Entry,
} from './files.js';
import { interleave, joined, unknown, wholeWord, withExtras, writePartial, type Line, type Piece } from './labels.js';
import { treatmentsIn, usualGaps } from './treebank.js';
import { sampler, Unigram } from './unigram.js';
import { convert, countOf, HAN, isWorthKnowing, readLists, readTreebank, tagsOf, TOTAL } from './zh-words.js';

/** More would cost the treebank's unknown words what it gains elsewhere. */
const MADE_UP_LINES = 16_000;
const NAME_SHARE = 0.03;
const UNLISTED_SHARE = 0.04;

const treebank = readTreebank('zh-gsd');
const treatments = treatmentsIn(treebank, 8);
const lists = readLists();
const known = [...lists.values()].filter(isWorthKnowing);
const unigram = new Unigram(18);
for (const listed of known) unigram.add(listed.word, countOf(listed) / TOTAL);
for (const [word, { asWord, occurrences }] of treatments) {
  if (asWord >= 2 && 2 * asWord > occurrences && HAN.test(word)) unigram.add(word, asWord / 3e5);
}

function isCommon(word: string): boolean {
  const listed = lists.get(word);
  return listed !== undefined && listed.count >= (listed.inCedict ? 20 : 100);
}

/** The characters that the treebank more often than not cuts from a common word, as a prefix or as a suffix. */
function affixesAt(place: 0 | 2): Set<string> {
  const leads = new Map<string, number>();
  for (const [word, { cuts, occurrences }] of treatments) {
    if (word.length !== 3 || !lists.has(word) || !isCommon(place === 0 ? word.slice(1) : word.slice(0, 2))) continue;
    leads.set(word[place], (leads.get(word[place]) ?? 0) + (2 * cuts[place / 2] > occurrences ? 1 : -1));
  }
  return new Set([...leads].filter(([, lead]) => lead > 0).map(([affix]) => affix));
}

function readSurnames(): Set<string> {
  const bearers = new Map<string, number>();
  for (const [name] of corpusCounts('words/zh-thuocl-lishimingren.tsv')) {
    if (name.length === 3) bearers.set(name[0], (bearers.get(name[0]) ?? 0) + 1);
  }
  return new Set([...bearers].filter(([, count]) => count >= 8).map(([surname]) => surname));
}

const [prefixes, suffixes, surnames] = [affixesAt(0), affixesAt(2), readSurnames()];

/** The inner gaps of a listed word, as far as the treebank's standard is clear. */
function gapsOf(word: string): string {
  const treatment = treatments.get(word);
  if (treatment) return usualGaps(treatment);
  const { tag = '', inCedict, inIcu, field } = lists.get(word) ?? {};
  if (word.length === 1 || tag.startsWith('m')) return unknown(word);
  if (word.length === 2) {
    const isPhrase = !inIcu && !field && !/^n[rsz]/.test(tag) && unigram.cohesionOf(word) < 3;
    return inCedict ? '-' : isPhrase ? '|' : '?';
  }
  if (word.length === 3) {
    const hasAffix =
      (suffixes.has(word[2]) && isCommon(word.slice(0, 2))) ||
      (prefixes.has(word[0]) && isCommon(word.slice(1))) ||
      (surnames.has(word[0]) && tag.startsWith('nr'));
    return (inCedict ?? field) && !hasAffix ? joined(word) : unknown(word);
  }
  const isIdiom = word.length === 4 && (field === 'chengyu' || (tag === 'i' && inCedict));
  return isIdiom ? joined(word) : unknown(word);
}

function madeUpLines(): Line[] {
  const random = createRandom(1);
  const all = [...lists.values()];
  const people = all.filter(
    ({ word, tag }) =>
      tag === 'nr' &&
      word.length === 3 &&
      surnames.has(word[0]) &&
      !isCommon(word.slice(0, 2)) &&
      !isCommon(word.slice(1)),
  );
  // Foreign names and rare nouns that the dictionary lacks keep the model open to new words.
  const unlisted = all.filter(
    ({ word, tag }) =>
      unigram.costOf(word) === Infinity &&
      (tag === 'nrt' ? word.length <= 5 : word.length === 2 && tag.startsWith('n')),
  );
  const [person, stranger] = [sampler(people, random), sampler(unlisted, random)];
  const common = sampler(known, random, (listed) => countOf(listed) ** 0.8);
  const stop = sampler([...'，，，，，，。。。！？：、', '……', '——'], random);
  const draw = (): Piece => {
    const kind = random();
    if (kind < NAME_SHARE) return { text: person().word, gaps: '|-' };
    const isUnlisted = kind < NAME_SHARE + UNLISTED_SHARE;
    const { word } = isUnlisted ? stranger() : common();
    return { text: word, gaps: isUnlisted ? joined(word) : gapsOf(word) };
  };
  const clause = (): Piece[] => [...unigram.phrase(Array.from({ length: 2 + 6 * random() }, draw)), wholeWord(stop())];
  return Array.from({ length: MADE_UP_LINES }, () => [...clause(), ...clause(), ...clause()]);
}

function inScript(configuration: string, lines: readonly Line[]): Line[] {
  const converted = convert(
    configuration,
    lines.map((line) => line.map(({ text }) => text).join(' ')),
  );
  return lines.map((line, index) => {
    const texts = converted[index].split(' ');
    return line.map(({ text, gaps }, at) => ({ text: texts[at].length === text.length ? texts[at] : text, gaps }));
  });
}

function writeLabels(): void {
  const labelled = (sentences: string[][]): Line[] =>
    withExtras(
      sentences.map((words) => words.map(wholeWord)),
      6,
    );
  const traditional = labelled(readTreebank('zh-gsd-trad'));
  // A sentence stays beside its twin, lest the jack-knifed vocabulary find its words in another block.
  const twins = labelled(treebank).flatMap((line, index) => [line, traditional[index]]);
  const madeUp = madeUpLines();
  const part = (from: number, to: number): Line[] => madeUp.slice(from * madeUp.length, to * madeUp.length);
  const lines = interleave(twins, part(0, 0.6), inScript('s2tw', part(0.6, 0.9)), inScript('s2hk', part(0.9, 1)));
  writePartial(lines);
}

function writeWords(): void {
  const words = known.map(({ word }) => word);
  const spellings = [words, convert('s2tw', words), convert('s2hk', words)];
  const entries = new Map<string, Entry>();
  known.forEach((listed, index) => {
    const [count, tags] = [countOf(listed), tagsOf(listed, unigram)];
    for (const { [index]: word } of spellings) {
      if (count > (entries.get(word)?.count ?? 0)) entries.set(word, { word, count, tags });
    }
  });
  writeDictionary([...entries.values()]);
}

function writeRaw(): void {
  const simplified = ['raw/zh-wiki.txt', 'raw/zh-chat.txt'].flatMap(corpusLines);
  const traditional = ['raw/zh-trad-wiki.txt', 'raw/zh-trad-everyday.txt'].flatMap(corpusLines);
  writeLines('raw.txt', [
    ...simplified,
    ...convert('tw2s', traditional),
    ...convert('s2tw', simplified),
    ...traditional,
  ]);
}

writeLabels();
writeWords();
writeRaw();
writeFeatures('zh', 25, TRUSTING_LISTS, ['inducedWords', 'neighbours', 'variety', 'breaks']);
