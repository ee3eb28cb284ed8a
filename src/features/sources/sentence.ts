// The sources whose evidence depends on the whole sentence.
import { latticeTables, openLatticeEvidence, type LATTICE_PARTS } from '../../methods/analysis/evidence.js';
import type { SentenceEvidence } from '../../segment/sentence-evidence.js';
import { oncePer } from '../../support/memo.js';
import { openUnsupervisedEvidence, unsupervisedTables } from '../../methods/mdl/evidence.js';
import { contributionTables, openContributionEvidence } from '../contribution-evidence.js';
import { need, type Resources } from '../resources.js';
import type { SentenceSource, SourceContext } from '../source.js';

function sentenceSource(
  { family }: SourceContext,
  part: string,
  tables: Uint8Array,
  evidence: SentenceEvidence,
): SentenceSource {
  const { attributes } = evidence;
  return { part, tables, evidence, family: family('', 1, attributes.length, (value) => attributes[value]) };
}

export function contribution(context: SourceContext): SentenceSource {
  const { words, shares } = need(context.resources.raw?.lexicon);
  const tables = contributionTables(words, shares);
  return sentenceSource(context, 'contribution', tables, openContributionEvidence(tables));
}

const unsupervisedTablesOf = oncePer(unsupervisedTables);

export function unsupervised(context: SourceContext): SentenceSource {
  const tables = unsupervisedTablesOf(need(context.resources.raw));
  return sentenceSource(context, 'unsupervised', tables, openUnsupervisedEvidence(tables));
}

const latticeTablesOf = oncePer(({ dictionary, transducer, raw }: Resources) =>
  latticeTables({ dictionary, transducer, statistics: raw?.statistics }),
);

export function lattice(context: SourceContext, { part }: { part: (typeof LATTICE_PARTS)[number] }): SentenceSource {
  const tables = latticeTablesOf(context.resources);
  return sentenceSource(context, part, tables, openLatticeEvidence(tables, part));
}
