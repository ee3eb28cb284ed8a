import { CUT, type Chain } from '../../crf/chain.js';
import { sectionOf, type ModelFile } from '../../model/model-file.js';
import { applyDecisions, characterView, type CharacterView } from '../../text/character-view.js';
import { isSpace } from '../../text/characters.js';
import { BOUNDARY, NO_BOUNDARY, type Sentence, type WordAnnotation } from '../../text/sentence.js';
import type { CrfDecoder } from '../crf-decoder.js';
import type { Decoder, QuickRules, ScoredLine, ScoredView } from '../decoder.js';
import { joinAnnotations } from '../rules/compounds.js';
import { CLASSES_SECTION, readStandard, readTerms, type StandardModel } from './model.js';
import { decideInto, StandardScorer, type BaseLine } from './scorer.js';
import { readTagger, Tagger, type TaggableWord } from './tagger.js';
import { IN_DICTIONARY, LABELLED, readWordClasses, TERM, WordTable } from './word-classes.js';

function newChain(length: number): Chain {
  return { gap: new Float64Array(length + 1), single: new Float64Array(length) };
}

function bestPath(chain: Chain, marks: Uint8Array): Uint8Array {
  const path = new Uint8Array(marks.length);
  decideInto(chain, marks, new Float64Array(marks.length), path);
  return path;
}

/** How a CRF, or a model with tags, cuts a sentence. The sentence is left as it is. */
export function baseLineOf(below: Decoder, sentence: Sentence): BaseLine {
  const view = characterView(sentence);
  const chain = ((below.firstPass ?? below) as CrfDecoder).chain(view);
  if (!below.firstPass) return { view, chain, path: bestPath(chain, view.marks) };
  const decided = { text: sentence.text, marks: sentence.marks.slice() };
  below.decode(decided);
  return { view, chain, path: characterView(decided).marks };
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
  readonly annotate?: Decoder['annotate'];
  readonly prepareUserWords?: Decoder['prepareUserWords'];
  private readonly labelledWords: readonly string[];
  private words?: ReadonlySet<string>;
  // The quick path's arrays, and the view of its last line.
  private baseChain = newChain(0);
  private chain = newChain(0);
  private leads = new Float64Array(0);
  private path = new Uint8Array(0);
  private ends = new Uint32Array(0);
  private view!: CharacterView;

  constructor(
    readonly below: Decoder,
    file: ModelFile,
  ) {
    const model = readStandard(file);
    this.firstPass = (below.firstPass ?? below) as CrfDecoder;
    this.scorer = new StandardScorer(wordTableOf(file, model), model);
    this.labelledWords = model.labelledWords;
    this.prepareUserWords = below.prepareUserWords?.bind(below);
    const taggerModel = readTagger(file);
    const tagger = taggerModel && new Tagger(taggerModel);
    if (!tagger && !below.annotate) return;
    this.annotate = (sentence) => {
      const { view, chain } = this.score(sentence);
      const path = bestPath(chain, view.marks);
      const words = taggableWords(below, sentence, path);
      applyDecisions(sentence, view, path);
      const { text, marks } = sentence;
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

  score(sentence: Sentence): ScoredView {
    const line = baseLineOf(this.below, sentence);
    const { length } = line.view.codePoints;
    const chain = newChain(length);
    if (length > 0) this.scorer.score(line, chain);
    return { view: line.view, chain };
  }

  decode(sentence: Sentence): void {
    const { view, chain } = this.score(sentence);
    applyDecisions(sentence, view, bestPath(chain, view.marks));
  }

  private reserve(length: number): void {
    if (length < this.path.length) return;
    const room = length + (length >> 3) + 256;
    [this.baseChain, this.chain] = [newChain(room), newChain(room)];
    [this.leads, this.path, this.ends] = [new Float64Array(room), new Uint8Array(room), new Uint32Array(2 * room)];
  }

  quickEnds(text: string, rules?: QuickRules): Uint32Array | undefined {
    // A model with tags leaves the ends in an array of its own, which its first pass does not overwrite.
    const taggedEnds = this.below.firstPass && this.below.quickEnds?.(text, rules);
    const line = this.firstPass.quickLine?.(text, rules);
    if (!line || line.view.codePoints.length === 0) return undefined;
    const { view, scores } = line;
    const { codePoints, offsets, marks } = (this.view = view);
    const { length } = codePoints;
    this.reserve(length);
    const { baseChain, chain, leads, path, ends } = this;
    const { step } = this.firstPass;
    for (let index = 0; index < length; index++) {
      baseChain.gap[index] = step * scores[2 * index + 2];
      baseChain.single[index] = step * scores[2 * index + 3];
    }
    if (taggedEnds) markEnds(taggedEnds, offsets, path);
    else decideInto(baseChain, marks, leads, path);
    this.scorer.score({ view, chain: baseChain, path }, chain);
    decideInto(chain, marks, leads, path);

    let count = 0;
    if (offsets[0] > 0) ends[count++] = offsets[0];
    for (let gap = 1; gap <= length; gap++) {
      ends[count] = line.ends[gap];
      count += path[gap] & CUT;
      if (offsets[gap] > line.ends[gap]) ends[count++] = offsets[gap];
    }
    return ends.subarray(0, count);
  }

  quickScores(): ScoredLine {
    const { view, chain } = this;
    const { length } = view.codePoints;
    return { view, chain: { gap: chain.gap.subarray(0, length + 1), single: chain.single.subarray(0, length) } };
  }
}

/** Turns the token ends of a line into a path over its characters. */
function markEnds(ends: Uint32Array, offsets: Uint32Array, path: Uint8Array): void {
  path[0] = CUT;
  for (let gap = 1, next = 0; gap < offsets.length; gap++) {
    while (ends[next] < offsets[gap]) next++;
    path[gap] = ends[next] === offsets[gap] ? BOUNDARY : NO_BOUNDARY;
  }
}
