import type { Command } from 'commander';
import { checkInputs, readLabelled } from '../../formats/read.js';
import { escapeControls } from '../../support/terminal.js';
import { listAttributes } from '../../train/attribute-lists.js';
import { readSentences } from '../inputs.js';
import { commonOptions, orStdin, OTHER_FILES, seedOption, withExample, type CommonOptions } from '../options.js';
import { writeStdout } from '../print.js';
import { taskFor } from '../progress.js';
import { readFeatureSet, readResources, resourceFiles, resourceFlags, type ResourceFlags } from '../training-inputs.js';

interface Flags extends CommonOptions, ResourceFlags {
  readonly features?: string;
  readonly apply?: string;
  readonly seed: number;
}

/** CRFsuite reads what follows a bare colon as a weight, and a backslash as an escape. */
function escapeAttribute(name: string): string {
  return escapeControls(name).replace(/[\\:]/g, '\\$&');
}

async function run(named: string[], flags: Flags): Promise<void> {
  const files = orStdin(named);
  checkInputs([...files, ...resourceFiles(flags, [flags.features]), flags.apply]);
  const features = flags.features === undefined ? undefined : await readFeatureSet(flags.features);
  const labelled = await readSentences(files, flags);
  const apply =
    flags.apply === undefined ? undefined : await readLabelled(flags.apply, { ...OTHER_FILES, allowUnsegmented: true });
  const options = { ...(await readResources(flags)), ...taskFor(flags), features, apply, seed: flags.seed };
  for (const characters of await listAttributes(labelled, options)) {
    const lines = characters.map(
      ({ label, attributes }) => `${[label, ...attributes.map(escapeAttribute)].join('\t')}\n`,
    );
    await writeStdout(`${lines.join('')}\n`);
  }
}

export function register(program: Command): void {
  const command = program
    .command('features')
    .description("print each character's attributes in CRFsuite's training format")
    .argument('[labelled...]', 'labelled files');
  resourceFlags(command)
    .option('--features <name|file>', 'a feature set, as for train')
    .option(
      '--apply <file>',
      'print the attributes of this file, such as a test set; the labelled files then serve only as training data',
    );
  withExample(commonOptions(seedOption(command)), 'kireme features labelled.txt --raw raw.txt > train.crfsuite').action(
    run,
  );
}
