import { writeCrfModel, type CrfModel } from '../model/crf-model.js';
import { encodeModel, type ModelFile } from '../model/model-file.js';
import { KiremeError } from '../support/errors.js';
import { checkpoint, type TaskOptions } from '../support/task.js';
import { DEFAULT_STEP, packModel, type CompiledWeights } from './compile.js';
import { patternsThatMatter, rankForSize } from './pruning.js';

/** Under a size budget, coarser values leave room for more patterns. */
const BUDGET_STEP = 1 / 4;
/** Aiming a little under the budget saves a round. */
const SLACK = 0.98;

/** Makes the model file. It drops the patterns that change nothing, and then more until it fits in `maxBytes`. */
export async function finishModel(
  compiled: CompiledWeights,
  contents: Pick<CrfModel, 'unit' | 'vocabulary'>,
  settings: ModelFile['settings'],
  { maxBytes, ...task }: TaskOptions & { readonly maxBytes?: number },
  otherSections: ModelFile['sections'] = new Map(),
): Promise<ModelFile> {
  await checkpoint(task, 'compiling');
  const fileOf = (step: number, keeps: (node: number) => boolean): ModelFile => {
    const file = writeCrfModel(packModel(compiled, contents, step, keeps), settings);
    return { ...file, sections: new Map([...file.sections, ...otherSections]) };
  };
  const sizeOf = async (file: ModelFile): Promise<number> => (await encodeModel(file)).length;
  const whole = fileOf(DEFAULT_STEP, patternsThatMatter(compiled.patterns));
  if (maxBytes === undefined || (await sizeOf(whole)) <= maxBytes) return whole;

  const ranking = rankForSize(compiled.patterns);
  const smallest = await sizeOf(fileOf(BUDGET_STEP, ranking.best(0)));
  if (smallest >= maxBytes) {
    throw new KiremeError(`the model needs ${smallest} bytes with no patterns at all; allow more than ${maxBytes}`);
  }
  for (let kept = ranking.sorted.length; ;) {
    await checkpoint(task, 'fitting the size budget');
    const file = fileOf(BUDGET_STEP, ranking.best(kept));
    const size = await sizeOf(file);
    if (size <= maxBytes) return file;
    kept = Math.floor((kept * SLACK * (maxBytes - smallest)) / (size - smallest));
  }
}
