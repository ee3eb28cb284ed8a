import { readCrfModel } from '../model/crf-model.js';
import { versionOf, type ModelKind } from '../model/model-file.js';
import { overlaysOf, type OverlayRecord } from '../model/overlays.js';
import { readPatternTree } from '../model/pattern-tree.js';
import type { Segmenter } from '../segment/segmenter.js';

export interface ModelInfo {
  readonly formatVersion: number;
  readonly kind: ModelKind;
  readonly unit: 'word' | 'morph';
  /** How many different words its labelled data had, or `null` if it had no labels. */
  readonly vocabulary: number | null;
  /** How many strings a CRF has scores for. */
  readonly patterns?: number;
  /** What was trained on top of its base, from the lowest overlay to the highest, and what each was made from. */
  readonly overlays: readonly OverlayRecord[];
  /** How its base was made. The fields depend on the kind, and are for people to read. */
  readonly settings: Readonly<Record<string, unknown>>;
}

/** Tells a model's kind, format, size, overlays and settings, as `kireme info` shows them. */
export function modelInfo(segmenter: Segmenter): ModelInfo {
  const { file, decoder } = segmenter;
  const starts = file.kind === 'crf' ? readPatternTree(readCrfModel(file).patterns).starts : undefined;
  return {
    formatVersion: versionOf(file),
    kind: file.kind,
    unit: decoder.unit,
    vocabulary: decoder.vocabulary?.().size ?? null,
    patterns: starts?.filter((start, node) => starts[node + 1] > start).length,
    overlays: structuredClone(overlaysOf(file)),
    settings: structuredClone(file.settings),
  };
}
