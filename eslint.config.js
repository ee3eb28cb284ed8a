import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** The folders of src/, lowest first. A folder may import only those before it. */
const LAYERS = [
  'text',
  'crf',
  'support',
  'platform',
  'model',
  'segment',
  'words',
  'statistics',
  'methods',
  'features',
  'loading',
  'ready',
  'documents',
  'formats',
  'train',
  'annotation',
  'evaluation',
  'batch',
  'web',
  'cli',
];
const SELF_CONTAINED = ['text', 'crf'];
const WITHOUT_NODE = [
  'text',
  'crf',
  'support',
  'model',
  'segment',
  'words',
  'statistics',
  'methods',
  'loading',
  'ready',
];
const FLAG = /(?<!kireme \w+ .*)(?<![\w-])--(?!max-old)[a-z]+/;

function importRules(folder, index) {
  const forbidden = SELF_CONTAINED.includes(folder)
    ? LAYERS.filter((other) => other !== folder)
    : LAYERS.slice(index + 1);
  const patterns = forbidden.map((other) => ({ regex: `^(\\.\\./)+${other}/`, message: 'Imports run one way.' }));
  if (WITHOUT_NODE.includes(folder)) patterns.push({ regex: '^node:', message: 'This folder runs in a browser.' });
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['dist', 'src/**/*.wasm.ts'] },
  js.configs.recommended,
  typescript.configs.strict,
  { files: ['**/*.{js,cjs,mjs}'], rules: { 'no-undef': 'off' } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/cli/**', 'src/support/options.ts', 'src/evaluation/report/**', 'src/web/pages/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          // Node's own flags, and whole command lines, are no options of the library.
          selector: `:matches(Literal[value=${FLAG}], TemplateElement[value.raw=${FLAG}])`,
          message: 'Name the option between backticks, and the command will show its flag.',
        },
      ],
    },
  },
  // The enum there holds offsets into rows of numbers.
  { files: ['src/words/tagging/**'], rules: { '@typescript-eslint/no-unsafe-enum-comparison': 'off' } },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  LAYERS.map(importRules),
);
