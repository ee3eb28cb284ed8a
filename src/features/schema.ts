import * as v from 'valibot';
import { MAX_GROUPS, MAX_WIDTH } from '../crf/example.js';
import { LATTICE_PARTS } from '../methods/analysis/evidence.js';
import { MAX_CLASS_PATTERN_LENGTH } from '../segment/kernel/class-rows.js';
import { reachOf } from '../model/pattern-tree.js';
import { KiremeError } from '../support/errors.js';
import { didYouMean } from '../support/suggestions.js';
import { needOf, SOURCES } from './catalogue.js';
import { groupName, type FeatureSet } from './feature-set.js';

type NumberSchema = v.GenericSchema<number>;

function between(least: number, most: number): NumberSchema {
  const message = `must be a number from ${least} to ${most}`;
  return v.pipe(v.number(message), v.minValue(least, message), v.maxValue(most, message));
}

function wholeBetween(least: number, most: number): NumberSchema {
  return v.pipe(between(least, most), v.integer('must be a whole number'));
}

function fields<Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, v.ErrorMessage<v.StrictObjectIssue>> {
  return v.strictObject(entries, ({ expected, input }) => {
    if (expected === 'never') return `is not a known field; ${didYouMean(input, Object.keys(entries))}`;
    return expected === 'Object' ? 'must be an object' : 'is missing';
  });
}

function windowUpTo(longest: number): v.ObjectEntries {
  const window = v.pipe(
    v.array(wholeBetween(0, 2), 'must be a list of numbers'),
    v.minLength(1, 'must not be empty'),
    v.maxLength(longest, `may go up to n-grams of length ${longest}`),
    v.check((list) => list.every((reach, index) => reach <= reachOf(index + 1)), 'may be 2 only up to length 3'),
  );
  return { window: v.optional(window), margins: v.optional(window) };
}

const NAME = v.pipe(v.string('must be a string'), v.regex(/^[\p{L}\p{N}._+-]{1,64}$/u, 'must be one word'));
const TRAINING = {
  epochs: wholeBetween(1, 1000),
  rate: between(0.0001, 1),
  dropout: between(0, 0.95),
  margin: between(0, 10),
  damping: between(0.0001, 1000),
};
const SOURCE_OPTIONS: Record<string, v.ObjectEntries> = {
  characters: windowUpTo(MAX_WIDTH - 2),
  classes: windowUpTo(MAX_CLASS_PATTERN_LENGTH),
  lattice: { part: v.picklist(LATTICE_PARTS, `must be one of ${LATTICE_PARTS.join(', ')}`) },
};

const GROUP = v.variant(
  'source',
  Object.keys(SOURCES).map((source) =>
    fields({
      source: v.literal(source),
      name: v.optional(NAME),
      dropout: v.optional(TRAINING.dropout),
      rateFactor: v.optional(between(0.01, 100)),
      pace: v.optional(between(0.01, 100)),
      ...SOURCE_OPTIONS[source],
    }),
  ),
  ({ input }) => `is not a known source; ${didYouMean(input, Object.keys(SOURCES))}`,
);

const FEATURE_SET = fields({
  name: NAME,
  description: v.optional(v.string('must be a string')),
  unit: v.optional(v.picklist(['word', 'morph'], 'must be "word" or "morph"')),
  ngrams: v.optional(
    fields({ maxLength: v.optional(wholeBetween(2, 12)), minCount: v.optional(wholeBetween(1, 1e6)) }),
  ),
  groups: v.pipe(
    v.array(GROUP, 'must be a list'),
    v.minLength(1, 'must not be empty'),
    v.maxLength(MAX_GROUPS, `may be ${MAX_GROUPS} at most`),
  ),
  teacher: v.optional(v.boolean('must be true or false')),
  training: fields(TRAINING),
  search: v.optional(
    v.array(
      v.partial(fields({ ...TRAINING, without: v.array(NAME, 'must be a list of group names') })),
      'must be a list',
    ),
  ),
});

/** The first release's names mean the same. One that a program sets on a set of the package's replaces the set's own. */
function withPlainNames(featureSet: FeatureSet): FeatureSet {
  const groups = featureSet.groups.map(({ pace, margins, ...group }) => ({
    ...group,
    ...(pace !== undefined && { rateFactor: pace }),
    ...(margins && { window: margins }),
  }));
  const names = groups.map(groupName);
  const plain = (name: string): string => (name === 'companions' && !names.includes(name) ? 'neighbours' : name);
  const search = featureSet.search?.map((own) => (own.without ? { ...own, without: own.without.map(plain) } : own));
  return { ...featureSet, groups, ...(search && { search }) };
}

/** What the schema cannot say: how the fields must agree. */
function disagreement({ groups, search = [], unit, teacher }: FeatureSet): string | undefined {
  const windowless = groups.findIndex(({ source, window }) => !window && 'window' in (SOURCE_OPTIONS[source] ?? {}));
  if (windowless >= 0) return `groups.${windowless}.window is missing`;
  if (teacher && unit === 'morph') return 'the teacher is for words, not for "unit": "morph"';
  const names = groups.map(groupName);
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice) return `two groups are named "${twice}"; give one another "name"`;
  const stranger = search.flatMap(({ without = [] }) => without).find((name) => !names.includes(name));
  if (stranger) return `"search" leaves out "${stranger}", which is no group; ${didYouMean(stranger, names)}`;
  const forMorphs = groups.find((group) => ['words', 'morphs'].includes(needOf(group)));
  if (forMorphs && unit !== 'morph') return `the source "${forMorphs.source}" needs "unit": "morph"`;
  return undefined;
}

/** Checks a feature set. `source` names it in errors. */
export function checkFeatureSet(value: unknown, source: string): FeatureSet {
  const result = v.safeParse(FEATURE_SET, value, { abortEarly: true });
  if (!result.success) {
    const [issue] = result.issues;
    throw new KiremeError(`${v.getDotPath(issue) ?? 'a feature set'} ${issue.message}`, { source });
  }
  const featureSet = withPlainNames(result.output);
  const cause = disagreement(featureSet);
  if (cause) throw new KiremeError(cause, { source });
  return featureSet;
}
