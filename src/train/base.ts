// The model that a training starts from, taken apart into its base and its overlays.
//
// A file's `patterns` are the sum of the base and of the overlays that compile, so segmenting never knows of them.
// Each of those overlays is also stored alone, as a small model. Subtracting it gives the base back, exactly.
import type { Chain } from '../crf/chain.js';
import type { FeatureSet } from '../features/feature-set.js';
import { checkFeatureSet } from '../features/schema.js';
import { ByteWriter, malformed } from '../model/bytes.js';
import { readCrfModel, type CrfModel } from '../model/crf-model.js';
import { readSection, type ModelFile } from '../model/model-file.js';
import { overlaysOf, withOverlay, type OverlayKind, type OverlayRecord } from '../model/overlays.js';
import { CrfDecoder } from '../segment/crf-decoder.js';
import type { Segmenter } from '../segment/segmenter.js';
import { KiremeError, UsageError } from '../support/errors.js';
import { isRecord } from '../support/options.js';
import type { CharacterView } from '../text/character-view.js';
import { addModel, COARSE_STEP, packModel, startCompiling, type CompiledWeights } from './compile/compile.js';
import type { StringPatterns } from './compile/string-patterns.js';

/** An overlay that compiles into patterns. */
export interface Overlay {
  readonly record: OverlayRecord;
  readonly model: CrfModel;
  /** What it needs in order to be built again. */
  readonly sections?: readonly (readonly [string, Uint8Array])[];
}

/** A dictionary with fewer entries than this leaves most words of any text unknown. */
const GENERAL_ENTRIES = 10_000;

/** The model of an overlay that has only patterns of characters, all of which are kept. */
export function packOverlay(patterns: StringPatterns): CrfModel {
  const compiled = startCompiling();
  compiled.patterns.addStrings(patterns);
  return packModel(compiled, { unit: 'word', vocabulary: () => [] }, COARSE_STEP);
}

function sectionName(kind: OverlayKind): string {
  return `${kind} patterns`;
}

function writeOverlay({ step, patterns, classPatterns }: CrfModel): Uint8Array {
  return new ByteWriter().float(step).bytes(patterns).bytes(classPatterns).finish();
}

/** Evidence that depends on the sentence is not stored a second time, and so counts as a part of the base. */
function readOverlay(file: ModelFile, record: OverlayRecord): Overlay {
  const reader = readSection(file, sectionName(record.kind));
  const [step, patterns, classPatterns] = [reader.float(), reader.bytes(), reader.bytes()];
  if (!(step > 0 && step <= 1)) throw malformed("an overlay's step is out of range");
  return { record, model: { unit: 'word', step, patterns, classPatterns, evidence: [], vocabulary: () => [] } };
}

function decoderOf({ decoder, file }: Segmenter): CrfDecoder {
  let crf = decoder;
  while (crf.firstPass) crf = crf.firstPass;
  if (crf instanceof CrfDecoder) return crf;
  throw new KiremeError(`only a model from train can be continued, not one of the kind "${file.kind}"`);
}

export function featureSetOf(from: Segmenter): FeatureSet {
  decoderOf(from);
  return checkFeatureSet(from.file.settings.features, "the model's feature set");
}

export class Base {
  readonly file: ModelFile;
  /** The words of its labels, commonest first. */
  readonly vocabulary: readonly string[];
  private readonly decoder: CrfDecoder;
  private readonly compiled: CrfModel;
  /** The overlays that the file has, and those that the new model will have. */
  private readonly stored: readonly Overlay[];
  private readonly overlays: Map<OverlayKind, Overlay>;

  constructor(from: Segmenter, { name, unit = 'word' }: FeatureSet) {
    this.decoder = decoderOf(from);
    if (this.decoder.unit !== unit) {
      throw new UsageError(`the model finds ${this.decoder.unit}s, but the feature set "${name}" is for ${unit}s`);
    }
    this.file = from.file;
    this.compiled = readCrfModel(from.file);
    this.vocabulary = this.compiled.vocabulary();
    const records = overlaysOf(from.file).filter(({ kind }) => kind !== 'standard');
    this.stored = records.map((record) => readOverlay(from.file, record));
    this.overlays = new Map(this.stored.map((overlay) => [overlay.record.kind, overlay]));
  }

  /** Whether the base learned from a dictionary of the whole language. A file of format 2 may list several trainings. */
  get hasDictionary(): boolean {
    const { data, continuedFrom } = this.file.settings;
    return [data, continuedFrom]
      .flat()
      .some((own) => isRecord(own) && Number(own.dictionaryEntries) >= GENERAL_ENTRIES);
  }

  overlay(kind: OverlayKind): Overlay | undefined {
    return this.overlays.get(kind);
  }

  /** Puts an overlay in the place of the earlier one of its kind. */
  replace(overlay: Overlay | undefined): void {
    if (overlay) this.overlays.set(overlay.record.kind, overlay);
  }

  /** What must be added to the file's patterns, or taken from them, to leave the base and these overlays. */
  private changesFor(wanted: readonly Overlay[]): [CrfModel, sign: number][] {
    const removed = this.stored.filter((overlay) => !wanted.includes(overlay));
    const added = wanted.filter((overlay) => !this.stored.includes(overlay));
    return [...removed, ...added].map((overlay) => [overlay.model, removed.includes(overlay) ? -1 : 1]);
  }

  /** The scores of the base with only the overlays of these kinds. */
  chainOf(kinds: readonly OverlayKind[]): (view: CharacterView) => Chain {
    const changes = this.changesFor(kinds.flatMap((kind) => this.overlays.get(kind) ?? []));
    const decoders = changes.map(([model, sign]) => [new CrfDecoder(model, []), sign] as const);
    return (view) => {
      const { gap, single } = this.decoder.chain(view);
      for (const [decoder, sign] of decoders) {
        const own = decoder.chain(view);
        for (let at = 0; at < gap.length; at++) gap[at] += sign * own.gap[at];
        for (let at = 0; at < single.length; at++) single[at] += sign * own.single[at];
      }
      return { gap, single };
    };
  }

  /** The base and all the overlays as one model, the step that holds its scores exactly, and the rest of its file. */
  merge(): { compiled: CompiledWeights; step: number } & Pick<ModelFile, 'settings' | 'sections'> {
    const overlays = [...this.overlays.values()];
    let compiled = startCompiling(this.compiled);
    for (const [model, sign] of this.changesFor(overlays)) compiled = addModel(compiled, model, sign);
    const sections = new Map(this.file.sections);
    // Format 2 carried the weights of a method of adapting that is no longer used.
    sections.delete('adapter');
    for (const { record, model, sections: own = [] } of overlays) {
      for (const [name, bytes] of own) sections.set(name, bytes);
      sections.set(sectionName(record.kind), writeOverlay(model));
    }
    const settings = overlays.reduce((own, { record }) => withOverlay(own, record), this.file.settings);
    const step = Math.min(this.compiled.step, ...overlays.map(({ model }) => model.step));
    return { compiled, step, settings, sections };
  }
}
