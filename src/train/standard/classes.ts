// Chooses the word classes that an overlay is learned with, and then carries.
import { readFileSync } from 'node:fs';
import { ByteReader, ByteWriter } from '../../model/bytes.js';
import { deflate, type Compressed } from '../../model/compression.js';
import { packagePath } from '../../platform/package.js';
import type { Segmenter } from '../../segment/segmenter.js';
import { CLASSES_SECTION } from '../../segment/standard/model.js';
import { LONGEST_WORD, writeWordClasses } from '../../segment/standard/word-classes.js';
import type { FitOptions } from '../options.js';

/** The languages for which models/ has word classes. A model's is the first that has this share of its common words. */
const LANGUAGES = [
  { name: 'ja', script: /[\p{sc=Hiragana}\p{sc=Katakana}]/u, share: 0.1 },
  { name: 'zh', script: /\p{sc=Han}/u, share: 0.5 },
  { name: 'th', script: /\p{sc=Thai}/u, share: 0.5 },
];
const COMMON_WORDS = 1000;
const STORABLE = new RegExp(`^[^\\ud800-\\udfff]{1,${LONGEST_WORD}}$`);
/** The most of a size budget that the classes may take. */
const BUDGET_SHARE = 0.5;

/** A file of word classes is one compressed section, which a model takes over as it is. */
export async function encodeClassesFile(section: Uint8Array): Promise<Uint8Array> {
  const { length, stored } = await deflate(section);
  return new ByteWriter().unsigned(length).bytes(stored).finish();
}

const opened = new Map<string, Compressed>();

function openClassesFile(language: string): Compressed {
  let section = opened.get(language);
  if (section) return section;
  const reader = new ByteReader(readFileSync(packagePath(`models/${language}.classes`)));
  opened.set(language, (section = { length: reader.unsigned(), stored: reader.bytes() }));
  return section;
}

/** Classes that say only how common each word is, which by Zipf's law its rank tells. */
function classesOfVocabulary(vocabulary: Iterable<string>): Promise<Compressed> {
  const words = [...vocabulary].filter((word) => STORABLE.test(word));
  return deflate(writeWordClasses(words.map((word, rank) => ({ word, count: words.length / (rank + 1), lists: 0 }))));
}

/** The package's classes for the language of a model's vocabulary, which is commonest first, if it has any. */
function classesOfLanguage(vocabulary: Iterable<string>, { onWarning }: FitOptions): Compressed | undefined {
  const common: string[] = [];
  for (const word of vocabulary) if (common.push(word) === COMMON_WORDS) break;
  const language = LANGUAGES.find(
    ({ script, share }) => common.filter((word) => script.test(word)).length > share * common.length,
  );
  try {
    return language && openClassesFile(language.name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    onWarning?.("the package's word classes are missing, so labels teach less; in a bundle, mark 'kireme' as external");
    return undefined;
  }
}

/** An overlay that goes on keeps its classes, since its weights are about them. */
export async function chooseClasses({ file, decoder }: Segmenter, options: FitOptions): Promise<Compressed> {
  const inherited = file.sections.get(CLASSES_SECTION);
  if (inherited) return 'stored' in inherited ? inherited : deflate(inherited);
  const vocabulary = decoder.vocabulary?.() ?? [];
  const classes = classesOfLanguage(vocabulary, options) ?? (await classesOfVocabulary(vocabulary));
  if (classes.stored.length <= BUDGET_SHARE * (options.maxBytes ?? Infinity)) return classes;
  options.onWarning?.(
    `the size budget has no room for ${classes.stored.length} bytes of word classes, so labels teach less`,
  );
  return classesOfVocabulary([]);
}
