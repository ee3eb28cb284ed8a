/** The prose of HTML, as a browser would show it. parse5 builds the tree as the HTML standard says. */
import { decodeHTML } from 'entities/decode';
import { defaultTreeAdapter, Parser, type DefaultTreeAdapterMap, type DefaultTreeAdapterTypes as Tree } from 'parse5';
import { KiremeError } from '../support/errors.js';
import { TracedText, type Escapes, type LineReader, type Traced } from './passage.js';
import { ProseBuilder } from './prose.js';

function names(list: string): ReadonlySet<string> {
  return new Set(list.split(' '));
}

/** What a reader does not see as running text. Ruby would put a word's reading in the middle of its sentence. */
const UNSEEN = names(
  'script style template noscript noembed noframes svg math rt rp rtc select datalist textarea iframe audio video canvas',
);
const BLOCK = names(
  'address article aside blockquote body br button caption center dd details dialog dir div dl dt fieldset figcaption ' +
    'figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li listing main menu nav ol p plaintext pre search ' +
    'section summary table td th tr ul xmp',
);
const CODE_BLOCK = names('pre listing xmp');
const INLINE_CODE = names('code kbd samp tt');
const HIDING_STYLE = /(^|;)\s*(display\s*:\s*none|visibility\s*:\s*(hidden|collapse))\s*(!\s*important\s*)?(;|$)/i;
/** The parser drops a tag that is out of place, and joins the text on either side. */
const ESCAPES: Escapes = {
  pattern: /&#?\w{1,32};?|<\/?[a-z][^<>]{0,500}>/iy,
  decode: (escape) => (escape[0] === '<' ? '' : decodeHTML(escape)),
};
const LONGEST_REFERENCE = 40;
/** The parser may search all open elements at each tag. This bounds that work, and allows any likely page. */
const MOST_STEPS = 1e9;
const ALWAYS_ALLOWED_DEPTH = 1000;

interface Context {
  readonly isHidden: boolean;
  readonly isCode: boolean;
  readonly keepsLines: boolean;
}

/** A node whose children are being read. */
interface Frame {
  readonly node: Tree.ParentNode;
  /** Those that are left, last first. */
  readonly children: Tree.ChildNode[];
  readonly context: Context;
  readonly isBlock: boolean;
}

function isHidden({ tagName, attrs }: Tree.Element): boolean {
  if (UNSEEN.has(tagName) || tagName === 'title' || CODE_BLOCK.has(tagName)) return true;
  if (tagName === 'dialog' && !attrs.some(({ name }) => name === 'open')) return true;
  return attrs.some(({ name, value }) =>
    name === 'hidden' ? value !== 'until-found' : name === 'style' && HIDING_STYLE.test(value),
  );
}

/** Parses HTML that comes in parts. The tree is emptied into the prose after each, so a file may have any size. */
export class HtmlParser {
  private readonly parser: Parser<DefaultTreeAdapterMap>;
  private readonly open = new Set<Tree.ParentNode>();
  private readonly entered = new WeakSet<Tree.Element>();
  /** The source from `windowStart` on, in which the text that is still in the tree lies. */
  private window = new TracedText();
  private windowStart = 0;
  private consumed = 0;
  private tags = 0;

  /** With `keepsLines`, a line end outside a paragraph ends a passage, as it does in text with a few tags. */
  constructor(
    private readonly prose: ProseBuilder,
    private readonly keepsLines = false,
  ) {
    const treeAdapter: typeof defaultTreeAdapter = {
      ...defaultTreeAdapter,
      onItemPush: (element) => this.checkDepth(this.open.add(element).size),
      onItemPop: (element) => void this.open.delete(element),
    };
    this.parser = new Parser({ treeAdapter, sourceCodeLocationInfo: true });
  }

  write(source: Traced, isLast: boolean): void {
    this.window = new TracedText()
      .copy(this.window, this.consumed - this.windowStart, this.window.text.length)
      .copy(source, 0, source.text.length);
    this.windowStart = this.consumed;
    this.tags += source.text.split('<').length;
    this.parser.tokenizer.write(source.text, isLast);
    if (isLast) this.open.clear();
    this.drain();
  }

  private checkDepth(depth: number): void {
    if (depth <= ALWAYS_ALLOWED_DEPTH || depth * this.tags <= MOST_STEPS) return;
    const { source } = this.prose.document;
    const line = this.lineAt(this.parser.tokenizer.preprocessor.offset);
    throw new KiremeError(`${depth} tags are open at once, too many for a page of this size; close them`, {
      source,
      line,
    });
  }

  private lineAt(offset: number): number | undefined {
    return new TracedText().copy(this.window, offset - this.windowStart, offset - this.windowStart + 1).runs[1];
  }

  /** Moves the tree's text into the prose, and keeps only the open elements. A loop, since the tree may be deep. */
  private drain(): void {
    const frameOf = (node: Tree.ParentNode, context: Context, isBlock = false): Frame => ({
      node,
      children: node.childNodes.splice(0).reverse(),
      context,
      isBlock,
    });
    const stack = [frameOf(this.parser.document, { isHidden: false, isCode: false, keepsLines: this.keepsLines })];
    for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
      const child = frame.children.pop();
      if (!child) {
        stack.pop();
        const isOpen = this.open.has(frame.node) || frame.node.childNodes.length > 0;
        if (isOpen) stack.at(-1)?.node.childNodes.push(frame.node as Tree.Element);
        else if (frame.isBlock) this.prose.endPassage();
      } else if (defaultTreeAdapter.isTextNode(child)) {
        this.addText(child, frame.context);
      } else if (defaultTreeAdapter.isElementNode(child)) {
        const { context } = frame;
        const { tagName } = child;
        const hides = isHidden(child);
        const isBlock = BLOCK.has(tagName) && !context.isHidden && (!hides || CODE_BLOCK.has(tagName));
        if (isBlock && !this.entered.has(child)) this.prose.endPassage();
        if (this.open.has(child)) this.entered.add(child);
        if (tagName === 'title' && frame.node.nodeName === 'head') this.noteTitle(child);
        const inner = {
          isHidden: context.isHidden || hides,
          isCode: context.isCode || INLINE_CODE.has(tagName),
          keepsLines: context.keepsLines && tagName !== 'p',
        };
        stack.push(frameOf(child, inner, isBlock));
      }
    }
  }

  private noteTitle({ childNodes: [text] }: Tree.Element): void {
    const title = text && defaultTreeAdapter.isTextNode(text) ? text.value.trim() : '';
    if (title !== '')
      this.prose.document = { ...this.prose.document, fields: { title, ...this.prose.document.fields } };
  }

  private addText({ value, sourceCodeLocation: place }: Tree.TextNode, context: Context): void {
    const [start, end] = [place?.startOffset ?? 0, place?.endOffset ?? 0];
    this.consumed = Math.max(this.consumed, end - LONGEST_REFERENCE);
    if (context.isHidden) return;
    let from = Math.max(0, start - this.windowStart);
    // If text starts with a reference after whitespace, parse5 gives the end of the reference as its start.
    const before = this.window.text.slice(Math.max(0, from - LONGEST_REFERENCE), from);
    from -= /&#?\w+$/.exec(before)?.[0].length ?? 0;
    this.prose.add(new TracedText().align(value, this.window, from, end - this.windowStart, ESCAPES), context);
  }
}

/** In XHTML, `<script/>` is closed, where HTML would take the rest of the page for its contents. */
function withoutEmptyElements(line: string): string {
  return line.replace(/<(?:script|style|title|textarea|iframe|pre|code)(?:\s[^<>]*)?\/>/g, (tag) =>
    '<wbr'.padEnd(tag.length - 1).concat('>'),
  );
}

export function htmlReader(source: string, { isPage = true, isXhtml = false } = {}): LineReader {
  const prose = new ProseBuilder({ source });
  const parser = new HtmlParser(prose, !isPage);
  let nextLine = 1;
  return {
    read(lines) {
      parser.write(TracedText.ofLines(isXhtml ? lines.map(withoutEmptyElements) : lines, nextLine), false);
      nextLine += lines.length;
      return prose.take();
    },
    end() {
      parser.write(new TracedText(), true);
      prose.endPassage();
      return prose.take();
    },
  };
}
