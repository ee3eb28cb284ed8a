import { startsWithMark } from '../segment/search/term-forms.js';
import type { Segmenter } from '../segment/segmenter.js';
import { readTextSettings } from '../model/text-settings.js';
import { UsageError } from '../support/errors.js';
import { checkOptions } from '../support/options.js';
import type { TaskOptions } from '../support/task.js';
import { normalizeString } from '../text/normalize.js';
import { toEntry, type Dictionary } from '../text/resources.js';
import { knownForm } from '../text/respelling.js';
import { detach, scanLines, thin, type TextSource } from './scanning.js';

export interface NewWord {
  /** Normalised, so that one entry stands for all its widths. */
  word: string;
  count: number;
  /** The mean over its occurrences. */
  confidence: number;
}

export interface NewWordOptions extends TaskOptions {
  /** The default is 2. */
  readonly minCount?: number;
  /** The default is 0.5. */
  readonly minConfidence?: number;
  /** More words to leave out. */
  readonly known?: Dictionary;
}

export const NEW_WORD_DEFAULTS = { minCount: 2, minConfidence: 0.5 } as const;

const MOST_CANDIDATES = 2_000_000;
const LONGEST_WORD = 100;
const WORD = /^\p{L}[\p{L}\p{M}\p{N}・·'’-]*[\p{L}\p{M}\p{N}]$/u;
const HAN_NUMBER =
  /^(?:第|[百千万萬]分之)?[〇零一二两兩三四五六七八九十百千万萬億亿兆点點余餘多]+(?:分之[一二三四五六七八九十]+)?$/;

/** Numbers, addresses and single characters are no use in a list of words. */
export function isListable(word: string): boolean {
  return word.length <= LONGEST_WORD && WORD.test(word) && !HAN_NUMBER.test(word) && !startsWithMark(word);
}

/**
 * The words that a model finds in raw text and that its labelled training data lacked. They are ranked by count
 * times confidence, which is how often the model expects to be right about each.
 */
export async function findNewWords(
  raw: TextSource,
  model: Segmenter,
  options: NewWordOptions = {},
): Promise<NewWord[]> {
  checkOptions('findNewWords', options, ['minCount', 'minConfidence', 'known']);
  const { minCount = NEW_WORD_DEFAULTS.minCount, minConfidence = NEW_WORD_DEFAULTS.minConfidence } = options;
  if (!(minCount >= 0)) throw new UsageError('minCount must be a number, 0 or more');
  if (!(minConfidence >= 0 && minConfidence <= 1)) throw new UsageError('minConfidence must be from 0 to 1');
  model.requireProbabilities();
  const vocabulary = model.decoder.vocabulary?.() ?? new Set();
  const formOf = readTextSettings(model.file.settings).respells ? knownForm : normalizeString;
  const known = new Set(options.known?.map((entry) => formOf(toEntry(entry).form)));
  const tally = new Map<string, { count: number; expected: number }>();
  let isExact = true;

  await scanLines(raw, 'finding new words', options, (line, weight) => {
    for (const { text, confidence = 0 } of model.tokens(line, { confidence: true })) {
      const word = formOf(text);
      if (vocabulary.has(word) || known.has(word) || !isListable(word)) continue;
      let entry = tally.get(word);
      if (!entry) tally.set(detach(word), (entry = { count: 0, expected: 0 }));
      entry.count += weight;
      entry.expected += weight * confidence;
      if (thin(tally, MOST_CANDIDATES, ({ expected }) => expected)) isExact = false;
    }
  });
  if (!isExact) options.onWarning?.(`over ${MOST_CANDIDATES} new words were met, so rare ones are undercounted`);

  return Array.from(tally, ([word, { count, expected }]) => ({ word, count, confidence: expected / count }))
    .filter(({ count, confidence }) => count >= minCount && confidence >= minConfidence)
    .sort((one, other) => other.count * other.confidence - one.count * one.confidence);
}
