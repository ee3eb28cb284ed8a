/**
 * The prose of Markdown: CommonMark, with GitHub's tables, footnotes and strikethrough. It is turned into bare HTML
 * that keeps each character's place, so that the HTML inside it, such as ruby or a comment, is read as in any page.
 */
import { parse, postprocess, preprocess } from 'micromark';
import { gfmFootnote } from 'micromark-extension-gfm-footnote';
import { gfmStrikethrough } from 'micromark-extension-gfm-strikethrough';
import { gfmTable } from 'micromark-extension-gfm-table';
import { KiremeError } from '../support/errors.js';
import { HtmlParser } from './html.js';
import { TracedText, type LineReader } from './passage.js';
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
const DEFINITION = /^[ >]*\[([^[\]]{1,999})\]:/;
const FULL_REFERENCE = /(?<=\])\[([^[\]]{1,999})\]|\[(\^[^[\]\s]{1,999})\]/g;
/** The parser holds hundreds of bytes for each character, so a long file is parsed about this many lines at a time. */
const SECTION_LINES = 500;
const LONGEST_SECTION = { lines: 32_000, characters: 2 ** 23 };

type Events = ReturnType<typeof postprocess>;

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

/** `labels` are those of the links and footnotes that are defined anywhere in the file. */
function parseEvents(text: string, labels: ReadonlySet<string>): Events {
  const parser = parse({ extensions: [gfmTable(), gfmFootnote(), gfmStrikethrough()] });
  const used = [...text.matchAll(/\[([^[\]]{1,999})\]/g)].map(([, label]) => foldLabel(label));
  parser.defined = [...new Set(used)].filter((label) => labels.has(label));
  parser.gfmFootnotes = parser.defined.flatMap((label) => (label[0] === '^' ? label.slice(1) : []));
  return postprocess(parser.document().write(preprocess()(text, undefined, true)));
}

/** As CommonMark matches labels. */
function foldLabel(label: string): string {
  return label
    .replace(/[\t\n\r ]+/g, ' ')
    .trim()
    .toLowerCase()
    .toUpperCase();
}

/** The first event of the last block or list item at the margin. No later line can change what comes before it. */
function lastBlockAt(events: Events): number {
  let last = 0;
  let depth = 0;
  events.forEach(([kind, { type, start }], index) => {
    const isBlock = depth === 0 ? !type.startsWith('lineEnding') : depth === 1 && type === 'listItemPrefix';
    if (kind === 'enter' && isBlock && start.column === 1) last = index;
    depth += kind === 'enter' ? 1 : -1;
  });
  return last;
}

function toHtml(source: TracedText, events: Events): TracedText {
  const html = new TracedText();
  let skipped: object | undefined;
  let textStart: number | undefined;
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

export function markdownReader(source: string): LineReader {
  const prose = new ProseBuilder({ source });
  const html = new HtmlParser(prose);
  const labels = new Set<string>();
  let held: string[] = [];
  let firstLine = 1;
  let linesToParse = SECTION_LINES;
  let batches = 0;

  /** Parses the first lines that are held, and lets go of the blocks that are complete. */
  function parseSection(count: number, isLast: boolean): void {
    const text = TracedText.ofLines(held.slice(0, count), firstLine);
    if (count > LONGEST_SECTION.lines || text.text.length > LONGEST_SECTION.characters) {
      const cause = 'this block of Markdown is too long; break it up with empty lines, or read the file as raw:FILE';
      throw new KiremeError(cause, { source, line: firstLine });
    }
    const events = parseEvents(text.text, labels);
    const end = isLast ? events.length : lastBlockAt(events);
    html.write(toHtml(text, events.slice(0, end)), isLast);
    const done = (events.at(end)?.[1].start.line ?? 1) - 1;
    held = held.slice(done);
    firstLine += done;
    linesToParse = Math.max(SECTION_LINES, 2 * (count - done));
  }

  return {
    read(lines) {
      held = held.concat(lines);
      const fields = batches++ === 0 ? takeFrontMatter(held) : undefined;
      if (fields) prose.document = { source, id: fields.id, fields };
      for (const line of lines) labels.add(foldLabel(DEFINITION.exec(line)?.[1] ?? ''));
      if (batches === 1) return [];
      // The definitions may be far ahead, so in a long file whatever is written as a reference counts as one.
      for (const [, link, footnote] of held.join('\n').matchAll(FULL_REFERENCE))
        labels.add(foldLabel(link ?? footnote));
      while (held.length > linesToParse) parseSection(linesToParse, false);
      return prose.take();
    },
    end() {
      while (held.length > linesToParse) parseSection(linesToParse, false);
      parseSection(held.length, true);
      prose.endPassage();
      return prose.take();
    },
  };
}
