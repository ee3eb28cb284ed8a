import { CUT, type Chain } from '../../crf/chain.js';
import { viterbi } from '../../crf/viterbi.js';
import { sectionOf, type ModelFile } from '../../model/model-file.js';
import { applyDecisions, characterView } from '../../text/character-view.js';
import { isSpace } from '../../text/characters.js';
import { BOUNDARY, NO_BOUNDARY, type Sentence, type WordAnnotation } from '../../text/sentence.js';
import type { CrfDecoder } from '../crf-decoder.js';
import type { Decoder, ScoredView } from '../decoder.js';
import { chainOf, type WholeLine } from '../kernel/quick-line.js';
import { joinAnnotations } from '../rules/compounds.js';
import { StandardKernel } from './kernel.js';
import { CLASSES_SECTION, readPhrases, readStandard, readTerms, type StandardModel } from './model.js';
import { StandardScorer, type BaseLine } from './scorer.js';
import { readTagger, Tagger, type TaggableWord } from './tagger.js';
import { IN_DICTIONARY, LABELLED, readWordClasses, TERM, WordTable } from './word-classes.js';

/** How a CRF, or a model with tags, cuts a sentence, with `CUT` or `JOIN` for each gap. The sentence is left as it is. */
export function baseLineOf(below: Decoder, sentence: Sentence): BaseLine & { readonly path: Uint8Array } {
  const crf = (below.firstPass ?? below) as CrfDecoder;
  const view = characterView(sentence);
  const chain = crf.chain(view);
  const scores = new Int16Array(2 * view.marks.length + 2);
  for (let index = 0; index < chain.single.length; index++) {
    scores[2 * index + 2] = Math.round(chain.gap[index] / crf.step);
    scores[2 * index + 3] = Math.round(chain.single[index] / crf.step);
  }
  const decided = { text: sentence.text, marks: sentence.marks.slice() };
  if (below !== crf) below.decode(decided);
  const path = below === crf ? viterbi(chain, view.marks) : characterView(decided).marks;
  const cuts = new Uint8Array(path.length + 1);
  for (let gap = 0; gap < path.length; gap++) cuts[gap + 1] = path[gap] & CUT;
  return { view, scores, cuts, path };
}

/** The overlay's scores for a line, which is left as it is. */
export function overlayChain(
  { view, cuts, scores: given }: BaseLine,
  scorer: Pick<StandardScorer, 'rescore'>,
  step: number,
): Chain {
  const scores = given.slice();
  scorer.rescore({ view, cuts, scores });
  return chainOf({ scores }, view.codePoints.length, step);
}

/**
 * The words that `path` gives a sentence, each with the base's tags. Where it splits a word of the base, the base tags
 * the parts, and where it joins some, their tags are joined as a compound's are.
 */
export function taggableWords(below: Decoder, sentence: Sentence, path: Uint8Array): TaggableWord[] {
  const { text } = sentence;
  const { offsets } = characterView(sentence);
  const marks = sentence.marks.slice();
  const baseWords = below.annotate?.({ ...sentence, marks }).annotations ?? [];
  const splits = offsets.filter((offset, gap) => path[gap] === CUT && marks[offset] !== BOUNDARY);
  const partMarks = marks.map((mark) => mark || NO_BOUNDARY);
  for (const offset of splits) partMarks[offset] = BOUNDARY;
  const parts = (splits.length > 0 && below.annotate?.({ ...sentence, marks: partMarks }).annotations) || baseWords;

  const words: TaggableWord[] = [];
  for (let first = 0, last = 1, part = 0, baseWord = 0; last < offsets.length; last++) {
    if (path[last] !== CUT) continue;
    const start = offsets[first];
    let end = offsets[last];
    while (isSpace(text.charCodeAt(end - 1))) end--;
    const own: WordAnnotation[] = [];
    while (parts[part]?.start < end) own.push(parts[part++]);
    while (baseWords[baseWord]?.end <= start) baseWord++;
    const annotation = own.length > 1 ? joinAnnotations(own, text) : (own[0] ?? { start, end });
    words.push({ first, last, annotation, firstPart: own[0], baseWord: baseWords[baseWord] });
    first = last;
  }
  return words;
}

export function wordTableOf(
  file: ModelFile,
  model: Pick<StandardModel, 'labelledWords' | 'dictionaryWords'>,
): WordTable {
  return new WordTable(readWordClasses(sectionOf(file, CLASSES_SECTION)), [
    [LABELLED, model.labelledWords],
    [IN_DICTIONARY, model.dictionaryWords],
    [TERM, readTerms(file)],
  ]);
}

/** A model with a standard overlay: the model below cuts a line, and the overlay then splits and joins its words. */
export class StandardDecoder implements Decoder {
  readonly unit = 'word';
  readonly firstPass: CrfDecoder;
  readonly scorer: StandardScorer;
  readonly userWords: readonly string[][];
  readonly annotate?: Decoder['annotate'];
  readonly prepareUserWords?: Decoder['prepareUserWords'];
  readonly quickEnds?: Decoder['quickEnds'];
  readonly quickScores?: Decoder['quickScores'];
  readonly quickMarginals?: Decoder['quickMarginals'];
  private readonly labelledWords: readonly string[];
  private readonly kernel: StandardKernel | undefined;
  private words?: ReadonlySet<string>;

  constructor(
    readonly below: Decoder,
    file: ModelFile,
  ) {
    const model = readStandard(file);
    const crf = (this.firstPass = (below.firstPass ?? below) as CrfDecoder);
    this.scorer = new StandardScorer(wordTableOf(file, model), model, crf.step);
    this.kernel = StandardKernel.open(this.scorer);
    const { quickRescored } = crf;
    if (quickRescored) {
      // A model with tags leaves its ends in an array of its own, which its first pass does not overwrite.
      let taggedEnds: Uint32Array | undefined;
      const rescore = ({ view, scores }: WholeLine, cuts: Uint8Array): void => {
        if (taggedEnds) markEnds(taggedEnds, view.offsets, cuts);
        this.rescore({ view, scores, cuts });
      };
      this.quickEnds = (text, rules) => {
        if (below !== crf) taggedEnds = below.quickEnds?.(text, rules);
        return quickRescored(text, rules, rescore);
      };
      this.quickScores = crf.quickScores;
      this.quickMarginals = crf.quickMarginals;
    }
    this.userWords = readPhrases(file);
    this.labelledWords = model.labelledWords;
    this.prepareUserWords = below.prepareUserWords?.bind(below);
    const taggerModel = readTagger(file);
    const tagger = taggerModel && new Tagger(taggerModel);
    if (!tagger && !below.annotate) return;
    this.annotate = (sentence) => {
      const { view, chain } = this.score(sentence);
      const path = viterbi(chain, view.marks);
      const words = taggableWords(below, sentence, path);
      applyDecisions(sentence, view, path);
      const { text, marks } = sentence;
      this.scorer.attributes.setLine(view.codePoints);
      const annotations = tagger?.annotate(text, this.scorer.attributes, words) ?? words.map((word) => word.annotation);
      return { text, marks, annotations };
    };
  }

  get kernelName(): Decoder['kernelName'] {
    return this.firstPass.kernelName;
  }

  vocabulary(): ReadonlySet<string> {
    return (this.words ??= new Set([...this.firstPass.vocabulary(), ...this.labelledWords]));
  }

  rescore(line: BaseLine): void {
    if (!this.kernel?.rescore(line)) this.scorer.rescore(line);
  }

  score(sentence: Sentence): ScoredView {
    const line = baseLineOf(this.below, sentence);
    return { view: line.view, chain: overlayChain(line, this, this.firstPass.step) };
  }

  decode(sentence: Sentence): void {
    const { view, chain } = this.score(sentence);
    applyDecisions(sentence, view, viterbi(chain, view.marks));
  }
}

/** Turns the token ends of a line into its cuts. */
function markEnds(ends: Uint32Array, offsets: Uint32Array, cuts: Uint8Array): void {
  for (let gap = 1, next = 0; gap < offsets.length; gap++) {
    while (ends[next] < offsets[gap]) next++;
    cuts[gap + 1] = Number(ends[next] === offsets[gap]);
  }
}
