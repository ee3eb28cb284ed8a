/** Where sentences end. These are rules and not a model, so every model and runtime finds the same ones. */
import { findAddresses } from './rules/addresses.js';

/** A sentence, with the whitespace that follows it. Offsets are UTF-16 units. */
export interface SentenceSpan {
  text: string;
  start: number;
  end: number;
}

const OPENING = '「『（(［[｛{【〈《〔〖〘｢“‘«〝"';
const CLOSING = '」』）)］]｝}】〉》〕〗〙｣”’»〟"';
const BRACKET = /[「『（(［[｛{【〈《〔〖〘｢“‘«〝"」』）)］\]｝}】〉》〕〗〙｣”’»〟]/g;
const QUOTATION_END = /[」』｣”’»〟"]/;
/** Beyond this length, two brackets are more likely two strays than a pair. */
const LONGEST_QUOTATION = 400;

/** Full stops, and marks of exclamation and question, also of Khmer, Burmese, Devanagari and Arabic. */
const STOPS = '。｡．.！!？?‼⁇⁈⁉។៕။।॥؟۔';
/** Also a space in Thai, and the place after a polite verb where Japanese chat has a note or an emoji for a stop. */
const STOP_RUN = new RegExp(
  `[${STOPS}…‥]+|(?<=[ก-๛]) +(?=[ก-ไ])|(?=[♪☆♡\\p{Emoji_Presentation}])(?<=(?:[でま]す|[でま]した|ません|ください)[よね]?)`,
  'gu',
);
const FULL_STOP = /[。｡។៕။।॥۔]/;
const EXCLAMATION = /[！!？?‼⁇⁈⁉؟]/;
const ELLIPSIS = /[…‥]|[.．]{2}/;
/** What belongs to the sentence before it: emoji, stars, notes, faces, "(笑)" and a citation's number. */
const TRAILER =
  /(?:(?![©®™‼⁉▶◀▪▫])\p{Extended_Pictographic}|[\p{M}\p{Emoji_Modifier}\p{Regional_Indicator}\u200d\u{e0020}-\u{e007f}☆♪♡]|[（(](?:[笑泣汗爆涙怒]|[\^＾;；_＿´｀`*＊><・ω∀▽T]{2,9})[）)]|\[\d{1,3}\]|[wｗ]+(?![!-~Ａ-ｚ])){1,100}/uy;
const SPACES = /[\s\x85\u200b]*/y;
const LINE = /[^\n\r\v\f\x85\u2028\u2029]+/g;

const UNSPACED = /[\u0e00-\u109f\u1780-\u17ff\u3001-\u9fff\udc00-\udfff\ud840-\ud8bf\uff61-\uff9f]/;
const KANA = /[ぁ-ヿ]/;
const ALPHANUMERIC = /[A-Za-z0-9_０-９Ａ-Ｚａ-ｚ]/;
/** No sentence starts with these. */
const CONTINUATION = /^[、，,；;：:ー〜～]/;
/** The particles and endings that take up a quotation, as in 行くぞ！と言った. */
const QUOTATIVE =
  /^(?:と(?!ころ[でがどに]|にかく|ても|っても|りあえず|りわけ|くに|き[どにお]|もかく|もあれ|うとう|なり|んでも|はいえ|いうのも|いうわけで|いうことで)|って|っと|なんて(?:[思言い、]|こと[をはも])|など|を|の(?![どんちみり])|みたいな|的な|[がはにもで][、\p{Script=Han}])/u;
/** After a name such as `println!` or `Yahoo!`, any particle goes on with the sentence. */
const PARTICLE = /^(?:[はがをにのとやへも]|で(?!も、|は、)|から|まで|より|など|だ[。とっ])/;
/** What follows a name in Chinese, or makes a compound with it, as in `println!マクロ`. */
const NAME_TAIL = /^[ァ-ヶ的和与與或是在宏]/;
/** After a full stop, these show that it was part of a name or of a thought, as in モーニング娘。の曲. */
const AFTER_NAME = /^(?:を|と[思言]|[のはに][ァ-ヶ\p{Script=Han}])/u;
/** After a closing bracket, these make the quotation a part of a longer sentence. */
const AFTER_QUOTATION = /^(?:が|[にへで]?[はもにへ](?![ぁ-ん])|[にで]は|[だで][、。っす]|的(?![确確]))/;
/** Who spoke, after a quotation in Chinese: “你好！”他说。 */
const SPEAKER = /^[^。！？，“”「」ぁ-ヿ]{1,8}[说說问問道答喊]。/;
const ABBREVIATION =
  /(?:^|[^A-Za-z])(?:[A-Za-z]|Mrs?|Ms|Dr|Prof|St|Mt|Jr|Sr|Gen|Gov|Sen|Rep|Rev|Capt|Lt|Col|Sgt|vs|cf|al|Figs?|Eq|Nos?|[Vv]ol|[Vv]er|pp|approx|Inc|Ltd|Co|Corp|Jan|Feb|Aug|Sept?|Oct|Nov|Dec)$/;
const ITEM_NUMBER = /^\s*(?:[\d０-９.．]+|[IVXivx]+|[一二三四五六七八九十]+|[QAＱＡ第図表]\s?[\d０-９]*)$/;
/** The polite particles that end a Thai sentence. */
const THAI_ENDING = /(?:ครับ|ค่ะ|นะคะ|ไหมคะ|จ้ะ)$/;
/** How much text on each side of a stop the rules look at. */
const CONTEXT = 16;

/** Where each bracket that has a partner is closed, by where it opens. */
function pairBrackets(line: string): Map<number, number> {
  const pairs = new Map<number, number>();
  let open: number[] = [];
  for (const { 0: bracket, index } of line.matchAll(BRACKET)) {
    if (index - open[0] > LONGEST_QUOTATION) open = open.filter((start) => index - start <= LONGEST_QUOTATION);
    const isApostrophe = bracket === '’' && /^[A-Za-z]’[A-Za-z]/.test(line.slice(index - 1, index + 2));
    const isInches = bracket === '"' && /\d/.test(line.charAt(index - 1));
    const partner = isApostrophe ? undefined : OPENING[CLOSING.indexOf(bracket)];
    let depth = partner === undefined ? -1 : open.length - 1;
    while (depth >= 0 && line[open[depth]].normalize('NFKC') !== partner?.normalize('NFKC')) depth--;
    if (depth >= 0) pairs.set(open.splice(depth)[0], index);
    else if (OPENING.includes(bracket) && !isInches) open.push(index);
  }
  return pairs;
}

function skip(pattern: RegExp, line: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(line) ? pattern.lastIndex : at;
}

/** A possible end of a sentence. */
interface Candidate {
  /** The end of the sentence so far, without its stops. */
  readonly before: string;
  readonly stops: string;
  /** The closing brackets after the stops. */
  readonly closers: string;
  readonly isSpaced: boolean;
  readonly after: string;
}

/** A period also stands in numbers, names, abbreviations and lists. */
function endsAtPeriod({ before, stops, closers, isSpaced, after }: Candidate): boolean {
  if (ITEM_NUMBER.test(before) || ABBREVIATION.test(before.normalize('NFKC'))) return false;
  if (/[\u0e01-\u0e5b]$/.test(before) || /^\p{Ll}/u.test(after)) return false;
  if (isSpaced || closers !== '') return true;
  const isAfterLatin = ALPHANUMERIC.test(before.slice(-1));
  if (stops === '．')
    return !(isAfterLatin && ALPHANUMERIC.test(after[0])) && !/^[\d０-９]{3}(?![\d０-９年])/.test(after);
  // Foreign names have one between their parts, in katakana or in Han characters.
  const isInName = /^([ァ-ー]{2}|(?![了的吗呢吧])\p{Script=Han}{2})$/u.test(before.slice(-1) + after[0]);
  return UNSPACED.test(before.slice(-1)) && UNSPACED.test(after[0]) && !isInName;
}

function endsSentence(candidate: Candidate): boolean {
  const { before, stops, closers, isSpaced, after } = candidate;
  if (before.trim() === '' || CONTINUATION.test(after)) return false;
  if (stops[0] === ' ') return THAI_ENDING.test(before);
  const isExclaimed = EXCLAMATION.test(stops);
  if (closers === '' && FULL_STOP.test(stops)) return !AFTER_NAME.test(after);
  if (QUOTATIVE.test(after) || (closers !== '' && AFTER_QUOTATION.test(after))) return false;
  if (closers !== '' && SPEAKER.test(after)) return false;
  if (stops === '' || FULL_STOP.test(stops)) return true;
  if (!isExclaimed)
    return ELLIPSIS.test(stops)
      ? isSpaced && /^[^\p{Ll}]/u.test(after) && !/^I\b/.test(after)
      : endsAtPeriod(candidate);
  if (/^[!?]+$/.test(stops) && closers === '') {
    // Code and names: `a != b`, `vec![1]`, `println!マクロ`, `?演算子`.
    if (/Yahoo$/.test(before) || /^(?:演算子|マクロ|記号|运算符|操作符)/.test(after)) return false;
    if (/\s$/.test(before) && stops.length === 1 && !isSpaced) return false;
    if (!isSpaced && /^[!-~]/.test(after) && !UNSPACED.test(before.slice(-1))) return false;
    if (
      /[A-Za-z_]$/.test(before) &&
      (PARTICLE.test(after) || NAME_TAIL.test(after) || (!isSpaced && stops === '!' && /\b[a-z]\w*$/.test(before)))
    )
      return false;
  }
  return !(/^\p{Ll}/u.test(after) && !UNSPACED.test(before.slice(-1)));
}

/**
 * A bracketed sentence ends the one around it only if it stands alone, or if it is speech after a colon or a comma,
 * as in 他说：“好。” Otherwise it is a part of that sentence, as is the title in 映画「君の名は。」公開.
 */
function standsAlone(before: string, closer: string, after: string): boolean {
  if (before.trim() === '') return true;
  return (
    QUOTATION_END.test(closer) &&
    (/[：:，,]\s*$/.test(before) || (/[”"]/.test(closer) && !KANA.test(before + after) && !/^[是等这這]/.test(after)))
  );
}

/** Adds where each sentence of a line ends, but for the last. */
function addEnds(line: string, offset: number, ends: number[]): void {
  const pairs = pairBrackets(line);
  const spans = [...findAddresses(line), ...[...pairs].map(([open, close]) => [open, close + 1] as const)];
  spans.sort(([one], [other]) => one - other);
  let start = 0;
  let next = 0;
  let outer: readonly [number, number] = [0, 0];
  const textBefore = (at: number): string => line.slice(Math.max(start, at - CONTEXT), at);
  for (const { 0: stops, index } of line.matchAll(STOP_RUN)) {
    if (index < start) continue;
    for (; next < spans.length && spans[next][0] < index; next++) if (spans[next][1] > outer[1]) outer = spans[next];
    const stopsEnd = index + stops.length;
    let closed = stopsEnd;
    while (closed < line.length && CLOSING.includes(line[closed]) && !pairs.has(closed)) closed++;
    if (closed < outer[1]) continue;
    const trailed = skip(TRAILER, line, closed);
    const end = skip(SPACES, line, trailed);
    const after = line.slice(end, end + CONTEXT);
    if (after === '' || /^[\p{M}\u200d]/u.test(after) || (STOPS.includes(after[0]) && !/^\.\w/.test(after))) continue;
    if (index < outer[1] && !standsAlone(textBefore(outer[0]), line[outer[1] - 1], after)) continue;
    const closers = line.slice(stopsEnd, closed);
    if (endsSentence({ before: textBefore(index), stops, closers, isSpaced: end > trailed, after }))
      ends.push(offset + (start = end));
  }
}

/** The sentences of a text, which cover it. A line end always ends one. */
export function splitSentences(text: string): SentenceSpan[] {
  const ends: number[] = [];
  let isFirst = true;
  for (const { 0: line, index } of text.matchAll(LINE)) {
    if (skip(SPACES, line, 0) === line.length) continue;
    if (!isFirst) ends.push(index);
    isFirst = false;
    addEnds(line, index, ends);
  }
  if (text !== '') ends.push(text.length);
  return ends.map((end, index) => {
    const start = index === 0 ? 0 : ends[index - 1];
    return { text: text.slice(start, end), start, end };
  });
}
