/** The format of Universal Dependencies. */
import { KiremeError } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import { isBlank, type Sentence, type WordTags } from '../../text/sentence.js';
import { unescape } from '../escapes.js';
import { readingValue, unidicReading } from '../mecab-features.js';
import { sampleOf, shareOf } from '../sample.js';
import {
  BLANK_LINE,
  blocks,
  buildSentence,
  type CorpusFile,
  type CorpusFormat,
  type Row,
  type Word,
} from './builder.js';

const COLUMN_COUNT = 10;
/** A number and seven or more columns. Spaces in place of the tabs count too, so that the reader can say so. */
const ROW = /^\d+([-.]\d+)?((\t[^\t]*){6}|( +\S+){4}( +\S+){0,5} +_( |$))/;
/** Thai, Lao, Tibetan, Burmese, Khmer, kana and Han. */
const UNSPACED_SCRIPT = /[\u0e00-\u109f\u1780-\u17ff\u3041-\u30ff\u3400-\u9fff]/;
const ID = /^(\d+)(?:([-.])(\d+))?$/;
const SPACES: Readonly<Record<string, string>> = { s: ' ', t: '\t', r: '\r', n: '\n', p: '|', '\\': '\\' };

interface Entry extends Word {
  readonly first: number;
  /** Greater than `first` in a multiword token. */
  readonly last: number;
  readonly notes: readonly string[];
  readonly row: Row;
}

/** A token as it is written, and the syntactic words that it stands for. */
interface Token {
  readonly surface: Entry;
  readonly parts: Entry[];
}

function valueOf(cell: string): string | undefined {
  return cell === '_' || cell === '' ? undefined : unescape(cell);
}

function noteIn(notes: readonly string[], name: string): string | undefined {
  return notes.find((note) => note[name.length] === '=' && note.startsWith(name))?.slice(name.length + 1);
}

/** Our own note, that of the Japanese treebanks, or the pinyin of the Chinese ones. */
function readingIn(notes: readonly string[], form: string): string | undefined {
  const unidic = noteIn(notes, 'UnidicInfo')?.split(',');
  if (unidic?.length === 10) {
    const [, , written, writtenBase, pronounced, , , base] = unidic;
    return unidicReading(pronounced, base, written !== writtenBase);
  }
  const reading = noteIn(notes, 'Reading') ?? (/\p{Script=Han}/u.test(form) ? noteIn(notes, 'Translit') : undefined);
  return readingValue(reading && unescape(reading));
}

/** A main tag that is not UPOS is written at the start of XPOS, and a note says how much of XPOS it is. */
function tagsOf(upos: string | undefined, xpos: string | undefined, notes: readonly string[]): WordTags {
  const own = upos === undefined ? noteIn(notes, 'Tag') : undefined;
  const tag = own && unescape(own);
  if (!tag || xpos === undefined || !`${xpos}-`.startsWith(`${tag}-`)) return { tag: upos, fineTag: xpos };
  return { tag, fineTag: xpos.slice(tag.length + 1) || undefined };
}

/** Nothing for an empty node, which has no text. */
function parseRow(row: Row): Entry[] {
  const cells = row.text.split('\t');
  while (cells.length > COLUMN_COUNT && isBlank(cells[cells.length - 1])) cells.pop();
  if (cells.length !== COLUMN_COUNT) {
    throw new KiremeError(`CoNLL-U has ${COLUMN_COUNT} columns between tabs, but here are ${cells.length}`, row.place);
  }
  const id = ID.exec(cells[0].trim());
  if (!id) throw new KiremeError(`${quote(cells[0])} is not a word's number`, row.place);
  if (id[2] === '.') return [];
  if (cells[1] === '') throw new KiremeError('the word has no form', row.place);
  const notes = cells[9].trim().split('|');
  const form = unescape(noteIn(notes, 'Unnormalized') ?? cells[1]);
  const { tag, fineTag } = tagsOf(valueOf(cells[3]), valueOf(cells[4]), notes);
  const reading = readingIn(notes, form);
  return [
    { form, lemma: valueOf(cells[2]), tag, fineTag, reading, notes, first: +id[1], last: +(id[3] ?? id[1]), row },
  ];
}

function groupTokens(entries: readonly Entry[]): Token[] {
  const tokens: Token[] = [];
  let expected = 1;
  for (const entry of entries) {
    if (entry.first !== expected || entry.last < entry.first) {
      const advice = entry.first === 1 ? 'an empty line must end each sentence' : 'a row is missing or out of order';
      throw new KiremeError(`word ${expected} should come here; ${advice}`, entry.row.place);
    }
    const open = tokens.at(-1);
    if (open && entry.first <= open.surface.last) open.parts.push(entry);
    else tokens.push({ surface: entry, parts: [] });
    if (entry.last === entry.first) expected++;
  }
  const last = tokens.at(-1)?.surface;
  if (last && last.last >= expected) throw new KiremeError('the words of this range are missing', last.row.place);
  return tokens;
}

function spacesIn({ notes }: Entry, name: string): string | undefined {
  const value = noteIn(notes, name);
  if (value === undefined) return undefined;
  const spaces = value.replace(/\\(?:([strnp\\])|u([0-9a-fA-F]{4}))/g, (_, letter?: string, digits?: string) =>
    letter ? SPACES[letter] : String.fromCharCode(parseInt(digits ?? '', 16)),
  );
  return unescape(spaces);
}

/** A multiword token is cut where its words spell it, as `did` and `n't` do. Otherwise it stays whole, like `du`. */
function wordsOfToken({ surface, parts }: Token): Word[] {
  if (parts.length === 0) return [surface];
  const spelled = parts.map(({ form }) => form).join('');
  if (spelled.length !== surface.form.length || spelled.toLowerCase() !== surface.form.toLowerCase()) {
    const joined = (name: 'tag' | 'fineTag'): string | undefined => parts.flatMap((part) => part[name] ?? []).join('+');
    return [{ ...surface, tag: joined('tag') || surface.tag, fineTag: joined('fineTag') || surface.fineTag }];
  }
  let end = 0;
  return parts.map((part) => ({ ...part, form: surface.form.slice(end, (end += part.form.length)) }));
}

/** Whether the sentence's `# text` has whitespace after each token, if the tokens spell it. */
function gapsOf(tokens: readonly Token[], text: string): boolean[] | undefined {
  const gaps: boolean[] = [];
  let at = 0;
  for (const { surface } of tokens) {
    if (!text.startsWith(surface.form, at)) return undefined;
    const end = (at += surface.form.length);
    while (at < text.length && isBlank(text[at])) at++;
    gaps.push(at > end);
  }
  return gaps;
}

/**
 * Many converters leave out `SpaceAfter=No`, which would put a space after every word. Then `# text` says where the
 * spaces are. In a file that `isUnspaced` there are none, unless that text has them after some words and not others.
 */
function spacesAfter(tokens: readonly Token[], text: string | undefined, isUnspaced: boolean): string[] {
  const stated = tokens.map(
    ({ surface }) => spacesIn(surface, 'SpacesAfter') ?? (surface.notes.includes('SpaceAfter=No') ? '' : undefined),
  );
  const gaps = text !== undefined && stated.every((spaces) => spaces === undefined) ? gapsOf(tokens, text) : undefined;
  const hasNone = isUnspaced && !gaps?.slice(0, -1).includes(false);
  return stated.map(
    (spaces, index) => spaces ?? (hasNone || gaps?.[index] === false || index === tokens.length - 1 ? '' : ' '),
  );
}

function isUnspacedFile(lines: readonly string[]): boolean {
  if (lines.some((line) => line.includes('SpaceAfter=No') || line.includes('SpacesAfter='))) return false;
  const forms = sampleOf(lines).flatMap((line) => (line.startsWith('#') ? [] : line.split('\t').slice(1, 2)));
  return (
    shareOf(
      forms.filter((form) => /\p{L}/u.test(form)),
      UNSPACED_SCRIPT,
    ) > 0.5
  );
}

function withoutSpaces(text: string): string {
  return text.replace(/[\s\p{White_Space}]/gu, '').normalize('NFC');
}

function* read(lines: readonly string[], file: CorpusFile): Iterable<Sentence> {
  const isUnspaced = isUnspacedFile(lines);
  if (isUnspaced)
    file.warn(`${file.name}: no word has SpaceAfter=No, but the script has no spaces, so words are joined`);
  let document: string | undefined;
  for (const rows of blocks(lines, file, BLANK_LINE)) {
    const comments = rows.filter(({ text }) => text.startsWith('#'));
    const opening = comments.find(({ text }) => /^#\s*newdoc\b/.test(text));
    if (opening) document = /=(.*)/s.exec(opening.text)?.[1].trim() ?? `${file.name}:${opening.place.line}`;
    const comment = comments.map(({ text }) => /^#\s*text\s*=(.*)/s.exec(text)?.[1]).find((text) => text !== undefined);
    const stated = comment && unescape(comment.trim());
    const tokens = groupTokens(rows.filter(({ text }) => !text.startsWith('#')).flatMap(parseRow));
    const spaces = spacesAfter(tokens, stated, isUnspaced);
    const pieces = tokens.flatMap((token, index) => [
      spacesIn(token.surface, 'SpacesBefore') ?? '',
      ...wordsOfToken(token),
      spaces[index],
    ]);
    const { place } = rows[0];
    const sentence = buildSentence(pieces, document === undefined ? place : { ...place, document });
    const [written, spelled] = [stated ?? '', sentence.text].map(withoutSpaces);
    if (written.length > spelled.length && written.startsWith(spelled)) {
      const cause = `the sentence's rows stop before ${quote(written.slice(spelled.length))}, which its "# text" has`;
      throw new KiremeError(`${cause}; the file may be truncated, or have a stray empty line`, place);
    }
    yield sentence;
  }
}

export const conllu: CorpusFormat = {
  recognises(sample) {
    const rows = sample.filter((line) => !line.startsWith('#'));
    return (rows.length > 0 ? shareOf(rows, ROW) : shareOf(sample, /^# (text|sent_id) =/)) > 0.5;
  },
  read,
};
