// A model is a base and its overlays. Each overlay holds what one kind of the user's input taught, so that more input
// of that kind rebuilds it and leaves the others alone. A file of format 1 or 2 is a base with no overlays.
import { isRecord } from '../support/options.js';
import { malformed } from './bytes.js';
import type { ModelFile } from './model-file.js';

/** From the lowest to the highest. Each is learned against those below it, and so has the last word over them. */
export const OVERLAY_KINDS = ['domain', 'characters', 'words', 'standard'] as const;
export type OverlayKind = (typeof OVERLAY_KINDS)[number];

/** An overlay, and what it was made from. The other fields depend on the kind, and are for people to read. */
export interface OverlayRecord {
  readonly kind: OverlayKind;
  readonly [field: string]: unknown;
}

type Parts = Pick<ModelFile, 'settings' | 'sections'>;

function isOverlayRecord(value: unknown): value is OverlayRecord {
  return isRecord(value) && OVERLAY_KINDS.some((kind) => kind === value.kind);
}

export function overlaysOf({ settings: { overlays = [] } }: Pick<ModelFile, 'settings'>): readonly OverlayRecord[] {
  if (Array.isArray(overlays) && overlays.every(isOverlayRecord)) return overlays;
  throw malformed('it has an overlay of an unknown kind');
}

/** Adds an overlay to a model's settings, in place of any earlier one of its kind. */
export function withOverlay(settings: ModelFile['settings'], overlay: OverlayRecord): ModelFile['settings'] {
  const all = [overlay, ...overlaysOf({ settings })];
  return { ...settings, overlays: OVERLAY_KINDS.flatMap((kind) => all.find((own) => own.kind === kind) ?? []) };
}

/** Makes the overlays a part of the base, by dropping the sections and records that keep them apart. */
export function withoutOverlays({ settings, sections }: Parts): Parts {
  const isOfOverlay = (name: string): boolean => OVERLAY_KINDS.some((kind) => name.startsWith(`${kind} `));
  return {
    settings: { ...settings, overlays: undefined },
    sections: new Map([...sections].filter(([name]) => !isOfOverlay(name))),
  };
}
