import fs from 'node:fs';
import { parse } from 'yaml';
import { DEFAULTS, INPUT_NAMES } from '../../src/inputs/inputs.js';
import { REASONS } from '../../src/core/reasons.js';
import { emptyReport, outputsOf } from '../../src/core/report.js';

const read = (name) => fs.readFileSync(new URL(`../../${name}`, import.meta.url), 'utf8');
const { inputs, outputs, runs } = parse(read('action.yml'));

test('action.yml has the inputs of the schema', () => {
  expect(Object.keys(inputs).sort()).toEqual(INPUT_NAMES.toSorted());
});

test('with the same defaults', () => {
  const defaults = Object.fromEntries(Object.entries(inputs).map(([name, input]) => [name, input.default]));
  expect(defaults).toEqual({ ...DEFAULTS, 'github-token': '${{ github.token }}' });
});

test('it has the outputs that are set, and names every status', () => {
  const set = outputsOf(emptyReport({ status: 'ignored', reason: 'help' }), '', '');
  expect(Object.keys(outputs).sort()).toEqual(Object.keys(set).sort());
  for (const status of Object.keys(REASONS)) expect(outputs.status.description).toContain(`\`${status}\``);
});

test('it installs the CLI that the tests run', () => {
  const { devDependencies } = JSON.parse(read('package.json'));
  expect(inputs['claude-version'].default).toBe(devDependencies['@anthropic-ai/claude-code']);
});

test('the post step is the main step, which tells them apart', () => {
  expect(runs).toEqual({ using: 'node24', main: 'dist/index.js', post: 'dist/index.js' });
});
