import { Segmenter } from '../segment/segmenter.js';
import { UsageError } from '../support/errors.js';
import { checkOptions } from '../support/options.js';
import { didYouMean } from '../support/suggestions.js';
import { checkpoint, type TaskOptions } from '../support/task.js';
import { isRawText, rawLines, type RawText } from '../text/resources.js';
import { induceMorphs, morphEntries } from './morphs/induce.js';
import type { MorphSettings } from './morphs/settings.js';
import { induceWords } from './mdl/induce.js';
import { sharesOf, sortWords } from './mdl/lexicon.js';

export const INDUCTION_METHODS = ['mdl', 'entropy', 'morphs', 'recursive-mdl'] as const;
export type InductionMethod = (typeof INDUCTION_METHODS)[number];

export interface InduceOptions extends Partial<Omit<MorphSettings, 'method'>>, TaskOptions {
  /** `mdl` and `entropy` find words, the other two morphs. The default is `mdl`, or the method that made `from`. */
  readonly method?: InductionMethod;
  /** More text, whose entropies count too. No word is induced from it. */
  readonly statsFrom?: RawText;
  /** An induced model to go on from: its words count as if its text came before the new text. */
  readonly from?: Segmenter;
  /** For `mdl`: the longest context of branching entropy, from 1 to 6. By default, description length chooses. */
  readonly order?: number;
  /** For `entropy`: the rise, in bits, over which there is a boundary. By default, description length chooses. */
  readonly alpha?: number;
  /** Whether the model holds the text, which it needs to serve as `raw` or `from`. The default is true. */
  readonly keepText?: boolean;
  /** Bytes for the text and its n-gram statistics. The default is 3 GiB. */
  readonly memoryBudget?: number;
  /** The seed for finding morphs. Word induction makes no random choice. */
  readonly seed?: number;
}

export interface LexiconEntry {
  word: string;
  count: number;
  /** The word's share of the description length. The shares sum to 1. */
  share: number;
}

const WORD_METHODS = ['mdl', 'entropy'];
const MORPH_METHODS = ['morphs', 'recursive-mdl'];
/** The options that only some methods take. */
const SPECIAL_OPTIONS: readonly (readonly [keyof InduceOptions, readonly string[]])[] = [
  ['statsFrom', WORD_METHODS],
  ['from', WORD_METHODS],
  ['memoryBudget', WORD_METHODS],
  ['order', ['mdl']],
  ['alpha', ['entropy']],
  ['morphLength', ['morphs']],
  ['hapaxShare', ['morphs']],
  ['weighting', MORPH_METHODS],
];
const CHARACTERS_BETWEEN_CHECKPOINTS = 2 ** 16;

/** The method that options ask for. Refuses any option that it would ignore. */
export function methodOf(options: InduceOptions): InductionMethod {
  if (options.from !== undefined && !(options.from instanceof Segmenter)) {
    throw new UsageError('`from` must be a model, as induce and load return');
  }
  const method = options.method ?? (options.from?.file.kind === 'entropy' ? 'entropy' : 'mdl');
  if (!INDUCTION_METHODS.includes(method)) {
    throw new UsageError(`unknown method "${method}"; ${didYouMean(String(method), INDUCTION_METHODS)}`);
  }
  for (const [name, methods] of SPECIAL_OPTIONS) {
    if (options[name] === undefined || methods.includes(method)) continue;
    throw new UsageError(`\`${name}\` is for the method ${methods.join(' or ')}, not ${method}`);
  }
  return method;
}

function checkRaw(raw: RawText): RawText {
  if (isRawText(raw)) return raw;
  throw new UsageError('raw text must be a string, an array of lines, or a Map from words to counts');
}

/** Learns to find words, or the morphs in words, from raw text alone. */
export async function induce(raw: RawText, options: InduceOptions = {}): Promise<Segmenter> {
  checkOptions('induce', options, [
    'method',
    'statsFrom',
    'from',
    'order',
    'alpha',
    'keepText',
    'memoryBudget',
    'seed',
    'morphLength',
    'hapaxShare',
    'weighting',
  ]);
  const method = methodOf(options);
  checkRaw(raw);
  if (method === 'morphs' || method === 'recursive-mdl') return induceMorphs(raw, { ...options, method });
  const statsFrom = rawLines(checkRaw(options.statsFrom ?? []));
  return induceWords(rawLines(raw), { ...options, method, statsFrom, from: options.from?.file });
}

/**
 * The words into which a model cuts a text, spelled as they are there, the commonest first. For an induced model of
 * morphs, the morphs that it learned.
 */
export async function listLexicon(model: Segmenter, raw: RawText, task: TaskOptions = {}): Promise<LexiconEntry[]> {
  checkOptions('listLexicon', task, []);
  if (model.file.kind === 'morphs') return morphEntries(model);
  const lines = rawLines(checkRaw(raw));
  const counts = new Map<string, number>();
  let unreported = 0;
  for (let line = 0; line < lines.length; line++) {
    for (const word of model.split(lines[line])) counts.set(word, (counts.get(word) ?? 0) + 1);
    unreported += lines[line].length + 1;
    if (unreported < CHARACTERS_BETWEEN_CHECKPOINTS) continue;
    unreported = 0;
    await checkpoint(task, 'counting words', line, lines.length);
  }
  const lexicon = sortWords(counts);
  const shares = sharesOf(lexicon);
  return lexicon.words.map((word, index) => ({ word, count: lexicon.counts[index], share: shares[index] }));
}
