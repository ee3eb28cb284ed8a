// What a ready model gets after its training: `finish.ts FOLDER NAME` reads FOLDER/NAME.kireme and writes models/NAME.kireme.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openModel } from '../../src/loading/open.js';
import { readCrfModel, writeCrfModel } from '../../src/model/crf-model.js';
import { decodeModel, encodeModel, type ModelFile } from '../../src/model/model-file.js';
import { readPatternTree, vectorLengthOf, type PatternTree } from '../../src/model/pattern-tree.js';
import { readTextSettings } from '../../src/model/text-settings.js';
import { writeWordList } from '../../src/model/word-list.js';
import { FREQUENCIES_SECTION, writeFrequencies } from '../../src/segment/search/word-frequencies.js';
import { COMPOUNDS_SECTION, readCompounds } from '../../src/segment/rules/compounds.js';
import { CLASS, classOf } from '../../src/text/characters.js';
import type { WritingRule } from '../../src/text/writing-rules.js';
import { packModel, startCompiling, type CompiledWeights } from '../../src/train/compile/compile.js';
import { chineseFrequencies, japaneseFrequencies, thaiFrequencies } from './frequencies.js';
import { treatmentsIn } from './treebank.js';
import { overlapPatterns } from './zh-overlaps.js';
import { convert, readLists, readTreebank, type Listed } from './zh-words.js';

const [folder, name] = process.argv.slice(2);

/** The treebanks have lost the spaces between Latin words, so training takes them to contradict the first two. */
const RULES: readonly WritingRule[] = ['camel case', 'apostrophes', 'repetition', 'repetition edges'];
/** The second model's share in the patterns of hiragana. It is just off a half, so that rounding has no bias. */
const KANA_SHARE = 0.51;
/** In nats. Every pattern that is added slows the model a little. */
const WEAKEST_NEW_PATTERN = 0.7;

function read(model: string): ModelFile {
  return decodeModel(readFileSync(join(folder, `${model}.kireme`)));
}

function withSections(file: ModelFile, sections: ModelFile['sections']): ModelFile {
  return { ...file, sections: new Map([...file.sections, ...sections]) };
}

function withPatterns(file: ModelFile, compiled: CompiledWeights, keeps?: (node: number) => boolean): ModelFile {
  const model = readCrfModel(file);
  return withSections(file, writeCrfModel(packModel(compiled, model, model.step, keeps), file.settings).sections);
}

/** A tree with only the patterns whose symbols all pass a test. */
function restricted(bytes: Uint8Array, test: (symbol: number) => boolean): PatternTree {
  const tree = readPatternTree(bytes);
  const passes = [true];
  for (let node = 1; node < tree.parents.length; node++) {
    passes[node] = passes[tree.parents[node]] && test(tree.alphabet[tree.labels[node] - 1]);
    if (!passes[node]) tree.values.fill(0, tree.starts[node], tree.starts[node + 1]);
  }
  return tree;
}

/**
 * Text in hiragana spells many words by chance, so a model that learns from it trusts its dictionary less, and cuts
 * ordinary text worse. Only its patterns of hiragana are used.
 */
function withKana(file: ModelFile): ModelFile {
  const compiled = startCompiling(readCrfModel(file));
  const { patterns: sums } = compiled;
  const ownNodes = sums.trie.size;
  const isKana = (codePoint: number): boolean => classOf(codePoint) === CLASS.hiragana || codePoint === 0x30fc;
  for (const [source, share] of [[file, -KANA_SHARE] as const, [read('kana'), KANA_SHARE] as const]) {
    const { patterns, classPatterns, step } = readCrfModel(source);
    compiled.patterns.addTree(restricted(patterns, isKana), share * step);
    compiled.classPatterns.addTree(
      restricted(classPatterns, (symbol) => symbol === CLASS.hiragana),
      share * step,
    );
  }
  const isStrong = (node: number): boolean =>
    sums.values
      .subarray(sums.starts[node], sums.starts[node] + vectorLengthOf(sums.lengths[node]))
      .some((value) => Math.abs(value) >= WEAKEST_NEW_PATTERN);
  return withPatterns(file, compiled, (node) => node < ownNodes || isStrong(node));
}

async function withOverlaps(file: ModelFile): Promise<ModelFile> {
  const compiled = startCompiling(readCrfModel(file));
  compiled.patterns.addStrings(overlapPatterns(await openModel(file)));
  return withPatterns(file, compiled);
}

/**
 * Training keeps only short compounds, since most of jieba's long entries are phrases. CC-CEDICT tells the two apart:
 * this adds the long names and terms that it vouches for, and drops the short phrases that it does not.
 */
function withChineseCompounds(file: ModelFile): ModelFile {
  const treatments = treatmentsIn(readTreebank('zh-gsd'), 3);
  const isTerm = ({ word, tag, count, inCedict }: Listed): boolean =>
    word.length > 3 && (inCedict ? /^(n[tsz]?|l|j|vn)$/.test(tag) && count > 40 : /^n[ts]$/.test(tag) && count > 500);
  const isPhrase = ({ word, tag, inCedict }: Listed): boolean => {
    const { asWord = 0, occurrences = 0 } = treatments.get(word) ?? {};
    if (inCedict) return word.length === 2 && tag === 't';
    return word.length === 2 || (word.length === 3 && (tag === 'nz' || occurrences > asWord));
  };
  const spellings = (test: (listed: Listed) => boolean): string[] => {
    const words = [...readLists().values()].filter(test).map(({ word }) => word);
    return [...words, ...convert('s2tw', words), ...convert('s2hk', words)];
  };
  const phrases = new Set(spellings(isPhrase));
  const kept = (readCompounds(file) ?? []).filter((word) => !phrases.has(word));
  const terms = spellings(isTerm).filter(({ length }) => length <= 12);
  return withSections(file, new Map([[COMPOUNDS_SECTION, writeWordList([...kept, ...terms])]]));
}

const trained = read(name);
const rules = [...new Set([...readTextSettings(trained.settings).rules.names, ...RULES])];
let file: ModelFile = { kind: trained.kind, settings: { ...trained.settings, rules }, sections: trained.sections };
if (name === 'ja') file = withKana(file);
if (name === 'zh') file = withChineseCompounds(await withOverlaps(file));
const countWords = name.startsWith('ja') ? japaneseFrequencies : name === 'zh' ? chineseFrequencies : thaiFrequencies;
const frequencies = writeFrequencies(countWords(await openModel(file)));
writeFileSync(
  `models/${name}.kireme`,
  await encodeModel(withSections(file, new Map([[FREQUENCIES_SECTION, frequencies]]))),
);
