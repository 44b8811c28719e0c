import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { collectIssuedTokens, reportingHelper } from '../../../src/claude/sign-in/issued-tokens.js';
import { tokenFileSource } from '../../../src/claude/sign-in/token-file.js';
import { TokenFolder } from '../../../src/claude/sign-in/token-folder.js';
import { Failure } from '../../../src/core/failure.js';
import { Secrets } from '../../../src/text/secrets.js';
import { recordingLog, temporaryFolder, until, writeFiles } from '../support.js';

const valuesIn = (folder: string) => collectIssuedTokens(folder).map(({ value }) => value);

test.each([
  [`case a in a) echo 'made-up-key';; esac # a comment`, { status: 0, stdout: 'made-up-key' }, ['made-up-key']],
  ['echo half; exit 3', { status: 3, stdout: '' }, []],
])('the helper `%s` does as it did, and its key is collected once', (command, result, keys) => {
  const folder = temporaryFolder();
  expect(spawnSync('/bin/sh', ['-c', reportingHelper(command, folder)], { encoding: 'utf8' })).toMatchObject(result);
  expect(valuesIn(folder)).toEqual(keys);
  expect(fs.readdirSync(folder)).toEqual([]);
});

test('only plain files with a token count', () => {
  const [folder, outside] = [temporaryFolder(), temporaryFolder()];
  writeFiles(outside, { 'a.json': { access_token: 'outside' } });
  writeFiles(folder, { 'a.json': { access_token: 'token' }, 'b.json': { access_token: 'a phrase' }, 'c.json': '{' });
  fs.symlinkSync(path.join(outside, 'a.json'), path.join(folder, 'link.json'));
  spawnSync('mkfifo', [path.join(folder, 'pipe.json')]);
  expect(valuesIn(folder)).toEqual(['token']);
});

test('a token file in the repository is masked, and never copied', () => {
  const [workspace, secrets] = [temporaryFolder(), new Secrets()];
  writeFiles(workspace, { jwt: 'made.up.jwt\n' });
  expect(tokenFileSource('jwt', workspace, secrets)).toBeUndefined();
  expect(secrets.redact('made.up.jwt')).toBe('***');
});

test('a token file that is missing is named', async () => {
  const source = tokenFileSource(path.join(temporaryFolder(), 'jwt'), temporaryFolder(), new Secrets());
  await expect(source?.read()).rejects.toMatchObject({
    reason: 'invalid-input',
    message: expect.stringContaining('TOKEN_FILE'),
  });
});

test('a renewal that fails during a call is a warning, and the next one mends it', async () => {
  const { log, warnings } = recordingLog();
  const tokens = new TokenFolder(path.join(temporaryFolder(), 'tokens'), { log, secrets: new Secrets() });
  const answers = ['first', undefined, undefined];
  const read = async () =>
    answers.length ? (answers.shift() ?? Promise.reject(new Failure('github-error', 'No.'))) : 'next';
  tokens.open({ read, keepMs: 0 });
  await tokens.prepare();
  const file = tokens.appliedTo({}).env!.ANTHROPIC_IDENTITY_TOKEN_FILE!;
  expect(fs.readFileSync(file, 'utf8')).toBe('first');
  await tokens.during(until(() => fs.readFileSync(file, 'utf8') === 'next'));
  expect(warnings).toEqual(['No.']);
  expect(fs.existsSync(file)).toBe(false);
});
