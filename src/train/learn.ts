// The two ways to a model: anew from labels, or on top of another model.
import { needsRaw } from '../features/catalogue.js';
import type { FeatureSet } from '../features/feature-set.js';
import type { Resources } from '../features/resources.js';
import { sectionOf, versionOf } from '../model/model-file.js';
import type { Segmenter } from '../segment/segmenter.js';
import type { Sentence } from '../text/sentence.js';
import { adapt } from './adaptation/adapt.js';
import { ADAPTER_SECTION, readAdapter, writeAdapter } from './adaptation/adapter.js';
import { contradicted, termsOf } from './adaptation/listed-words.js';
import { objectionTo } from './adaptation/suitability.js';
import { NOTHING_TRANSFERABLE, portableGroups, transferableOf } from './adaptation/transfer.js';
import { LEADS, learnWordList } from './adaptation/word-list.js';
import { compileWeights, startCompiling, type CompiledWeights } from './compile.js';
import { baseOf, withLayers, type Base } from './continuing.js';
import { fit, type SeededTask } from './fit.js';
import { together } from './jobs.js';
import { hasLabels } from './label-checks.js';
import type { Layer } from './layer.js';
import { prepareLessons } from './lessons.js';
import type { FitOptions, TrainOptions } from './options.js';
import { planOf, type Plan } from './plan.js';
import { lastStage, type Stage } from './stages.js';
import { willHaveTags } from './tags/model-parts.js';
import type { Teacher } from './teacher/teacher.js';
import { trainTeacher } from './teacher/train-teacher.js';

/** A fit of the CRF to sentences. */
export interface Fitted extends Stage, Layer {
  readonly plan: Plan;
}

/** All that a training learnt, before it is pruned and packed. */
export interface Learnt {
  readonly base?: Base;
  readonly compiled: CompiledWeights;
  /** Absent if a model was only adapted to raw text or a word list. */
  readonly fitted?: Fitted;
  readonly adapter?: Uint8Array;
  /** Those that were used. */
  readonly resources: Resources;
}

async function fitPlan(plan: Plan, task: SeededTask): Promise<Fitted> {
  return fitStage(plan, await lastStage(plan, task), task);
}

async function fitStage(plan: Plan, stage: Stage, task: SeededTask): Promise<Fitted> {
  return { ...stage, plan, weights: await fit(stage.problem, stage.examples, stage.settings, task) };
}

export async function learnAnew(
  resources: Resources,
  labelled: readonly Sentence[],
  featureSet: FeatureSet,
  options: FitOptions,
): Promise<Learnt> {
  const { raw } = resources;
  const plan = planOf(resources, labelled, featureSet, options);
  const compile = (layer: Layer, earlier?: CompiledWeights): Promise<CompiledWeights> =>
    compileWeights([layer], earlier, options);
  const rehearse = async (task: FitOptions): Promise<Teacher | undefined> =>
    featureSet.teacher ? trainTeacher(plan.sentences, featureSet, resources, task) : undefined;
  if (!raw || !featureSet.teacher) {
    // The teacher is done before the fit, which is when a large corpus takes the most memory.
    const [teacher, stage] = await together(rehearse, () => lastStage(plan, options), options);
    const fitted = await fitStage(plan, stage, options);
    const adapter = teacher && writeAdapter({ teacher, transferable: NOTHING_TRANSFERABLE });
    return { compiled: await compile(fitted), adapter, fitted, resources };
  }
  // The teacher is trained beside the steps that keep only one thread busy.
  const fitted = await fitPlan(plan, options);
  const [teacher, { compiled, learnFrom }] = await together(
    (task) => trainTeacher(plan.sentences, featureSet, resources, task),
    async () => {
      const compiled = await compile(fitted);
      return { compiled, learnFrom: await prepareLessons(fitted, compiled, raw, options) };
    },
    options,
  );
  const student = await learnFrom?.(teacher);
  return {
    compiled: student ? await compile(student, compiled) : compiled,
    adapter: writeAdapter({ teacher, transferable: transferableOf(fitted, raw) }),
    fitted,
    resources,
  };
}

/** Adapting with no labels reads few of the raw text's groups, and the front end can skip its slowest part. */
export function setForFrontEnd(
  featureSet: FeatureSet,
  labelled: readonly Sentence[],
  { from, transducer }: TrainOptions,
): FeatureSet {
  const onlyAdapts =
    from?.file.sections.has(ADAPTER_SECTION) && featureSet.teacher && !hasLabels(labelled) && !transducer;
  const portable = portableGroups(featureSet.groups);
  if (!onlyAdapts || portable.length === 0) return featureSet;
  return { ...featureSet, groups: featureSet.groups.filter((group) => !needsRaw(group) || portable.includes(group)) };
}

/** The resources without raw text that would make the model worse. */
function suitable(resources: Resources, { model }: Base, { onWarning }: SeededTask): Resources {
  const objection = resources.raw && model.unit === 'word' && objectionTo(resources.raw.sample, model.vocabulary());
  if (!objection) return resources;
  onWarning?.(`the raw text is not used: ${objection}`);
  return { ...resources, raw: undefined };
}

/** Raw text comes first, then labels, and then the word list, so that the more explicit has the last word. */
export async function learnOnTop(
  given: Resources,
  labelled: readonly Sentence[],
  featureSet: FeatureSet,
  options: FitOptions & { readonly from: Segmenter },
): Promise<Learnt> {
  const { file } = options.from;
  let base = baseOf(options.from, featureSet);
  const resources = suitable(given, base, options);
  const { raw, dictionary, transducer } = resources;
  const adapter = readAdapter(file);
  const adapts = raw && adapter && featureSet.teacher;
  const vocabulary = base.model.vocabulary();
  const terms = dictionary && versionOf(file) > 1 && base.model.unit === 'word' && termsOf(dictionary, vocabulary);
  if (adapts) base = withLayers(base, await adapt(base, adapter, featureSet, raw, options));

  let fitted: Fitted | undefined;
  if (hasLabels(labelled) || transducer || (raw && !adapts) || (dictionary && !terms)) {
    fitted = await fitPlan(planOf(resources, labelled, featureSet, options, base), options);
    base = withLayers(base, [fitted]);
  }

  const compiled = await compileWeights(base.layers, startCompiling(base.model), options);
  if (terms) {
    const cutByLabels = contradicted(terms, fitted && hasLabels(labelled) ? fitted.plan.sentences : []);
    const wanted = terms.filter((word) => !cutByLabels.has(word));
    const lead = willHaveTags(options) ? LEADS.beforeWordModel : LEADS.alone;
    compiled.patterns.addGapPatterns(await learnWordList(wanted, base.chain, vocabulary, lead, options));
  }
  return { base, compiled, fitted, resources, adapter: adapter && sectionOf(file, ADAPTER_SECTION) };
}
