import { WRITING_RULES, WritingRules, type WritingRule } from '../text/writing-rules.js';
import { malformed } from './bytes.js';
import type { ModelFile } from './model-file.js';

/** How a model reads text. A model of format 1 names none of this: it has normalisation 1, and no rules. */
export interface TextSettings {
  /** Normalisation 2 respells the text, and then does what normalisation 1 does. */
  readonly respells: boolean;
  readonly rules: WritingRules;
}

const NORMALIZATION = 2;

function isRule(name: unknown): name is WritingRule {
  return WRITING_RULES.some((rule) => rule === name);
}

export function readTextSettings({ normalization = 1, rules = [] }: ModelFile['settings']): TextSettings {
  if (normalization !== 1 && normalization !== NORMALIZATION) throw malformed('its normalisation is unknown');
  if (!Array.isArray(rules) || !rules.every(isRule)) throw malformed('it has an unknown writing rule');
  return { respells: normalization === NORMALIZATION, rules: new WritingRules(rules) };
}

/** Whether a new model respells, so that all its training text must be. A continued one does as its base did. */
export function willRespell(base?: ModelFile): boolean {
  return base === undefined || readTextSettings(base.settings).respells;
}

/** The settings that a new model stores. `choose` picks its rules from those that it may have. */
export function newTextSettings(
  choose: (candidates: readonly WritingRule[]) => WritingRule[],
  base?: ModelFile,
): ModelFile['settings'] {
  if (!willRespell(base)) return { normalization: 1 };
  return {
    normalization: NORMALIZATION,
    rules: choose(
      base ? readTextSettings(base.settings).rules.names : WRITING_RULES.filter((rule) => rule !== 'soft latin'),
    ),
  };
}
