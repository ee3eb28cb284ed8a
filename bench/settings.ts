// `--set domain.term.keyness=0` changes one setting of a learner for one run of any benchmark, to show what it is worth.
import { DOMAIN } from '../dist/train/domain/settings.js';
import { CRF } from '../dist/train/fit/settings.js';
import { SELF_TRAINING } from '../dist/train/self-training/settings.js';
import * as standard from '../dist/train/standard/settings.js';
import { WORD_LIST } from '../dist/train/word-list/settings.js';

const LEARNERS = { crf: CRF, selfTraining: SELF_TRAINING, domain: DOMAIN, wordList: WORD_LIST, standard };

/** Returns the assignment that undoes this one. */
function set(assignment: string): string {
  const [path, value] = assignment.split('=');
  const names = path.split('.');
  const last = names.pop() as string;
  const owner = names.reduce<Record<string, unknown>>((own, name) => (own[name] as never) ?? {}, LEARNERS);
  const before = owner[last];
  if (typeof before !== 'number' || !Number.isFinite(Number(value))) {
    throw new Error(
      `--set takes NAME=NUMBER, with a name in one of ${Object.keys(LEARNERS).join(', ')}, not ${assignment}`,
    );
  }
  owner[last] = Number(value);
  return `${path}=${before}`;
}

/** Applies each `--set`, and returns the other arguments. Other threads keep the defaults, so train on one. */
export function applySettings(args: readonly string[]): string[] {
  args.forEach((arg, index) => args[index - 1] === '--set' && set(arg));
  return args.filter((arg, index) => arg !== '--set' && args[index - 1] !== '--set');
}

/** Does some work with these settings changed. */
export async function withSettings<Result>(
  assignments: readonly string[],
  work: () => Promise<Result>,
): Promise<Result> {
  const earlier = assignments.map(set);
  try {
    return await work();
  } finally {
    earlier.reverse().forEach(set);
  }
}
