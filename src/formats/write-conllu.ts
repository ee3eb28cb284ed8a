import type { Passage, SourceRange } from '../documents/passage.js';
import { blankTestOf, tokenEnds, UPOS, type Sentence, type WordTags } from '../text/sentence.js';
import { escaper } from './escapes.js';
import { concatenate } from './labelled/builder.js';

/** Python's idea of whitespace, which UD's validator has, takes in four of the controls. */
const MAY_NEED_ESCAPE = /[\s\p{Cc}\\|]/u;
/** A form or lemma may hold single inner spaces, and no other whitespace. */
const escapeField = escaper('(?! )[\\p{White_Space}\\x1c-\\x1f]|^ | $|(?<= ) ');
const escapeTag = escaper('[\\p{White_Space}\\x1c-\\x1f]');
const escapeNote = escaper('[\\p{White_Space}\\x1c-\\x1f|]');
const escapeComment = escaper('[\\n-\\r\\x1c-\\x1f\\x85\\u2028\\u2029]');
/** What may part words, but would end the line of `# text` or not count as whitespace there. */
const NO_SPACE_IN_TEXT = /[\n-\r\u2028\u2029\ufeff\S]/g;
const SPACE_ESCAPES: Readonly<Record<string, string | undefined>> = {
  ' ': '\\s',
  '\t': '\\t',
  '\r': '\\r',
  '\n': '\\n',
};

/** Thai, Lao, Tibetan, Burmese, Khmer, kana and Han. */
const UNSPACED_SCRIPT = /[\u0e00-\u109f\u1780-\u17ff\u3041-\u30ff\u3400-\u9fff]/;
/** These stand before `sent_id`, and other comments after `text`. */
const OPENING_COMMENT = /^#\s*(newdoc|newpar|global\.|meta::)/;
/** An escape has at most five digits. */
const escapeAll = escaper('[^\\w\\u{100000}-\\u{10ffff}]');

/** What a block says about the text around its sentence. */
export interface ConlluContext {
  /** Whole lines, each with its `#`. */
  readonly comments?: readonly string[];
  /** Whether the next sentence follows on the same line, so that no line end parts them. */
  readonly isContinued?: boolean;
  readonly locate?: (start: number, end: number) => SourceRange;
}

/** A treebank's own comments. For other text, the document that it `opens`, and its `place` in the file. */
export function commentsOf(
  { document: { source, id, fields = {} }, comments }: Passage,
  opens: boolean,
  place?: { line: number; column: number },
): readonly string[] {
  if (comments?.length) return comments;
  const written = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
  const metadata = Object.entries(fields).map(
    ([name, value]) => `meta::${name.replace(/[\s=]/g, '_')} = ${written(value)}`,
  );
  return [
    ...(opens && (place || id !== undefined) ? [`newdoc id = ${id ?? source}`, ...metadata] : []),
    ...(place ? [`source = ${source}:${place.line}:${place.column}`] : []),
  ].map((comment) => `# ${escapeComment(comment).trimEnd()}`);
}

function spacesValue(spaces: string): string {
  return spaces.replace(
    /./gs,
    (space) => SPACE_ESCAPES[space] ?? `\\u${space.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`,
  );
}

function field(value: string | undefined, escape = escapeField): string {
  if (!value) return '_';
  return MAY_NEED_ESCAPE.test(value) ? escape(value) : value;
}

/** A row from UPOS on. A corpus's own main tag is not UPOS, so it starts XPOS, and a note says how much of XPOS it is. */
function spellRowEnd({ tag, fineTag, reading }: WordTags, spaceNotes: string): string {
  const isOwn = tag && !UPOS.test(tag);
  const xpos = field(isOwn ? (fineTag ? `${tag}-${fineTag}` : tag) : fineTag, escapeTag);
  let notes = reading ? `${spaceNotes}|Reading=${field(reading, escapeNote)}` : spaceNotes;
  if (isOwn) notes += `|Tag=${field(tag, escapeNote)}`;
  return `\t${isOwn ? '_' : tag || '_'}\t${xpos}\t_\t_\t_\t_\t${notes.slice(1) || '_'}\n`;
}

const NO_SPACE = '|SpaceAfter=No';
const MOST_ROW_ENDS = 1000;
/** Most rows of a tagger's output end in one of a few ways, by their tag. */
const rowEnds = new Map<string | undefined, string>();

function rowEnd(tags: WordTags, spaceNotes: string): string {
  if (tags.fineTag || tags.reading || spaceNotes !== NO_SPACE) return spellRowEnd(tags, spaceNotes);
  const known = rowEnds.get(tags.tag);
  if (known) return known;
  if (rowEnds.size < MOST_ROW_ENDS) rowEnds.set(tags.tag, spellRowEnd(tags, spaceNotes));
  return spellRowEnd(tags, spaceNotes);
}

/** `spelled` gets the text as the rows write it, which is what `# text` must be. */
function* rowsOf(sentence: Sentence, spelled: { text: string }, context: ConlluContext): Iterable<string> {
  const { text } = sentence;
  const annotations = new Map(sentence.annotations?.map((annotation) => [annotation.start, annotation]));
  const isBlank = blankTestOf(sentence);
  const ends = tokenEnds(sentence);
  const isComposed = text === text.normalize();
  let next = 0;
  const position = (): number => (next === 0 ? 0 : ends[next - 1]);
  const takeSpaces = (): string => {
    const start = position();
    while (next < ends.length && isBlank(text.slice(position(), ends[next]))) next++;
    return text.slice(start, position());
  };
  const before = takeSpaces();
  let copied = before.length;
  // A reader takes a file of such a script with no note on spaces for one whose converter left them out.
  let needsNote = UNSPACED_SCRIPT.test(text);
  for (let id = 1; next < ends.length; id++) {
    const start = position();
    const word = text.slice(start, ends[next++]);
    const composed = isComposed ? word : word.normalize();
    const form = field(composed);
    const after = takeSpaces();
    const isLast = next === ends.length;
    if (isLast || form !== word || (after !== '' && after !== ' ')) {
      spelled.text += text.slice(copied, start) + form + (isLast ? '' : after.replace(NO_SPACE_IN_TEXT, ' '));
      copied = position();
    }
    const tags: WordTags = annotations.get(start) ?? {};
    let notes = id === 1 && before !== '' ? `|SpacesBefore=${spacesValue(before)}` : '';
    const endsLine = isLast && !context.isContinued;
    if (after === '' && !endsLine) notes += NO_SPACE;
    else if (after !== '' && (after !== ' ' || endsLine || needsNote)) notes += `|SpacesAfter=${spacesValue(after)}`;
    needsNote = false;
    if (composed !== word) notes += `|Unnormalized=${escapeAll(word)}`;
    const source = context.locate?.(start, start + word.length);
    if (source) notes += `|Source=${source.line}:${source.column}-${source.endLine}:${source.endColumn}`;
    yield `${id}\t${form}\t${field(tags.lemma)}${rowEnd(tags, notes)}`;
  }
}

/**
 * Writes a sentence as a CoNLL-U block, without the empty line that ends it. A sentence with no word gives the empty
 * string, since the format allows no such block.
 */
export function formatConllu(sentence: Sentence, id?: string | number, context: ConlluContext = {}): string {
  const spelled = { text: '' };
  const rows = concatenate(rowsOf(sentence, spelled, context));
  if (rows === '') return '';
  const { comments = [] } = context;
  const head = [
    ...comments.filter((comment) => OPENING_COMMENT.test(comment)),
    ...(id === undefined ? [] : [`# sent_id = ${escapeComment(String(id))}`]),
    `# text = ${spelled.text}`,
    ...comments.filter((comment) => !OPENING_COMMENT.test(comment)),
  ];
  // The format is in Unicode's composed form, NFC.
  return `${head.join('\n')}\n${rows}`.normalize();
}
