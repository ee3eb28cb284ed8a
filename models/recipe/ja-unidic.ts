// The training data of `ja-unidic`: the treebank, and raw text and word lists as Sudachi cuts them into short units.
// The folder must hold Sudachi's output for them and a first model, as recipe.sh leaves it.
import { join } from 'node:path';
import { load } from '../../src/formats/model.js';
import { corpusLines, readLines, spacedWords, TRUSTING_LISTS, writeDictionary, writeFeatures } from './files.js';
import { interleave, wholeWord, withExtras, writePartial, type Line } from './labels.js';

const JAPANESE = /^[\u3041-\u30fa\u30fc\u3400-\u9fff々]+$/;
const FOREIGN = /[\p{sc=Latin}\p{N}.,．，]/u;
/** One line of the raw text in so many is labelled. */
const STEP = 3;

/** Each line's words, with their tags. */
function analysedLines(file: string): [word: string, tags: string][][] {
  const lines: [string, string][][] = [[]];
  for (const row of readLines(join(process.argv[2], file))) {
    const [word, tags] = row.split('\t');
    if (tags === undefined) lines.push([]);
    else if (word !== '') lines[lines.length - 1].push([word, tags]);
  }
  return lines.filter((line) => line.length > 0);
}

const treebank = corpusLines('ja-gsd/train.txt').map(spacedWords);
const first = await load(join(process.argv[2], 'first.kireme'));
const raw = analysedLines('sudachi.tsv');

/**
 * Sudachi's units are not quite the treebank's: it splits 盛り上げる, for one. So a gap is left unknown where Sudachi only
 * cuts finer or coarser than the first model, which learned from the treebank. Where their words cross, Sudachi's stand.
 */
function machineLabels(words: readonly string[]): Line {
  const endsOf = (tokens: readonly string[]): number[] => {
    let end = 0;
    return [0, ...tokens.map((token) => (end += token.length))];
  };
  const [own, other] = [endsOf(words), endsOf(first.split(words.join('')))];
  const isNested = (gap: number, finer: readonly number[], coarser: readonly number[]): boolean =>
    finer.includes(gap) &&
    !coarser.includes(gap) &&
    [coarser.findLast((end) => end < gap), coarser.find((end) => end > gap)].every((end) => finer.includes(end ?? 0));
  return words.map((text, index) => {
    const gaps = Array.from({ length: text.length }, (_, at) => {
      const gap = own[index] + at + 1;
      const isLast = at === text.length - 1;
      const isForeign = FOREIGN.test(text) && (!isLast || FOREIGN.test(words[index + 1] ?? ''));
      return isForeign || isNested(gap, own, other) || isNested(gap, other, own) ? '?' : isLast ? '|' : '-';
    });
    return { text, gaps: gaps.join('') };
  });
}

const entries = new Map<string, { word: string; count: number; tags: string[] }>();
for (const [lines, weight] of [[raw, 1] as const, [analysedLines('sudachi-words.tsv'), 0] as const]) {
  for (const [word, fields] of lines.flat()) {
    if (!JAPANESE.test(word)) continue;
    const [main, fine] = fields.split(',');
    const tag = main === '名詞' ? fine : main;
    const entry = entries.get(word) ?? { word, count: 1, tags: [] };
    entries.set(word, entry);
    entry.count += weight;
    if (!entry.tags.includes(tag)) entry.tags.push(tag);
  }
}
// The compound verbs that Sudachi splits are words in the treebank.
for (const line of analysedLines('sudachi-words.tsv')) {
  const word = line.map(([part]) => part).join('');
  const isCompoundVerb = line.length === 2 && line.every(([, fields]) => fields.startsWith('動詞'));
  if (isCompoundVerb && !entries.has(word)) entries.set(word, { word, count: 1, tags: ['複合動詞'] });
}
// Of the words that the raw text lacks, the long names are the least likely to be met.
const isWorthKnowing = ({ word, count, tags }: { word: string; count: number; tags: string[] }): boolean =>
  count > 1 || !tags.includes('固有名詞') || word.length === 2;

const sample = raw.filter((line, index) => index % STEP === 0 && line.every(([word]) => !/[\s\\]/.test(word)));
const labels = interleave(
  treebank.map((words) => words.map(wholeWord)),
  sample.map((line) => machineLabels(line.map(([word]) => word))),
);
writePartial(withExtras(labels, 40));
writeDictionary([...entries.values()].filter(isWorthKnowing));
writeFeatures('ja-unidic', 13, TRUSTING_LISTS, [
  'entropy',
  'variety',
  'breaks',
  'information',
  'neighbours',
  'inducedWords',
]);
