import { marginals } from '../crf/marginals.js';
import { viewFor, type CrfDecoder } from '../segment/crf-decoder.js';
import { readCrfModel, type CrfModel } from '../model/crf-model.js';
import { reachOf, readPatternTree, type PatternTree } from '../model/pattern-tree.js';
import type { Segmenter } from '../segment/segmenter.js';
import { symbolsOf } from '../features/symbols.js';
import { oncePer } from '../support/memo.js';
import { CLASS, CLASS_NAMES, EDGE } from '../text/characters.js';
import { BOUNDARY, UNKNOWN } from '../text/sentence.js';
import { ABSENT, addChild, childOf, createTrie, ROOT, type Trie } from '../text/trie.js';
import type { CharacterView } from '../text/character-view.js';
import { standardEvidence } from '../segment/standard/evidence.js';
import { StandardDecoder } from '../segment/standard/standard-decoder.js';
import { forEachStretch } from '../segment/stretches.js';

export interface Evidence {
  /**
   * `pattern`: all that is known of one string, summed. `classes`: a run of classes. In a model that has learned a
   * standard, `base` is the base's decision and `standard` a feature of its words. Else a feature group's name.
   */
  readonly source: string;
  /** The string or the classes, with `|` at the gap and `…` for each character between them and it; or an attribute. */
  readonly text: string;
  /** What it adds to the log odds of a cut here, with every other gap as decided. Above 0 is for the cut. */
  readonly weight: number;
}

export interface GapExplanation {
  /** Where the gap is, in UTF-16 units. */
  readonly offset: number;
  readonly probability: number;
  readonly cut: boolean;
  /** Whether a rule decided it: a grapheme, a user word, a protected pattern or whitespace. */
  readonly forced: boolean;
  /** Strongest first. */
  readonly evidence: Evidence[];
}

/** Is given scores that start at the gap before `character`, and how to name their source as seen from a gap. */
type Collect = (source: string, character: number, scores: ArrayLike<number>, name: (gap: number) => string) => void;

const modelOf = oncePer(readCrfModel);

/** Nodes are added in the tree's order, so they keep their numbers. */
const indexOf = oncePer((bytes: Uint8Array): { tree: PatternTree; trie: Trie } => {
  const tree = readPatternTree(bytes);
  const trie = createTrie(tree.parents.length);
  for (let node = 1; node < tree.parents.length; node++)
    addChild(trie, tree.parents[node], tree.alphabet[tree.labels[node] - 1]);
  return { tree, trie };
});

function symbolName(symbol: number, overClasses: boolean, isFirst: boolean): string {
  if (symbol === (overClasses ? CLASS.edge : EDGE)) return isFirst ? '^' : '$';
  return overClasses ? CLASS_NAMES[symbol] : String.fromCodePoint(symbol);
}

function spanName(symbols: Int32Array, start: number, end: number, gap: number, overClasses: boolean): string {
  const parts: string[] = [];
  for (let index = Math.min(start, gap); index <= Math.max(end, gap); index++) {
    if (index === gap) parts.push('|');
    if (index >= start && index < end) parts.push(symbolName(symbols[index], overClasses, index === 0));
    else if (index < Math.max(end, gap)) parts.push('…');
  }
  return parts.join(overClasses ? ' ' : '');
}

function collectPatterns(model: CrfModel, overClasses: boolean, codePoints: Int32Array, collect: Collect): void {
  const { tree, trie } = indexOf(overClasses ? model.classPatterns : model.patterns);
  const symbols = symbolsOf(codePoints, overClasses);
  for (let end = 1; end <= symbols.length; end++) {
    for (let start = end - 1, node = ROOT; start >= 0; start--) {
      node = childOf(trie, node, symbols[start]);
      if (node === ABSENT) break;
      const values = Array.from(
        tree.values.subarray(tree.starts[node], tree.starts[node + 1]),
        (value) => value * model.step,
      );
      const scores = [...new Array<number>(tree.skips[node]).fill(0), ...values];
      const name = (gap: number): string => spanName(symbols, start, end, gap + 1, overClasses);
      collect(overClasses ? 'classes' : 'pattern', start - 1 - reachOf(end - start), scores, name);
    }
  }
}

/** The evidence on each gap of one line, or of one word for a morph model. */
function evidenceByGap(segmenter: Segmenter, view: CharacterView, isCut: (gap: number) => boolean): Evidence[][] {
  const byGap = Array.from(view.marks, (): Evidence[] => []);
  const collect: Collect = (source, character, scores, name) => {
    for (let at = 0; at <= scores.length; at += 2) {
      const gap = character + at / 2;
      if (gap <= 0 || gap >= view.codePoints.length) continue;
      const singles = (isCut(gap - 1) ? (scores[at - 1] ?? 0) : 0) + (isCut(gap + 1) ? (scores[at + 1] ?? 0) : 0);
      const weight = (scores[at] ?? 0) + singles;
      if (weight !== 0) byGap[gap].push({ source, text: name(gap), weight });
    }
  };
  for (const overClasses of [false, true])
    collectPatterns(modelOf(segmenter.file), overClasses, view.codePoints, collect);
  for (const { group, source, scores } of ((segmenter.decoder.firstPass ?? segmenter.decoder) as CrfDecoder).evidence) {
    source.describe(view.codePoints, view.marks, (character, attribute) => {
      const name = (gap: number): string => `${gap > character ? 'before' : 'after'}: ${source.attributes[attribute]}`;
      collect(group, character, scores.subarray(3 * attribute, 3 * attribute + 3), name);
    });
  }
  return byGap;
}

/** For each gap between two characters of a text, the probability of a boundary and the evidence behind it. */
export function explain(segmenter: Segmenter, text: string): GapExplanation[] {
  const constrained = segmenter.constrain(text);
  const { view, chain } = segmenter.score(constrained);
  const probabilities = marginals(chain, view.marks).cut;
  const decided = segmenter.label(text).marks;
  const evidence = new Map<number, Evidence[]>();
  forEachStretch(constrained, (stretch, start) => {
    const own = viewFor(segmenter.unit, stretch);
    const isCut = (gap: number): boolean =>
      own.marks[gap] === BOUNDARY || decided[start + own.offsets[gap]] === BOUNDARY;
    const { decoder } = segmenter;
    const byGap: Evidence[][] =
      decoder instanceof StandardDecoder
        ? standardEvidence(decoder, stretch, isCut)
        : evidenceByGap(segmenter, own, isCut);
    byGap.forEach((found, gap) => {
      found.sort((one, other) => Math.abs(other.weight) - Math.abs(one.weight));
      evidence.set(start + own.offsets[gap], found);
    });
  });
  return Array.from(view.offsets.subarray(1, -1), (offset, index) => ({
    offset,
    probability: probabilities[index + 1],
    cut: decided[offset] === BOUNDARY,
    forced: view.marks[index + 1] !== UNKNOWN,
    evidence: evidence.get(offset) ?? [],
  }));
}
