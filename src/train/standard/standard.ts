// Training on top of a model. Labels make its standard overlay, and all else goes to the model below that.
import { openModel } from '../../loading/open.js';
import { ByteWriter } from '../../model/bytes.js';
import { encodeModel, type ModelFile, type Section } from '../../model/model-file.js';
import { overlaysOf, withOverlay, type OverlayRecord } from '../../model/overlays.js';
import { newTextSettings } from '../../model/text-settings.js';
import { Constraints } from '../../segment/rules/constraints.js';
import { defaultProtections, markProtectedSpans } from '../../segment/rules/protected-spans.js';
import { Segmenter } from '../../segment/segmenter.js';
import {
  CLASSES_SECTION,
  PHRASES_SECTION,
  readPhrases,
  readTerms,
  STANDARD_SECTION,
  TAGGER_SECTION,
  TERMS_SECTION,
  writePhrases,
} from '../../segment/standard/model.js';
import { StandardDecoder } from '../../segment/standard/standard-decoder.js';
import { readTagger, writeTagger } from '../../segment/standard/tagger.js';
import { DEFAULT_SEED } from '../../support/random.js';
import { quote } from '../../support/terminal.js';
import { rulesForLabels } from '../../text/choose-rules.js';
import { normalizeString } from '../../text/normalize.js';
import type { DictionaryEntry } from '../../text/resources.js';
import { BOUNDARY, NO_BOUNDARY, rawSentence, toSentence, type Sentence } from '../../text/sentence.js';
import { hasLabels } from '../read/labels.js';
import type { FitOptions } from '../options.js';
import { spelledFor } from '../read/labels.js';
import { uncontradicted } from '../word-list/overlay.js';
import { chooseClasses } from './classes.js';
import { compareAfresh, crossValidate, estimateOnDev } from './estimate.js';
import { readLine, type LabelledLine } from './examples.js';
import { overruledLabels, phrasesFor } from './exceptions.js';
import { OverlayTrainer } from './overlay.js';
import { differencesOf, type StandardReport, type UnlearnedLabel } from './report.js';
import { learnerOfTags, trainTagger } from './tagger.js';

export interface StandardOptions extends FitOptions {
  readonly from: Segmenter;
  readonly dictionary?: readonly DictionaryEntry[];
  /** Whether there is input other than labels, such as raw text or a word list. */
  readonly hasResources: boolean;
  /** Whether the labels train the character CRF instead, as those of morphs do, or those that come with a transducer. */
  readonly labelsGoBelow: boolean;
  /** Trains the overlays below the standard on the other input, and on any labels that it is given. */
  readonly trainBelow: (labelled: readonly Sentence[], options: FitOptions & { from: Segmenter }) => Promise<Segmenter>;
  /** Trains a model without a base, on all the same input. */
  readonly trainAfresh: (labelled: readonly Sentence[], options: FitOptions) => Promise<Segmenter>;
}

/** Under a size budget, the base leaves the weights this many bytes for each labelled character, up to this share. */
const BYTES_A_CHARACTER = 30;
const WEIGHTS_SHARE = 0.1;
/** The names and lengths of the sections, and the overlay's record. */
const OVERHEAD = 400;
const MOST_WARNED = 3;

function isStandardSection([name]: [string, Section]): boolean {
  return name.startsWith(STANDARD_SECTION);
}

function recordIn({ file }: Segmenter): OverlayRecord | undefined {
  return overlaysOf(file).find(({ kind }) => kind === 'standard');
}

/** A model without its standard overlay. */
export function belowStandard(model: Segmenter): Segmenter {
  const { decoder, file } = model;
  if (!(decoder instanceof StandardDecoder)) return model;
  const overlays = overlaysOf(file).filter(({ kind }) => kind !== 'standard');
  const sections = new Map([...file.sections].filter((section) => !isStandardSection(section)));
  return new Segmenter(decoder.below, { ...file, settings: { ...file.settings, overlays }, sections });
}

function withSections(file: ModelFile, sections: Iterable<[string, Section]>): ModelFile {
  return { kind: file.kind, settings: file.settings, sections: new Map([...file.sections, ...sections]) };
}

function onTopOf(below: Segmenter, file: ModelFile): Segmenter {
  return new Segmenter(new StandardDecoder(below.decoder, file), file);
}

/** Whether labels cut inside numbers such as 1,280 more often than they keep them whole, and more than once. */
function cutsNumbers(labelled: readonly Sentence[]): boolean {
  let [cut, whole] = [0, 0];
  for (const { text, marks } of labelled) {
    const numbers = rawSentence(text);
    markProtectedSpans(numbers, ['numbers']);
    for (const { index, 0: number } of numbers.marks.join('').matchAll(new RegExp(`${NO_BOUNDARY}+`, 'g'))) {
      const inside = marks.subarray(index, index + number.length);
      if (inside.includes(BOUNDARY)) cut++;
      else if (inside.includes(NO_BOUNDARY)) whole++;
    }
  }
  return cut > Math.max(1, whole);
}

/** The model below, without those of its rules that the labels contradict. */
async function withRulesFor(below: Segmenter, labelled: readonly Sentence[], options: FitOptions): Promise<Segmenter> {
  const spelled = spelledFor(below.file, labelled);
  const { file } = below;
  const keepsNumbers =
    options.protectNumbers ?? (defaultProtections(file.settings).includes('numbers') && !cutsNumbers(spelled));
  const changes = {
    ...newTextSettings((candidates) => rulesForLabels(spelled, candidates, true), file),
    protect: keepsNumbers ? ['numbers'] : [],
  };
  const settings = { ...file.settings, ...changes };
  if (JSON.stringify(settings) === JSON.stringify(file.settings)) return below;
  return openModel({ ...file, settings });
}

async function sizeOf(file: ModelFile): Promise<number> {
  return (await encodeModel(file)).length;
}

/** Trains the model below, if anything is new to it, and leaves `reserved` bytes of any size budget. */
async function belowFor(labelled: readonly Sentence[], reserved: number, options: StandardOptions): Promise<Segmenter> {
  const from = belowStandard(options.from);
  const maxBytes = options.maxBytes && Math.max(1, options.maxBytes - reserved);
  const isTooLarge = maxBytes !== undefined && (await sizeOf(from.file)) > maxBytes;
  const losesTags = options.tags === false && from.decoder.annotate !== undefined;
  if (labelled.length === 0 && !options.hasResources && !isTooLarge && !losesTags) return from;
  // Tags that the model below lacks are the overlay's to learn.
  const tags = from.decoder.annotate || options.labelsGoBelow ? options.tags : undefined;
  return options.trainBelow(labelled, { ...options, from, maxBytes, tags });
}

function warningOf(unlearned: readonly UnlearnedLabel[]): string {
  const shown = unlearned
    .slice(0, MOST_WARNED)
    .map(({ cut, before, after, reason }) => `${quote(`${before}${cut ? '|' : '-'}${after}`)}, since ${reason}`);
  const count = unlearned.length === 1 ? '1 label was' : `${unlearned.length} labels were`;
  return `${count} not learned${unlearned.length > MOST_WARNED ? ', among them' : ''}: ${shown.join('; ')}`;
}

function tell(report: StandardReport, { onReport, onWarning }: FitOptions): void {
  if (onReport) onReport(report);
  else if (report.unlearned.length > 0) onWarning?.(warningOf(report.unlearned));
}

function readLines(labelled: readonly Sentence[], { decoder, file }: Segmenter, phrases: string[][]): LabelledLine[] {
  const constraints = Constraints.of(file).with(phrases, []);
  const lines = labelled.map((sentence) => readLine(sentence, decoder, constraints));
  return lines.filter(({ view }) => view.codePoints.length > 0);
}

/** The sections of the standard overlay in `from`, which a model trained on top of it keeps. */
function inheritedSections({ from, tags }: StandardOptions): [string, Section][] {
  const sections = [...from.file.sections].filter(isStandardSection);
  return sections.filter(([name]) => name !== TAGGER_SECTION || tags !== false);
}

/** Rebuilds the model below a standard overlay, and keeps the overlay as it is. */
async function keepStandard(labelled: readonly Sentence[], options: StandardOptions): Promise<Segmenter> {
  const sections = inheritedSections(options);
  const record = recordIn(options.from);
  if (!record) return options.trainBelow(labelled, options);
  const reserved = options.maxBytes ? await sizeOf({ kind: 'crf', settings: record, sections: new Map(sections) }) : 0;
  const below = await belowFor(labelled, reserved, options);
  return onTopOf(below, withSections({ ...below.file, settings: withOverlay(below.file.settings, record) }, sections));
}

/** An overlay that is ready to be fitted. */
interface Prepared {
  readonly below: Segmenter;
  /** The file below, with the sections that the overlay starts from. */
  readonly start: ModelFile;
  readonly lines: readonly LabelledLine[];
  readonly trainer: OverlayTrainer;
}

async function prepare(
  model: Segmenter,
  sections: readonly [string, Section][],
  labelled: readonly Sentence[],
  options: StandardOptions,
): Promise<Prepared> {
  const below = await withRulesFor(model, labelled, options);
  const inherited = withSections(below.file, sections);
  const earlierPhrases = readPhrases(inherited);
  let lines = readLines(labelled, below, earlierPhrases);
  const phrases = phrasesFor(lines, earlierPhrases);
  if (phrases.length > 0) lines = readLines(labelled, below, phrases);
  const changed = new Map([[PHRASES_SECTION, writePhrases(phrases)]]);
  const terms = readTerms(inherited);
  if (terms.length > 0) changed.set(TERMS_SECTION, new ByteWriter().json(uncontradicted(terms, lines)).finish());
  const start = withSections(inherited, changed);
  const trainer = new OverlayTrainer(start, lines, options.dictionary?.map(({ form }) => normalizeString(form)) ?? []);
  await trainer.readExamples(options);
  return { below, start, lines, trainer };
}

async function finish(
  { below, start, lines, trainer }: Prepared,
  learnsTags: boolean,
  options: StandardOptions,
): Promise<{ model: Segmenter } & Pick<StandardReport, 'tags' | 'unlearned'>> {
  const added = new Map<string, Section>();
  let tagger = readTagger(start);
  if (learnsTags) {
    tagger = await trainTagger(lines, below.decoder, trainer.scorer.attributes, tagger, options);
    added.set(TAGGER_SECTION, writeTagger(tagger));
  }
  const { maxBytes, seed = DEFAULT_SEED } = options;
  const room = maxBytes === undefined ? Infinity : maxBytes - OVERHEAD - (await sizeOf(withSections(start, added)));
  const fitted = await trainer.fit(trainer.examples, options, 'learning the standard');
  const { sections, unlearned } = await trainer.finish(fitted, room);

  const earlier = start.sections.has(STANDARD_SECTION) ? recordIn(options.from) : undefined;
  const tags = tagger?.tags.length;
  const record = { kind: 'standard' as const, sentences: lines.length + Number(earlier?.sentences ?? 0), tags, seed };
  const file = withSections({ ...start, settings: withOverlay(start.settings, record) }, [...added, ...sections]);
  const model = onTopOf(below, file);
  return { model, tags: learnsTags ? tags : undefined, unlearned: [...overruledLabels(lines), ...unlearned] };
}

/** Trains on top of `from`, with or without labels. */
export async function trainOnTop(labelled: readonly Sentence[], options: StandardOptions): Promise<Segmenter> {
  if (!hasLabels(labelled) || options.labelsGoBelow) return keepStandard(labelled, options);
  const { from, dev, search = true } = options;
  const tagsGoTo = learnerOfTags(labelled, from, options.tags);
  const classes = await chooseClasses(from, options);
  const characters = labelled.reduce((sum, { text }) => sum + text.length, 0);
  const forWeights = Math.min(BYTES_A_CHARACTER * characters + 4 * OVERHEAD, WEIGHTS_SHARE * (options.maxBytes ?? 0));
  const reserved = Math.ceil(classes.stored.length + forWeights + OVERHEAD);
  const below = await belowFor(tagsGoTo === 'below' ? labelled : [], reserved, options);
  let prepared = await prepare(below, [...inheritedSections(options), [CLASSES_SECTION, classes]], labelled, options);

  // Labels that the model below was trained on cannot score it.
  const heldOut = search && tagsGoTo !== 'below' ? await crossValidate(prepared.trainer, from, options) : undefined;
  const maxBytes = options.maxBytes && options.maxBytes - reserved;
  const trainAfresh = (own: readonly Sentence[]): Promise<Segmenter> =>
    options.trainAfresh(own, { ...options, from: undefined, dev: undefined, tags: undefined, maxBytes });
  // A base with tags is kept for their sake.
  const afresh = heldOut && !below.decoder.annotate ? await compareAfresh(heldOut, labelled, trainAfresh) : undefined;
  const differences = options.onReport ? differencesOf(prepared.lines, prepared.trainer.scorer) : [];
  // A model that starts afresh has an overlay too, so that it obeys its labels, and goes on as any other does.
  if (afresh?.chosen)
    prepared = await prepare(await trainAfresh(labelled), [[CLASSES_SECTION, classes]], labelled, options);

  const { model, ...learned } = await finish(prepared, tagsGoTo === 'overlay', options);
  let estimate = heldOut && { ...heldOut.estimate, ...(afresh?.chosen && { after: afresh.tokenF }) };
  if (dev) estimate = estimateOnDev(readLines(dev.map(toSentence), prepared.below, []), from, model);
  tell({ differences, estimate, afresh, ...learned }, options);
  return model;
}
