import { viewFor, type CrfDecoder } from '../../segment/crf-decoder.js';
import type { Decoder, QuickRules, QuickWord, QuickWords, ScoredView } from '../../segment/decoder.js';
import type { ModelFile } from '../../model/model-file.js';
import { readTextSettings } from '../../model/text-settings.js';
import { applyDecisions, type CharacterView } from '../../text/character-view.js';
import { isSpace } from '../../text/characters.js';
import { FILLER, respell } from '../../text/respelling.js';
import type { Sentence, WordAnnotation } from '../../text/sentence.js';
import { markPath, QUICK_SEARCH, WordAnalyzer } from './analyzer.js';
import { readWordModel } from './model.js';
import { posteriorChain } from './posterior.js';
import type { WordPath } from './word-kernel.js';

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
    this.analyzer = new WordAnalyzer(readWordModel(file), QUICK_SEARCH, firstPass.step);
    this.respells = readTextSettings(file.settings).respells;
  }

  quickWords(text: string, rules?: QuickRules): QuickWords | undefined {
    const line = this.firstPass.quickLine?.(text, rules);
    if (!line) return undefined;
    const { analyzer } = this;
    const { view, scores, variants } = line;
    const path = analyzer.quickPath(view, scores);
    const count = path.length >> 1;
    if (this.starts.length < count) [this.starts, this.ends] = [0, 1].map(() => new Uint32Array(2 * count));
    const { starts, ends } = this;
    const words = new Array<QuickWord>(count);
    for (let index = 0, first = 0; index < count; index++) {
      const last = path[2 * index + 1];
      const start = (starts[index] = view.offsets[first]);
      const end = (ends[index] = line.ends[last]);
      const word = analyzer.wordOf(path[2 * index], view.codePoints, first, last);
      const isAsWritten = variants[first] === variants[last] && end - start === last - first;
      words[index] = isAsWritten ? word : this.variantOf(word, text.slice(start, end));
      first = last;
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
    const line = this.firstPass.quickLine?.(text, rules);
    if (!line) return undefined;
    const { offsets } = line.view;
    const path = this.analyzer.quickPath(line.view, line.scores);
    if (this.ends.length <= path.length) [this.starts, this.ends] = [0, 1].map(() => new Uint32Array(path.length + 64));
    const { ends } = this;
    let count = 0;
    if (offsets[0] > 0) ends[count++] = offsets[0];
    for (let at = 1; at < path.length; at += 2) {
      const gap = path[at];
      ends[count++] = line.ends[gap];
      if (offsets[gap] > line.ends[gap]) ends[count++] = offsets[gap];
    }
    return ends.subarray(0, count);
  }

  get kernelName(): Decoder['kernelName'] {
    return this.firstPass.kernelName;
  }

  vocabulary(): ReadonlySet<string> {
    return this.firstPass.vocabulary();
  }

  /** Decides the sentence's unknown gaps, in place. */
  private decide(sentence: Sentence): { view: CharacterView; path: WordPath } {
    const { analyzer, firstPass } = this;
    const view = viewFor(this.unit, sentence);
    const scores = firstPass.scores(view);
    const path = scores ? analyzer.quickPath(view, scores) : analyzer.bestPath(view, firstPass.chain(view));
    markPath(view.marks, path);
    applyDecisions(sentence, view, view.marks);
    return { view, path };
  }

  decode(sentence: Sentence): void {
    this.decide(sentence);
  }

  annotate(sentence: Sentence): Sentence {
    const { text, marks } = sentence;
    const { view, path } = this.decide(sentence);
    const annotations = new Array<WordAnnotation>(path.length >> 1);
    for (let index = 0, first = 0; index < annotations.length; first = path[2 * index++ + 1]) {
      const last = path[2 * index + 1];
      const start = view.offsets[first];
      let end = view.offsets[last];
      while (isSpace(text.charCodeAt(end - 1))) end--;
      const { form, tag, fineTag, lemma, reading } = this.analyzer.wordOf(
        path[2 * index],
        view.codePoints,
        first,
        last,
      );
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
