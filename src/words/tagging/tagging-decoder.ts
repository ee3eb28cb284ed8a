import { viewFor, type CrfDecoder } from '../../segment/crf-decoder.js';
import type { Decoder, QuickRules, QuickWord, QuickWords, ScoredView } from '../../segment/decoder.js';
import type { ModelFile } from '../../model/model-file.js';
import { readTextSettings } from '../../model/text-settings.js';
import { applyDecisions } from '../../text/character-view.js';
import { isSpace } from '../../text/characters.js';
import { FILLER, respell } from '../../text/respelling.js';
import type { Sentence, WordAnnotation } from '../../text/sentence.js';
import { QUICK_SEARCH, WordAnalyzer } from './analyzer.js';
import { readWordModel } from './model.js';
import { posteriorChain } from './posterior.js';

/** Training for a wide margin makes a word model this many times surer, in log odds, than it is right. */
const TEMPERATURE = 2;

/** A model with tags: a character CRF proposes the words, and a word model chooses among them and their entries. */
export class TaggingDecoder implements Decoder {
  readonly unit = 'word';
  readonly analyzer: WordAnalyzer;
  private readonly respells: boolean;
  private starts = new Uint32Array(0);
  private ends = new Uint32Array(0);

  constructor(
    readonly firstPass: CrfDecoder,
    file: ModelFile,
  ) {
    this.analyzer = new WordAnalyzer(readWordModel(file), QUICK_SEARCH);
    this.respells = readTextSettings(file.settings).respells;
  }

  quickWords(text: string, rules?: QuickRules): QuickWords | undefined {
    const line = this.firstPass.quickLine?.(text, rules);
    if (!line) return undefined;
    const { analyzer } = this;
    const { view, chain } = line;
    const edges = analyzer.bestEdges(view, chain);
    const { lattice } = analyzer;
    if (this.starts.length < edges.length)
      [this.starts, this.ends] = [0, 1].map(() => new Uint32Array(2 * edges.length));
    const { starts, ends } = this;
    const words = new Array<QuickWord>(edges.length);
    for (let index = 0; index < edges.length; index++) {
      const edge = edges[index];
      const start = (starts[index] = view.offsets[lattice.starts[edge]]);
      const end = (ends[index] = line.ends[lattice.ends[edge]]);
      const word = analyzer.wordOf(edge);
      let isAsWritten = end - start === lattice.ends[edge] - lattice.starts[edge];
      for (let at = start, character = lattice.starts[edge]; isAsWritten && at < end; at++) {
        isAsWritten = text.charCodeAt(at) === view.codePoints[character++];
      }
      words[index] = isAsWritten ? word : this.variantOf(word, text.slice(start, end));
    }
    return { words, starts, ends };
  }

  /** A word as it was written, where that is not its normal form. */
  private variantOf(word: QuickWord, form: string): QuickWord {
    if (word.variant?.form === form) return word.variant;
    const own = this.respells ? respell(form).replaceAll(FILLER, '') : form;
    return (word.variant = {
      ...word,
      form,
      lemma: word.lemma === word.form ? own : word.lemma,
      mecabLine: undefined,
      variant: undefined,
    });
  }

  quickEnds(text: string, rules?: QuickRules): Uint32Array | undefined {
    const quick = this.quickWords(text, rules);
    if (!quick) return undefined;
    const ends: number[] = [];
    for (let index = 0; index < quick.words.length; index++) {
      if (quick.starts[index] > (ends.at(-1) ?? 0)) ends.push(quick.starts[index]);
      ends.push(quick.ends[index]);
    }
    if (text.length > (ends.at(-1) ?? 0)) ends.push(text.length);
    return new Uint32Array(ends);
  }

  get kernelName(): Decoder['kernelName'] {
    return this.firstPass.kernelName;
  }

  vocabulary(): ReadonlySet<string> {
    return this.firstPass.vocabulary();
  }

  decode(sentence: Sentence): void {
    const view = viewFor(this.unit, sentence);
    this.analyzer.decide(view, this.firstPass.chain(view));
    applyDecisions(sentence, view, view.marks);
  }

  annotate(sentence: Sentence): Sentence {
    const { analyzer } = this;
    const { text, marks } = sentence;
    const view = viewFor(this.unit, sentence);
    const edges = analyzer.decide(view, this.firstPass.chain(view));
    applyDecisions(sentence, view, view.marks);
    const { starts, ends } = analyzer.lattice;
    const annotations = new Array<WordAnnotation>(edges.length);
    for (let index = 0; index < edges.length; index++) {
      const edge = edges[index];
      const start = view.offsets[starts[edge]];
      let end = view.offsets[ends[edge]];
      while (isSpace(text.charCodeAt(end - 1))) end--;
      const { form, tag, fineTag, lemma, reading } = analyzer.wordOf(edge);
      annotations[index] = {
        start,
        end,
        tag,
        fineTag,
        lemma: lemma === form ? text.slice(start, end) : lemma,
        reading,
      };
    }
    return { text, marks, annotations };
  }

  score(sentence: Sentence): ScoredView {
    const { view, chain } = this.firstPass.score(sentence);
    if (view.codePoints.length === 0) return { view, chain };
    const { gap, single } = posteriorChain(this.analyzer, view, chain);
    return {
      view,
      chain: { gap: gap.map((score) => score / TEMPERATURE), single: single.map((score) => score / TEMPERATURE) },
    };
  }
}
