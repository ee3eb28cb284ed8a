import type { Command } from 'commander';
import { checkOutput, writeWhole } from '../../formats/output.js';
import { checkInputs } from '../../formats/read.js';
import { TAG_COLUMNS, type TagColumn } from '../../methods/hmm/model.js';
import { trainTagger } from '../../methods/hmm/train.js';
import { readSentences } from '../inputs.js';
import { commonOptions, integer, oneOf, orStdin, withExample } from '../options.js';
import { dictionaryOptions, readRecognizers, recognizerFiles, type RecognizerFlags } from '../recognizer-inputs.js';

interface Flags extends RecognizerFlags {
  readonly output: string;
  readonly order?: 2 | 3;
  readonly column?: TagColumn;
}

async function run(files: string[], flags: Flags): Promise<void> {
  const inputs = [...orStdin(files), ...recognizerFiles(flags)];
  checkInputs(inputs);
  checkOutput(flags.output, inputs);
  const treebank = await readSentences(orStdin(files), flags);
  const options = { ...(await readRecognizers(flags)), order: flags.order, column: flags.column };
  const tagger = await trainTagger(treebank, options);
  await writeWhole(flags.output, await tagger.toBytes());
}

export function register(program: Command): void {
  const command = program
    .command('train-tagger')
    .description('train a hidden Markov model that cuts words and tags them at once')
    .argument('[treebank...]', 'CoNLL-U, KNP, MeCab output or word/TAG text')
    .requiredOption('-o, --output <model>', 'the model file to write')
    .option('--order <2|3>', 'bigrams or trigrams of tags (default: 3)', integer(2, 3))
    .option('--column <name>', 'the tags to learn: main (UPOS, the default) or fine (XPOS)', oneOf(TAG_COLUMNS));
  withExample(
    commonOptions(dictionaryOptions(command)),
    `kireme train-tagger data/grammar/ja-tagged.txt -o tagger.kireme
     echo 子供が本を読んだ。 | kireme analyze -m tagger.kireme`,
  ).action(run);
}
