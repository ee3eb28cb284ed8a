import { escapeControls } from '../../support/terminal.js';
import type { AnalyzedWord, WordLattice } from './builder.js';
import type { Analysis } from './recognizer.js';

const RESERVED = /[\\^$/<>@[\]{}]|^\*/g;

function escape(text: string): string {
  return text.replace(RESERVED, '\\$&');
}

function formatAnalysis({ lemma, tags, rest = [], guessed }: Analysis): string {
  const parts = [{ lemma, tags }, ...rest].map(
    (part) => escape(part.lemma) + part.tags.map((tag) => `<${escape(tag)}>`).join(''),
  );
  return (guessed ? '*' : '') + parts.join('');
}

/** Writes a line of an Apertium stream: `^form/lemma<tag>$` for each word, `^form/*form$` if it is unknown. */
export function formatApertium(text: string, words: readonly AnalyzedWord[]): string {
  let stream = '';
  let written = 0;
  for (const word of words) {
    const form = escape(word.text);
    const analyses = word.analyses.length > 0 ? word.analyses.map(formatAnalysis).join('/') : `*${form}`;
    stream += `${escape(text.slice(written, word.start))}^${form}/${analyses}$`;
    written = word.end;
  }
  return stream + escape(text.slice(written));
}

/** Graphviz reads backslashes and entities in a label, and refuses very long ones. */
const LONGEST_LABEL = 300;
const MOST_TAGS = 3;

function label(lines: readonly string[]): string {
  const escaped = lines.map((line) => {
    const shown = line.length > LONGEST_LABEL ? `${line.slice(0, LONGEST_LABEL)}…` : line;
    return escapeControls(shown).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  });
  return `label="${escaped.join('\\n')}"`;
}

function drawEdge({ text, start, end, analyses }: AnalyzedWord): string {
  const tags = [...new Set(analyses.flatMap(({ tags }) => tags.slice(0, 1)))];
  const shown = tags.length > MOST_TAGS ? [...tags.slice(0, MOST_TAGS), '…'] : tags;
  const lines = shown.length > 0 ? [text, shown.join(' ')] : [text];
  return `${start} -> ${end} [${label(lines)}${analyses.length === 0 ? ', style=dashed' : ''}];`;
}

/**
 * Writes a lattice in Graphviz's DOT language. Nodes are offsets, shaded where a boundary is predicted. Filled edges
 * are dashed, and a grey line carries the text between neighbouring nodes that no edge joins, so that the drawing reads
 * in order.
 */
export function formatDot({ text, edges, boundaries = [] }: WordLattice): string {
  const ends = edges.flatMap(({ start, end }) => [start, end]);
  const offsets = [...new Set([0, text.length, ...boundaries, ...ends])].sort((first, second) => first - second);
  const joined = new Set(edges.map(({ start, end }) => `${start} ${end}`));
  const links = offsets.slice(1).flatMap((end, index) => {
    const start = offsets[index];
    if (joined.has(`${start} ${end}`)) return [];
    return `${start} -> ${end} [${label([text.slice(start, end)])}, color=gray70, fontcolor=gray50, arrowhead=none];`;
  });
  const statements = [
    `graph [rankdir=LR, ranksep=0.15, fontname="sans-serif", labelloc=t, ${label([text])}];`,
    'node [shape=circle, fixedsize=true, width=0.32, fontsize=10, fontname="sans-serif"];',
    'edge [fontsize=12, fontname="sans-serif", arrowsize=0.6];',
    ...boundaries.map((offset) => `${offset} [style=filled, fillcolor=lightblue];`),
    ...links,
    ...edges.map(drawEdge),
  ];
  return `digraph lattice {\n${statements.map((statement) => `  ${statement}\n`).join('')}}`;
}
