import { CUT, JOIN, type Chain } from '../crf/chain.js';
import { viterbi } from '../crf/viterbi.js';
import { applyDecisions, characterView, type CharacterView } from '../text/character-view.js';
import { plainCodePoint } from '../text/characters.js';
import type { Sentence } from '../text/sentence.js';
import { SOFT_PENALTY } from '../text/writing-rules.js';
import { CharacterTable, CLASS_SHIFT } from './kernel/character-table.js';
import { classRowsOf } from './kernel/class-rows.js';
import type { CrfModel, StoredEvidence } from '../model/crf-model.js';
import type { Decoder, QuickRules, ScoredView } from './decoder.js';
import { JsKernel } from './kernel/js-kernel.js';
import type { Kernel, KernelName, KernelTables, Line } from './kernel/kernel.js';
import { KernelMarginals } from './kernel/line-marginals.js';
import type { ModelFile } from '../model/model-file.js';
import { readPackedPatterns, readPatternTree } from '../model/pattern-tree.js';
import { defaultProtections } from './rules/protected-spans.js';
import { chainOf, QuickLine, type WholeLine } from './kernel/quick-line.js';
import type { SentenceEvidence } from './sentence-evidence.js';
import { readTextSettings, type TextSettings } from '../model/text-settings.js';
import { openWasmKernel } from './kernel/wasm-kernel.js';

export interface OpenEvidence extends StoredEvidence {
  readonly source: SentenceEvidence;
}

/** The characters of a sentence as a CRF of this unit reads them. Morphs do not depend on case. */
export function viewFor(unit: CrfModel['unit'], sentence: Sentence): CharacterView {
  const view = characterView(sentence);
  return unit === 'word' ? view : { ...view, codePoints: view.codePoints.map(plainCodePoint) };
}

function kernelTablesOf({ patterns, classPatterns, step }: CrfModel, { rules }: TextSettings): KernelTables {
  const penalty = rules.names.includes('soft latin') ? Math.round(SOFT_PENALTY / step) : 0;
  return { patterns: readPackedPatterns(patterns), classRows: classRowsOf(readPatternTree(classPatterns), penalty) };
}

export class CrfDecoder implements Decoder {
  readonly unit: CrfModel['unit'];
  readonly quickEnds?: Decoder['quickEnds'];
  readonly quickScores?: Decoder['quickScores'];
  readonly quickMarginals?: Decoder['quickMarginals'];
  readonly quickSpaced?: Decoder['quickSpaced'];
  /** Scores a line that `quickEnds` would take, and leaves the deciding to the caller. */
  readonly quickLine?: (text: string, rules?: QuickRules) => WholeLine | undefined;
  /** As `quickEnds`, but `rescore` is shown the line's cuts, and the line is cut again by the scores that it leaves. */
  readonly quickRescored?: (
    text: string,
    rules: QuickRules | undefined,
    rescore: (line: WholeLine, cuts: Uint8Array) => void,
  ) => Uint32Array | undefined;
  private kernel: Kernel;
  private readonly tables: KernelTables;
  private readonly table: CharacterTable;
  /** The nats that one unit of the kernel's scores stands for. */
  readonly step: number;
  private readonly readVocabulary: CrfModel['vocabulary'];
  private words?: ReadonlySet<string>;

  constructor(
    model: CrfModel,
    readonly evidence: readonly OpenEvidence[],
    settings: ModelFile['settings'] = {},
    openKernel: typeof openWasmKernel = openWasmKernel,
  ) {
    const text = readTextSettings(settings);
    this.tables = kernelTablesOf(model, text);
    this.table = new CharacterTable(
      this.tables.patterns.alphabet,
      text,
      defaultProtections(settings).includes('numbers'),
    );
    this.kernel = openKernel(this.tables, this.table) ?? new JsKernel(this.tables, this.table);
    this.unit = model.unit;
    this.step = model.step;
    this.readVocabulary = model.vocabulary;
    if (evidence.length > 0 || model.unit !== 'word') return;
    const quick = new QuickLine(this.table);
    const score = (text: string, rules?: QuickRules): boolean => {
      if (!quick.read(text, this.reserve(text.length), this.kernel) || !quick.markSpans(rules)) return false;
      if (rules?.dictionaries.length && !quick.markUserWords(rules.dictionaries)) return false;
      this.kernel.score(quick.length);
      return true;
    };
    this.quickEnds = (text, rules) => {
      if (!score(text, rules)) return undefined;
      this.kernel.decide(quick.length);
      return quick.ends(this.kernel.writeEnds(quick.length));
    };
    this.quickLine = (text, rules) => (score(text, rules) ? quick.whole() : undefined);
    this.quickRescored = (text, rules, rescore) => {
      if (!score(text, rules)) return undefined;
      this.kernel.decide(quick.length);
      rescore(quick.whole(), this.reserve(text.length).cuts);
      this.kernel.decide(quick.length);
      return quick.ends(this.kernel.writeEnds(quick.length));
    };
    this.quickScores = () => quick.scored(this.step);
    let marginals: KernelMarginals | undefined;
    this.quickMarginals = () => quick.marginals((marginals ??= new KernelMarginals(this.step)));
    this.quickSpaced = this.kernel.spaced?.bind(this.kernel);
  }

  get kernelName(): KernelName {
    return this.kernel.name;
  }

  private reserve(length: number): Line {
    const line = this.kernel.reserve(length);
    if (line) return line;
    this.kernel = new JsKernel(this.tables, this.table);
    return this.reserve(length);
  }

  private scoreCodePoints(codePoints: Int32Array): Line {
    const line = this.reserve(codePoints.length);
    const { ids, classes } = line;
    for (let index = 0; index < codePoints.length; index++) {
      const description = this.table.describe(codePoints[index]);
      ids[index + 1] = description;
      classes[index + 1] = (description >> CLASS_SHIFT) & 15;
    }
    this.kernel.score(codePoints.length);
    return line;
  }

  vocabulary(): ReadonlySet<string> {
    return (this.words ??= new Set(this.readVocabulary()));
  }

  /** The scores as a `Line` has them, until the next call. A model with sentence evidence has only a `chain`. */
  scores({ codePoints }: CharacterView): Int16Array | undefined {
    return this.evidence.length > 0 ? undefined : this.scoreCodePoints(codePoints).scores;
  }

  chain({ codePoints, marks }: CharacterView): Chain {
    const { gap, single } = chainOf(this.scoreCodePoints(codePoints), codePoints.length, this.step);
    for (const { source, scores } of this.evidence) {
      source.describe(codePoints, marks, (character, attribute) => {
        gap[character] += scores[3 * attribute];
        single[character] += scores[3 * attribute + 1];
        gap[character + 1] += scores[3 * attribute + 2];
      });
    }
    return { gap, single };
  }

  score(sentence: Sentence): ScoredView {
    const view = viewFor(this.unit, sentence);
    return { view, chain: this.chain(view) };
  }

  /** Overwrites the view's marks with the best path under them. */
  decide(view: CharacterView): void {
    const { codePoints, marks } = view;
    if (this.evidence.length > 0) return marks.set(viterbi(this.chain(view), marks));
    const line = this.scoreCodePoints(codePoints);
    line.marks.set(marks, 1);
    this.kernel.decide(codePoints.length);
    for (let gap = 0; gap < marks.length; gap++) marks[gap] = line.cuts[gap + 1] ? CUT : JOIN;
  }

  decode(sentence: Sentence): void {
    const view = viewFor(this.unit, sentence);
    this.decide(view);
    applyDecisions(sentence, view, view.marks);
  }
}
