import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const ADAPTERS = ['action', 'claude', 'git', 'github', 'state'];
const RULES = ['core', 'text', 'plan', 'gate'];

/** The other folders of src/ that each folder may import. */
const MAY_IMPORT = {
  ...Object.fromEntries(RULES.map((folder, index) => [folder, RULES.slice(0, index)])),
  ...Object.fromEntries([...ADAPTERS, 'render', 'rehearsal'].map((folder) => [folder, RULES])),
  flow: [...RULES, ...ADAPTERS, 'render'],
  cli: [...RULES, 'claude', 'rehearsal'],
};

const FOLDERS = Object.keys(MAY_IMPORT);
const PURE_FOLDERS = [...RULES, 'render'];

const importDirection = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const barred = FOLDERS.filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [
    { regex: `^(\\.\\./)+(${barred.join('|')})/`, message: 'Imports point one way: see docs/architecture.md.' },
  ];
  if (PURE_FOLDERS.includes(folder)) {
    patterns.push({ regex: '^(node:(?!crypto$)|@actions/|@octokit/)', message: `${folder}/ does no I/O.` });
  }
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['dist', '.build', 'coverage'] },
  js.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: { process: 'readonly', console: 'readonly' } } },
  {
    files: ['test/**/*.ts'],
    extends: [tseslint.configs.recommended],
  },
  {
    files: ['src/**/*.ts', 'scripts/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      curly: ['error', 'multi-line'],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/action/**', 'src/cli/**', 'src/rehearsal/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'process', property: 'env', message: 'Only action/ reads the environment.' },
      ],
    },
  },
  importDirection,
);
