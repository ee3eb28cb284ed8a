/** The words and phrases that mark a text out: those that it has far more often than the language at large. */
import { UsageError } from '../../support/errors.js';
import { CLASS, classOf, codePointsOf } from '../../text/characters.js';
import { knownForm } from '../../text/respelling.js';
import type { Cutter } from './cut-line.js';
import {
  HIRAGANA,
  kindsOf,
  SCRIPTS,
  SEPARATOR,
  SPACED,
  startsWithMark,
  stemEnd,
  termOf,
  type TermFilter,
} from './term-forms.js';
import type { WordClass, WordFrequencies } from './word-frequencies.js';

export interface Keyword {
  /** In its usual width and spelling. */
  keyword: string;
  count: number;
  /** How telling it is. Scores compare only within one result. */
  score: number;
}

export interface KeywordOptions {
  /** The most keywords to return. The default is 20. */
  readonly top?: number;
}

/** A token that may be part of a keyword. */
interface Word {
  readonly text: string;
  readonly wordClass: WordClass;
  /** Whether it is too slight to be a keyword alone, as an affix or a single character is. */
  readonly isBound: boolean;
}

interface Candidate {
  readonly words: readonly Word[];
  count: number;
  /** The occurrences that are no mere piece of a longer word, as 抵押 is in 抵押权. */
  free: number;
}

/** In tokens, and in UTF-16 units. */
const LONGEST_PHRASE = 6;
const LONGEST_KEYWORD = 40;
const MOST_CANDIDATES = 1_000_000;
/** The share of general text that a word is taken to have if the model does not list it. */
const UNLISTED_SHARE = 1.5e-6;
/** An unlisted phrase is taken to have this much of the share of its rarest word, if that is more. */
const PHRASE_SHARE = 0.05;
/** A phrase must account for this much of the rarer of any two parts that it can be cut into. */
const LEAST_COHESION = 0.1;
/** A verb starts or ends a term only if this much of its use is there, and its general share is below the second. */
const LEAST_VERB_COHESION = 0.5;
const COMMON_VERB = 3e-5;
/** A word that stands alone less often than this is only a part of longer terms, as 徒刑 is. */
const LEAST_ALONE = 0.1;
const VERB_WEIGHT = 0.3;
/** Below 1, so that a text's rarer terms are not crowded out by everyday words that it happens to repeat. */
const COUNT_EXPONENT = 0.35;

const NAME = /^\p{L}[\p{L}\p{M}\p{N}]*(?:[-_.・·'’][\p{L}\p{M}\p{N}]+)*(?:\+\+|#)?$/u;
/** Any text may quote some English, which a model of another language knows nothing about. */
const ENGLISH_FUNCTION_WORD =
  /^(?:an|the|and|or|but|not|no|if|of|to|in|on|at|by|as|for|from|with|is|are|was|were|be|has|have|can|will|it|its|we|you|he|she|they|this|that)$/i;
const ADJECTIVE_ENDING = /^[なにのだで]/;
/** A Japanese verb in this form is a noun, as 呼び出し is, if a case particle or another noun follows. */
const VERBAL_NOUN = /[きぎしちびみりえけげせねべめれ]$/;
const AFTER_A_NOUN = /^(?:[のをがはとでも]|[^\p{sc=Hiragana}\p{P}\s].*)$/u;
/** These follow any noun, and make no new term of it: 范围|内, 私|達. */
const POSTPOSITION = /^[内內上中下外间間时時后後等们們達]$/;

/** Like a numeral, a determiner takes a measure word or the like with it: 本|法, 前|款, 各|国. */
const QUANTIFIER = /^(?:[本该該各每此前这這那]$|[百千万萬]分之)/;

function isNumeral(word: string): boolean {
  if (QUANTIFIER.test(word)) return true;
  const classes = codePointsOf(word).map(classOf);
  const numerals = classes.filter((kind) => kind === CLASS.hanNumeral).length;
  return classes[0] === CLASS.digit || 2 * numerals >= classes.length || (word[0] === '第' && classes[1] !== CLASS.han);
}

function spell(words: readonly Word[]): string {
  return words.map(({ text }) => text).join('');
}

/**
 * How often each part of a term occurs inside longer terms, to whose credit those occurrences go. Terms that add a word
 * on the same side of it never share an occurrence, so their counts add up.
 */
function countsInLonger(terms: readonly Candidate[]): Map<string, number> {
  const [most, withLeft, withRight] = [0, 1, 2].map(() => new Map<string, number>());
  const credit = (words: readonly Word[], count: number, side?: Map<string, number>): void => {
    const part = spell(words);
    side?.set(part, count + (side.get(part) ?? 0));
    most.set(part, Math.max(side?.get(part) ?? count, most.get(part) ?? 0));
  };
  for (const { words, count } of terms.filter(({ words }) => words.length > 1)) {
    credit(words.slice(1), count, withLeft);
    credit(words.slice(0, -1), count, withRight);
    for (let start = 0; start < words.length; start++) {
      for (let end = start + 1; end <= words.length - Number(start === 0); end++)
        credit(words.slice(start, end), count);
    }
  }
  return most;
}

export function checkTop(top: unknown): void {
  if (top !== Infinity && !(Number.isInteger(top) && (top as number) > 0)) {
    throw new UsageError('`top` must be a whole number above 0, or Infinity');
  }
}

/** Counts the words and phrases of a text, a line at a time, and then ranks them. */
export class KeywordCounter {
  /** Whether rare candidates had to be dropped, to keep memory bounded. */
  hasDropped = false;
  private readonly candidates = new Map<string, Candidate>();
  private total = 0;

  constructor(
    private readonly cutter: Cutter,
    private readonly general: WordFrequencies,
    private readonly filter: TermFilter,
  ) {}

  add(line: string, weight = 1): void {
    const tokens = Array.from(this.cutter.borrowEnds(line)).map((end, at, ends) => line.slice(ends[at - 1] ?? 0, end));
    let run: Word[] = [];
    const endRun = (): void => {
      this.countRun(run, weight);
      run = [];
    };
    let isAfterNumeral = false;
    tokens.forEach((token, index) => {
      const form = knownForm(token);
      if (kindsOf(form) & SCRIPTS) this.total += weight;
      const word = this.wordOf(form, tokens[index + 1] ?? '');
      const isCounter = isAfterNumeral && word?.isBound;
      if (form.trim() !== '') isAfterNumeral = isNumeral(form);
      if (word && !isCounter) run.push(word);
      if (!word || isCounter || word.text !== form) endRun();
    });
    endRun();
    if (this.candidates.size > MOST_CANDIDATES) this.dropRarest();
  }

  /** The keywords, the most telling first. */
  ranked(top: number): Keyword[] {
    const terms = [...this.candidates].filter(([text, candidate]) => this.isTerm(text, candidate));
    const inLonger = countsInLonger(terms.map(([, candidate]) => candidate));
    const byTerm = new Map<string, Keyword>();
    const keywords = terms.map(([keyword, candidate]) => {
      const { count, free } = candidate;
      const alone = Math.min(free, count - (inLonger.get(keyword) ?? 0));
      // A word that is used alone gets some credit for the longer terms that it forms.
      const score = alone > LEAST_ALONE * count ? this.scoreOf(keyword, candidate, (alone + count) / 2) : 0;
      return { keyword, count, score };
    });
    keywords.sort((one, other) => other.score - one.score);
    // Spellings that a search takes for one term, such as サーバ and サーバー, are listed once.
    for (const keyword of keywords.filter(({ score }) => score > 0)) {
      const term = this.filter.apply(termOf(keyword.keyword));
      const first = byTerm.get(term);
      if (first) first.count += keyword.count;
      else if (term !== '' && byTerm.size < top) byTerm.set(term, keyword);
    }
    return [...byTerm.values()];
  }

  private wordOf(form: string, next: string): Word | undefined {
    const kinds = kindsOf(form);
    if (kinds & SEPARATOR ? !NAME.test(form) : !(kinds & SCRIPTS)) return undefined;
    if (startsWithMark(form)) return undefined;
    if ((kinds & SCRIPTS) === HIRAGANA || form.length > LONGEST_KEYWORD || isNumeral(form)) return undefined;
    if (kinds & SPACED && (form.length === 1 || ENGLISH_FUNCTION_WORD.test(form))) return undefined;
    const stem = form.slice(0, stemEnd(form, 0, form.length));
    const isVerbalNoun = stem !== form && VERBAL_NOUN.test(form) && AFTER_A_NOUN.test(next);
    const isAdjective =
      stem.length > 1 && ADJECTIVE_ENDING.test(form.slice(stem.length)) && !(kindsOf(stem) & HIRAGANA);
    if (stem !== form && !isVerbalNoun && !isAdjective) return undefined;
    const text = isAdjective ? stem : form;
    const wordClass = this.general.get(text)?.wordClass ?? 'noun';
    if (wordClass === 'function' || this.filter.apply(termOf(text)) === '') return undefined;
    if (POSTPOSITION.test(text) || (!this.general.has(text) && text.length === 2 && QUANTIFIER.test(text[0])))
      return undefined;
    // Before another verb, as 呼び is in 呼び|出す, a verbal noun is only half a word.
    const isHalf = isVerbalNoun && stemEnd(next, 0, next.length) < next.length;
    const isBound = wordClass === 'affix' || [...text].length === 1 || isHalf;
    return { text, wordClass: isAdjective ? 'verb' : isVerbalNoun ? 'noun' : wordClass, isBound };
  }

  private countRun(run: readonly Word[], weight: number): void {
    const isSuffix = (word: Word | undefined): boolean =>
      word !== undefined && word.isBound && word.wordClass !== 'verb';
    for (let start = 0; start < run.length; start++) {
      let text = '';
      for (let end = start + 1; end <= Math.min(run.length, start + LONGEST_PHRASE); end++) {
        text += run[end - 1].text;
        let candidate = this.candidates.get(text);
        if (!candidate) this.candidates.set(text, (candidate = { words: run.slice(start, end), count: 0, free: 0 }));
        candidate.count += weight;
        const startsInWord = start > 0 && isSuffix(run[start]);
        // A prefix, such as Thai's การ, has more letters than a suffix in Chinese or Japanese, and belongs to the next word.
        const endsInWord = isSuffix(run[end]) && run[end].text.length === 1;
        if (!startsInWord && !endsInWord) candidate.free += weight;
      }
    }
  }

  private dropRarest(): void {
    const rarestFirst = [...this.candidates].sort(([, one], [, other]) => one.count - other.count);
    for (const [text] of rarestFirst.slice(0, MOST_CANDIDATES / 2)) this.candidates.delete(text);
    this.hasDropped = true;
  }

  private countOf(words: readonly Word[]): number {
    return this.candidates.get(spell(words))?.count ?? 1;
  }

  private isTerm(text: string, { words, count, free }: Candidate): boolean {
    if (free === 0 || text.length > LONGEST_KEYWORD) return false;
    const [first, last] = [words[0], words[words.length - 1]];
    if (words.length === 1) return !first.isBound;
    const listed = this.general.get(text);
    if (listed) return listed.wordClass !== 'function';
    if (count < 2 || (last.wordClass === 'affix' && last.text.length > 1)) return false;
    const isNominalised = words.length === 2 && last.isBound && last.wordClass !== 'verb';
    const isLooseVerb = (word: Word): boolean =>
      word.wordClass === 'verb' &&
      (count < LEAST_VERB_COHESION * this.countOf([word]) || (this.general.get(word.text)?.share ?? 0) > COMMON_VERB);
    if ((!isNominalised || first.isBound) && (isLooseVerb(first) || isLooseVerb(last))) return false;
    return words.every((_, at) => {
      return (
        at === 0 || count >= LEAST_COHESION * Math.min(this.countOf(words.slice(0, at)), this.countOf(words.slice(at)))
      );
    });
  }

  /** The log of how many times commoner it is here than in general, weighted by its count. */
  private scoreOf(text: string, { words }: Candidate, count: number): number {
    const rarest = Math.min(...words.map((word) => this.general.get(word.text)?.share ?? 0));
    const share = Math.max(UNLISTED_SHARE, this.general.get(text)?.share ?? PHRASE_SHARE * rarest);
    const weight = words[words.length - 1].wordClass === 'verb' ? VERB_WEIGHT : 1;
    return weight * count ** COUNT_EXPONENT * Math.log(count / this.total / share);
  }
}
