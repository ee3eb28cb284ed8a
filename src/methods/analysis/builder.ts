import { collectStatistics } from '../../statistics/collect.js';
import { UsageError } from '../../support/errors.js';
import { checkChoice, checkOptions } from '../../support/options.js';
import { rawLines, type RawText } from '../../text/resources.js';
import type { Trie } from '../../text/trie.js';
import type { Lattice } from '../../words/lattice/lattice.js';
import { textFragments, type Fragments, type SentenceFragments, type Span } from './fragments.js';
import { boundPairs, fillLattice, filterLattice, predictBoundaries, THRESHOLDS, type Threshold } from './hybrids.js';
import type { Language } from './language.js';
import { buildLattice, distinct, lookUp, type Analysis, type Recognizer } from './recognizer.js';
import { createRecognizers, RECOGNIZER_OPTIONS, resolveLanguage, type RecognizerOptions } from './recognizers.js';

export const HYBRIDS = ['filter', 'fill'] as const;
export type Hybrid = (typeof HYBRIDS)[number];

export interface LatticeOptions extends RecognizerOptions {
  /** The text that mutual information is counted in. A hybrid needs it, and so does having no recognizer. */
  readonly raw?: RawText;
  readonly hybrid?: Hybrid;
  /** `zero` by default. */
  readonly threshold?: Threshold;
}

/** A span of a text, in UTF-16 units, with its analyses. An unknown word has none. */
export interface AnalyzedWord {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly analyses: readonly Analysis[];
}

export interface WordLattice {
  readonly text: string;
  /** Ordered by start, then end. */
  readonly edges: readonly AnalyzedWord[];
  /** With `raw`: the offsets inside the text where mutual information predicts a boundary. */
  readonly boundaries?: readonly number[];
}

/** Each step of building a lattice. */
export interface LatticeStages {
  readonly recognized: Lattice;
  readonly predicted?: Uint8Array;
  readonly final: Lattice;
}

export function toWord(fragments: SentenceFragments, span: Span, analyses: readonly Analysis[]): AnalyzedWord {
  const start = fragments.offsets[span.start];
  const end = fragments.offsets[span.end];
  return { text: fragments.text.slice(start, end), start, end, analyses: distinct(analyses) };
}

/** Finds every span of a text that may be a word. */
export class LatticeBuilder {
  /** @internal */
  constructor(
    /** @internal */ readonly language: Language,
    /** @internal */ readonly recognizers: readonly Recognizer[],
    /** @internal */ readonly hybrid: Hybrid | undefined,
    private readonly pairs: Trie | undefined,
  ) {}

  /** Finds every span of a text that may be a word, with its possible lemmas and tags. */
  build(text: string): WordLattice {
    const fragments = textFragments(text, this.language);
    const { predicted, final } = this.stages(fragments);
    const edges: AnalyzedWord[] = [];
    final.forEach((start, end) => {
      edges.push(toWord(fragments, { start, end }, lookUp(this.recognizers, fragments.codePoints, { start, end })));
    });
    edges.sort((first, second) => first.start - second.start);
    if (!predicted) return { text, edges };
    return { text, edges, boundaries: [...fragments.offsets.filter((_, gap) => predicted[gap]).subarray(1, -1)] };
  }

  /** @internal */
  stages(fragments: Fragments): LatticeStages {
    const recognized = buildLattice(fragments, this.recognizers);
    const predicted = this.pairs && predictBoundaries(fragments, this.pairs);
    if (!predicted || !this.hybrid) return { recognized, predicted, final: recognized };
    const combine = this.hybrid === 'fill' ? fillLattice : filterLattice;
    return { recognized, predicted, final: combine(fragments, recognized, predicted) };
  }
}

/** Makes a `LatticeBuilder`, which finds every span that may be a word. */
export async function createLatticeBuilder(options: LatticeOptions): Promise<LatticeBuilder> {
  checkOptions('createLatticeBuilder', options, ['raw', 'hybrid', 'threshold', ...RECOGNIZER_OPTIONS]);
  const { raw, hybrid, threshold = 'zero' } = options;
  checkChoice('hybrid', hybrid, HYBRIDS);
  checkChoice('threshold', threshold, THRESHOLDS);
  const language = resolveLanguage(options.language);
  const recognizers = await createRecognizers(options, language);
  if (hybrid && recognizers.length === 0) {
    throw new UsageError(`there is no lattice to ${hybrid}; give a dictionary or a transducer`);
  }
  if (raw === undefined) {
    if (hybrid || recognizers.length === 0) throw new UsageError('mutual information needs raw text; give `raw`');
    return new LatticeBuilder(language, recognizers, hybrid, undefined);
  }
  const statistics = await collectStatistics(rawLines(raw), { maxLength: 2, minCount: 1 }, options);
  return new LatticeBuilder(language, recognizers, hybrid, boundPairs(statistics, threshold));
}
