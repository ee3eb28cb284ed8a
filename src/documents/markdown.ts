/**
 * The prose of Markdown: CommonMark, with GitHub's tables, footnotes and strikethrough. It is turned into bare HTML
 * that keeps each character's place, so that the HTML inside it, such as ruby or a comment, is read as in any page.
 */
import { parse, postprocess, preprocess } from 'micromark';
import { gfmFootnote } from 'micromark-extension-gfm-footnote';
import { gfmStrikethrough } from 'micromark-extension-gfm-strikethrough';
import { gfmTable } from 'micromark-extension-gfm-table';
import { HtmlParser } from './html.js';
import { TracedText, type DocumentInfo, type Passage } from './passage.js';
import { ProseBuilder } from './prose.js';

/** The element for each of micromark's tokens that has one. */
const ELEMENTS: Readonly<Record<string, string | undefined>> = {
  paragraph: 'p',
  atxHeadingText: 'p',
  setextHeadingText: 'p',
  tableContent: 'p',
  codeText: 'code',
  autolink: 'code',
};
const TEXT = /^(data|codeTextData|characterEscapeValue|autolinkProtocol|autolinkEmail)$/;
const HTML = /^(htmlFlowData|htmlTextData|characterReference|lineEnding)$/;
const LEFT_OUT =
  /^(codeFenced|codeIndented|definition|image|resource|reference|gfmFootnoteCall|gfmFootnoteDefinitionLabel|tableDelimiterRow)$/;
/**
 * What sites add to Markdown: template tags, a heading's id, a task's box, an alert's label, a container's fence and
 * displayed maths. Also the `**` that CommonMark leaves beside Chinese and Japanese punctuation, as in `**「語」**は`.
 */
const SITE_MARKUP =
  /\{\{[^{}]*\}\}|\{%[^{}]*%\}|\{#[\w-]+\}$|^\[[ xX]\] |^\[![A-Z]+\]$|^:::.*|(?<=[^\0-\x7f])\*\*|\*\*(?=[^\0-\x7f])|[<&]/g;
const MATHS = /^\$\$[^]*\$\$$/;
const FRONT_MATTER_FIELD = /^([\w-]+)\s*[:=]\s*(.*?)\s*$/;

/** Empties the lines of YAML or TOML at the top of a file, and gives its fields that take one line. */
function takeFrontMatter(lines: string[]): Record<string, string> | undefined {
  const fence = lines[0]?.trimEnd();
  if (fence !== '---' && fence !== '+++') return undefined;
  const end = lines.findIndex((line, index) => index > 0 && [fence, '...'].includes(line.trimEnd()));
  const entries = lines.slice(1, Math.max(1, end)).flatMap((line) => {
    const [, name, value] = FRONT_MATTER_FIELD.exec(line) ?? [];
    return name === undefined ? [] : [[name, value.replace(/^(["'])(.*)\1$/, '$2')] as const];
  });
  if (entries.length === 0) return undefined;
  lines.fill('', 0, end + 1);
  return Object.fromEntries(entries.filter(([, value]) => !/^[|>]?[-+]?$/.test(value)));
}

function addText(html: TracedText, source: TracedText, start: number, end: number, isCode: boolean): void {
  let copied = start;
  for (const { 0: found, index } of source.text.slice(start, end).matchAll(isCode ? /[<&]/g : SITE_MARKUP)) {
    html.copy(source, copied, start + index);
    copied = start + index + found.length;
    if (found.length === 1) html.substitute(found === '<' ? '&lt;' : '&amp;', source, start + index, copied);
  }
  html.copy(source, copied, end);
}

function toHtml(source: TracedText): TracedText {
  const extensions = [gfmTable(), gfmFootnote(), gfmStrikethrough()];
  const chunks = preprocess()(source.text, undefined, true);
  const html = new TracedText();
  let skipped: object | undefined;
  let textStart: number | undefined;
  const events = postprocess(parse({ extensions }).document().write(chunks));
  for (const [index, [kind, token]] of events.entries()) {
    const [type, start, end]: [string, number, number] = [token.type, token.start.offset, token.end.offset];
    if (skipped) {
      if (token === skipped) skipped = undefined;
    } else if (kind === 'exit') {
      if (ELEMENTS[type]) html.substitute(`</${ELEMENTS[type]}>`, source, end, end);
    } else if (LEFT_OUT.test(type) || (type === 'paragraph' && MATHS.test(source.text.slice(start, end)))) {
      skipped = token;
    } else if (ELEMENTS[type]) {
      html.substitute(`<${ELEMENTS[type]}>`, source, start, start);
    } else if (type.startsWith('hardBreak')) {
      html.substitute('<br>', source, start, start);
    } else if (TEXT.test(type)) {
      // Text comes in pieces where it has a mark that turned out to mean nothing.
      textStart ??= start;
      const next = events.at(index + 2)?.[1];
      if (type === 'data' && next?.type === 'data' && next.start.offset === end) continue;
      addText(html, source, textStart, end, type !== 'data');
      textStart = undefined;
    } else if (HTML.test(type)) {
      // A line ending's token takes in the `>` of a quotation on the next line.
      html.copy(source, start, type === 'lineEnding' ? start + 1 : end);
    }
  }
  return html;
}

export function readMarkdown(lines: string[], source: string): Passage[] {
  const fields = takeFrontMatter(lines);
  const document: DocumentInfo = fields ? { source, id: fields.id, fields } : { source };
  const prose = new ProseBuilder(document);
  new HtmlParser(prose).write(toHtml(TracedText.ofLines(lines)), true);
  prose.endPassage();
  return prose.take();
}
