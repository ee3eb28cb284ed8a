import { malformed } from '../model/bytes.js';
import { CrfDecoder, type OpenEvidence } from '../segment/crf-decoder.js';
import { readCrfModel, type CrfModel, type StoredEvidence } from '../model/crf-model.js';
import type { ModelFile } from '../model/model-file.js';
import type { SentenceEvidence } from '../segment/sentence-evidence.js';

/** Most models have no sentence evidence, so its code loads on demand. */
async function openSource({ part, tables }: StoredEvidence): Promise<SentenceEvidence> {
  if (part === 'contribution') {
    return (await import('../features/contribution-evidence.js')).openContributionEvidence(tables);
  }
  if (part === 'unsupervised') return (await import('../methods/mdl/evidence.js')).openUnsupervisedEvidence(tables);
  const { LATTICE_PARTS, openLatticeEvidence } = await import('../methods/analysis/evidence.js');
  const latticePart = LATTICE_PARTS.find((known) => known === part);
  if (!latticePart) throw malformed('it has evidence of an unknown kind');
  return openLatticeEvidence(tables, latticePart);
}

export async function openCrf(model: CrfModel, settings?: ModelFile['settings']): Promise<CrfDecoder> {
  const evidence: OpenEvidence[] = [];
  for (const stored of model.evidence) {
    const source = await openSource(stored);
    if (stored.scores.length !== 3 * source.attributes.length) throw malformed('its evidence and scores do not agree');
    evidence.push({ ...stored, source });
  }
  return new CrfDecoder(model, evidence, settings);
}

export function openDecoder(file: ModelFile): Promise<CrfDecoder> {
  return openCrf(readCrfModel(file), file.settings);
}
