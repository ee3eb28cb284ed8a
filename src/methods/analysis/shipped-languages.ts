import { packageJson } from '../../platform/package.js';
import { checkChoice } from '../../support/options.js';
import { ANY_LANGUAGE, Language, type LanguageDefinition } from './language.js';

export const LANGUAGE_NAMES = ['ja', 'zh', 'th', 'en', 'ko', 'ar'] as const;
export type LanguageName = (typeof LANGUAGE_NAMES)[number];

export function resolveLanguage(language?: LanguageName | LanguageDefinition): Language {
  if (language === undefined) return ANY_LANGUAGE;
  if (typeof language !== 'string') return new Language(language);
  checkChoice('language', language, LANGUAGE_NAMES);
  return new Language(packageJson(`data/languages/${language}.json`));
}
