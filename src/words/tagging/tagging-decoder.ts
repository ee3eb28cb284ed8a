import { viewFor, type CrfDecoder } from '../../segment/crf-decoder.js';
import type { Decoder, QuickRules, QuickWord, QuickWords, ScoredView } from '../../segment/decoder.js';
import type { ModelFile } from '../../model/model-file.js';
import { readTextSettings } from '../../model/text-settings.js';
import { applyDecisions, type CharacterView } from '../../text/character-view.js';
import { isSpace } from '../../text/characters.js';
import { FILLER, respell } from '../../text/respelling.js';
import type { UserEntry } from '../../text/resources.js';
import type { Sentence, WordAnnotation } from '../../text/sentence.js';
import { READINGS_SECTION, readReadingModel } from '../readings/model.js';
import { Reader } from '../readings/reader.js';
import type { Word } from '../readings/word.js';
import { prepareUserWords } from '../readings/user-words.js';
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
  private readonly hasReadings: boolean;
  private openReader: Reader | undefined;
  private starts = new Uint32Array(0);
  private ends = new Uint32Array(0);

  constructor(
    readonly firstPass: CrfDecoder,
    private readonly file: ModelFile,
  ) {
    this.analyzer = new WordAnalyzer(readWordModel(file), QUICK_SEARCH, firstPass.step);
    this.respells = readTextSettings(file.settings).respells;
    this.hasReadings = file.sections.has(READINGS_SECTION);
  }

  /** Only tags need it, so a program that only cuts text never reads its section. */
  private reader(): Reader {
    return (this.openReader ??= new Reader(this.analyzer.model.lexicon, readReadingModel(this.file)));
  }

  prepareUserWords(entries: readonly UserEntry[]): UserEntry[] {
    return prepareUserWords(entries, this.hasReadings ? () => this.reader().dictionary.aligner : undefined);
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
    const words = new Array<Word>(count);
    let hasVariants = false;
    for (let index = 0, first = 0; index < count; index++) {
      const last = path[2 * index + 1];
      const start = (starts[index] = view.offsets[first]);
      const end = (ends[index] = line.ends[last]);
      words[index] = analyzer.wordOf(path[2 * index], view.codePoints, first, last);
      if (variants[first] !== variants[last] || end - start !== last - first) hasVariants = true;
      first = last;
    }
    if (this.hasReadings) this.reader().read(words, starts, ends);
    for (let index = 0, first = 0; hasVariants && index < count; first = path[2 * index++ + 1]) {
      const last = path[2 * index + 1];
      if (variants[first] === variants[last] && ends[index] - starts[index] === last - first) continue;
      (words as QuickWord[])[index] = this.variantOf(words[index], text.slice(starts[index], ends[index]));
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

  /** Decides the sentence's unknown gaps, and gives its normalised words as the tagger alone sees them. */
  taggedWords(sentence: Sentence): { words: Word[]; starts: number[]; ends: number[] } {
    const { view, path } = this.decide(sentence);
    const [words, starts, ends]: [Word[], number[], number[]] = [[], [], []];
    for (let at = 0, first = 0; at < path.length; first = path[at + 1], at += 2) {
      let end = view.offsets[path[at + 1]];
      while (isSpace(sentence.text.charCodeAt(end - 1))) end--;
      words.push(this.analyzer.wordOf(path[at], view.codePoints, first, path[at + 1]));
      starts.push(view.offsets[first]);
      ends.push(end);
    }
    return { words, starts, ends };
  }

  annotate(sentence: Sentence): Sentence {
    const { text, marks } = sentence;
    const { words, starts, ends } = this.taggedWords(sentence);
    if (this.hasReadings) this.reader().read(words, starts, ends);
    const annotations = words.map((word, index): WordAnnotation => {
      const [start, end] = [starts[index], ends[index]];
      const { tag, fineTag, reading, pronunciation, conjugationType, conjugationForm, guessedReading } = word;
      const lemma = word.lemma === word.form ? text.slice(start, end) : word.lemma;
      return {
        start,
        end,
        tag,
        fineTag,
        lemma,
        reading,
        pronunciation,
        conjugationType,
        conjugationForm,
        guessedReading,
      };
    });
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
