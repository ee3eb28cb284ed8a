/** Which column of a table, or field of a record, holds the text. */
import { slicePassage, type DocumentInfo, type Passage } from '../../documents/passage.js';
import { KiremeError } from '../../support/errors.js';
import { didYouMean } from '../../support/suggestions.js';
import { quote } from '../../support/terminal.js';
import type { Source } from '../input.js';
import { shareOf } from '../sample.js';

/** Text, or text that is cut into words. */
export type Wanted = 'text' | 'words';

export const TEXT_NAME =
  /^(texts?|sentences?|contents?|body|reviews?|comments?|messages?|utterance|tweet|本文|文|文章|テキスト|内容|コメント|レビュー|口コミ|文本|句子|正文|评论|評論|ข้อความ|ประโยค|เนื้อหา)$/i;
export const WORDS_NAME = /^(tokens|words|tokeni[sz]ed|segmented|wakati|分かち書き|分词)$/i;
const ID_NAME = /^(_?id|doc(ument)?[_ ]?id|uu?id)$/i;
/** A number, a date, an identifier, an address or a label in Latin letters. */
export const CODE = /^([!-~]*|[\d\s/:.,T年月日-]*)$/;
/** So much more text than any other field has leaves no doubt. */
const CLEAR_LEAD = 3;

export function textLines(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

/** A record is a document, whose id is the field that is named like one. */
export function recordDocument(source: string, fields: Record<string, unknown>): DocumentInfo {
  const id = fields[Object.keys(fields).find((name) => ID_NAME.test(name)) ?? 'id'];
  return { source, id: typeof id === 'string' || typeof id === 'number' ? String(id) : undefined, fields };
}

/** A passage for each line of a field. */
export function passageLines(passage: Passage): Passage[] {
  if (!/[\r\n]/.test(passage.text)) return [passage];
  let start = 0;
  return textLines(passage.text).map(({ length }) => {
    const line = slicePassage(passage, start, start + length);
    start += length + (passage.text.startsWith('\r\n', start + length) ? 2 : 1);
    return line;
  });
}

function amountOf(values: readonly string[], wanted: Wanted): number {
  if (wanted === 'words')
    return values.reduce(
      (sum, value) => sum + (CODE.test(value) && !/[|,]/.test(value) ? 0 : (value.match(/[\s|]+|['"],/g)?.length ?? 0)),
      0,
    );
  return shareOf(values, CODE) > 0.5 ? 0 : values.reduce((sum, value) => sum + value.length, 0);
}

/** The field that the user names, or that is named as text is, or that has far more of it than any other. */
export function chooseField(
  samples: ReadonlyMap<string, readonly string[]>,
  { name: source, field, warn }: Pick<Source, 'name' | 'field' | 'warn'>,
  wanted: Wanted,
  noun: 'column' | 'field',
): string {
  const names = [...samples.keys()];
  const lastPart = (name: string): string => name.slice(name.lastIndexOf('.') + 1);
  if (field !== undefined) {
    const found = samples.has(field)
      ? field
      : names.find((name) => lastPart(name).toLowerCase() === field.toLowerCase());
    if (found !== undefined) return found;
    const advice = names.length > 0 ? didYouMean(field, names.slice(0, 20)) : 'nothing in it is text';
    throw new KiremeError(`it has no ${noun} ${quote(field)}; ${advice}`, { source });
  }
  if (names.length === 1) return names[0];
  if (wanted === 'text' && samples.has('text')) return 'text';
  const ranked = names
    .map((name) => ({ name, amount: amountOf(samples.get(name) ?? [], wanted) }))
    .sort((one, other) => other.amount - one.amount);
  const named = ranked.filter(({ name }) => [TEXT_NAME, WORDS_NAME].some((known) => known.test(lastPart(name))));
  if (named.length > 0 && named[0].amount === ranked[0].amount) return named[0].name;
  const advice = 'with `field`, or field=NAME:FILE';
  if (ranked.length === 0) throw new KiremeError('nothing in it is text', { source });
  if (ranked[0].amount <= CLEAR_LEAD * ranked[1].amount) {
    const listed = names.slice(0, 8).map(quote).join(', ');
    throw new KiremeError(`it is not clear which ${noun} holds the text; name one of ${listed} ${advice}`, { source });
  }
  warn(`${source}: reading the text in ${noun} ${quote(ranked[0].name)}; name another ${advice}`);
  return ranked[0].name;
}
