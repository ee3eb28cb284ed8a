// Learning from raw text with no labels. docs/adapting.md has the steps and their reasons.
import { needOf } from '../../features/catalogue.js';
import type { FeatureSet } from '../../features/feature-set.js';
import type { RawResources } from '../../features/resources.js';
import type { Base } from '../continuing.js';
import type { SeededTask } from '../fit.js';
import type { Layer } from '../layer.js';
import { survey, teach } from '../teacher/teacher.js';
import type { Adapter } from './adapter.js';
import { trainStudent } from './student.js';
import { distinctLines, scoreLines } from './text.js';
import { portableGroups, transfer } from './transfer.js';

/** The teacher reads at most so many characters of the raw text. */
export const TEACHER_SAMPLE = 1_200_000;
/** The model's own output shows how far a statistic can be trusted, though less well than labels do. */
const UNTAUGHT_RATE_FACTOR = 0.25;

/** The layers that suit a model to the domain of a raw text. */
export async function adapt(
  base: Base,
  { teacher, transferable }: Adapter,
  featureSet: FeatureSet,
  raw: RawResources,
  task: SeededTask,
): Promise<Layer[]> {
  const groups = portableGroups(featureSet.groups);
  const scored = await scoreLines(distinctLines(raw.sample, TEACHER_SAMPLE), ({ view }) => base.chain(view), task);
  const transfers = transferable.weights.size > 0;
  const { layers, lines } = transfers
    ? await transfer(transferable, groups, raw, scored, task)
    : { layers: [], lines: scored };
  // A model that was trained without raw text has no weights for its statistics, so the student learns them.
  const untaught = groups
    .filter((group) => !transfers && needOf(group) === 'statistics')
    .map((group) => ({ ...group, rateFactor: UNTAUGHT_RATE_FACTOR }));
  const labels = teach(teacher, await survey(lines, base.model.vocabulary(), task));
  const student = await trainStudent(lines, labels, [{ source: 'vocabulary' }, ...untaught], { raw }, task);
  return [...layers, student];
}
