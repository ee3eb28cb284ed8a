import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readCounted } from '../../src/words/readings/counters.js';

const pairs = (table: string) =>
  table
    .trim()
    .split(/\s+/)
    .map((pair) => pair.split(':'));

/** Reads kana back into a number, by the grammar of Japanese numerals. */
function valueOf(kana: string): bigint {
  const digits = 'いち|いっ に さん よん ご ろく|ろっ なな はち|はっ きゅう'.split(' ');
  const small = ['じゅう|じゅっ', '[ひびぴ]ゃ[くっ]', 'せん|ぜん'];
  const large = ['まん', 'おく', 'ちょう', 'けい', 'がい'];
  let [rest, total, group, digit] = [kana, 0n, 0n, 0n];
  const take = (names: string[]) => {
    const index = names.findIndex((name) => new RegExp(`^(${name})`).test(rest));
    if (index >= 0) rest = rest.replace(new RegExp(`^(${names[index]})`), '');
    return BigInt(index + 1);
  };
  while (rest !== '') {
    let found;
    if ((found = take(digits))) digit = found;
    else if ((found = take(small))) [group, digit] = [group + (digit || 1n) * 10n ** found, 0n];
    else if ((found = take(large))) [total, group, digit] = [total + (group + digit) * 10_000n ** found, 0n, 0n];
    else throw new Error(`${kana} is no number`);
  }
  return total + group + digit;
}

function inKanji(value: bigint): string {
  const groups = [...String(value).matchAll(/\d{1,4}(?=(\d{4})*$)/g)].map(([digits]) => digits).reverse();
  const groupOf = (digits: string) =>
    Array.from(digits, (digit, at) => {
      const unit = ['', '十', '百', '千'][digits.length - 1 - at];
      return digit === '0' ? '' : (digit === '1' && unit ? '' : '〇一二三四五六七八九'[Number(digit)]) + unit;
    }).join('');
  return groups.reduce(
    (rest, digits, at) => (Number(digits) ? groupOf(digits) + ['', ...'万億兆京'][at] : '') + rest,
    '',
  );
}

describe('numerals', () => {
  it('are read as the number that they are, in digits, with commas or in kanji', () => {
    const sparse = fc.stringMatching(/^[1-9][00001368]{0,19}$/).map(BigInt);
    fc.assert(
      fc.property(fc.oneof(fc.bigInt(1n, 10n ** 20n - 1n), sparse), (value) => {
        for (const numeral of [String(value), value.toLocaleString('en'), inKanji(value)]) {
          expect(valueOf(readCounted(numeral)!), numeral).toBe(value);
        }
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  it.each(
    pairs(`0:ぜろ 300:さんびゃく 六百:ろっぴゃく 800:はっぴゃく 1000:せん 三千:さんぜん 8000:はっせん 10000:いちまん 1000万:いっせんまん
      一千万:いっせんまん 1兆:いっちょう 八兆:はっちょう 十兆:じゅっちょう 1万2000:いちまんにせん 二〇二四:にせんにじゅうよん
      3.14:さんてんいちよん 0.5:れいてんご 1.5:いってんご 10.05:じゅってんぜろご 2.5万:にてんごまん 007:ぜろぜろなな 二三:にさん
      何百:なんびゃく 何千:なんぜん 数十:すうじゅう 十数:じゅうすう 3分の1:さんぶんのいち 1${'0'.repeat(68)}:いちむりょうたいすう`),
  )('%s is %s', (numeral, kana) => expect(readCounted(numeral)).toBe(kana));

  it('are read digit by digit where no unit is large enough', () => {
    expect(readCounted('12'.repeat(50))).toBe('いちに'.repeat(50));
  });

  it.each(['兆', '千葉', '1,23', '一緒'])('%s is none', (word) => {
    expect(readCounted(word)).toBeUndefined();
  });
});

// The tables of a school grammar, from 1 to 10 and then for 何.
describe.each(
  pairs(`
  本:いっぽん,にほん,さんぼん,よんほん,ごほん,ろっぽん,ななほん,はっぽん,きゅうほん,じゅっぽん,なんぼん
  匹:いっぴき,にひき,さんびき,よんひき,ごひき,ろっぴき,ななひき,はっぴき,きゅうひき,じゅっぴき,なんびき
  分:いっぷん,にふん,さんぷん,よんぷん,ごふん,ろっぷん,ななふん,はっぷん,きゅうふん,じゅっぷん,なんぷん
  個:いっこ,にこ,さんこ,よんこ,ごこ,ろっこ,ななこ,はっこ,きゅうこ,じゅっこ,なんこ
  階:いっかい,にかい,さんがい,よんかい,ごかい,ろっかい,ななかい,はっかい,きゅうかい,じゅっかい,なんがい
  冊:いっさつ,にさつ,さんさつ,よんさつ,ごさつ,ろくさつ,ななさつ,はっさつ,きゅうさつ,じゅっさつ,なんさつ
  足:いっそく,にそく,さんぞく,よんそく,ごそく,ろくそく,ななそく,はっそく,きゅうそく,じゅっそく,なんぞく
  頭:いっとう,にとう,さんとう,よんとう,ごとう,ろくとう,ななとう,はっとう,きゅうとう,じゅっとう,なんとう
  枚:いちまい,にまい,さんまい,よんまい,ごまい,ろくまい,ななまい,はちまい,きゅうまい,じゅうまい,なんまい
  人:ひとり,ふたり,さんにん,よにん,ごにん,ろくにん,ななにん,はちにん,きゅうにん,じゅうにん,なんにん
  日:いちにち,ふつか,みっか,よっか,いつか,むいか,なのか,ようか,ここのか,とおか,なんにち
  月:いちがつ,にがつ,さんがつ,しがつ,ごがつ,ろくがつ,しちがつ,はちがつ,くがつ,じゅうがつ,なんがつ
  時:いちじ,にじ,さんじ,よじ,ごじ,ろくじ,しちじ,はちじ,くじ,じゅうじ,なんじ
  年:いちねん,にねん,さんねん,よねん,ごねん,ろくねん,ななねん,はちねん,きゅうねん,じゅうねん,なんねん
  ヶ月:いっかげつ,にかげつ,さんかげつ,よんかげつ,ごかげつ,ろっかげつ,ななかげつ,はっかげつ,きゅうかげつ,じゅっかげつ,なんかげつ
  つ:ひとつ,ふたつ,みっつ,よっつ,いつつ,むっつ,ななつ,やっつ,ここのつ`),
)('the counter %s', (counter, row) => {
  const kana = row.split(',');
  it('changes as the grammar says', () => {
    expect([...'一二三四五六七八九十何'].slice(0, kana.length).map((number) => readCounted(number + counter))).toEqual(
      kana,
    );
    expect(kana.slice(0, 10).map((_, at) => readCounted(`${at + 1}${counter}`))).toEqual(kana.slice(0, 10));
  });
});

it.each(
  pairs(`数日:すうじつ 14日:じゅうよっか 二十日:はつか 24日:にじゅうよっか 19日:じゅうくにち 12日:じゅうににち 3日間:みっかかん 11人:じゅういちにん
    二十歳:はたち 21歳:にじゅういっさい 100本:ひゃっぽん 300匹:さんびゃっぴき 千本:せんぼん 1万歩:いちまんぽ 0時:れいじ 4円:よえん
    一晩:ひとばん 2人前:ににんまえ 50%:ごじゅっぱーせんと 6キロ:ろっきろ 1cm:いっせんちめーとる 3ドル:さんどる 1.5倍:いってんごばい`),
)('%s is %s', (counted, kana) => expect(readCounted(counted)).toBe(kana));
