import { isRecord } from '../support/options.js';
import { ByteWriter, malformed } from './bytes.js';
import { readSection, sectionOf, type ModelFile } from './model-file.js';

/** A source of sentence evidence, as a model carries it. */
export interface StoredEvidence {
  /** The name of its feature group. */
  readonly group: string;
  /** Which evidence to open: `unsupervised`, or a part of the lattice's. */
  readonly part: string;
  readonly tables: Uint8Array;
  /** For each attribute, what it adds to the gap before its character, the single score, and the gap after. */
  readonly scores: Float32Array;
}

/** A compiled CRF: the contents of a model file of the kind `crf`. */
export interface CrfModel {
  readonly unit: 'word' | 'morph';
  /** The nats that one step of a pattern's values stands for. */
  readonly step: number;
  /** Pattern trees over characters and over classes, as `writePatternTree` stores them. */
  readonly patterns: Uint8Array;
  readonly classPatterns: Uint8Array;
  readonly evidence: readonly StoredEvidence[];
  /** Normalised. Read only when asked for, since segmenting does not need it. */
  readonly vocabulary: () => readonly string[];
}

export function writeCrfModel(model: CrfModel, settings: ModelFile['settings']): ModelFile {
  const tables = [...new Set(model.evidence.map((evidence) => evidence.tables))];
  const evidence = new ByteWriter().unsigned(tables.length);
  for (const bytes of tables) evidence.bytes(bytes);
  evidence.unsigned(model.evidence.length);
  for (const { group, part, tables: own, scores } of model.evidence) {
    evidence.json({ group, part }).unsigned(tables.indexOf(own)).unsigned(scores.length);
    for (const score of scores) evidence.float(score);
  }
  const sections = new Map([
    ['patterns', model.patterns],
    ['classes', model.classPatterns],
    ['evidence', evidence.finish()],
    ['vocabulary', new ByteWriter().json(model.vocabulary()).finish()],
  ]);
  return { kind: 'crf', settings: { unit: model.unit, step: model.step, ...settings }, sections };
}

/** No training gives a score near this, and sums of such scores stay finite. */
const LARGEST_SCORE = 1e4;

function readEvidence(file: ModelFile): StoredEvidence[] {
  const reader = readSection(file, 'evidence');
  const tables = Array.from({ length: reader.count() }, () => reader.bytes());
  return Array.from({ length: reader.count() }, () => {
    const names = reader.json();
    if (!isRecord(names) || typeof names.group !== 'string' || typeof names.part !== 'string') {
      throw malformed('some evidence has no name');
    }
    const own = tables[reader.unsigned(tables.length - 1)];
    const scores = Float32Array.from({ length: reader.count(4) }, () => reader.float());
    if (scores.some((score) => Math.abs(score) > LARGEST_SCORE)) throw malformed('a score is out of range');
    return { group: names.group, part: names.part, tables: own, scores };
  });
}

export function readCrfModel(file: ModelFile): CrfModel {
  const { unit, step } = file.settings;
  if (unit !== 'word' && unit !== 'morph') throw malformed('its unit is neither word nor morph');
  if (typeof step !== 'number' || !(step > 0 && step <= 1)) throw malformed('its step is out of range');
  return {
    unit,
    step,
    patterns: sectionOf(file, 'patterns'),
    classPatterns: sectionOf(file, 'classes'),
    evidence: readEvidence(file),
    vocabulary: () => readSection(file, 'vocabulary').strings(),
  };
}
