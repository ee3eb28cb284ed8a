import { writeCrfModel, type CrfModel } from '../../model/crf-model.js';
import { encodeModel, type ModelFile } from '../../model/model-file.js';
import { overlaysOf, withoutOverlays } from '../../model/overlays.js';
import { KiremeError } from '../../support/errors.js';
import { checkpoint, type TaskOptions } from '../../support/task.js';
import { COARSE_STEP, DEFAULT_STEP, packModel, type CompiledWeights } from './compile.js';
import { patternsThatMatter, rankForSize } from './pruning.js';

/** All that goes into a model's file. */
export interface Contents extends Pick<CrfModel, 'unit'>, Pick<ModelFile, 'settings' | 'sections'> {
  readonly compiled: CompiledWeights;
  readonly vocabulary: readonly string[];
  /** For patterns that were pruned and rounded before: the step at which all of them stay exactly as they are. */
  readonly step?: number;
}

/** Aiming a little under the budget saves a round. */
const SLACK = 0.98;

/** Makes the model file. It drops the patterns that change nothing, and then more until it fits in `maxBytes`. */
export async function writeFile(
  contents: Contents,
  maxBytes: number | undefined,
  task: TaskOptions,
): Promise<ModelFile> {
  const { compiled, unit, vocabulary } = contents;
  let { settings, sections } = contents;
  await checkpoint(task, 'compiling');
  const fileOf = (step: number, keeps?: (node: number) => boolean): ModelFile => {
    const model = packModel(compiled, { unit, vocabulary: () => vocabulary }, step, keeps);
    const file = writeCrfModel(model, { ...settings, step });
    return { ...file, sections: new Map([...sections, ...file.sections]) };
  };
  const sizeOf = async (file: ModelFile): Promise<number> => (await encodeModel(file)).length;
  const whole = contents.step ? fileOf(contents.step) : fileOf(DEFAULT_STEP, patternsThatMatter(compiled.patterns));
  if (maxBytes === undefined || (await sizeOf(whole)) <= maxBytes) return whole;

  // Once the sum of a base and its overlays is pruned, subtracting the overlays no longer gives the base.
  if (overlaysOf({ settings }).length > 0) {
    ({ settings, sections } = withoutOverlays({ settings, sections }));
    task.onWarning?.(
      'to fit `maxBytes`, the overlays were merged into the base; to adapt the model again, start from the original',
    );
  }
  const ranking = rankForSize(compiled.patterns);
  const smallest = await sizeOf(fileOf(COARSE_STEP, ranking.best(0)));
  if (smallest >= maxBytes) {
    throw new KiremeError(`the model needs ${smallest} bytes with no patterns at all; allow more than ${maxBytes}`);
  }
  for (let kept = ranking.sorted.length; ;) {
    await checkpoint(task, 'fitting the size budget');
    const file = fileOf(COARSE_STEP, ranking.best(kept));
    const size = await sizeOf(file);
    if (size <= maxBytes) return file;
    kept = Math.floor((kept * SLACK * (maxBytes - smallest)) / (size - smallest));
  }
}
