// The feature set of `ja-tagged`, the words that JUMAN's dictionary lacks, and labels for everyday speech.
import { createRandom } from '../../src/support/random.js';
import { hasKanji, toHiragana, toKatakana } from '../../src/text/kana.js';
import { conjugate } from '../../src/words/readings/conjugation.js';
import { corpusLines, writeFeatures, writeLines } from './files.js';
import { edictEntries, mecabRows, runMecab, type MecabWord } from './japanese-dictionaries.js';

/** A word with JUMAN's features. */
interface Word {
  readonly form: string;
  readonly tag: string;
  readonly fineTag: string;
  readonly type: string;
  readonly conjugation: string;
  readonly lemma: string;
  readonly reading: string;
}

const CHAT_STEP = 8;
const PLAIN_SENTENCES = 3300;
const SENTENCES_PER_CONTRACTION = 130;
const SENTENCES_WITH_NUMBERS = 600;
const ADDED_COST = 12000;
const random = createRandom(1);

function toWord({ form, features: [tag, fineTag, type, conjugation, lemma, reading] }: MecabWord): Word {
  return { form, tag, fineTag, type, conjugation, lemma, reading };
}

function featuresOf({ tag, fineTag, type, conjugation, lemma }: Word, reading: string): string {
  return [tag, fineTag, type, conjugation, lemma, reading, '*'].join(',');
}

const juman = mecabRows('juman', /^(ContentW|Auto|Suffix)\.csv$/)
  .filter((row) => row[6] !== '*')
  .map((row) => toWord({ form: row[0], features: row.slice(4) }));
const byFormAndLemma = new Map(juman.filter(({ tag }) => tag !== '接尾辞').map((w) => [`${w.form} ${w.lemma}`, w]));

/**
 * MeCab with JUMAN's dictionary takes いい for a form of いう, and a noun such as 帰り for a verb. IPADIC is better at both,
 * and mends them. A sentence goes if the two still disagree on where its verbs and adjectives are, or if it has an
 * entry that was gathered by machine, since those keep compounds whole that the corpus cuts.
 */
function mended(words: readonly MecabWord[], second: readonly MecabWord[]): Word[] | undefined {
  if (words.some(({ features }) => features[6]?.includes('自動獲得'))) return undefined;
  const others = new Map<number, MecabWord>();
  second.reduce((start, word) => (others.set(start, word), start + word.form.length), 0);
  const result: Word[] = [];
  let start = 0;
  for (let word of words.map(toWord)) {
    const { form, features: [tag, fineTag, , , , , lemma] = [] } = others.get(start) ?? {};
    start += word.form.length;
    const conjugates = (tag === '動詞' || tag === '形容詞') && fineTag !== '接尾';
    if (word.tag === '動詞' && word.conjugation === '基本連用形' && form === word.form && tag === '名詞') {
      word = { ...word, tag, fineTag: '普通名詞', type: '*', conjugation: '*', lemma: form };
    } else if (conjugates && word.tag !== '接尾辞') {
      word = (word.lemma !== lemma && byFormAndLemma.get(`${word.form} ${lemma}`)) || word;
      if (word.type === '*' || word.conjugation === '語幹') return undefined;
    } else if (word.tag === '動詞' && !conjugates) return undefined;
    result.push(word);
  }
  return result;
}

const ROUGH_SOUNDS = new Map(
  [
    'えあおわやよ',
    'けかこ',
    'げがご',
    'せさそ',
    'ぜざぞ',
    'てたと',
    'でだど',
    'ねなの',
    'べばぼ',
    'ぺぱぽ',
    'めまも',
    'れらろ',
  ]
    .concat('きく', 'しす', 'じず', 'ちつ', 'びぶ', 'みむ', 'りる')
    .flatMap(([rough, ...plain]) => plain.map((sound) => [sound, rough])),
);

/** すごい as すげえ, すげー or すごっ, and 寒い as さみい. */
function roughForms(word: Word): Word[] {
  const { form, reading } = word;
  const sound = ROUGH_SOUNDS.get(reading.at(-2) ?? '');
  if (!word.type.startsWith('イ形容詞') || word.conjugation !== '基本形' || !sound || reading.length < 2) return [];
  if (reading.length === 2 && reading !== 'ない' && reading !== 'たい') return [];
  const vowels = /[きしじちびみり]/.test(sound) ? ['い', 'ー', 'ぃ'] : ['え', 'ー', 'ぇ'];
  const last = form.at(-2) ?? '';
  const stem = hasKanji(last) ? form.slice(0, -1) : form.slice(0, -2) + (last < 'ァ' ? sound : toKatakana(sound));
  const forms = vowels
    .map((vowel) => ({
      ...word,
      conjugation: 'エ基本形',
      form: stem + vowel,
      reading: reading.slice(0, -2) + sound + vowel,
    }))
    .filter((rough) => rough.form !== form);
  if (reading.length === 2) return forms;
  return [
    ...forms,
    { ...word, conjugation: '語幹', form: `${form.slice(0, -1)}っ`, reading: `${reading.slice(0, -1)}っ` },
  ];
}

/** The る or ら of a verb as ん, as in すんの and わかんない. */
function nasalForm(word: Word): Word[] {
  const drops = word.conjugation === '基本形' ? /る$/ : word.conjugation === '未然形' && /ら$/;
  if (!drops || !drops.test(word.form) || !word.type.includes('動詞')) return [];
  // Two kana that end in ん are nearly always another word, such as さん or なん.
  if (/^[^あすや一-鿿].$/.test(word.form)) return [];
  return [{ ...word, form: word.form.replace(drops, 'ん'), reading: word.reading.replace(drops, 'ん') }];
}

function formsOf(lemma: string, tag: string, reading: string, type?: string): Word[] {
  return conjugate(lemma, tag, reading, type).map((each) => ({
    form: each.form,
    tag,
    fineTag: '*',
    type: each.conjugationType,
    conjugation: each.conjugationForm,
    lemma,
    reading: each.reading ?? '*',
  }));
}

function auxiliary(lemma: string, type?: string): Word[] {
  return formsOf(lemma, '動詞', lemma, type).map((word) => ({ ...word, tag: '接尾辞', fineTag: '動詞性接尾辞' }));
}

/** What is left of いく in 持ってく. */
const TEKU = auxiliary('く', '促音便').map((word) => ({ ...word, lemma: 'いく' }));

function pick<Item>(items: readonly Item[]): Item {
  return items[Math.floor(random() * items.length)];
}

/** A verb in its て form and an auxiliary, as one of the auxiliary's contractions: 買っておく as 買っとく. */
function fused(verb: Word, next: Word, plain: string, voiced: string): Word[] | undefined {
  const contraction = auxiliary(verb.form.endsWith('で') ? voiced : plain);
  const same = contraction.find(({ conjugation }) => conjugation === next.conjugation);
  return same && [{ ...verb, form: verb.form.slice(0, -1), conjugation: 'タ接連用形' }, same];
}

const isTeForm = ({ type, conjugation }: Word): boolean => type.includes('動詞') && conjugation === 'タ系連用テ形';
const endsClause = ({ fineTag }: Word): boolean => ['終助詞', '句点', '読点', '記号'].includes(fineTag);
const inKana = (word: Word): Word =>
  byFormAndLemma.get(`${word.reading} ${word.reading}`)?.type === word.type
    ? { ...word, form: word.reading, lemma: word.reading }
    : word;
const roughened = (word: Word, next: Word): Word[] | undefined => {
  const forms = roughForms(random() < 0.6 ? inKana(word) : word);
  return forms.length > 0 ? [random() < 0.4 ? forms[0] : pick(forms), next] : undefined;
};
const beforeAnyEnding = (word: Word, next: Word): Word[] | undefined =>
  word.tag === '形容詞' && next.form === 'です' ? roughened(word, next) : undefined;

/** Each rewrites two neighbouring words as they are spoken. The chat is polite, and has few of these itself. */
const CONTRACTIONS: ((word: Word, next: Word) => Word[] | undefined)[] = [
  (word, next) => (word.tag === '形容詞' && endsClause(next) ? roughened(word, next) : undefined),
  (word, next) => (word.tag === '形容詞' && next.tag === '名詞' ? roughened(word, next) : undefined),
  (word, next) => (word.tag === '接尾辞' && endsClause(next) ? roughened(word, next) : undefined),
  (word, next) => (word.lemma === 'ない' && next.tag !== '判定詞' ? roughened(word, next) : undefined),
  (word, next) => (isTeForm(word) && next.lemma === 'おく' ? fused(word, next, 'とく', 'どく') : undefined),
  (word, next) => (isTeForm(word) && next.lemma === 'みる' ? fused(word, next, 'とく', 'どく') : undefined),
  (word, next) => (isTeForm(word) && next.lemma === 'しまう' ? fused(word, next, 'ちまう', 'じまう') : undefined),
  (word, next) => {
    const same = TEKU.find(({ conjugation }) => conjugation === next.conjugation);
    return isTeForm(word) && same && /^(いく|行く)$/.test(next.lemma) ? [word, same] : undefined;
  },
  (word, next) => (next.lemma === 'ない' && nasalForm(word).length > 0 ? [...nasalForm(word), next] : undefined),
  (word, next) =>
    /^(の|な|だろう?)$/.test(next.form) && nasalForm(word).length > 0 ? [...nasalForm(word), next] : undefined,
];

const particle = (form: string): Word => toWord({ form, features: ['助詞', '終助詞', '*', '*', form, form] });
const FULL_STOP = toWord({ form: '。', features: ['特殊', '句点', '*', '*', '。', '。'] });

/** The clause that holds the first place where a contraction applies, with that place rewritten. */
function contracted(words: readonly Word[], contract: (typeof CONTRACTIONS)[number]): Word[] | undefined {
  for (let at = 0; at + 1 < words.length; at++) {
    const pair = contract(words[at], words[at + 1]);
    if (!pair) continue;
    const start = words.slice(0, at).findLastIndex(({ tag }) => tag === '特殊') + 1;
    // A rough adjective takes a rough particle in place of です.
    const ending = pair[0].form.endsWith('っ')
      ? []
      : pick([[], ['な'], ['よ'], ['ぞ'], ['わ'], ['よ', 'な'], ['なあ']]).map(particle);
    if (contract === beforeAnyEnding) return [...words.slice(start, at), pair[0], ...ending, FULL_STOP];
    const end = words.findIndex(({ tag }, index) => index > at && tag === '特殊') + 1 || words.length;
    return [...words.slice(start, at), ...pair, ...words.slice(at + 2, end)];
  }
  return undefined;
}

/** The first clause that counts something in digits, with the number in kanji. Those such as 朝9時 are the hardest. */
function withKanjiNumbers(words: readonly Word[]): Word[] | undefined {
  const inKanji = (digits: string): string =>
    Array.from(digits, (digit, at) => {
      const unit = ['', '十', '百', '千'][digits.length - 1 - at];
      return digit === '0' ? '' : (digit === '1' && unit ? '' : '〇一二三四五六七八九'[Number(digit)]) + unit;
    }).join('');
  return contracted(words, (word, next) => {
    const follows = hasKanji(words[words.indexOf(word) - 1]?.form.at(-1) ?? '');
    if (!/^[1-9]\d{0,3}$/.test(word.form) || !next.fineTag.endsWith('助数辞') || (!follows && random() < 0.7))
      return undefined;
    const form = inKanji(word.form);
    return [{ ...word, form, lemma: form, tag: '名詞', fineTag: '数詞' }, next];
  });
}

/** Verbs and adjectives in katakana, such as サボる, slang in hiragana, and those whose one kanji starts none of JUMAN's. */
function missingWords(): Word[] {
  const lemmas = new Set(juman.map(({ lemma }) => lemma));
  const starts = new Set(juman.filter(({ type }) => /動詞|イ形/.test(type)).map(({ lemma }) => lemma[0]));
  return edictEntries().flatMap(({ form, reading, codes }) => {
    const code = codes.find((each) => /^(v1|v5[kgstnbmru]|adj-i)$/.test(each));
    const isRare = codes.some((each) => /^(arch|obs|obsc|ok|ik|oK|iK|io)$/.test(each));
    const isNew =
      /^[ァ-ヶ]{2,4}[るい]$/.test(form) ||
      (/^[一-鿿](?![にをがのは]..|っぽ)[ぁ-ゖ]{1,3}$/.test(form) && !starts.has(form[0]));
    const isSlang =
      code === 'adj-i' &&
      /^[ぁ-ゖ]{3,6}$/.test(form) &&
      codes.some((each) => /^(col|sl|P)$/.test(each)) &&
      !/(ない|したい)$/.test(form);
    if (!code || isRare || !(isNew || isSlang) || lemmas.has(form)) return [];
    const forms = formsOf(
      form,
      code === 'adj-i' ? '形容詞' : '動詞',
      toHiragana(reading),
      code === 'v1' ? '一段' : '五段',
    );
    // A bare stem would be taken for the noun that is spelt the same.
    return forms.filter((word) => /[ぁ-ゖ]$/.test(word.form) && !(isSlang && word.conjugation === '語幹'));
  });
}

const lines = corpusLines('raw/ja-chat.txt').filter((line, index) => index % CHAT_STEP === 1 && !/[\s,"\\]/.test(line));
const seconds = runMecab('ipadic-utf8', lines);
const chat = runMecab('juman-utf8', lines)
  .map((words, index) => mended(words, seconds[index]))
  .filter((words) => words !== undefined);

const step = Math.floor(chat.length / PLAIN_SENTENCES);
const labels = chat.filter((_, index) => index % step === 0);
for (const contract of [...CONTRACTIONS, beforeAnyEnding]) {
  // No word may fill the sample, or the model would learn the word and not the contraction.
  const uses = new Map<string, number>();
  const varied = chat
    .map((words) => contracted(words, contract))
    .filter((words) => words !== undefined)
    .filter((words) => {
      const key = words.findLast(({ tag }) => tag === '動詞' || tag === '形容詞')?.lemma ?? '';
      const count = (uses.get(key) ?? 0) + 1;
      uses.set(key, count);
      return count <= 3;
    });
  labels.push(
    ...varied.slice(0, contract === beforeAnyEnding ? 2 * SENTENCES_PER_CONTRACTION : SENTENCES_PER_CONTRACTION),
  );
}
const withNumbers = chat
  .map(withKanjiNumbers)
  .filter((words) => words !== undefined)
  .filter((words) => !words.some(({ form }) => /\d/.test(form)));
labels.push(...withNumbers.filter((_, index) => index % Math.ceil(withNumbers.length / SENTENCES_WITH_NUMBERS) === 0));
// MeCab's readings are poor, and the reading model has better labels of its own.
const lineOf = (word: Word): string => `${word.form}\t${featuresOf(word, '*')}`;
writeLines(
  'chat.mecab',
  labels.flatMap((words) => [...words.map(lineOf), 'EOS']),
);

const spoken = new Set(
  chat
    .flat()
    .filter(({ conjugation }) => conjugation !== '*')
    .map(({ lemma }) => lemma),
);
const missing = missingWords();
const spokenSounds = new Set(
  juman.filter(({ form, lemma }) => form === lemma && spoken.has(lemma)).map((w) => w.reading),
);
const isSpoken = ({ lemma, tag }: Word): boolean =>
  spoken.has(lemma) || spokenSounds.has(lemma) || (tag === '形容詞' && /^[ぁ-ゖ]{3,6}$/.test(lemma));
// 食べられない as 食べらんない.
const RAN = auxiliary('られる')
  .filter(({ conjugation }) => conjugation === '未然形')
  .map((word) => ({ ...word, form: 'らん', reading: 'らん' }));
const added = [
  ...missing,
  ...TEKU,
  ...RAN,
  ...[...juman.filter(isSpoken), ...missing.filter(({ form }) => !hasKanji(form))].flatMap((word) => [
    ...roughForms(word),
    ...nasalForm(word),
  ]),
];
writeLines('spoken.csv', [
  ...new Set(added.map((word) => `${word.form},,,${ADDED_COST},${featuresOf(word, word.reading)}`)),
]);

// The word model weighs the dictionary, so the character CRF need not be made to.
writeFeatures('ja-tagged', 25, {}, ['inducedWords', 'neighbours']);
