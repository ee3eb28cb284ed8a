/** From a word's reading to its pronunciation, in katakana as MeCab's dictionaries give it. */
import { hasKanji, toKatakana } from '../../text/kana.js';
import type { TaggedWord } from '../../text/resources.js';
import type { Aligner } from './alignment.js';

/** A vowel that lengthens the one before it. As in IPADIC, えい and いい stay as they are spelt. */
const LONG_VOWEL =
  /(?<=[おこごそぞとどのほぼぽもよょろ])[うお]|(?<=[うくぐすずつづぬふぶぷむゆゅる])う|(?<=[あかがさざただなはばぱまやゃらわ])あ|(?<=[えけげせぜてでねへべぺめれ])え/g;
const MAY_CHANGE = /.[あうえお]|[はへをぢづ]/;
/** Words that end in the particle は. */
const ENDS_IN_PARTICLE = /^(助詞|接続詞|感動詞|副詞|判定詞|助動詞|指示詞)$/;
const RESPELT: Readonly<Record<string, string>> = { を: 'お', ぢ: 'じ', づ: 'ず' };

/** The reading in stretches that no long vowel crosses: 子牛 is こ and うし, and 思う is おも and う. */
function morphsOf({ form, tag, conjugationForm }: TaggedWord, reading: string, aligner: Aligner): string[] {
  const isPlainVerb = conjugationForm === '基本形' && (tag === '動詞' || tag === '接尾辞');
  if (isPlainVerb && reading.endsWith('う'))
    return [...morphsOf({ form: form.slice(0, -1) }, reading.slice(0, -1), aligner), 'う'];
  const pieces = form.length > 1 && hasKanji(form) ? aligner.align(form, reading) : undefined;
  const morphs = [''];
  for (const { character, kana, listed } of pieces ?? []) {
    if (listed !== undefined && hasKanji(character)) morphs.push(kana);
    else morphs[morphs.length - 1] += kana;
  }
  return pieces ? morphs : [reading];
}

export function pronounce(word: TaggedWord, reading: string, aligner: Aligner): string {
  // Katakana is written as it is spoken: ソウル is not ソール.
  if (!MAY_CHANGE.test(reading) || /^[ァ-ヴー]+$/.test(word.form)) return toKatakana(reading);
  const { form, tag = '' } = word;
  let spoken = reading;
  if (reading.search(LONG_VOWEL) >= 0) {
    const lengthen = (morph: string): string => morph.replace(LONG_VOWEL, 'ー').replaceAll('ーー', 'ーオ');
    spoken = morphsOf(word, reading, aligner).map(lengthen).join('');
  }
  if (form.endsWith('は') && ENDS_IN_PARTICLE.test(tag)) spoken = `${spoken.slice(0, -1)}わ`;
  if (form === 'へ' && tag === '助詞') spoken = 'え';
  return toKatakana(spoken.replace(/[をぢづ]/g, (kana) => RESPELT[kana]));
}
