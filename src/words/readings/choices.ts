/** The readings that a word or a phrase may have, and the features by which a linear model chooses among them. */
import type { QuickWord } from '../../segment/decoder.js';
import { CLASS, classOf } from '../../text/characters.js';
import { hasKanji, isKana, toHiragana } from '../../text/kana.js';
import type { PartOfSpeech } from '../lexicon/lexicon.js';
import { hashOfText, mix } from '../tagging/hashes.js';
import { voiced } from './alignment.js';
import { readCounted } from './counters.js';
import { entriesOf, READING_TAGS, type ReadingDictionary } from './dictionary.js';

type Writable<Fields> = { -readonly [Name in keyof Fields]: Fields[Name] };

/** A word as the tagger gives it. `part` is that of its entry, if it has one. */
export interface TaggerWord extends Writable<QuickWord> {
  part: PartOfSpeech | undefined;
}

export interface Choice {
  /** For a phrase, the empty string stands for reading its words one by one. */
  readonly reading: string;
  readonly lemma: string | undefined;
  readonly part: PartOfSpeech | undefined;
  /** The hash that is crossed with every context. All forms and spellings of a verb share it. */
  readonly label: number;
  /** The hash of its sort of reading, which words share, and which is crossed with the first contexts. */
  readonly sort: number;
  /** The features that are the same in every context: its own first, and then those that words share. */
  readonly traits: readonly number[];
}

/** How many of a choice's traits are its own. */
export const OWN_TRAITS = 2;
/** How many of the contexts are crossed with a choice's sort. */
export const SHARED_CONTEXTS = 3;
export const MOST_CONTEXTS = 19;
/** How far away the content words of a context may be. */
const WINDOW = 6;
const APART = '';

/** A label has this feature if it was ever right in training, and only then has it any weights in context. */
export function attestedKey(label: number): number {
  return mix(label, 0x5eed);
}

/** V8 keeps a field of 31 bits unboxed on every platform. */
function small(hash: number): number {
  return hash >> 1;
}

/** A character's class as far as it tells of a compound. Hiragana, punctuation and the end of a line all end one. */
function scriptOf(unit: number): number {
  const kind = classOf(unit);
  if (kind === CLASS.han || kind === CLASS.hanNumeral) return CLASS.han;
  if (kind === CLASS.katakana || kind === CLASS.upper || kind === CLASS.lower) return CLASS.katakana;
  return kind === CLASS.digit ? kind : CLASS.other;
}

/** What follows a name. The tagger gives these the tags of ordinary nouns and suffixes. */
const TITLES = new Set('さん さま 様 くん 君 ちゃん 氏 先生 殿 選手 社長 部長 課長 教授 監督 先輩'.split(' '));

/** The particles that tell most about the verb of their clause: one goes へ a place, and holds を a meeting. */
const CASES = ['を', 'に', 'へ', 'まで'];
const CLAUSE_END = -1;

/** What a word tells its neighbours. */
export class Neighbour {
  readonly formHash: number;
  readonly lemmaHash: number;
  readonly tagHash: number;
  /** Its first and last UTF-16 units, and their scripts. */
  readonly first: number;
  readonly last: number;
  readonly firstScript: number;
  readonly lastScript: number;
  readonly isContent: boolean;
  /** A particle's bit by its place in `CASES`, or `CLAUSE_END` for a verb. */
  readonly role: number;

  constructor({ form, tag, fineTag, lemma, part }: Pick<TaggerWord, 'form' | 'tag' | 'fineTag' | 'lemma' | 'part'>) {
    this.first = form.charCodeAt(0) | 0;
    this.last = form.charCodeAt(form.length - 1) | 0;
    this.firstScript = scriptOf(this.first);
    // 今日 and 全部 are in kanji, but seldom start a compound.
    this.lastScript = fineTag === '時相名詞' || tag === '副詞' ? CLASS.other : scriptOf(this.last);
    this.formHash = this.firstScript === CLASS.digit ? 1 : small(hashOfText(form));
    this.lemmaHash = lemma === undefined || lemma === form ? this.formHash : small(hashOfText(lemma));
    const isTitle = form.length <= 3 && TITLES.has(form);
    this.tagHash = isTitle ? 1 : small(hashOfText(fineTag ?? tag, hashOfText(part?.inflectionForm)));
    this.isContent = this.firstScript === CLASS.han || ((tag === '動詞' || tag === '名詞') && form.length > 1);
    const particle = tag === '助詞' ? CASES.indexOf(form) : -1;
    this.role = tag === '動詞' ? CLAUSE_END : particle < 0 ? 0 : 1 << particle;
  }
}

const LINE_EDGE = /* @__PURE__ */ new Neighbour({ form: '', part: undefined });

/** Lists the hashes of what surrounds the words from `from` up to `to`, and returns how many there are. */
export function listContexts(
  words: readonly { readonly notes: Neighbour }[],
  from: number,
  to: number,
  hashes: Int32Array,
): number {
  const size = words.length;
  const before = from > 0 ? words[from - 1].notes : LINE_EDGE;
  const after = to < size ? words[to].notes : LINE_EDGE;
  const farBefore = from > 1 ? words[from - 2].notes : LINE_EDGE;
  const farAfter = to + 1 < size ? words[to + 1].notes : LINE_EDGE;
  let count = 0;
  hashes[count++] = mix(1, before.lastScript * 16 + after.firstScript);
  hashes[count++] = mix(2, before.tagHash);
  hashes[count++] = mix(3, after.tagHash);
  hashes[count++] = mix(4, before.formHash);
  hashes[count++] = mix(5, after.lemmaHash);
  hashes[count++] = mix(6, before.last);
  hashes[count++] = mix(7, after.first);
  hashes[count++] = mix(mix(8, before.formHash), farBefore.lemmaHash);
  hashes[count++] = mix(mix(9, after.formHash), farAfter.lemmaHash);
  hashes[count++] = mix(mix(10, before.formHash), farBefore.tagHash);
  hashes[count++] = mix(mix(11, after.formHash), farAfter.tagHash);
  hashes[count++] = mix(mix(12, before.formHash), after.formHash);
  if (words[from].notes.role === CLAUSE_END) {
    let cases = 0;
    for (let at = from - 1; at >= Math.max(0, from - 2 * WINDOW) && words[at].notes.role !== CLAUSE_END; at--) {
      cases |= words[at].notes.role;
    }
    hashes[count++] = mix(14, cases & 1);
    hashes[count++] = mix(15, cases);
  }
  for (let distance = 1; distance <= WINDOW && count + 1 < MOST_CONTEXTS; distance++) {
    const left = from - distance;
    const right = to - 1 + distance;
    if (left >= 0 && words[left].notes.isContent) hashes[count++] = mix(13, words[left].notes.lemmaHash);
    if (right < size && words[right].notes.isContent) hashes[count++] = mix(13, words[right].notes.lemmaHash);
  }
  return count;
}

/** How a word's form differs from the one under which its readings are listed. */
export class Inflection {
  /** The listed form: 行く for 行った, and 静か for 静かな. */
  readonly base: string;
  private readonly baseEnding: string;
  private readonly ending: string;

  constructor(form: string, lemma = form, part?: PartOfSpeech) {
    const { inflectionType: type, inflectionForm } = part ?? {};
    // The stems of 来る and of すげえ change their sounds, so a listed reading does not give theirs.
    const isRegular = type !== undefined && !type.startsWith('カ変') && inflectionForm !== 'エ基本形';
    this.base = isRegular ? lemma.replace(/(?<=.)だ$/, '') : form;
    let kept = 0;
    while (kept < form.length && form[kept] === this.base[kept]) kept++;
    this.baseEnding = toHiragana(this.base.slice(kept));
    this.ending = toHiragana(form.slice(kept));
  }

  toBase(reading: string): string {
    return reading.slice(0, reading.length - this.ending.length) + this.baseEnding;
  }

  fromBase(reading: string): string | undefined {
    const stem = reading.slice(0, reading.length - this.baseEnding.length);
    return stem !== '' && reading.endsWith(this.baseEnding) ? stem + this.ending : undefined;
  }
}

/** A reading with what speaks for it. */
interface Draft {
  readonly reading: string;
  lemma: string | undefined;
  part: PartOfSpeech | undefined;
  readonly evidence: Set<string>;
}

/** Whether a word is a verb or an adjective, whose lemma may be another with each reading. */
function conjugates({ part }: TaggerWord): boolean {
  return part?.inflectionType !== undefined;
}

function draftsOf(word: TaggerWord, form: string, dictionary: ReadingDictionary): Draft[] {
  const { lexicon } = dictionary;
  const drafts: Draft[] = [];
  const inKana = !hasKanji(form);
  const add = (
    reading: string,
    lemma: string | undefined,
    part: PartOfSpeech | undefined,
    evidence: readonly string[],
  ): void => {
    let draft = drafts.find((other) => other.reading === reading && (!inKana || other.lemma === lemma));
    if (!draft) drafts.push((draft = { reading, lemma, part, evidence: new Set() }));
    for (const each of evidence) draft.evidence.add(each);
  };
  const entries = entriesOf(lexicon, form);
  const partOf = (entry: number): PartOfSpeech => lexicon.parts[lexicon.partIds[entry]];
  const isOwn = (entry: number): boolean => partOf(entry) === word.part && lexicon.lemma(entry, form) === word.lemma;
  const cheapest = Math.min(...entries.map((entry) => lexicon.cost(entry) ?? Infinity));
  const bases = new Map<string | undefined, PartOfSpeech | undefined>([[word.lemma, word.part]]);
  for (const entry of [...entries.filter(isOwn), ...entries.filter((each) => !isOwn(each))]) {
    const [part, cost] = [partOf(entry), lexicon.cost(entry)];
    const reading = inKana && isKana(form) ? toHiragana(form) : lexicon.reading(entry, form);
    const hasTag = part.tags[0] === word.tag;
    const hasForm = part.inflectionForm === word.part?.inflectionForm;
    if (reading === undefined || !isKana(reading) || (inKana && !(hasTag && hasForm))) continue;
    const isRival = hasTag && conjugates(word) && part.inflectionType !== undefined;
    const lemma = isRival ? lexicon.lemma(entry, form) : word.lemma;
    if (isRival && !bases.has(lemma)) bases.set(lemma, part);
    const fit = !hasTag ? 'other tag' : hasForm && part.fineTag === word.fineTag ? 'same tag' : 'same main tag';
    const price = cost === undefined ? 'unlisted' : `cost ${32 - Math.clz32(cost - cheapest)}`;
    add(reading, lemma, isRival ? part : word.part, inKana && isOwn(entry) ? [fit, price, 'tagged'] : [fit, price]);
  }
  if (inKana && isKana(form)) return drafts;
  for (const [lemma, part] of bases) {
    const inflection = new Inflection(form, lemma, part);
    for (const { reading, tags } of dictionary.listed(inflection.base)) {
      const inflected = tags.length === 1 && tags[0] === READING_TAGS.part ? undefined : inflection.fromBase(reading);
      if (inflected !== undefined) add(inflected, lemma, part, tags);
    }
  }
  const counted = readCounted(form);
  if (counted !== undefined) add(counted, word.lemma, word.part, ['counted']);
  return drafts;
}

/** Every choice for a word, the tagger's own first. A word in kana has several only if they are different verbs. */
export function choicesOf(word: TaggerWord, dictionary: ReadingDictionary): Choice[] {
  const { form } = word;
  let drafts = draftsOf(word, form, dictionary);
  if (drafts.length === 0 && dictionary.usualForm(form) !== form) {
    // Today, old shapes are mostly those of names.
    const usual = draftsOf(word, dictionary.usualForm(form), dictionary);
    const names = form.length > 1 ? usual.filter(({ evidence }) => evidence.has(READING_TAGS.person)) : [];
    drafts = names.length > 0 ? names : usual;
  }
  const tag = hashOfText(word.fineTag ?? word.tag);
  const shape = hasKanji(form) ? Math.min(form.length, 2) + (conjugates(word) ? 2 : 0) : 0;
  return drafts.map(({ reading, lemma, part, evidence }) => {
    if (drafts.length === 1) return { reading, lemma, part, label: 0, sort: 0, traits: [] };
    const inflection = new Inflection(form, lemma, part);
    const isVerb = word.tag === '動詞' && part !== undefined;
    const label = hashOfText(inflection.toBase(reading), isVerb ? 1 : hashOfText(inflection.base));
    const isVoiced = drafts.some((other) => voiced(other.reading) === reading);
    const isName = form.length > 1 && evidence.has(READING_TAGS.person);
    const sound = (evidence.has(READING_TAGS.on) ? 1 : 0) | (isVoiced ? 2 : 0) | (isName ? 4 : 0);
    const sort = mix(hashOfText(isVerb ? part.inflectionForm : undefined, shape), sound);
    const traits = [mix(label, hashOfText(inflection.base)), mix(label, hashOfText(form, tag)), mix(sort, tag)];
    for (const each of evidence) traits.push(hashOfText(each, tag), hashOfText(each, shape));
    return { reading, lemma, part, label, sort, traits };
  });
}

/**
 * The choices for a listed phrase that the tagger has cut into words: to read them one by one, and then each listed
 * reading.
 */
export function phraseChoices(words: readonly TaggerWord[], dictionary: ReadingDictionary): Choice[] {
  const last = words[words.length - 1];
  const inflection = new Inflection(last.form, last.lemma, last.part);
  const base = words.map((word) => (word === last ? inflection.base : word.form)).join('');
  // What the tagger takes for a number and its counter is one, though 五月 is also さつき. 何色 is no number.
  const isNumber = words[0].fineTag === '数詞' && words[0].form !== '何' && /数詞|助数辞/.test(last.fineTag ?? '');
  if (isNumber && readCounted(base) !== undefined) return [];
  const hasParticle = words.some(({ tag }) => tag === '助詞');
  const shape = (hasParticle ? 1 : 0) | (Math.min(base.length, 4) << 1);
  const tags = hashOfText(words[0].fineTag, hashOfText(last.fineTag ?? last.tag));
  const choiceOf = (reading: string, listed: string, evidence: readonly string[]): Choice => {
    const label = hashOfText(listed, hashOfText(base, 2));
    const isName = evidence.length === 1 && evidence[0] === READING_TAGS.person;
    const sort = mix(listed === APART ? 20 : isName ? 22 : 21, shape);
    const traits = [label, mix(label, tags), sort, mix(sort, tags)];
    for (const each of evidence) traits.push(hashOfText(each, sort), hashOfText(each, hashOfText(words[0].fineTag, 3)));
    return { reading, lemma: undefined, part: undefined, label, sort, traits };
  };
  const choices = dictionary.listed(base).flatMap(({ reading, tags: evidence }) => {
    const inflected = inflection.fromBase(reading);
    return inflected === undefined ? [] : [choiceOf(inflected, reading, evidence)];
  });
  return choices.length === 0 ? [] : [choiceOf(APART, APART, []), ...choices];
}
