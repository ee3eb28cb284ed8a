import { escapeControls } from '../../support/terminal.js';
import type { AnalyzedWord, WordLattice } from './builder.js';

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
 * A lattice for Graphviz. Nodes are offsets, shaded where a boundary is predicted. Filled edges are dashed, and a
 * grey line carries the text between neighbouring nodes that no edge joins, so that the drawing reads in order.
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
