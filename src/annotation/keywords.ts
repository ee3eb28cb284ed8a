import { checkTop, type Keyword } from '../segment/search/keywords.js';
import type { Segmenter } from '../segment/segmenter.js';
import { checkOptions } from '../support/options.js';
import type { TaskOptions } from '../support/task.js';
import { scanLines, type PassageSource, type TextSource } from './scanning.js';

export interface FindKeywordsOptions extends TaskOptions {
  /** The most keywords to return. The default is 200. */
  readonly top?: number;
}

export const CORPUS_KEYWORDS = 200;

/** As a segmenter's `keywords`, for a corpus of any size. */
export async function findKeywords(
  raw: TextSource | PassageSource,
  model: Segmenter,
  options: FindKeywordsOptions = {},
): Promise<Keyword[]> {
  checkOptions('findKeywords', options, ['top']);
  const { top = CORPUS_KEYWORDS } = options;
  checkTop(top);
  const counter = model.keywordCounter();
  await scanLines(raw, 'finding keywords', options, (line, weight) => counter.add(line, weight));
  if (counter.hasDropped) options.onWarning?.('the text has too many phrases to hold, so rare ones are undercounted');
  return counter.ranked(top);
}
