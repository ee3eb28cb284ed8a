/** Which kind of markup a file holds. The readers are in documents/, and load only when they are needed. */
import { extensionOf } from '../input.js';
import { shareOf } from '../sample.js';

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
