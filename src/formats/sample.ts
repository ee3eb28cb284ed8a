/** The lines of a file by which its format is recognised, and the signs of markup in them. */
import { isBlank } from '../text/sentence.js';
import { extensionOf } from './input.js';

const SAMPLE_LINES = 2000;
/** Of a line, only this much is looked at. It is odd, so that partial format ends on a character. */
const SAMPLE_LENGTH = 2001;

/** At most so many items, from all over a list. */
export function thinned<Item>(items: readonly Item[], most: number): readonly Item[] {
  const stride = items.length / most;
  return stride <= 1 ? items : Array.from({ length: most }, (_, at) => items[Math.floor(at * stride)]);
}

/** Lines from all over a file, cut short, none of them blank. */
export function sampleOf(lines: readonly string[]): string[] {
  return thinned(
    lines.filter((line) => !isBlank(line)),
    SAMPLE_LINES,
  ).map((line) => line.slice(0, SAMPLE_LENGTH));
}

/** The share of the items that pass a test, and 0 of none. */
export function shareOf<Item>(items: readonly Item[], test: RegExp | ((item: Item) => unknown)): number {
  const passed = items.filter((item) => (test instanceof RegExp ? test.test(String(item)) : test(item)));
  return passed.length / Math.max(1, items.length);
}

const PAGE = /^\s*<(!doctype html|html|head|body)\b/i;
const DOCUMENT = /^\s*<(\?xml|!doctype|doc\s)/i;
/** BEST's own tags are part of the pipe format. */
const TAG = /<\/(?!NE>|AB>|POEM>)[a-z][\w:-]*>|<br ?\/?>/i;
const HTML_ELEMENT =
  /^(a|article|b|blockquote|br|center|code|div|em|font|h[1-6]|hr|i|img|li|link|main|meta|nav|ol|p|pre|ruby|script|section|span|strong|style|table|td|title|tr|ul)$/i;

export function isMarkup(sample: readonly string[]): boolean {
  const [first = ''] = sample;
  return PAGE.test(first) || DOCUMENT.test(first) || shareOf(sample, TAG) > 0.3;
}

/** A `fragment` is text with some of HTML's tags in it. */
export function kindOfMarkup(sample: readonly string[], path: string): 'page' | 'xhtml' | 'fragment' | 'xml' {
  const start = sample.slice(0, 20).join('\n');
  const extension = extensionOf(path);
  const firstTag = /<([a-z][\w:-]*)/i.exec(sample.find((line) => /<[a-z]/i.test(line)) ?? '')?.[1] ?? 'p';
  const isPage =
    /^x?html?$/.test(extension) || firstTag === 'html' || sample.slice(0, 3).some((line) => PAGE.test(line));
  if (isPage) return extension === 'xhtml' || /^\s*<\?xml|<html[^>]*\sxmlns=/.test(start) ? 'xhtml' : 'page';
  return extension !== 'xml' && !DOCUMENT.test(start) && HTML_ELEMENT.test(firstTag) ? 'fragment' : 'xml';
}
