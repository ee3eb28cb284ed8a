import type { Command } from 'commander';
import { explain, type Evidence, type GapExplanation } from '../../evaluation/explain.js';
import { load } from '../../formats/model.js';
import { quietOption, withExample } from '../options.js';
import { printJson, printTable } from '../print.js';

const SHOWN_CHARACTERS = 3;
const SHOWN_EVIDENCE = 3;

function strongest(evidence: readonly Evidence[], sign: number): string {
  return evidence
    .filter(({ weight }) => sign * weight >= 0.05)
    .slice(0, SHOWN_EVIDENCE)
    .map(
      ({ source, text, weight }) =>
        `${['pattern', 'classes'].includes(source) ? '' : `${source} `}${text} ${Math.abs(weight).toFixed(1)}`,
    )
    .join(', ');
}

function rowOf(text: string, { offset, probability, cut, forced, evidence }: GapExplanation): string[] {
  const before = [...text.slice(Math.max(0, offset - 2 * SHOWN_CHARACTERS), offset)].slice(-SHOWN_CHARACTERS);
  const after = [...text.slice(offset, offset + 2 * SHOWN_CHARACTERS)].slice(0, SHOWN_CHARACTERS);
  const gap = [...before, cut ? '|' : '-', ...after].join('');
  if (forced) return [gap, probability.toFixed(3), cut ? 'a rule' : '', cut ? '' : 'a rule'];
  return [gap, probability.toFixed(3), strongest(evidence, 1), strongest(evidence, -1)];
}

async function run(text: string, flags: { model: string; json?: boolean }): Promise<void> {
  const gaps = explain(await load(flags.model), text);
  if (flags.json) printJson({ text, gaps });
  else printTable([['gap', 'P(cut)', 'for', 'against'], ...gaps.map((gap) => rowOf(text, gap))]);
}

export function register(program: Command): void {
  const command = program
    .command('explain')
    .description('show, for each gap of a text, the probability of a boundary and the evidence')
    .argument('<text>', 'the text to explain')
    .requiredOption('-m, --model <model>', 'a model from train, or ja, zh, th, ja-tagged or ja-unidic')
    .option('--json', 'print all the evidence as JSON');
  withExample(quietOption(command), 'kireme explain 今日は晴れです -m ja').action(run);
}
