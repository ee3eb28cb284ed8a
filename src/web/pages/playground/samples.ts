import type { Segmenter } from '../../../segment/segmenter.js';

const SAMPLES = [
  {
    language: 'ja',
    script: /\p{Script=Hiragana}/gu,
    text: '新しい抹茶ラテが駅前のカフェで人気になっています。\n詳しくはhttps://example.com/menuをご覧ください。',
  },
  {
    language: 'zh',
    script: /\p{Script=Han}/gu,
    text: '这家书店周末会举办免费的读书活动。\n报名请写信到help@example.org，名额有限。',
  },
  {
    language: 'th',
    script: /\p{Script=Thai}/gu,
    text: 'วันนี้อากาศดีมากเราจึงไปเดินเล่นที่สวนสาธารณะ\nค่าเข้าชมทั้งหมด 1,284.75 บาท',
  },
];
const WORDS_LOOKED_AT = 100;

export function isSample(text: string): boolean {
  return SAMPLES.some((sample) => sample.text === text);
}

/** The sample in the script of a model's commonest words, if there is one. */
export function sampleFor(model: Segmenter): { language: string; text: string } | undefined {
  const words = [...(model.decoder.vocabulary?.() ?? [])].slice(0, WORDS_LOOKED_AT).join('');
  return SAMPLES.find(({ script }) => (words.match(script)?.length ?? 0) > words.length / 10);
}
