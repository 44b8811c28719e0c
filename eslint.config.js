import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const ADAPTERS = ['claude', 'git', 'sandbox', 'state'];
const RULES = ['core', 'text', 'plan', 'gate'];

/** Inside these folders, each level may import those after it. */
const LEVELS = {
  flow: [['planning', 'execution'], ['operation']],
  'on-github': [['step'], ['admission'], ['host'], ['services']],
};

const ANYWHERE = [...RULES, ...ADAPTERS, 'system', 'render', 'inputs'];

/** The other folders of src/ that each folder may import. */
const MAY_IMPORT = {
  ...Object.fromEntries(RULES.map((folder, index) => [folder, RULES.slice(0, index)])),
  render: RULES,
  system: ['core'],
  inputs: [...RULES, 'system', 'claude'],
  ...Object.fromEntries([...ADAPTERS, 'github', 'rehearsal'].map((folder) => [folder, [...RULES, 'system']])),
  action: [...RULES, 'system', 'inputs'],
  machine: ANYWHERE,
  flow: [...ANYWHERE, 'machine'],
  'on-github': [...ANYWHERE, 'machine', 'flow', 'action', 'github'],
  local: [...ANYWHERE, 'machine', 'flow'],
  cli: [...ANYWHERE, 'local', 'rehearsal'],
};

const FOLDERS = Object.keys(MAY_IMPORT);
const PURE_FOLDERS = [...RULES, 'render'];

function restrict(folder, barred) {
  const patterns = [
    { regex: `^(\\.\\./)+(${barred.join('|')})/`, message: 'Imports point one way: see docs/architecture.md.' },
  ];
  if (PURE_FOLDERS.includes(folder)) {
    patterns.push({ regex: '^(node:(?!crypto$)|@actions/|@octokit/)', message: `${folder}/ does no I/O.` });
  }
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const barredFrom = (folder) => FOLDERS.filter((other) => other !== folder && !MAY_IMPORT[folder].includes(other));

const importDirection = [
  ...FOLDERS.map((folder) => restrict(folder, barredFrom(folder))),
  ...Object.entries(LEVELS).flatMap(([folder, levels]) =>
    levels.flatMap((level, index) => {
      const notBelow = levels.slice(0, index + 1).flat();
      return level.map((name) => restrict(`${folder}/${name}`, [...barredFrom(folder), ...notBelow]));
    }),
  ),
];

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
      '@typescript-eslint/consistent-type-imports': ['error', { fixStyle: 'inline-type-imports' }],
      '@typescript-eslint/no-import-type-side-effects': 'error',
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
        { object: 'process', property: 'env', message: 'Only action/ and cli/ read the environment.' },
      ],
    },
  },
  importDirection,
);
