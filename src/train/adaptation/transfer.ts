// Labels taught the model how far each statistic of raw text can be trusted. Those weights name no string, so they
// can be compiled again for the strings of another text.
import { LABELS } from '../../crf/example.js';
import { viterbi } from '../../crf/viterbi.js';
import { needOf } from '../../features/catalogue.js';
import { CutCounts, observe } from '../../features/cut-counts.js';
import { groupName, type FeatureGroup } from '../../features/feature-set.js';
import type { RawResources } from '../../features/resources.js';
import { NEW_TEXT, type SpanSource } from '../../features/source.js';
import type { TaskOptions } from '../../support/task.js';
import { scoreLayer, type Layer } from '../layer.js';
import { Problem } from '../problem.js';
import { commonNgramsOf, hashOf, type CommonNgrams } from './common-ngrams.js';
import { scoreLines, type RawLine } from './text.js';

/** What a model learnt about raw text. */
export interface Transferable {
  /** By the name of a family of attributes, its rows. */
  readonly weights: ReadonlyMap<string, Float32Array>;
  readonly common: CommonNgrams;
}

export const NOTHING_TRANSFERABLE: Transferable = { weights: new Map(), common: new Map() };

/** The sources whose attributes mean the same in any text. Induced words do too, but cost time and gain nothing. */
const PORTABLE = new Set(['entropy', 'entropyChange', 'variety', 'breaks', 'information', 'selfCuts', 'selfWords']);
/** A little over 1, since the weights lose the help of the sources that are left behind. */
const SCALE = 1.2;
/** An n-gram that was common in the old text counts again only if it is this many times as frequent in the new. */
const LEAST_RISE = 4;

export function portableGroups(groups: readonly FeatureGroup[]): FeatureGroup[] {
  return groups.filter(({ source }) => PORTABLE.has(source));
}

export function transferableOf({ problem, weights }: Layer, { statistics }: RawResources): Transferable {
  const prefixes = portableGroups(problem.groups).map((group) => `${groupName(group)}:`);
  const families = problem.attributes.families.filter(({ name }) => prefixes.some((own) => name.startsWith(own)));
  const rowsOf = (first: number, rows: number): Float32Array => weights.slice(LABELS * first, LABELS * (first + rows));
  return {
    weights: new Map(families.map(({ name, firstRow, rows }) => [name, rowsOf(firstRow, rows)])),
    common: commonNgramsOf(statistics),
  };
}

/** The model's patterns already hold the evidence for single characters and for the old text's common n-grams. */
function onlyNewEvidence(source: SpanSource, common: CommonNgrams, characters: number): SpanSource {
  return {
    ...source,
    describe(node, length, emit) {
      if (length === 1) return;
      const rarity = common.get(hashOf(source.trie, node));
      if (rarity !== undefined && (source.count?.(node) ?? 0) / characters < LEAST_RISE / 2 ** rarity) return;
      source.describe(node, length, emit, NEW_TEXT);
    },
  };
}

function layerOf(carried: Transferable, groups: FeatureGroup[], raw: RawResources, cutCounts?: CutCounts): Layer {
  const narrow = (source: SpanSource): SpanSource => onlyNewEvidence(source, carried.common, raw.statistics.characters);
  const problem = new Problem(groups, { sentences: [], resources: { raw }, cutCounts, narrow });
  const weights = new Float32Array(LABELS * problem.attributes.rowCount);
  for (const { name, firstRow, rows } of problem.attributes.families) {
    const own = carried.weights.get(name)?.subarray(0, LABELS * rows);
    own?.forEach((weight, index) => (weights[LABELS * firstRow + index] = SCALE * weight));
  }
  return { problem, weights };
}

/** Lays the weights over the new text's statistics, and then over how the model, with those, cuts it. */
export async function transfer(
  carried: Transferable,
  groups: readonly FeatureGroup[],
  raw: RawResources,
  lines: readonly RawLine[],
  task: TaskOptions,
): Promise<{ layers: Layer[]; lines: RawLine[] }> {
  const ofCuts = groups.filter((group) => needOf(group) === 'cuts');
  const ofText = groups.filter((group) => needOf(group) !== 'cuts');
  const first = layerOf(carried, ofText, raw);
  const scored = await scoreLines(lines, ({ view, chain }) => scoreLayer(first, view, chain), task);
  const cut = scored.map(({ view, chain }) => ({ ...view, marks: viterbi(chain, view.marks) }));
  const cutCounts = new CutCounts(raw.statistics);
  cutCounts.add(observe(raw.statistics, cut));
  cutCounts.finish();
  const second = layerOf(carried, ofCuts, raw, cutCounts);
  return {
    layers: [first, second],
    lines: await scoreLines(scored, ({ view, chain }) => scoreLayer(second, view, chain), task),
  };
}
