/** Spans over a text, as doccano, Label Studio, brat and spaCy store them. Gaps outside the spans stay unknown. */
import { readFileSync } from 'node:fs';
import { KiremeError, type Place } from '../../support/errors.js';
import { isRecord } from '../../support/options.js';
import { quote } from '../../support/terminal.js';
import {
  BOUNDARY,
  isBlank,
  NO_BOUNDARY,
  rawSentence,
  UPOS,
  type Sentence,
  type WordTags,
} from '../../text/sentence.js';
import { fileError } from '../file-errors.js';
import { shareOf } from '../sample.js';
import type { CorpusFile, CorpusFormat } from './builder.js';

interface Span extends WordTags {
  readonly start: number;
  readonly end: number;
  /** What the tool says that the span holds. It tells which unit the offsets count. */
  readonly text?: string;
  readonly line?: number;
}

type Unit = 'codepoint' | 'utf16';
type Fields = Record<string, unknown>;

const SPAN_FIELDS = ['tokens', 'label', 'labels', 'entities', 'spans', 'annotations'];
const BRAT_SPAN = /^T\S+\t(\S+) (\d+ \d+(?:;\d+ \d+)*)(?:\t(.*))?$/s;

function asText(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}

/** A label is kept only if it is a part of speech. Most name a kind of entity, or just say "word". */
function asTag(label: unknown): string | undefined {
  return typeof label === 'string' && (UPOS.test(label) || /詞|^(記号|特殊|[a-z]{1,2})$/.test(label))
    ? label
    : undefined;
}

/** The spans with offsets in UTF-16 units. A span that does not fit the text is returned alone. */
function locate(text: string, spans: readonly Span[], unit: Unit): Span[] | Span {
  const offsets = [0];
  for (const character of text) {
    const end = offsets[offsets.length - 1] + character.length;
    // No offset may fall between the halves of a surrogate pair.
    if (unit === 'utf16' && character.length === 2) offsets.push(NaN);
    offsets.push(end);
  }
  const located = spans.map((span) => ({ ...span, start: offsets[span.start], end: offsets[span.end] }));
  const bare = (some: string): string => some.replace(/\s|\\n/g, '');
  const fits = (span: Span): boolean =>
    span.start <= span.end &&
    // A voicing mark at an edge shows that the text was decomposed after it was labelled.
    !/[\u3099\u309a]/.test(text.charAt(span.start) + text.charAt(span.end)) &&
    (span.text === undefined || bare(text.slice(span.start, span.end)) === bare(span.text));
  return spans[located.findIndex((span) => !fits(span))] ?? located;
}

/** Offsets count `usual` units, unless they fit the text only in the other unit, or with each CRLF as one character. */
function fitSpans(written: string, spans: readonly Span[], usual: Unit, place: Place): [string, Span[]] {
  let misfit: Span | undefined;
  for (const text of new Set([written, written.replaceAll('\r\n', '\n'), written.replace(/^\ufeff/, '')])) {
    for (const unit of new Set<Unit>([usual, 'codepoint', 'utf16'])) {
      const located = locate(text, spans, unit);
      if (Array.isArray(located)) return [text, located];
      misfit ??= located;
    }
  }
  const { start, end, text, line = place.line } = misfit as Span;
  const fault = text === undefined ? 'does not fit the text' : `should hold ${quote(text)}, but does not`;
  throw new KiremeError(`the span from ${start} to ${end} ${fault}; was the text changed?`, { ...place, line });
}

/** A sentence for each line of the text that has a span. `breaks` are further places where a sentence starts. */
function toSentences(text: string, spans: readonly Span[], breaks: readonly number[], place: Place): Sentence[] {
  const { marks } = rawSentence(text);
  const words = spans
    .map((span) => {
      // A selection made with the mouse often takes in a space.
      const held = text.slice(span.start, span.end);
      const start = span.end - held.trimStart().length;
      return { ...span, start, end: start + held.trim().length };
    })
    .filter(({ start, end }) => start < end)
    .sort((one, other) => one.start - other.start);
  for (const { start, end } of words) marks[start] = marks[end] = BOUNDARY;
  // A span with another's edge inside it is a phrase, and only its own edges are known.
  const whole = words.filter(({ start, end }) => marks.indexOf(BOUNDARY, start + 1) === end);
  for (const { start, end } of whole) marks.fill(NO_BOUNDARY, start + 1, end);
  const cuts = [
    ...breaks,
    ...Array.from(text.matchAll(/\r\n?|\n|^\ufeff/g), (end) => end.index + end[0].length),
    text.length,
  ];
  const sentences: Sentence[] = [];
  let [from, next] = [0, 0];
  for (const to of cuts.sort((one, other) => one - other)) {
    const line = text.slice(from, to).replace(/[\r\n]+$/, '');
    const own = marks
      .slice(from, from + line.length + 1)
      .fill(BOUNDARY, 0, 1)
      .fill(BOUNDARY, -1);
    for (const { 0: blank, index } of line.matchAll(/\s{2,}/g)) {
      if (own[index] === BOUNDARY && own[index + blank.length] === BOUNDARY)
        own.fill(NO_BOUNDARY, index + 1, index + blank.length);
    }
    const annotations = [];
    for (; next < whole.length && whole[next].start < to; next++) {
      const { start, end, tag, fineTag, lemma, reading } = whole[next];
      if (end > from + line.length || start === whole[next - 1]?.start || !(tag ?? fineTag ?? lemma ?? reading))
        continue;
      annotations.push({ start: start - from, end: end - from, tag, fineTag, lemma, reading });
    }
    const isLabelled = own.subarray(1, -1).some(Boolean) || (line.length === 1 && annotations.length > 0);
    if (isLabelled && !isBlank(line))
      sentences.push({ text: line, marks: own, ...(annotations.length > 0 && { annotations }), ...place });
    from = to;
  }
  return sentences;
}

/** doccano has `[start, end, label]` or `start_offset`. Label Studio and spaCy have `start` and `end`. */
function toSpan(item: unknown): Span | undefined {
  const fields: Fields = Array.isArray(item)
    ? { start: item[0], end: item[1], label: item[2] }
    : isRecord(item)
      ? item
      : {};
  const { start = fields.start_offset, end = fields.end_offset, label = [fields.labels].flat()[0] } = fields;
  if (typeof start !== 'number' || typeof end !== 'number') return undefined;
  const [text, pos, fineTag, lemma] = [fields.text, fields.pos, fields.tag, fields.lemma].map(asText);
  const reading = /(?:^|\|)Reading=([^|]+)/.exec(asText(fields.morph) ?? '')?.[1];
  return { start, end, text, tag: pos ?? asTag(label), fineTag, lemma, reading };
}

/** A task of Label Studio's may have several annotations. Its ground truth is read, or else the first one not skipped. */
function taskAsRecord({ data, annotations, completions }: Fields): Fields | undefined {
  const all = annotations ?? completions;
  if (!isRecord(data) || !Array.isArray(all)) return undefined;
  const done = all.filter(isRecord).filter((annotation) => !annotation.was_cancelled);
  const { result } = done.find((annotation) => annotation.ground_truth) ?? done.at(0) ?? {};
  const regions = [result]
    .flat()
    .filter(isRecord)
    .filter(({ value }) => toSpan(value));
  const strings = Object.values(data).filter(asText);
  const text =
    asText(data[String(regions[0]?.to_name)]) ?? data.text ?? (strings.length === 1 ? strings[0] : undefined);
  return { text, spans: regions.map(({ value }) => value) };
}

/**
 * Spans that store no text cannot show an edit by themselves. But text that is added shifts them off its end, and that
 * stands out in a file whose other texts are covered in full.
 */
export class SpanCoverage {
  private others = 0;
  private full = 0;
  private readonly short: { text: string; line?: number }[] = [];

  add(text: string, spans: readonly Span[], { line }: Place): void {
    if (spans.length === 0 || spans.some((span) => span.text !== undefined)) return;
    const covered = new Uint8Array(text.length);
    for (const { start, end } of spans) covered.fill(1, start, end);
    const left = text.split('').filter((unit, at) => !covered[at] && !isBlank(unit));
    if (left.length === 0) this.full++;
    else if (isBlank(text.slice(covered.lastIndexOf(1) + 1))) this.others++;
    else this.short.push({ text, line });
  }

  warn({ name, warn }: CorpusFile): void {
    if (this.full < 2 * (this.short.length + this.others)) return;
    for (const { text, line } of this.short.slice(0, 1)) {
      const more = this.short.length > 1 ? ` and of ${this.short.length - 1} more` : '';
      const fault = `the spans stop before the end of ${quote(text)}${more}, though they cover most texts in full`;
      warn(`${name}${line === undefined ? '' : `:${line}`}: ${fault}; if the text was edited, label it again`);
    }
  }
}

/** The sentences of a JSON record that holds a text and spans, or `undefined` for any other record. */
export function spanSentences(
  value: Fields,
  { name, warn }: CorpusFile,
  place: Place,
  coverage: SpanCoverage,
): Sentence[] | undefined {
  const record = taskAsRecord(value) ?? value;
  const text = record.text ?? record.data;
  const lists = SPAN_FIELDS.map((field) => record[field]).filter((list): list is unknown[] => Array.isArray(list));
  const items = lists.find((list) => toSpan(list[0])) ?? (lists.flat().length === 0 ? lists.at(0) : undefined);
  if (typeof text !== 'string' || !items) return undefined;
  const spans = items.map((item, index) => {
    const span = toSpan(item);
    if (!span) throw new KiremeError(`span ${index + 1} has no start and end`, place);
    return span;
  });
  // doccano takes its offsets from JavaScript's strings. The other tools count as Python does.
  const isDoccano = !isRecord(items[0]) || 'start_offset' in items[0];
  if (isDoccano && spans.some(({ end }) => text.lastIndexOf('\r\n', end) >= 0)) {
    warn(`${name}: a text has CRLF line ends, which may shift doccano's offsets; check the words after them`);
  }
  const [fitted, located] = fitSpans(text, spans, isDoccano ? 'utf16' : 'codepoint', place);
  coverage.add(fitted, located, place);
  const sentences = locate(
    fitted,
    [record.sents].flat().flatMap((item) => toSpan(item) ?? []),
    'codepoint',
  );
  return toSentences(fitted, located, Array.isArray(sentences) ? sentences.map(({ start }) => start) : [], place);
}

/** brat keeps the spans in NAME.ann, beside the text in NAME.txt, which is always UTF-8. */
export const brat: CorpusFormat = {
  recognises: (sample) =>
    sample.some((line) => BRAT_SPAN.test(line)) && shareOf(sample, /^([TERAMN]\S+|#\S*|\*)\t/) > 0.5,

  read(lines, { name: source }) {
    const spans = lines.flatMap((row, index): Span[] => {
      if (!row.startsWith('T')) return [];
      const [, label, ranges, text] = BRAT_SPAN.exec(row) ?? [];
      const line = index + 1;
      if (!ranges) throw new KiremeError(`${quote(row)} is not brat's id, type, start, end and text`, { source, line });
      const fragments = ranges.split(';').map((range) => range.split(' ').map(Number));
      const own = fragments.length === 1 && { text, tag: asTag(label) };
      return fragments.map(([start, end]) => ({ start, end, line, ...own }));
    });
    const path = source.replace(/(\.\w+)?$/, '.txt');
    if (path === source || source === 'stdin')
      throw new KiremeError("brat's spans must be in NAME.ann, beside the text in NAME.txt", { source });
    let written: string;
    try {
      written = readFileSync(path, 'utf8');
    } catch (error) {
      throw fileError(error, path, 'read');
    }
    const [text, located] = fitSpans(written, spans, 'codepoint', { source });
    const textLines = text.split(/\r\n?|\n/);
    let line = 0;
    return toSentences(text, located, [], {}).map((sentence) => {
      while (line < textLines.length && !textLines[line++].endsWith(sentence.text));
      return { ...sentence, source: path, line, document: path };
    });
  },
};
