/** The sentences of a labelled corpus as passages, with the ids and comments that the corpus gives them. */
import type { Sentence } from '../text/sentence.js';
import { TracedText, type DocumentInfo, type Passage } from './passage.js';

/** How a corpus writes a sentence: on one line, as a row for each word, or in a way that gives only its line. */
export type Layout = 'line' | 'rows' | 'conllu' | 'other';

const SENTENCE_ID = /^#\s*(?:sent_id\s*=\s*(.*\S)|S-ID:(\S+))/;
const SENTENCE_END = /^(EOS)?\s*$/;

function rowsFrom(lines: readonly string[], line: number): string[] {
  const rows: string[] = [];
  for (let at = line - 1; at < lines.length && !SENTENCE_END.test(lines[at]); at++) rows.push(lines[at]);
  return rows;
}

/** Finds each row's word in the text. Rows that spell none, such as comments, are passed over. */
function traceRows(text: string, rows: readonly string[], line: number, isConllu: boolean): number[] {
  const traced = new TracedText();
  let at = 0;
  let covered = 0;
  rows.forEach((row, index) => {
    const cells = row.split(row.includes('\t') ? '\t' : ' ');
    // The words of a multiword token follow its row.
    if (isConllu && !(/^\d+(-\d+)?$/.test(cells[0]) && parseInt(cells[0]) > covered)) return;
    if (isConllu) covered = Number(cells[0].split('-').at(-1));
    const [form, column] = isConllu ? [cells[1], cells[0].length + 2] : [cells[0], 1];
    let start = at;
    while (/\s/.test(text.charAt(start))) start++;
    if (!form || !text.startsWith(form, start)) return;
    traced.add(text.slice(at, start), line + index, column, 0);
    traced.add(form, line + index, column, form.length);
    at = start + form.length;
  });
  traced.add(text.slice(at), line, 1, 0);
  return traced.runs;
}

export function corpusPassages(
  sentences: readonly Sentence[],
  lines: readonly string[],
  layout: Layout,
  source: string,
): Passage[] {
  let document: DocumentInfo = { source };
  return sentences.map(({ text, line = 1, document: documentId }) => {
    if (documentId !== document.id) document = { source, id: documentId };
    if (layout === 'other') return { text, document, line, runs: [] };
    if (layout === 'line') {
      const written = TracedText.ofLines([lines[line - 1]], line);
      return { text, document, line, runs: new TracedText().align(text, written, 0, written.text.length).runs };
    }
    const rows = rowsFrom(lines, line);
    const runs = traceRows(text, rows, line, layout === 'conllu');
    // KNP's comment may stand just above the sentence's first row.
    const [, ownId, knpId] = [lines[line - 2] ?? '', ...rows].flatMap((row) => SENTENCE_ID.exec(row) ?? []);
    const isKept = (row: string): boolean => row.startsWith('#') && !/^#\s*(sent_id|text)\s*=/.test(row);
    return { text, document, line, runs, id: ownId ?? knpId, comments: layout === 'conllu' ? rows.filter(isKept) : [] };
  });
}
