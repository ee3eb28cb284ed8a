/** The words that follow a number, and how they and the number change each other's sounds. */
import { oncePer } from '../../support/memo.js';
import { toHiragana } from '../../text/kana.js';
import { doubled, doublesBefore, NUMERAL, readNumeral } from './numerals.js';

export interface Counter {
  readonly reading: string;
  /** What follows the counter proper in the same word, as かん does in 日間. */
  readonly rest?: string;
  /** Whole numbers that have a reading of their own, by their usual reading: the number's part and the counter's. */
  readonly irregular?: Readonly<Record<string, readonly [number: string, counter: string] | undefined>>;
  /** Last digits that have another name here, as 4 has in よじ. */
  readonly digits?: Readonly<Record<string, string>>;
  /** Its reading after さん, せん, まん and なん, and after よん. */
  readonly afterN?: string;
  readonly afterFour?: string;
  /** The ends of numbers that double its first sound, where it does not follow the rule for Sino-Japanese words. */
  readonly doubledBy?: RegExp;
}

/** Reads a table of `form:value`, or of `form|form:value`. */
function rows(table: string): [string, string][] {
  return table
    .trim()
    .split(/\s+/)
    .flatMap((row) => {
      const [forms, value] = row.split(':');
      return forms.split('|').map((form): [string, string] => [form, value]);
    });
}

function irregular(table: string): Counter['irregular'] {
  return Object.fromEntries(rows(table).map(([number, parts]) => [number, parts.split('-') as [string, string]]));
}

/** Sino-Japanese counters with no change but the regular doubling. */
const REGULAR = `個|箇|コ:こ 回:かい 課:か 巻:かん 缶:かん 曲:きょく 局:きょく 件:けん 機:き 期:き 基:き 級:きゅう 球:きゅう 校:こう
  項:こう 戸:こ 区:く 句:く 画:かく 系:けい 県:けん 軍:ぐん 行:ぎょう 号:ごう 合:ごう 語:ご 冊:さつ 才:さい 社:しゃ 種:しゅ
  週:しゅう 周:しゅう 章:しょう 勝:しょう 升:しょう 色:しょく 食:しょく 室:しつ 首:しゅ 尺:しゃく 寸:すん 世:せい 隻:せき 席:せき
  節:せつ 戦:せん 銭:せん 選:せん 層:そう 艘:そう 作:さく 字:じ 重:じゅう 条:じょう 錠:じょう 乗:じょう 体:たい 対:たい
  着:ちゃく 丁:ちょう 通:つう 滴:てき 店:てん 頭:とう 等:とう 棟:とう 台:だい 代:だい 段:だん 男:なん 女:じょ 倍:ばい 番:ばん
  秒:びょう 尾:び 部:ぶ 便:びん 枚:まい 名:めい 面:めん 問:もん 里:り 両:りょう 輪:りん 列:れつ 話:わ 羽|把:わ 割:わり 位:い
  度:ど 型:がた 世紀:せいき 世帯:せたい 世代:せだい 種類:しゅるい 周年:しゅうねん 丁目:ちょうめ 試合:しあい 文字:もじ 項目:こうもく
  ヶ月|ヵ月|か月|カ月|ケ月|箇月:かげつ ヶ所|ヵ所|か所|カ所|ケ所|箇所:かしょ ヶ国|ヵ国|か国|カ国|ケ国|箇国:かこく
  ヶ国語|ヵ国語|か国語|カ国語:かこくご ヶ年|ヵ年|か年|カ年:かねん`;
/** Counters that are voiced after ん, and those that take p there. */
const VOICED =
  '本:ほん-ぼん 杯:はい-ばい 匹:ひき-びき 票:ひょう-びょう 俵:ひょう-びょう 遍:へん-べん 軒:けん-げん 階:かい-がい 足:そく-ぞく';
const WITH_P = '歩:ほ 品:ひん 編|篇|片|辺:へん 版|班|犯:はん 波|派:は 拍:はく 服:ふく 方:ほう';
const WITH_P_AFTER_FOUR = '分:ふん 泊:はく 発:はつ 敗:はい';
/** Counters that take the native ひと and ふた. */
const NATIVE = `晩:ばん 言:こと 口:くち 皿:さら 粒:つぶ 切れ:きれ 組:くみ 箱:はこ 袋:ふくろ 束:たば 桁:けた 通り:とおり 回り:まわり
  握り:にぎり 部屋:へや 駅:えき 筋:すじ 房:ふさ 株:かぶ 坪:つぼ 柱:はしら 枠:わく 玉:たま 鉢:はち 匙|さじ:さじ`;
/** Signs and letters that are units after a number, and have no reading anywhere else. */
const UNITS = `%:パーセント ℃|°C|°:ド km:キロメートル m:メートル cm:センチメートル mm:ミリメートル kg:キログラム g:グラム mg:ミリグラム
  t:トン L|l|ℓ:リットル mL|ml:ミリリットル cc:シーシー kcal:キロカロリー ha:ヘクタール W:ワット kW:キロワット V:ボルト Hz:ヘルツ
  KB:キロバイト MB:メガバイト GB:ギガバイト TB:テラバイト`;
/** Words that are voiced after a counter, whether or not the tagger cuts them from it. */
const VOICED_RESTS = '玉:だま 組:ぐみ 頃:ごろ 付|付け:づけ 建て:だて 連れ:づれ 部屋:べや';
export const AFTER_COUNTERS: ReadonlyMap<string, string> = new Map(rows(VOICED_RESTS));
/** What may follow a counter in the same word. */
const RESTS = new Map(
  rows(`${VOICED_RESTS} 間:かん 目|め:め 生:せい 後:ご 前:まえ 半:はん 代:だい 度:ど 分:ぶん 戦:せん 制:せい 用:よう 号:ごう 線:せん 車:しゃ
    室:しつ 末:まつ 間目:かんめ 間半:かんはん`),
);

/** A loanword doubles its first sound after 10, and a few common ones after more. */
function loanword(reading: string): Counter {
  if (reading.startsWith('きろ')) return { reading, doubledBy: /(ろく|じゅう|ゃく)$/ };
  if (/^(せん[ちと]|せっと|とん|ぱーせんと|ぽいんと)/.test(reading))
    return { reading, doubledBy: /(いち|はち|じゅう)$/ };
  return { reading, doubledBy: /^([かきくけこさしすせそたちつてとぱぴぷぺぽ])/.test(reading) ? /じゅう$/ : /$^/ };
}

function withP(reading: string): string {
  return reading.replace(/^[はひふへほ]/, (sound) => String.fromCharCode(sound.charCodeAt(0) + 2));
}

const YO = { よん: 'よ' };
const DAYS = `に:ふつ-か さん:みっ-か ご:いつ-か ろく:むい-か なな:なの-か はち:よう-か きゅう:ここの-か じゅう:とお-か にじゅう:はつ-か すう:すう-じつ`;
const DAY: Counter = {
  reading: 'にち',
  irregular: irregular(DAYS),
  digits: { よん: 'よっ', なな: 'しち', きゅう: 'く' },
  afterFour: 'か',
};
const FIRST_OF_MONTH: Counter = { ...DAY, irregular: irregular(`${DAYS} いち:つい-たち`) };
const THINGS =
  'いち:ひと-つ に:ふた-つ さん:みっ-つ よん:よっ-つ ご:いつ-つ ろく:むっ-つ なな:なな-つ はち:やっ-つ きゅう:ここの-つ';
const FRACTION: Counter = { reading: 'ぶん' };

const COUNTERS = new Map<string, Counter>([
  ...rows(REGULAR).map(([form, reading]): [string, Counter] => [form, { reading }]),
  ...rows(VOICED).map(([form, both]): [string, Counter] => [
    form,
    { reading: both.split('-')[0], afterN: both.split('-')[1] },
  ]),
  ...rows(WITH_P).map(([form, reading]): [string, Counter] => [form, { reading, afterN: withP(reading) }]),
  ...rows(WITH_P_AFTER_FOUR).map(([form, reading]): [string, Counter] => [
    form,
    { reading, afterN: withP(reading), afterFour: withP(reading) },
  ]),
  ...rows(NATIVE).map(([form, reading]): [string, Counter] => [
    form,
    {
      reading,
      irregular: irregular(`いち:ひと-${reading} に:ふた-${reading}`),
      doubledBy: /^[かくけはふ]/.test(reading)
        ? /(ろく|じゅう|ゃく)$/
        : /^[さすたつと]/.test(reading)
          ? /じゅう$/
          : /$^/,
    },
  ]),
  ...rows(UNITS).map(([form, reading]): [string, Counter] => [form, loanword(toHiragana(reading))]),
  ['つ', { reading: 'つ', irregular: irregular(THINGS), doubledBy: /$^/ }],
  ['日', DAY],
  ['月', { reading: 'がつ', digits: { よん: 'し', なな: 'しち', きゅう: 'く' } }],
  ['時', { reading: 'じ', digits: { よん: 'よ', なな: 'しち', きゅう: 'く', ぜろ: 'れい' } }],
  ['時間', { reading: 'じかん', digits: { よん: 'よ', きゅう: 'く' } }],
  ['年', { reading: 'ねん', digits: YO }],
  ['円', { reading: 'えん', digits: YO }],
  ['畳', { reading: 'じょう', digits: YO }],
  ['次', { reading: 'じ', digits: YO }],
  ['点', { reading: 'てん', digits: { ぜろ: 'れい' } }],
  ['人', { reading: 'にん', digits: YO, irregular: irregular('いち:ひと-り に:ふた-り') }],
  ['人前', { reading: 'にんまえ', digits: YO }],
  ['人称', { reading: 'にんしょう', digits: YO }],
  ['歳', { reading: 'さい', irregular: irregular('にじゅう:はた-ち') }],
  ['分の', { ...FRACTION, rest: 'の' }],
]);

/** The counter that a word is after a number, if the tables have it. Any word in katakana is one. */
export function counterOf(form: string): Counter | undefined {
  const listed = COUNTERS.get(form);
  if (listed) return listed;
  if (/^[ァ-ヴ][ァ-ヴー]+$/.test(form)) return loanword(toHiragana(form));
  for (let length = 1; length < Math.min(form.length, 4); length++) {
    const [head, rest] = [COUNTERS.get(form.slice(0, length)), RESTS.get(form.slice(length))];
    if (head && rest) return { ...head, rest };
  }
  return undefined;
}

// Each variant of a counter is made once, so that what a number reads with it can be remembered.
const regular = oncePer((counter: Counter): Counter => ({ ...counter, irregular: undefined }));
const asDate = oncePer(({ rest }: Counter): Counter => ({ ...FIRST_OF_MONTH, rest }));
const TENTH: Counter = { reading: 'ぶ' };
const AGE_GROUP: Counter = { reading: 'さい' };

/**
 * The counter as its neighbours make it. `before` is the text before the number, and `after` that after the counter;
 * a few characters of each are enough.
 */
export function counterBetween(counter: Counter, before: string, after: string): Counter {
  const { reading, rest = '' } = counter;
  if (before.endsWith('第')) return regular(counter);
  if (reading === 'にち') {
    // 二、三日 is "two or three days".
    if (/[二四五]、$/.test(before)) return regular(counter);
    // 月に1日 is one day a month, and 1日中 is all day.
    const isDate =
      /(?<![ヶヵかカケ箇])月の?$/.test(before) && !/^[中間目]/.test(after) && !/^(かん|め|ぶん)/.test(rest);
    return isDate || rest === 'づけ' || after.startsWith('付') ? asDate(counter) : counter;
  }
  if (reading === 'ふん' && rest === '') {
    if (/^の[\d一二三四五六七八九十]/.test(after) && !before.endsWith('時')) return FRACTION;
    if (before.endsWith('割')) return TENTH;
  }
  if (reading === 'にん' && after.startsWith('前')) return regular(counter);
  if (reading === 'さい' && /^(代|台)/.test(after)) return AGE_GROUP;
  return counter;
}

/** Changes the kana of a numeral's characters, in place, as a counter needs, and returns the counter's. */
export function count(kana: string[], counter: Counter): string {
  const { reading, rest = '', digits = {}, doubledBy } = counter;
  const whole = kana.join('');
  const last = kana.findLastIndex((each) => each !== '');
  const own = counter.irregular?.[whole];
  if (own) {
    // Each character keeps some kana, in case that it is a word of its own.
    const shared = kana.length === 2 && last === 1;
    kana.splice(0, kana.length, ...kana.map((_, at) => (shared ? own[0][at] : at === 0 ? own[0] : '')));
    return own[1] + rest;
  }
  const end = kana[last];
  if (doubledBy ? doubledBy.test(end) : doublesBefore(end, reading)) {
    kana[last] = doubled(end);
    return withP(reading) + rest;
  }
  kana[last] = digits[end] ?? end;
  if (end === 'よん') return (counter.afterFour ?? reading) + rest;
  return ((end.endsWith('ん') && counter.afterN) || reading) + rest;
}

const COUNTED = new RegExp(`(${NUMERAL})([^\\d〇一二三四五六七八九]*)`, 'gy');

/** The reading of a word that is made of numbers and their counters, such as 三つ or 3分の1. */
export function readCounted(form: string): string | undefined {
  let [reading, length] = ['', 0];
  for (const [both, numeral, next] of form.matchAll(COUNTED)) {
    const kana = readNumeral(numeral);
    const counter = counterOf(next);
    if (next !== '' && !counter) return undefined;
    const ending = counter ? count(kana, counter) : '';
    reading += kana.join('') + ending;
    length += both.length;
  }
  return length === form.length ? reading : undefined;
}
