import { readTextSettings, type TextSettings } from '../../model/text-settings.js';
import type { Segmenter } from '../../segment/segmenter.js';
import { UsageError } from '../../support/errors.js';
import { checkChoice, checkOptions } from '../../support/options.js';
import { markGraphemes } from '../../text/graphemes.js';
import { toEntry } from '../../text/resources.js';
import { respell, respellEntry } from '../../text/respelling.js';
import { rawSentence, sentenceFromEnds, UPOS, type Sentence, type WordAnnotation } from '../../text/sentence.js';
import type { TagColumn } from '../hmm/model.js';
import { TaggerDecoder, type Tagger } from '../hmm/tagger.js';
import { toWord, type AnalyzedWord } from './builder.js';
import { sentenceFragments, wordSpans, type SentenceFragments, type Span } from './fragments.js';
import type { Language } from './language.js';
import { allPaths, fewestPath, likeliestPath, longestFromLeft, longestFromRight } from './paths.js';
import { buildLattice, lookUp, type Recognizer } from './recognizer.js';
import { createRecognizers, RECOGNIZER_OPTIONS, resolveLanguage, type RecognizerOptions } from './recognizers.js';

export const PATH_METHODS = ['fewest', 'lrlm', 'rllm', 'unigram', 'hmm'] as const;
export type PathMethod = (typeof PATH_METHODS)[number];

export interface AnalyzerOptions extends RecognizerOptions {
  /** A tagger, which brings its own words and language; or a model of another kind, whose cut is kept. */
  readonly model?: Segmenter;
  /** `hmm` with a tagger, and `fewest` otherwise. */
  readonly path?: PathMethod;
}

const CHOOSERS = { fewest: fewestPath, lrlm: longestFromLeft, rllm: longestFromRight };
const UNKNOWN_MARK = '*';
const CUT_IS_KEPT = 'this model decides the cut, so there is no path to choose; leave out the path or the model';

function taggerOf(model: Segmenter | undefined): Tagger | undefined {
  return model?.decoder instanceof TaggerDecoder ? model.decoder.tagger : undefined;
}

/** A tagger's tag returns to the column that it was learned from. Other tags are fine ones, unless they are UD's. */
function annotationOf({ start, end, analyses }: AnalyzedWord, column: TagColumn | undefined): WordAnnotation {
  if (analyses.length === 0) return { start, end, fineTag: UNKNOWN_MARK };
  const parts = [analyses[0], ...(analyses[0].rest ?? [])];
  const lemma = analyses[0].guessed ? undefined : parts.map((part) => part.lemma).join('');
  const tags = parts.flatMap((part) => part.tags);
  const hasMainTag = column ? column === 'main' : UPOS.test(tags[0] ?? '');
  const fineTag = tags.slice(hasMainTag ? 1 : 0).join('.') || undefined;
  return { start, end, lemma, tag: hasMainTag ? tags[0] : undefined, fineTag };
}

/** Cuts text into words, and gives each its lemmas and tags. Delimiters are in no word. */
export class Analyzer {
  private readonly tagger: Tagger | undefined;
  private readonly cutter: Segmenter | undefined;
  private readonly text: TextSettings;
  private readonly recognizers: readonly Recognizer[];

  /** @internal */
  constructor(
    private readonly language: Language,
    private readonly givenRecognizers: readonly Recognizer[],
    model: Segmenter | undefined,
    private readonly path: PathMethod,
  ) {
    this.tagger = taggerOf(model);
    this.cutter = this.tagger ? undefined : model;
    this.text = readTextSettings(model?.file.settings ?? {});
    this.recognizers = [...(this.tagger?.recognizers ?? []), ...givenRecognizers];
  }

  /** Cuts a text into words, and gives each word its possible lemmas and tags. */
  analyze(text: string): AnalyzedWord[] {
    if (this.cutter) {
      const fragments = sentenceFragments(this.cutter.label(text), this.language);
      return this.wordsAt(fragments, wordSpans(fragments));
    }
    const fragments = this.fragmentsOf(text);
    if (this.path === 'hmm') return this.tag(this.tagger as Tagger, fragments);
    const lattice = buildLattice(fragments, this.recognizers);
    if (this.path === 'unigram') return this.wordsAt(fragments, likeliestPath(fragments, lattice, this.recognizers));
    return this.wordsAt(fragments, CHOOSERS[this.path](fragments, lattice));
  }

  /** Yields, one at a time, every way to cut a text that leaves the fewest characters outside known words. */
  allPaths(text: string): Generator<AnalyzedWord[], void> {
    if (this.cutter) throw new UsageError(CUT_IS_KEPT);
    return this.pathsThrough(this.fragmentsOf(text));
  }

  /** Makes a `Sentence` for `formatConllu` or `evaluate` from analysed words, with the first analysis of each. */
  toSentence(text: string, words: readonly AnalyzedWord[]): Sentence {
    const column = this.path === 'hmm' ? this.tagger?.model.column : undefined;
    const ends = words.flatMap(({ start, end }) => [start, end]);
    return { ...sentenceFromEnds(text, ends), annotations: words.map((word) => annotationOf(word, column)) };
  }

  /** The text as the model reads it. Whitespace is left unmarked, since a lexeme may hold some. */
  private fragmentsOf(text: string): SentenceFragments {
    const read = rawSentence(this.text.respells ? respell(text) : text);
    for (const spelling of new Set([text, read.text])) markGraphemes({ text: spelling, marks: read.marks });
    this.text.rules.markSpans(read, true);
    this.text.rules.markPairs(read);
    return { ...sentenceFragments(read, this.language), text };
  }

  private *pathsThrough(fragments: SentenceFragments): Generator<AnalyzedWord[], void> {
    const lattice = buildLattice(fragments, this.recognizers);
    for (const path of allPaths(fragments, lattice)) yield this.wordsAt(fragments, path);
  }

  private wordsAt(fragments: SentenceFragments, spans: readonly Span[]): AnalyzedWord[] {
    return spans.map((span) => toWord(fragments, span, lookUp(this.recognizers, fragments.codePoints, span)));
  }

  /** The tagger's choice comes first, then what the given recognizers say. */
  private tag(tagger: Tagger, fragments: SentenceFragments): AnalyzedWord[] {
    return tagger.tag(fragments, this.givenRecognizers).map((word) => {
      const others = lookUp(this.givenRecognizers, fragments.codePoints, word);
      const lemma = word.lemma ?? others.at(0)?.lemma;
      const form = fragments.text.slice(fragments.offsets[word.start], fragments.offsets[word.end]);
      const chosen = { lemma: lemma ?? form, tags: [word.tag], ...(lemma === undefined && { guessed: true as const }) };
      return toWord(fragments, word, [chosen, ...others]);
    });
  }
}

/** Makes an `Analyzer` from a dictionary, a transducer or a model. */
export async function createAnalyzer(options: AnalyzerOptions): Promise<Analyzer> {
  checkOptions('createAnalyzer', options, ['model', 'path', ...RECOGNIZER_OPTIONS]);
  const { model } = options;
  const tagger = taggerOf(model);
  const path = options.path ?? (tagger ? 'hmm' : 'fewest');
  checkChoice('path', path, PATH_METHODS);
  if (path === 'hmm' && !tagger) throw new UsageError('the path hmm needs a model that train-tagger made');
  if (options.path && model && !tagger) throw new UsageError(CUT_IS_KEPT);
  const language = tagger && options.language === undefined ? tagger.model.language : resolveLanguage(options.language);
  const respells = tagger && readTextSettings(model?.file.settings ?? {}).respells;
  const dictionary = respells ? options.dictionary?.map(toEntry).map(respellEntry) : options.dictionary;
  const recognizers = await createRecognizers({ ...options, dictionary }, language);
  if (recognizers.length === 0 && !tagger) {
    throw new UsageError('lemmas and tags need a dictionary, a transducer, or a model that train-tagger made');
  }
  return new Analyzer(language, recognizers, model, path);
}
