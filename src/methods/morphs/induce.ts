import { newTextSettings } from '../../model/text-settings.js';
import { Segmenter } from '../../segment/segmenter.js';
import { DEFAULT_SEED } from '../../support/random.js';
import type { RawText } from '../../text/resources.js';
import { respellRaw } from '../../text/respelling.js';
import { createCosts, spellingCost } from './costs.js';
import { countWords, learnMorphs } from './learn.js';
import { morphLexiconOf, morphModelFile, openDecoder } from './morph-decoder.js';
import type { MorphOptions } from './settings.js';

/** Learns to cut words into morphs from running text or word counts, without labels. */
export async function induceMorphs(
  raw: RawText,
  options: MorphOptions & { readonly keepText?: boolean } = {},
): Promise<Segmenter> {
  const { seed = DEFAULT_SEED, keepText = true } = options;
  const words = countWords([respellRaw(raw)]);
  const learned = morphModelFile(await learnMorphs(words, options), seed, keepText ? words : undefined);
  const file = { ...learned, settings: { ...learned.settings, ...newTextSettings(() => []) } };
  return new Segmenter(openDecoder(file), file);
}

/** A model's morphs, commonest first, each with its share of the cost of spelling the morphs and coding their uses. */
export function morphEntries(segmenter: Segmenter): { word: string; count: number; share: number }[] {
  const { settings, morphs } = morphLexiconOf(segmenter.file);
  const costs = createCosts(settings, morphs);
  const tokens = [...morphs.values()].reduce((sum, count) => sum + count, 0);
  const costOf = (morph: string, count: number): number =>
    spellingCost(costs, morph) + count * Math.log(tokens / count);
  const total = [...morphs].reduce((sum, [morph, count]) => sum + costOf(morph, count), 0);
  return [...morphs].map(([word, count]) => ({ word, count, share: costOf(word, count) / total }));
}
