/** What labelled sentences say: readings that no dictionary has, and the right choices of their words and phrases. */
import { hasKanji, isKana } from '../../text/kana.js';
import { ABSENT, ROOT } from '../../text/trie.js';
import { soundsAt } from '../../words/readings/alignment.js';
import {
  choicesOf,
  Inflection,
  listContexts,
  MOST_CONTEXTS,
  phraseChoices,
  SHARED_CONTEXTS,
  type Choice,
} from '../../words/readings/choices.js';
import { counterOf, readCounted } from '../../words/readings/counters.js';
import { follow, READING_TAGS, type ReadingDictionary } from '../../words/readings/dictionary.js';
import { MOST_WORDS_IN_PHRASE } from '../../words/readings/reader.js';
import type { Word } from '../../words/readings/word.js';
import type { Decision } from './fit.js';
import type { ReadSentence } from './labels.js';
import type { TableBuilder } from './table.js';

export interface ReadCorpus extends Pick<Decision, 'weight' | 'domain'> {
  readonly sentences: readonly ReadSentence[];
  /** Whether its sentences are a dictionary's compounds. Those teach only how a word is read beside others of a kind. */
  readonly isCompounds?: boolean;
}

/** A form gains a reading once the labels that have it weigh this much. */
export const LEAST_EVIDENCE = 1;
/** A corpus gives no more decisions than this for one form, since the commonest words would take most of the time. */
const MOST_DECISIONS = 1000;

function isReadAs(reading: string, kana: string): boolean {
  return reading.length === kana.length && soundsAt(reading, kana, 0);
}

/** The kana of the words from `from` up to `to`, if the labels are sure of them. */
function kanaBetween({ kana, isParted }: ReadSentence, from: number, to: number): string | undefined {
  if (!isParted[from] || !isParted[to]) return undefined;
  if (to === from + 1) return kana[from];
  const own = kana.slice(from, to);
  return own.includes(undefined) ? undefined : own.join('');
}

/** Whether a word is a number with a counter, or that counter. Rules read those. */
function isCounted(words: readonly Word[], at: number): boolean {
  const counts = (number: number): boolean =>
    words[number]?.fineTag === '数詞' && number + 1 < words.length && counterOf(words[number + 1].form) !== undefined;
  return counts(at) || counts(at - 1) || (words[at].fineTag === '数詞' && words[at].form.length > 1);
}

const contexts = new Int32Array(MOST_CONTEXTS);

function contextsOf(words: readonly Word[], from: number, to: number, { isCompounds }: ReadCorpus): number[] {
  const size = listContexts(words, from, to, contexts);
  return Array.from(contexts.subarray(0, isCompounds ? SHARED_CONTEXTS : size));
}

function cachedChoices(dictionary: ReadingDictionary): (word: Word) => Choice[] {
  const cache = new Map<Word, Choice[]>();
  return (word) => cache.get(word) ?? (cache.set(word, choicesOf(word, dictionary)).get(word) as Choice[]);
}

/**
 * Lists the readings that the labels have and the dictionaries lack, such as the voiced ones of compounds. `mostWords`
 * is how many words a reading may span where it cannot be shared out among them.
 */
export function addUnlisted(
  table: TableBuilder,
  corpora: readonly ReadCorpus[],
  dictionary: ReadingDictionary,
  mostWords: number,
): void {
  const choices = cachedChoices(dictionary);
  const evidence = new Map<string, number>();
  const note = (words: readonly Word[], kana: string, weight: number): void => {
    const last = words[words.length - 1];
    const inflection = new Inflection(last.form, last.lemma, last.part);
    const form = words.map((word, at) => (at === words.length - 1 ? inflection.base : word.form)).join('');
    const reading = inflection.toBase(kana);
    // A transcript's ー does not tell how a long vowel is spelt.
    if (!isKana(kana) || (kana.includes('ー') && !form.includes('ー')) || inflection.fromBase(reading) !== kana) return;
    const key = `${form} ${reading}`;
    const sum = (evidence.get(key) ?? 0) + weight;
    evidence.set(key, sum);
    if (sum >= LEAST_EVIDENCE) table.add(form, reading, [READING_TAGS.labels]);
  };
  for (const { sentences, weight } of corpora) {
    for (const sentence of sentences) {
      const { words, isParted } = sentence;
      for (let at = 0, end = 1; at < words.length; at = end++) {
        while (!isParted[end]) end++;
        const kana = end - at <= mostWords && hasKanji(words[at].form) ? kanaBetween(sentence, at, end) : undefined;
        if (!kana || isCounted(words, at)) continue;
        const isListed = end === at + 1 && choices(words[at]).some(({ reading }) => isReadAs(reading, kana));
        if (!isListed) note(words.slice(at, end), kana, weight);
      }
    }
  }
}

export function wordDecisions(corpora: readonly ReadCorpus[], dictionary: ReadingDictionary): Decision[] {
  const choicesFor = cachedChoices(dictionary);
  const decisions: Decision[] = [];
  for (const corpus of corpora) {
    const { weight, domain } = corpus;
    const counts = new Map<string, number>();
    for (const sentence of corpus.sentences) {
      sentence.words.forEach((word, at, words) => {
        const lemma = sentence.lemmas[at];
        const inKana = !hasKanji(word.form);
        if (inKana && (lemma === undefined || word.tag !== '動詞')) return;
        const kana = kanaBetween(sentence, at, at + 1);
        const count = counts.get(word.form) ?? 0;
        if (kana === undefined || count >= MOST_DECISIONS || isCounted(words, at)) return;
        const choices = choicesFor(word);
        const isRight = choices.map((choice) => (inKana ? choice.lemma === lemma : isReadAs(choice.reading, kana)));
        if (!isRight.includes(true) || !isRight.includes(false)) return;
        counts.set(word.form, count + 1);
        decisions.push({ choices, isRight, contexts: contextsOf(words, at, at + 1, corpus), weight, domain });
      });
    }
  }
  return decisions;
}

/**
 * By listed phrase, a decision for each run of words that spells it. A listed reading that fits the labels is the
 * right choice even where the words alone would give it, since they do so more often in training than in use.
 */
export function phraseDecisions(
  corpora: readonly ReadCorpus[],
  dictionary: ReadingDictionary,
): Map<string, Decision[]> {
  const { table } = dictionary;
  const byPhrase = new Map<string, Decision[]>();
  const decide = (corpus: ReadCorpus, sentence: ReadSentence, from: number, to: number, phrase: string): void => {
    const kana = kanaBetween(sentence, from, to);
    const decisions = byPhrase.get(phrase) ?? [];
    // Old stories and other programs have their own ways with numbers.
    if (kana === undefined || decisions.length >= MOST_DECISIONS || (corpus.domain !== 0 && readCounted(phrase)))
      return;
    const choices = phraseChoices(sentence.words.slice(from, to), dictionary);
    if (choices.length === 0) return;
    const isRight = choices.map(({ reading }) => isReadAs(reading, kana));
    isRight[0] = !isRight.includes(true);
    const { weight, domain } = corpus;
    decisions.push({ choices, isRight, contexts: contextsOf(sentence.words, from, to, corpus), weight, domain });
    byPhrase.set(phrase, decisions);
  };
  for (const corpus of corpora) {
    for (const sentence of corpus.sentences) {
      sentence.words.forEach((first, from, words) => {
        let [node, text] = [follow(table, ROOT, first.form), first.form];
        for (
          let last = from + 1;
          node !== ABSENT && last < Math.min(words.length, from + MOST_WORDS_IN_PHRASE);
          last++
        ) {
          const { form, lemma, part } = words[last];
          if (table.child(node, form.charCodeAt(0)) === ABSENT) return;
          const { base } = new Inflection(form, lemma, part);
          if (table.hasEntries(follow(table, node, base))) decide(corpus, sentence, from, last + 1, text + base);
          [node, text] = [follow(table, node, form), text + form];
        }
      });
    }
  }
  return byPhrase;
}
