import type { Command } from 'commander';
import { OUTPUT_FORMATS, type OutputOptions } from '../batch/options.js';
import { load } from '../formats/model.js';
import { checkInputs, readUserDictionary } from '../formats/read.js';
import { MOST_THREADS } from '../platform/thread-count.js';
import { isProtectionName, type ProtectedPattern } from '../segment/rules/protected-spans.js';
import type { Segmenter } from '../segment/segmenter.js';
import { OFFSET_UNITS } from '../segment/tokens.js';
import { UsageError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { readEach } from './inputs.js';
import { commonOptions, integer, oneOf, WORD_LISTS, repeat, type CommonOptions } from './options.js';

/** The flags that `segment` and `label` share. */
export interface SegmentFlags extends CommonOptions, OutputOptions {
  readonly model: string;
  readonly userDict?: string[];
  readonly protect?: ProtectedPattern[];
  readonly unprotected?: boolean;
  readonly compounds?: boolean;
  readonly threads?: number;
}

export const parseThreads = integer(1, MOST_THREADS);

function addPattern(text: string, earlier: readonly ProtectedPattern[] = []): ProtectedPattern[] {
  if (isProtectionName(text)) return [...earlier, text];
  try {
    return [...earlier, new RegExp(text, 'u')];
  } catch (error) {
    throw new UsageError((error as SyntaxError).message.replace(/^I/, 'i'));
  }
}

export function segmentOptions(command: Command): Command {
  command
    .requiredOption('-m, --model <model>', 'a model file, or a ready model: ja, zh, th, ja-tagged, ja-unidic')
    .option(
      '--to <format>',
      `${OUTPUT_FORMATS.join(', ')} (default: spaced, or jsonl with --field)`,
      oneOf(OUTPUT_FORMATS),
    )
    .option(
      '--sentences',
      'write each sentence on its own line; in Markdown, HTML and XML files, skip the markup and code',
    )
    .option(
      '--documents',
      'read only the prose of each file; JSONL and CoNLL-U output then tell where each token is in its file',
    )
    .option('--user-dict <file>', 'words to keep whole, one a line; may be repeated', repeat)
    .option(
      '--protect <pattern>',
      'keep whole what matches: a regular expression, "numbers" or "addresses"; may be repeated',
      addPattern,
    )
    .option('--unprotected', 'let the model cut URLs, e-mail addresses and identifiers')
    .option('--compounds', "keep the compounds of the model's dictionary whole")
    .option('--offsets <unit>', `in JSONL: ${OFFSET_UNITS.join(', ')} (default: utf16)`, oneOf(OFFSET_UNITS))
    .option('--confidence', "in JSONL: add each token's probability")
    .option('--nbest <count>', 'in JSONL: add this many of the best cuts', integer(1, LIMITS.nBest))
    .option('--katakana', 'in mecab and ruby: write readings in katakana, as MeCab does')
    .option('--search', 'also give the shorter words inside long ones; for a search engine, use --to index-terms')
    .option(
      '--morph-separator <text>',
      'what joins the morphs of a word (default: +, or a space on a line of one word)',
    )
    .option('--field <name>', 'read JSONL, JSON or CSV, cut this field, and keep the rest of each record')
    .option('--into <name>', 'the field to add to each record (default: tokens)');
  return commonOptions(command);
}

/** Checks the paths, and then loads the model with the user's words and patterns. */
export async function openSegmenter(files: readonly string[], flags: SegmentFlags): Promise<Segmenter> {
  const { model, userDict = [], protect, unprotected } = flags;
  checkInputs([...files, ...userDict]);
  let segmenter = await load(model);
  if (unprotected) segmenter = segmenter.with({ protect: false });
  if (flags.compounds) segmenter = segmenter.with({ compounds: true });
  if (protect) segmenter = segmenter.with({ protect });
  if (userDict.length === 0) return segmenter;
  const options = { ...WORD_LISTS, tags: segmenter.decoder.annotate !== undefined };
  const dictionaries = await readEach(userDict, (file) => readUserDictionary(file, options));
  return segmenter.with({ userWords: dictionaries.flat() });
}
