import type { Command } from 'commander';
import { load } from '../../formats/model.js';
import { checkInputs, readLineBatches } from '../../formats/read.js';
import { formatConllu } from '../../formats/write.js';
import { formatRecord } from '../../formats/write-jsonl.js';
import { createAnalyzer, PATH_METHODS, type Analyzer, type PathMethod } from '../../methods/analysis/analyzer.js';
import { formatApertium } from '../../methods/analysis/writers.js';
import type { AnalyzedWord } from '../../methods/analysis/builder.js';
import { tokensOf } from '../../segment/tokens.js';
import { UsageError } from '../../support/errors.js';
import { isBlank, sentenceFromEnds } from '../../text/sentence.js';
import { commonOptions, integer, mainFiles, oneOf, orStdin, withExample } from '../options.js';
import { writeEach } from '../print.js';
import { warn } from '../progress.js';
import { readRecognizers, recognizerFiles, recognizerOptions, type RecognizerFlags } from '../recognizer-inputs.js';

const OUTPUTS = ['apertium', 'conllu', 'jsonl'] as const;
const DEFAULT_MAX_PATHS = 10_000;

interface Flags extends RecognizerFlags {
  readonly model?: string;
  readonly path?: PathMethod | 'all';
  readonly to?: (typeof OUTPUTS)[number];
  readonly maxPaths?: number;
}

interface Result {
  readonly text: string;
  readonly words: readonly AnalyzedWord[];
  /** Both count from 1. There is a path's number only with `--path all`. */
  readonly line: number;
  readonly path?: number;
}

/** As in `segment`, the tokens cover the line. Those between words have no `analyses`. */
function formatJson({ text, words, line, path }: Result): string {
  const byStart = new Map(words.map((word) => [word.start, word]));
  const cut = sentenceFromEnds(
    text,
    words.flatMap(({ start, end }) => [start, end]),
  );
  const tokens = tokensOf(cut).map((token) => {
    const word = byStart.get(token.start);
    return word && (word.analyses.length === 0 || word.analyses[0].guessed)
      ? { ...word, unknown: true }
      : (word ?? token);
  });
  return formatRecord({ ...(path !== undefined && { line, path }), text }, tokens);
}

function format(result: Result, analyzer: Analyzer, { to = 'apertium' }: Flags): string {
  const { text, words, line, path } = result;
  if (to === 'apertium') return formatApertium(text, words);
  if (to === 'jsonl') return formatJson(result);
  return formatConllu(analyzer.toSentence(text, words), path === undefined ? line : `${line}.${path}`);
}

function* everyPath(text: string, line: number, analyzer: Analyzer, most = DEFAULT_MAX_PATHS): Generator<Result> {
  let path = 0;
  for (const words of analyzer.allPaths(text)) {
    if (++path > most) return warn(`line ${line} has over ${most} paths; --max-paths shows more`);
    yield { text, words, line, path };
  }
}

async function run(files: string[], flags: Flags): Promise<void> {
  if (!(flags.dict ?? flags.fst ?? flags.model)) throw new UsageError('give --dict, --fst, or a tagger with -m');
  if (flags.maxPaths && flags.path !== 'all') throw new UsageError('--max-paths goes with --path all');
  checkInputs([...orStdin(files), ...recognizerFiles(flags)]);
  const model = flags.model === undefined ? undefined : await load(flags.model);
  const path = flags.path === 'all' ? 'fewest' : flags.path;
  const analyzer = await createAnalyzer({ ...(await readRecognizers(flags)), model, path });
  let line = 0;

  function* results(texts: readonly string[]): Generator<Result> {
    for (const text of texts) {
      line++;
      // CoNLL-U allows no block without a word.
      if (flags.to === 'conllu' && isBlank(text)) continue;
      if (flags.path === 'all') yield* everyPath(text, line, analyzer, flags.maxPaths);
      else yield { text, words: analyzer.analyze(text), line };
    }
  }

  for (const file of orStdin(files)) {
    for await (const texts of readLineBatches(file, mainFiles(flags))) {
      await writeEach(results(texts), (result) => format(result, analyzer, flags));
    }
  }
}

export function register(program: Command): void {
  const command = program
    .command('analyze')
    .description('cut text into words, and give each its lemmas and tags')
    .argument('[file...]', 'raw text')
    .option(
      '-m, --model <model>',
      'a model from train-tagger, which cuts and tags; or any other model, which cuts the words that are then looked up',
    );
  const paths = [...PATH_METHODS, 'all'] as const;
  recognizerOptions(command)
    .option('--path <method>', `${paths.join(', ')} (default: fewest, or hmm with a tagger)`, oneOf(paths))
    .option('--max-paths <number>', `the most paths for a line (default: ${DEFAULT_MAX_PATHS})`, integer(1))
    .option('--to <format>', `${OUTPUTS.join(', ')} (default: apertium)`, oneOf(OUTPUTS));
  withExample(
    commonOptions(command),
    'echo 母親が子供に野菜を食べさせなかった。 | kireme analyze --fst data/grammar/ja.att',
  ).action(run);
}
