import type { Command } from 'commander';
import { check, FINDINGS_SHOWN, type Finding } from '../../annotation/check.js';
import type { InContext } from '../../annotation/precedents.js';
import { formatCount } from '../../evaluation/figures.js';
import { statusOf } from '../../formats/input.js';
import { load } from '../../formats/model.js';
import { checkInputs } from '../../formats/read.js';
import { UsageError } from '../../support/errors.js';
import { escapeControls } from '../../support/terminal.js';
import { readSentences } from '../inputs.js';
import { commonOptions, integer, orStdin, withExample, type CommonOptions } from '../options.js';
import { printJson, writeStdout } from '../print.js';
import { note, taskFor } from '../progress.js';

interface Options extends CommonOptions {
  readonly from?: string;
  readonly top?: number;
  readonly json?: boolean;
  readonly web?: boolean;
  readonly port?: number;
}

function showInContext({ before, words, after }: InContext): string {
  return [...before, `[${words.join(' ')}]`, ...after].join(' ');
}

function describe(finding: Finding): string {
  const { file, line, suggestion, probability, agreeing, elsewhere } = finding;
  const lines = [
    `${file}:${line}: ${showInContext(finding)}`,
    `  perhaps [${suggestion.join(' ')}]${probability > 0.5 ? ': a model trained on the other sentences prefers this cut' : ''}`,
  ];
  if (elsewhere) {
    const asHere = agreeing === 0 ? 'nowhere else as here' : `as here in ${formatCount(agreeing, 'other')}`;
    const counts = `cut so in ${formatCount(elsewhere.count, 'place')}, and ${asHere}`;
    lines.push(
      `  ${counts}; see ${elsewhere.file === file ? 'line ' : `${elsewhere.file}:`}${elsewhere.line}: ${showInContext(elsewhere)}`,
    );
  }
  return lines.map((text) => `${escapeControls(text)}\n`).join('');
}

async function stepThrough(files: readonly string[], options: Options): Promise<void> {
  const { from, top, json, port, format, encoding, field, quiet } = options;
  if (files.length !== 1 || files[0] === '-' || !statusOf(files[0])) {
    throw new UsageError("--web changes one corpus in place; name its file, or the workbench's folder");
  }
  if ((top ?? json ?? format ?? encoding ?? field) !== undefined) {
    throw new UsageError('--web takes none of --top, --json, --format, --encoding and --field');
  }
  const { runWorkbench } = await import('../annotating/web.js');
  await runWorkbench({ output: files[0], model: from, port }, quiet);
}

async function run(files: readonly string[], options: Options): Promise<void> {
  checkInputs(files);
  if (options.web) return stepThrough(files, options);
  if (options.port !== undefined) throw new UsageError('--port needs --web');
  const from = options.from === undefined ? undefined : await load(options.from);
  const sentences = await readSentences(files, options);
  const findings = await check(sentences, { ...taskFor(options), from, top: options.top });
  if (options.json) return printJson({ sentences: sentences.length, findings });
  await writeStdout(findings.map(describe).join('\n'));
  if (findings.length === 0 && !options.quiet)
    note(`Nothing looks wrong in ${formatCount(sentences.length, 'sentence')}.`);
}

export function register(program: Command): void {
  const command = program
    .command('check')
    .description('list the likeliest mistakes in labelled text')
    .argument('[labelled...]', 'fully or partly labelled files')
    .option('--from <model>', 'a model to start from, which helps a small corpus')
    .option('--top <count>', `how many findings to list (default: ${FINDINGS_SHOWN})`, integer(1))
    .option('--json', 'print the findings as JSON')
    .option('--web', 'step through the findings in a browser, and correct the file there')
    .option('--port <number>', 'the port on 127.0.0.1 (default: 8080, or any free one)', integer(0, 65535))
    .action((files: string[], options: Options) => run(orStdin(files), options));
  withExample(commonOptions(command), 'kireme check gold.txt --from ja --top 20');
}
