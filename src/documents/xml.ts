/** The text of XML: TEI, DocBook, feeds and the markup of corpora. Many corpora are not well formed, so it is lenient. */
import { decodeHTMLStrict } from 'entities/decode';
import { Parser } from 'htmlparser2';
import { KiremeError } from '../support/errors.js';
import { isBlank } from '../text/sentence.js';
import { HtmlParser } from './html.js';
import { TracedText, type DocumentInfo, type LineReader } from './passage.js';
import { ProseBuilder } from './prose.js';

/** Elements inside which a line end is only a wrap. In the XML of corpora, `s` is a sentence. */
const PARAGRAPH = /^(p|para|simpara|ab|l|s|sentence|head|title|h[1-6]|li|cell|td|th|note|footnote)$/;
const BLOCK = /^(div|br|item|list|lg|sp|speaker|row|tr|table|doc|text|body|section)$/;
/** Elements that lie in a line even with no text beside them. Any other does when its parent has text of its own. */
const INLINE =
  /^(a|b|i|u|em|strong|span|font|sub|sup|ruby|rb|hi|emph|emphasis|w|c|pc|seg|tok|suw|luw|name|persname|placename|orgname|rs|term|choice|lb|pb|code|literal)$/;
const UNSEEN = /^(teiheader|script|style|rt|rp|rdg|fw|svg|math|pre|programlisting|screen)$/;
const INLINE_CODE = /^(code|literal|kbd|samp|tt)$/;
const FEED = /^(rss|feed|rdf)$/;
/** The parts of a feed that are prose. The rest are addresses, dates and names. */
const FEED_PROSE = /^(title|subtitle|description|summary|content|encoded)$/;
const RECORD = /^(doc|document|article|page)$/;
const HTML_TAG = /<\/[a-z]\w*>|<(br|p|img|hr)\b[^<>]*>|&#?\w+;/i;
const REFERENCE = /&(#?[\w.-]{1,40});/g;
const DOCTYPE = /<!DOCTYPE[^[>]*\[[^]*?\]\s*>/;
const ENTITY = /<!ENTITY\s+([\w.-]+)\s+(?:"([^"]*)"|'([^']*)')\s*>/g;
const LONGEST_ENTITY = 1000;
/** Past this, the parser would take quadratic time over tags that are never closed. */
const DEEPEST = 1000;

interface Element {
  readonly name: string;
  readonly parent?: Element;
  readonly depth: number;
  readonly isHidden: boolean;
  readonly isCode: boolean;
  readonly keepsLines: boolean;
  readonly isInFeed: boolean;
  readonly isFeedProse: boolean;
  readonly document: DocumentInfo;
  hasText: boolean;
  children: number;
  /** The text of a part of a feed, which is held until its end since it may be escaped HTML. */
  held?: TracedText;
}

class LenientParser extends Parser {
  protected override isVoidElement(name: string): boolean {
    return name === 'br';
  }
}

class XmlReader implements LineReader {
  private readonly prose: ProseBuilder;
  private readonly parser: Parser;
  private readonly entities = new Map<string, string>();
  private element: Element;
  /** Whether an element lies in a line may show only later in that line, so the line's steps wait for its end. */
  private steps: (() => void)[] = [];
  /** The source that the parser has not yet given back, which starts at `windowStart`. */
  private window = new TracedText();
  private windowStart = 0;
  private line = 0;
  private isInCdata = false;

  constructor(private readonly source: string) {
    const flags = { isHidden: false, isCode: false, keepsLines: true, isInFeed: false, isFeedProse: false };
    this.element = { name: '', depth: 0, ...flags, document: { source }, hasText: false, children: 0 };
    this.prose = new ProseBuilder(this.element.document);
    this.parser = new LenientParser(
      {
        onopentag: (name, attributes) => this.open(name.slice(name.indexOf(':') + 1), attributes),
        onclosetag: () => this.close(),
        ontext: (text) => this.addText(text),
        oncdatastart: () => (this.isInCdata = true),
        oncdataend: () => (this.isInCdata = false),
      },
      { xmlMode: true, lowerCaseTags: true, decodeEntities: false },
    );
  }

  read(lines: readonly string[]): ReturnType<LineReader['read']> {
    const written = this.line === 0 ? this.takeEntities(lines) : lines;
    const consumed = Math.max(0, this.parser.startIndex - this.windowStart);
    this.window = new TracedText().copy(this.window, consumed, this.window.text.length);
    this.window.addLines(written, this.line + 1);
    this.windowStart += consumed;
    for (const text of written) {
      this.line++;
      this.parser.write(`${text}\n`);
      for (const step of this.steps.splice(0)) step();
    }
    return this.prose.take();
  }

  end(): ReturnType<LineReader['end']> {
    this.parser.end();
    for (const step of this.steps) step();
    this.prose.endPassage();
    return this.prose.take();
  }

  /** Learns the entities that the document declares, and blanks the declarations, which the parser cannot read. */
  private takeEntities(lines: readonly string[]): readonly string[] {
    const text = lines.join('\n');
    const [doctype] = DOCTYPE.exec(text) ?? [];
    if (doctype === undefined) return lines;
    for (const [, name, doubleQuoted, singleQuoted] of doctype.matchAll(ENTITY)) {
      const value = this.decode(doubleQuoted ?? singleQuoted);
      if (value.length > LONGEST_ENTITY)
        throw new KiremeError(`the entity ${name} is over ${LONGEST_ENTITY} characters long`, { source: this.source });
      this.entities.set(name, value);
    }
    return text.replace(doctype, doctype.replace(/[^\n]/g, ' ')).split('\n');
  }

  private decode(text: string): string {
    return text.replace(REFERENCE, (reference, name: string) => this.entities.get(name) ?? decodeHTMLStrict(reference));
  }

  private open(name: string, attributes: Record<string, string>): void {
    const { element: parent, source, line } = this;
    if (parent.depth >= DEEPEST)
      throw new KiremeError(`over ${DEEPEST} tags are open at once; close them`, { source, line });
    const fields = Object.fromEntries(Object.entries(attributes).map(([key, value]) => [key, this.decode(value)]));
    const id = fields.id ?? fields['xml:id'];
    const isRecord = RECORD.test(name)
      ? Object.keys(fields).length > 0
      : parent.isInFeed && /^(item|entry)$/.test(name);
    // TEI's `choice` holds one text in several forms.
    const isAlternative = parent.name === 'choice' && parent.children > 0;
    const isFeedProse = parent.isInFeed && FEED_PROSE.test(name);
    parent.children++;
    this.element = {
      name,
      parent,
      depth: parent.depth + 1,
      isHidden: parent.isHidden || UNSEEN.test(name) || isAlternative,
      isCode: parent.isCode || INLINE_CODE.test(name),
      keepsLines: parent.keepsLines && !PARAGRAPH.test(name),
      isInFeed: parent.isInFeed || (parent.depth === 0 && FEED.test(name)),
      isFeedProse: parent.isFeedProse || isFeedProse,
      document: isRecord ? { source, id, fields } : parent.document,
      hasText: false,
      children: 0,
      held: isFeedProse ? new TracedText() : undefined,
    };
    this.addEdge(this.element, this.element.document);
  }

  private close(): void {
    const { element } = this;
    const { held, parent = element } = element;
    if (held && HTML_TAG.test(held.text)) this.steps.push(() => new HtmlParser(this.prose).write(held, true));
    else if (held) this.steps.push(() => this.prose.add(held, element));
    this.addEdge(element, parent.document);
    this.element = parent;
  }

  private addEdge({ name, parent, isHidden }: Element, document: DocumentInfo): void {
    if (isHidden) return;
    this.steps.push(() => {
      const isInLine = parent !== undefined && (parent.hasText || INLINE.test(parent.name));
      const isInline = INLINE.test(name) || (isInLine && !PARAGRAPH.test(name) && !BLOCK.test(name));
      if (!isInline || document !== this.prose.document) this.prose.endPassage();
      this.prose.document = document;
    });
  }

  private addText(written: string): void {
    const { element, window } = this;
    const start = this.parser.startIndex - this.windowStart + (this.isInCdata ? '<![CDATA['.length : 0);
    const text = this.isInCdata ? written : this.decode(written);
    if (element.isInFeed && /^(guid|id|link)$/.test(element.name) && element.document.fields && !isBlank(text)) {
      // An item names itself in an element, which may come after its text.
      Object.assign(element.name === 'link' ? element.document.fields : element.document, {
        [element.name === 'link' ? 'link' : 'id']: text.trim(),
      });
    }
    if (element.isHidden || (element.isInFeed && !element.isFeedProse)) return;
    const escapes = { pattern: new RegExp(REFERENCE, 'y'), decode: (reference: string) => this.decode(reference) };
    const traced = (element.held ?? new TracedText()).align(text, window, start, start + written.length, escapes);
    element.hasText ||= element.depth > 0 && !isBlank(text);
    if (!element.held) this.steps.push(() => this.prose.add(traced, element));
  }
}

export function xmlReader(source: string): LineReader {
  return new XmlReader(source);
}
