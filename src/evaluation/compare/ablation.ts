// Takes the second system apart. Parts often carry the same evidence, so that leaving one out costs nothing. Each is
// therefore also added alone, and the kinds of evidence are added one after another, which sums to the whole gain.
import { liveGroups, needOf, type Need } from '../../features/catalogue.js';
import { groupName, withoutGroups, type FeatureSet } from '../../features/feature-set.js';
import type { Resources } from '../../features/resources.js';
import { checkChoice } from '../../support/options.js';
import { UsageError } from '../../support/errors.js';
import type { Tally } from '../scores.js';
import { pairedBootstrap } from './bootstrap.js';
import type { Run } from './comparison.js';
import { meanScores, summariseGain } from './summary.js';

/** A way to train a model from nothing. */
export interface NewSystem {
  readonly name: string;
  readonly featureSet: FeatureSet;
  readonly resources: Resources;
  readonly tags?: boolean;
}

/** The kinds of evidence, in the order in which they are added. The later ones build on a model with the earlier. */
const KINDS: Record<Need | 'teacher', string> = {
  labels: 'labels',
  dictionary: 'dictionary',
  statistics: 'statistics',
  words: 'raw-words',
  lexicon: 'induced-lexicon',
  morphs: 'induced-morphs',
  recognizer: 'lattice',
  cuts: 'self-training',
  teacher: 'teacher',
};

/** A feature group, or the teacher. */
interface Part {
  readonly name: string;
  readonly kind: keyof typeof KINDS;
}

/** The numbers are indexes of systems. */
export interface AblationPlan {
  readonly rows: readonly { readonly name: string; readonly without: number; readonly alone?: number }[];
  readonly steps: readonly { readonly name: string; readonly system: number }[];
}

function partsOf({ featureSet, resources, tags }: NewSystem): Part[] {
  const parts: Part[] = liveGroups(featureSet, resources).map((group) => ({
    name: groupName(group),
    kind: needOf(group),
  }));
  // A model with tags keeps its word model, and so learns from no teacher.
  return featureSet.teacher && resources.raw && !tags ? [...parts, { name: KINDS.teacher, kind: 'teacher' }] : parts;
}

function byKind(parts: readonly Part[]): { name: string; members: Part[] }[] {
  return Object.entries(KINDS)
    .map(([kind, name]) => ({ name, members: parts.filter((part) => part.kind === kind) }))
    .filter(({ members }) => members.length > 0);
}

/** A row for each part, and one for each kind that has several. A group may have the name of its kind. */
function rowsOf(parts: readonly Part[]): { name: string; members: Part[] }[] {
  const kinds = byKind(parts)
    .filter(({ name, members }) => members.length > 1 && name !== KINDS.labels)
    .map(({ name, members }) => ({ name: parts.some((part) => part.name === name) ? `all-${name}` : name, members }));
  return [...parts.map((part) => ({ name: part.name, members: [part] })), ...kinds];
}

/** The two systems, and then each variant of the second that the rows and the steps need, once. */
export function planAblation(
  first: NewSystem,
  second: NewSystem,
  wanted: true | readonly string[],
): AblationPlan & { systems: NewSystem[] } {
  const parts = partsOf(second);
  if (parts.length < 2) throw new UsageError(`"${second.featureSet.name}" has too few feature groups in use to ablate`);
  const shared = partsOf(first);
  const added = parts.filter(({ name, kind }) => !shared.some((part) => part.name === name && part.kind === kind));
  const systems = [first, second];
  const indexes = new Map([['', 1]]);
  /** The index of the second system without some parts, unless nothing would be left to train a first model on. */
  const without = (removed: readonly Part[]): number | undefined => {
    if (parts.every((part) => removed.includes(part) || part.kind === 'cuts' || part.kind === 'teacher')) return;
    const key = parts.flatMap((part, index) => (removed.includes(part) ? index : [])).join();
    if (!indexes.has(key)) {
      const groups = removed.filter(({ kind }) => kind !== 'teacher').map(({ name }) => name);
      const teacher = second.featureSet.teacher && groups.length === removed.length;
      indexes.set(key, systems.length);
      systems.push({ ...second, featureSet: { ...withoutGroups(second.featureSet, groups), teacher } });
    }
    return indexes.get(key);
  };

  const all = rowsOf(parts);
  const names = all.map(({ name }) => name);
  if (wanted !== true && !Array.isArray(wanted)) throw new UsageError('`ablate` takes true, or a list of parts');
  for (const name of wanted === true ? [] : (wanted as string[])) checkChoice('part to ablate', name, names);
  const rows = all.flatMap(({ name, members }) => {
    const index = wanted === true || wanted.includes(name) ? without(members) : undefined;
    if (index === undefined) return [];
    const isAdded = members.every((part) => added.includes(part));
    return {
      name,
      without: index,
      alone: isAdded ? without(added.filter((one) => !members.includes(one))) : undefined,
    };
  });
  const steps = byKind(added).flatMap(({ name }, step, kinds) => {
    const system = without(kinds.slice(step + 1).flatMap(({ members }) => members));
    return system === undefined ? [] : { name, system };
  });
  return { systems, rows, steps };
}

/** `outcomes` has a tally for each system and trial. */
export function summariseAblation(
  { rows, steps }: AblationPlan,
  outcomes: readonly (readonly Tally[])[],
  seed: number,
): Pick<Run, 'ablation' | 'steps'> {
  const [first, second] = outcomes;
  return {
    ablation: rows.map(({ name, without, alone }) => ({
      group: name,
      without: meanScores(outcomes[without]),
      difference: pairedBootstrap(outcomes[without], second, seed),
      ...(alone !== undefined && { alone: summariseGain(first, outcomes[alone], seed) }),
    })),
    steps: steps.map(({ name, system }, step) => ({
      name,
      ...summariseGain(step === 0 ? first : outcomes[steps[step - 1].system], outcomes[system], seed),
    })),
  };
}
