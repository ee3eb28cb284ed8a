/** jieba's `word count tag` and `word weight`, and HanLP's `word tag count tag count`. */
import { quote } from '../../support/terminal.js';
import type { DictionaryEntry } from '../../text/resources.js';
import { isBlank, splitAtSpaces } from '../../text/sentence.js';
import type { Source } from '../input.js';
import { shareOf } from '../sample.js';
import { isTag, NOT_LATIN } from '../tags.js';

const COUNT = /^\d{1,15}$/;
const WEIGHT = /^-?\d+\.\d+(e[-+]?\d+)?$/i;
/** jieba takes any run of small letters for a tag. */
const TAG = /^[a-z]+$|^(PER|LOC|ORG|TIME|.*(名|動|形容|副)詞)$/;
const PRODUCT = /\d (pro|max|plus|mini|ultra|air|lite)$/i;
const HANLP_TAG = /^[A-Za-z]{1,6}\d?$/;

interface JiebaEntry extends DictionaryEntry {
  readonly hasWeight?: boolean;
}

/** HanLP's entry has the sum of its counts, and the tag that has the largest. */
function hanlpEntry([form, ...pairs]: readonly string[]): DictionaryEntry | undefined {
  if (pairs.length === 0 || pairs.length % 2 === 1) return undefined;
  if (!pairs.every((field, index) => (index % 2 ? COUNT : HANLP_TAG).test(field))) return undefined;
  // In `Windows Server 2019` the second word is no tag.
  const hasTag = NOT_LATIN.test(form) ? TAG.test(pairs[0]) || isTag(pairs[0], form) : /^[nv][a-z]{0,2}$/.test(pairs[0]);
  if (!hasTag) return undefined;
  const counts = pairs.filter((_, index) => index % 2).map(Number);
  const likeliest = counts.reduce((best, count, index) => (count > counts[best] ? index : best), 0);
  return { form, tags: [pairs[2 * likeliest]], count: counts.reduce((sum, count) => sum + count) };
}

/** A row of HanLP's, which takes spaces, tabs, or commas for words that hold a space. */
export function hanlpRow(line: string): DictionaryEntry | undefined {
  const fields = line.split(line.includes('\t') ? '\t' : ',').map((field) => field.trim());
  while (fields.at(-1) === '') fields.pop();
  return hanlpEntry(fields) ?? hanlpEntry(splitAtSpaces(line));
}

/** The count and the tag are optional, and the word may hold spaces. */
function jiebaEntry(line: string): JiebaEntry {
  const hanlp = hanlpRow(line);
  if (hanlp) return hanlp;
  const fields = splitAtSpaces(line);
  const takeLast = (fits: (field: string) => boolean): string | undefined =>
    fields.length > 1 && fits(fields[fields.length - 1]) ? fields.pop() : undefined;
  // In `ice cream` the second word is no tag, and `Web 2.0` has no weight.
  const isCounted = fields.length > 2 && COUNT.test(fields[fields.length - 2]);
  const tag = takeLast((field) =>
    isCounted ? TAG.test(field) || isTag(field, line) : NOT_LATIN.test(line) && TAG.test(field),
  );
  const count = takeLast((field) => COUNT.test(field));
  const isWeight = (field: string): boolean => WEIGHT.test(field) && (NOT_LATIN.test(line) || /\.\d\d/.test(field));
  const hasWeight = count === undefined && takeLast(isWeight) !== undefined;
  return { form: fields.join(' '), count: count ? Number(count) : undefined, tags: tag ? [tag] : undefined, hasWeight };
}

/** Whether a line can hardly be an entry as it stands. `Windows 11 home` and `维生素 c` can. */
export function isSurelyJieba(line: string): boolean {
  const { form, count, tags: [tag] = [] } = jiebaEntry(line);
  if (tag === undefined) return count === 0 && /^\p{Script=Han}+$/u.test(form);
  if (count === undefined) return isTag(tag, form) && /^[nvA-Z]|詞$/.test(tag);
  if (PRODUCT.test(line)) return false;
  return NOT_LATIN.test(form) || /^([a-z]{1,2}|[nv][a-z]{2}|eng)$/.test(tag);
}

/** A word in Chinese before a number that is no year, or before a short tag. */
function isLikelyJieba(line: string): boolean {
  const { form, count, tags: [tag] = [], hasWeight } = jiebaEntry(line);
  const isYear = count !== undefined && count >= 1900 && count < 2100 && count !== 2000;
  if (hasWeight || !/\p{Script=Han}/u.test(form)) return hasWeight === true;
  return count === undefined ? isTag(tag, form) : !isYear && !PRODUCT.test(line);
}

/** How sure it is that the lines with a space end in jieba's counts and tags. */
export function detectJieba(sample: readonly string[]): 'sure' | 'likely' | undefined {
  const spaced = sample.filter((line) => /\S\s+\S/.test(line) && !line.startsWith('# '));
  if (shareOf(spaced, isSurelyJieba) >= 0.5) return 'sure';
  const likely = spaced.filter((line) => isSurelyJieba(line) || isLikelyJieba(line)).length;
  const isCommon = likely > sample.length / 2 || (likely > 1 && likely >= sample.length / 5);
  return likely >= spaced.length / 2 && isCommon ? 'likely' : undefined;
}

/** A count of 0 tells jieba that a string is never a word, so such a line gives no entry. */
export function readJieba(lines: readonly string[], { name, warn }: Source): DictionaryEntry[] {
  const never: string[] = [];
  const entries = lines.flatMap((text, index) => {
    if (isBlank(text) || /^# \D/.test(text)) return [];
    const { form, count, tags } = jiebaEntry(text);
    if (count !== 0) return { form, count, tags };
    never.push(`${name}:${index + 1}: left out ${quote(form)}`);
    return [];
  });
  const others = never.length > 1 ? ` and ${never.length - 1} more` : '';
  if (never.length > 0) warn(`${never[0]}${others}, since a count of 0 means that it is never a word`);
  return entries;
}
