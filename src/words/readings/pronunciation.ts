/** From a word's reading to its pronunciation, in katakana as MeCab's dictionaries give it. */
import { hasKanji, toKatakana } from '../../text/kana.js';
import type { TaggedWord } from '../../text/resources.js';
import type { Aligner } from './alignment.js';

/** By kana, the vowels that lengthen it. As in IPADIC, えい and いい stay as they are spelt. */
const LENGTHENED_BY = new Map(
  Object.entries({
    あ: 'あかがさざただなはばぱまやゃらわ',
    う: 'うくぐすずつづぬふぶぷむゆゅる',
    え: 'えけげせぜてでねへべぺめれ',
    うお: 'おこごそぞとどのほぼぽもよょろ',
  }).flatMap(([vowels, row]) => Array.from(row, (kana) => [kana.charCodeAt(0), vowels])),
);
/** The tags of words whose last は is the particle. */
const ENDS_IN_PARTICLE = new Set(['助詞', '接続詞', '感動詞', '副詞', '判定詞', '助動詞', '指示詞']);

/** Whether a kanji's reading starts at a place in a word's, as うし does in 子牛. No long vowel crosses such a place. */
function startsKanji(form: string, reading: string, at: number, aligner: Aligner): boolean {
  // Aligning is slow, and few kanji can start with a vowel.
  let mayStart = false;
  for (let index = 1; index < form.length; index++) mayStart ||= aligner.mayStartWith(form[index], reading[at]);
  let start = 0;
  for (const { character, kana, listed } of (mayStart && aligner.align(form, reading)) || []) {
    if (start === at) return listed !== undefined && hasKanji(character);
    start += kana.length;
  }
  return false;
}

export function pronounce({ form, tag = '', conjugationForm }: TaggedWord, reading: string, aligner: Aligner): string {
  const spelt = toKatakana(reading);
  // Katakana is written as it is spoken: ソウル is not ソール.
  if (spelt === form) return form;
  if (form === 'へ' && tag === '助詞') return 'エ';
  // The う of 思う is a sound of its own.
  const isPlainVerb = conjugationForm === '基本形' && (tag === '動詞' || tag === '接尾辞');
  let [spoken, done] = ['', 0];
  for (let at = 0, last = reading.length - 1; at <= last; at++) {
    const kana = reading[at];
    let sound: string | undefined;
    if (kana <= 'お') {
      const isLong =
        !(at === done && spoken.endsWith('ー')) && LENGTHENED_BY.get(reading.charCodeAt(at - 1))?.includes(kana);
      if (isLong && !(isPlainVerb && at === last) && !startsKanji(form, reading, at, aligner)) sound = 'ー';
    } else if (kana === 'は') {
      if (at === last && form.endsWith('は') && ENDS_IN_PARTICLE.has(tag)) sound = 'ワ';
    } else {
      sound = kana === 'を' ? 'オ' : kana === 'ぢ' ? 'ジ' : kana === 'づ' ? 'ズ' : undefined;
    }
    if (sound === undefined) continue;
    spoken += spelt.slice(done, at) + sound;
    done = at + 1;
  }
  return done === 0 ? spelt : spoken + spelt.slice(done);
}
