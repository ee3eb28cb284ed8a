import { splitSentences, type SentenceSpan } from './sentences.js';
import { UsageError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { checkOptions } from '../support/options.js';
import { furiganaOf, type Furigana } from '../text/furigana.js';
import type { UserEntry } from '../text/resources.js';
import { isBlank, isUnseen, tokenEnds, type Sentence } from '../text/sentence.js';
import { compoundsOf, hasCompounds, nestTokens, type Compounds } from './rules/compounds.js';
import { checkText, Constraints } from './rules/constraints.js';
import type { Decoder, LineMarginals, QuickWords, ScoredView } from './decoder.js';
import type { KernelName } from './kernel/kernel.js';
import { encodeModel, versionOf, type ModelFile } from '../model/model-file.js';
import { prepareProtections, type ProtectedPattern } from './rules/protected-spans.js';
import { likeliestCuts, likeliestJoinedCuts, marginalsOf, setConfidence } from './probabilities.js';
import { QuickPath } from './quick-path.js';
import { checkTop, KeywordCounter, type Keyword, type KeywordOptions } from './search/keywords.js';
import { addParts } from './search/parts.js';
import { listStopWords, TermFilter, type TermOptions } from './search/term-forms.js';
import { Terms, type Highlight } from './search/terms.js';
import { frequenciesOf } from './search/word-frequencies.js';
import { createSegments, type Segments } from './segments.js';
import { annotateStretches, decodeStretches, markWords, scoreStretches, type MorphSentence } from './stretches.js';
import { sliceWords, tokensOf, type OffsetUnit, type Token } from './tokens.js';
import { listUserWords } from './rules/user-words.js';
import { endsByWindow, LONG_TEXT, tokensByWindow } from './windows.js';

export interface SegmenterOptions extends TermOptions {
  /** More words to keep whole. An array gives the pieces of an entry that has its own cut, and an object its tags. */
  readonly userWords?: Iterable<UserEntry>;
  /** More kinds of text to keep whole, or `false` for none at all, not even addresses and identifiers. */
  readonly protect?: readonly ProtectedPattern[] | false;
  /** Keeps the compounds of the model's lexicon whole. `tokens` gives their finer cut as `parts`. */
  readonly compounds?: boolean;
}

export interface TokenOptions {
  /** The unit of `start` and `end`. The default is `utf16`. */
  readonly offsets?: OffsetUnit;
  /** Gives each token its `confidence`. */
  readonly confidence?: boolean;
  /** Gives long tokens their `parts`. */
  readonly search?: boolean;
}

/** One way to cut a text. */
export interface Alternative {
  probability: number;
  tokens: Token[];
}

/** What `with` has added to a model. */
interface Added {
  readonly additions: readonly SegmenterOptions[];
  readonly constraints: Constraints;
  readonly compounds?: Compounds;
  readonly filter?: TermFilter;
}

const NO_OPTIONS: TokenOptions = {};
const DEFAULT_KEYWORDS = 20;

/** Binds every method, so that `texts.map(ja.split)` works. A new method needs nothing more. */
function bindMethods(segmenter: Segmenter): void {
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(Segmenter.prototype))) {
    if (typeof value !== 'function' || name === 'constructor') continue;
    const method = Reflect.get(segmenter, name) as () => unknown;
    Object.defineProperty(segmenter, name, { value: method.bind(segmenter), writable: true, configurable: true });
  }
}

/** Cuts text with a model of any kind. It never changes once it is made, and its methods work unbound. */
export class Segmenter {
  /** @internal Whether the model's own rules are all that it has. */
  readonly isPlain: boolean;

  /** @internal What each call of `with` was given, from which another thread can make the same segmenter. */
  readonly additions: readonly SegmenterOptions[];

  readonly #constraints: Constraints;
  readonly #compounds: Compounds | undefined;
  readonly #filter: TermFilter;
  #openTerms: Terms | undefined;
  readonly #quick: QuickPath;

  /** @internal Whether a token is no word. */
  readonly isBlank: (token: string) => boolean;

  /** @internal */
  constructor(
    /** @internal */ readonly decoder: Decoder,
    /** @internal */ readonly file: ModelFile,
    { additions, constraints, compounds, filter }: Added = {
      additions: [],
      constraints: Constraints.of(file).with(decoder.userWords ?? [], []),
    },
  ) {
    this.additions = additions;
    this.#constraints = constraints;
    this.#compounds = compounds;
    this.#filter = filter ?? new TermFilter();
    this.isBlank = constraints.text.respells ? isUnseen : isBlank;
    this.#quick = new QuickPath(decoder, constraints, compounds, {
      ends: (text) => tokenEnds(this.label(text)),
      isBlank: this.isBlank,
      keepsRounding: this.#keepsRounding,
    });
    this.isPlain = this.#quick.isPlain;
    bindMethods(this);
  }

  /** @internal Whether its tokens have nothing but their text and offsets, unless more is asked for. */
  get hasPlainTokens(): boolean {
    const hasTags = this.decoder.annotate !== undefined || this.#constraints.hasTags;
    return this.unit === 'word' && !hasTags && !this.#compounds;
  }

  /** Which code runs a CRF's inner loops. It changes the speed and nothing else. */
  get kernel(): KernelName {
    return this.decoder.kernelName ?? 'javascript';
  }

  /** Whether the model finds words, or the morphs inside words. */
  get unit(): 'word' | 'morph' {
    return this.decoder.unit;
  }

  /** Whether the model is a CRF, which confidence, alternatives and search all need. */
  get hasProbabilities(): boolean {
    return this.decoder.score !== undefined;
  }

  /** The words of a text, without whitespace tokens. It takes no options; `tokens` does. */
  split(text: string): string[] {
    return sliceWords(text, this.borrowEnds(text), this.isBlank);
  }

  /** Where each token ends, in UTF-16 units. Whitespace has tokens too. */
  boundaries(text: string): Uint32Array {
    return this.borrowEnds(text).slice();
  }

  /** The tokens of a text, in the form that `Intl.Segmenter` gives. Like it, this turns any other value into a string. */
  segment(text: string): Segments {
    const input = `${text}`;
    return createSegments(input, this.boundaries(input));
  }

  /** Gives the locale and the granularity, as `Intl.Segmenter` does. The locale is "undetermined", since a model may be trained on any language. */
  resolvedOptions(): { locale: string; granularity: 'word' } {
    return { locale: 'und', granularity: 'word' };
  }

  /** The sentences of a text. They cover it, so each has the whitespace that follows it. */
  sentences(text: string): SentenceSpan[] {
    checkText(text);
    return splitSentences(text);
  }

  /** Cuts a text, or finishes a partly labelled sentence and keeps the cuts and joins that it has. */
  label(input: string | Sentence): MorphSentence {
    const sentence = this.#joined(input, (constrained) => {
      decodeStretches(this.decoder, constrained);
      return constrained;
    });
    return typeof input === 'object' && input.annotations ? { ...sentence, annotations: input.annotations } : sentence;
  }

  /** @internal As `label`, with the tags that the model and the user words give as annotations. */
  annotate(input: string | Sentence): MorphSentence {
    return this.#joined(input, (constrained) => annotateStretches(this.decoder, constrained));
  }

  /** @internal The tagged words of a line, if the model has tags and neither the line nor the rules need more. */
  quickWords(text: string): QuickWords | undefined {
    checkText(text);
    return this.#quick.words(text);
  }

  /** Tokens that cover the text, whitespace included. */
  tokens(input: string | Sentence, options: TokenOptions = NO_OPTIONS): Token[] {
    if (options !== NO_OPTIONS) checkOptions('tokens', options, ['offsets', 'confidence', 'search']);
    if (typeof input !== 'string' || !this.takesWindows(input)) return this.#wholeTokens(input, options);
    return tokensByWindow(input, this.longestUserWord, (window) => this.#wholeTokens(window, options));
  }

  /** Files of formats 1 and 2 keep their output to the last digit, which windows and quick marginals may round otherwise. */
  get #keepsRounding(): boolean {
    return versionOf(this.file) < 3;
  }

  /** @internal Whether a text is so long that it is cut a window at a time. */
  takesWindows(text: string): boolean {
    if (text.length < LONG_TEXT) return false;
    checkText(text);
    // An expression may match any length.
    return this.decoder.quickEnds !== undefined && !this.#constraints.hasExpressions && !this.#keepsRounding;
  }

  /** @internal In UTF-16 units. */
  get longestUserWord(): number {
    return this.#constraints.dictionaries.reduce((most, { longest }) => Math.max(most, longest), 0);
  }

  #wholeTokens(input: string | Sentence, options: TokenOptions): Token[] {
    if (typeof input === 'string' && !options.search) {
      checkText(input);
      const tokens = this.#quick.tokens(input, options.offsets, options.confidence);
      if (tokens) return tokens;
    }
    const [sentence, firm] = this.#constrain(input);
    const marginals = options.confidence ? marginalsOf(this.score(sentence)) : undefined;
    return this.#tokensOf(sentence, firm, options, marginals);
  }

  /** The stretches of a text, with a reading in hiragana for each that is kanji. It needs a model with tags. */
  furigana(text: string): Furigana[] {
    if (!this.decoder.annotate && !this.#constraints.hasTags) {
      throw new UsageError('furigana needs a model with readings, such as ja-tagged');
    }
    return furiganaOf(this.tokens(text));
  }

  /** The `count` likeliest ways to cut a text, best first, or all of them if there are fewer. */
  alternatives(input: string | Sentence, count: number, options: TokenOptions = {}): Alternative[] {
    checkOptions('alternatives', options, ['offsets', 'confidence', 'search']);
    if (!Number.isInteger(count) || count < 1 || count > LIMITS.nBest) {
      throw new UsageError(`the number of alternatives must be a whole number from 1 to ${LIMITS.nBest}`);
    }
    const [constrained, firm] = this.#constrain(input);
    const scored = this.score(constrained);
    const marginals = options.confidence ? marginalsOf(scored) : undefined;
    const compounds = this.#compounds;
    const cuts = compounds
      ? likeliestJoinedCuts(constrained, scored, count, (sentence) => compounds.join(sentence, firm))
      : likeliestCuts(constrained, scored, count);
    return cuts.map(({ probability, sentence }) => ({
      probability,
      tokens: this.#tokensOf(sentence, firm, options, marginals),
    }));
  }

  /** The terms under which a search engine should index a text: its likely words, their stems, parts and compounds. */
  indexTerms(text: string): string[] {
    checkText(text);
    return this.#terms().index(text);
  }

  /** The terms to look up for a query. A document matches if its `indexTerms` has all of them. */
  queryTerms(text: string): string[] {
    checkText(text);
    return this.#terms().query(text);
  }

  /** The stretches of a text to highlight, in order: for a query, or for the terms that a search engine matched. */
  highlights(text: string, query: string | readonly string[]): Highlight[] {
    checkText(text);
    if (typeof query !== 'string' && !Array.isArray(query))
      throw new UsageError('the query is a string, or an array of terms');
    return this.#terms().highlights(text, new Set(typeof query === 'string' ? this.queryTerms(query) : query));
  }

  /** The words and phrases that are far commoner in a text than in general, the most telling first. */
  keywords(text: string, options: KeywordOptions = {}): Keyword[] {
    // `texts.map(ja.keywords)` passes an index.
    const given = typeof options === 'number' ? {} : options;
    checkOptions('keywords', given, ['top']);
    const { top = DEFAULT_KEYWORDS } = given;
    checkTop(top);
    checkText(text);
    const counter = this.keywordCounter();
    for (const line of text.split('\n')) counter.add(line);
    return counter.ranked(top);
  }

  /** @internal */
  keywordCounter(): KeywordCounter {
    return new KeywordCounter(this.#withoutCompounds(), frequenciesOf(this.decoder, this.file), this.#filter);
  }

  #withoutCompounds(): Segmenter {
    return this.#compounds ? this.with({ compounds: false }) : this;
  }

  #terms(): Terms {
    if (this.#openTerms) return this.#openTerms;
    const { decoder, file } = this;
    const compounds = hasCompounds(decoder, file) ? compoundsOf(decoder, file) : undefined;
    return (this.#openTerms = new Terms(this.#withoutCompounds(), this.#constraints, compounds, this.#filter));
  }

  /** Makes a segmenter with the same model, and with user words or other options. This one is unchanged. */
  with(options: SegmenterOptions): Segmenter {
    checkOptions('with', options, ['userWords', 'protect', 'compounds', 'stopWords', 'mapTerm']);
    const { userWords = [], protect = [], compounds, mapTerm } = options;
    if (compounds !== undefined && typeof compounds !== 'boolean') throw new UsageError('`compounds` is true or false');
    const words = listUserWords(userWords);
    const protections = protect === false ? false : prepareProtections(protect);
    const stopWords = options.stopWords === undefined ? undefined : listStopWords(options.stopWords);
    return new Segmenter(this.decoder, this.file, {
      additions: [...this.additions, { userWords: words, protect: protections, compounds, stopWords, mapTerm }],
      filter: this.#filter.with(stopWords ?? [], mapTerm),
      constraints: this.#constraints.with(this.decoder.prepareUserWords?.(words) ?? words, protections),
      compounds: (compounds ?? this.#compounds) ? compoundsOf(this.decoder, this.file) : undefined,
    });
  }

  /** The model's file. User words and protected spans are not part of it. */
  toBytes(): Promise<Uint8Array> {
    return encodeModel(this.file);
  }

  /** @internal A copy with every mark that the rules give, and the tags of user words. */
  constrain(input: string | Sentence): MorphSentence {
    return this.#constrain(input)[0];
  }

  /** Also gives the marks that outrank compounds. */
  #constrain(input: string | Sentence): [MorphSentence, Uint8Array | undefined] {
    let firm: Uint8Array | undefined;
    const sentence = this.#constraints.mark(input, this.#compounds && ((marks) => (firm = marks.slice())));
    if (this.unit === 'word') return [sentence, firm];
    const wordStarts = markWords({ text: sentence.respelled ?? sentence.text, marks: sentence.marks });
    return [{ ...sentence, wordStarts }, firm];
  }

  /** @internal The CRF's scores for what `constrain` returned. */
  score(constrained: MorphSentence): ScoredView {
    return scoreStretches(this.#scorer(), constrained);
  }

  /** @internal Lets long work fail before it starts. */
  requireProbabilities(): void {
    this.#scorer();
  }

  #scorer(): (sentence: Sentence) => ScoredView {
    if (this.decoder.score) return this.decoder.score.bind(this.decoder);
    throw new UsageError(`a model of the kind "${this.file.kind}" has no probabilities; use a CRF, as train writes`);
  }

  /** Has `decide` label a sentence in place, and then joins its compounds. */
  #joined(input: string | Sentence, decide: (constrained: MorphSentence) => MorphSentence): MorphSentence {
    const [constrained, firm] = this.#constrain(input);
    return this.#compounds?.join(decide(constrained), firm) ?? decide(constrained);
  }

  #tokensOf(
    undecided: MorphSentence,
    firm: Uint8Array | undefined,
    { offsets = 'utf16', search }: TokenOptions,
    marginals?: LineMarginals,
  ): Token[] {
    const sentence = annotateStretches(this.decoder, undecided);
    const tokens = tokensOf(sentence, offsets);
    if (marginals) setConfidence(tokens, marginals);
    if (search) {
      const scorer = this.#scorer();
      const score = (sentence: Sentence): ScoredView => scorer(this.#constraints.asRead(sentence));
      const vocabulary = this.decoder.vocabulary?.() ?? new Set();
      for (const token of tokens) addParts(token, offsets, score, vocabulary);
    }
    return this.#compounds ? nestTokens(tokensOf(this.#compounds.join(sentence, firm), offsets), tokens) : tokens;
  }

  /** @internal The token ends, in an array that the next call may overwrite. */
  borrowEnds(text: string): Uint32Array {
    checkText(text);
    if (!this.takesWindows(text)) return this.#quick.ends(text);
    return endsByWindow(text, this.longestUserWord, (window) => this.#quick.ends(window));
  }
}
