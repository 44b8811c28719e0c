import fs from 'node:fs';
import path from 'node:path';
import { ACTION } from '../support/world.js';
import { plangate } from './spawn.js';

test('--version gives the version of the package', async () => {
  const { version } = JSON.parse(fs.readFileSync(path.join(ACTION, 'package.json'), 'utf8'));
  expect(await plangate(['--version']).done).toMatchObject({ code: 0, stdout: `${version}\n` });
});

test.each([[[]], [['--help']], [['try', '-h']]])('%j gives the usage', async (args) => {
  const { code, stdout } = await plangate(args).done;
  expect(code).toBe(0);
  expect(stdout).toMatch(/plangate demo[^]*plangate init[^]*plangate try/);
});

test.each([
  [['deploy'], 'no command "deploy"'],
  [['demo', '--fast'], '--fast'],
  [['init', '--action', 'no-ref'], 'owner/repo@ref'],
  [['try'], 'Give the task'],
  [['try', 'A task', '--with', 'model'], '<input>=<value>'],
  [['try', 'A task', '--with', 'modle=sonnet'], 'no input "modle"'],
  [['try', 'A task', '--with', 'required-approvals=2'], 'cannot be set'],
  [['plan', 'A task'], '--out <file>'],
  [['plan', 'A task', '--out', 'a.plan', '--revise', 'a.plan'], 'either'],
  [['plan', '--revise', 'a.plan'], 'Give the feedback'],
  [['show'], 'Give one plan file'],
  [['apply', 'a.plan', '--plan-id', ''], '--plan-id is empty'],
  [['apply', 'a.plan', '--approved-by', 'Team\nSigned-off-by: x'], 'on one line'],
  [['apply', 'a.plan', '--with', 'approvers=team'], 'about GitHub'],
])('%j is a usage error', async (args, message) => {
  const { code, stdout, stderr } = await plangate(args).done;
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
  expect(stderr).toContain('plangate --help');
});
