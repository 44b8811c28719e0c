import fs from 'node:fs';
import { hideCheckoutCredentials } from '../../../src/git/workspace/credentials.js';
import { setUp } from '../fixture.js';

const TOKEN = 'ghs_madeUpToken0123456789';
const BASIC = Buffer.from(`x-access-token:${TOKEN}`).toString('base64');
const HEADER = `http.https://github.example/.extraheader "AUTHORIZATION: basic ${BASIC}"`;

function afterCheckout(script: string) {
  const machine = setUp();
  machine.actionsCheckout();
  const tempDir = `${machine.root}/temp`;
  machine.sh(`mkdir ${tempDir}; TEMP=${tempDir}; ${script}`);
  const holders = () => machine.sh(`grep -rlE '${TOKEN}|${BASIC}' . ${tempDir} | sort`);
  const hide = (secrets: string[] = []) => hideCheckoutCredentials({ workspace: machine.workspace, tempDir, secrets });
  return { machine, tempDir, holders, hide };
}

const INCLUDED = `git config --file $TEMP/git-credentials-12.config ${HEADER}
  git config "includeIf.gitdir:$PWD/.git.path" $TEMP/git-credentials-12.config`;

test.each([
  ['an included file', INCLUDED],
  ['a header', `git config ${HEADER}`],
  ['a remote URL', `git remote set-url origin https://x-access-token:${TOKEN}@github.example/a/b`],
  ['a URL rewrite', `git config url.https://${TOKEN}@github.example/.insteadOf git@github.example:`],
  ['an ssh key', `echo ${TOKEN} > $TEMP/key; git config core.sshCommand '"ssh" -i "$RUNNER_TEMP/key" -o A=b'`],
  [
    'a submodule',
    `m=.git/modules/a/b/modules/c; mkdir -p $m; touch $m/../../config; git config -f $m/config ${HEADER}`,
  ],
  ['a checkout in a sub-folder', `git init -q tools; git -C tools config ${HEADER}`],
])('hides and restores %s', async (_, script) => {
  const { machine, holders, hide } = afterCheckout(script);
  const [files, config] = [holders(), machine.sh('git config --list')];
  expect(files).not.toBe('');

  const { restore, found } = hide();
  expect(holders()).toBe('');
  expect(found).toContain(TOKEN);
  expect(machine.sh('git config --list')).toContain('remote.origin.url');
  restore();
  expect([holders(), machine.sh('git config --list')]).toEqual([files, config]);
});

test('hides a known secret in any setting', async () => {
  const { holders, hide } = afterCheckout(`git config credential.helper '!echo password=${TOKEN}'`);
  hide([TOKEN]);
  expect(holders()).toBe('');
});

test("leaves the machine's own key alone, and takes no user name or plain header for a secret", async () => {
  const { machine, hide } = afterCheckout(`echo ${TOKEN} > ../key; git config core.sshCommand "ssh -i $PWD/../key"
    git config http.extraheader 'X-Team: payments'; git remote add other https://a-user-name@github.example/a`);
  expect(hide().found).toEqual([]);
  expect(fs.existsSync(`${machine.root}/key`)).toBe(true);
});

test.each(['before', 'after'])('restores %s a deleted .git is rebuilt', async (when) => {
  const { machine, hide } = afterCheckout(INCLUDED);
  const { restore } = hide();
  const { commit, treeOf, leave } = await machine.checkOut();
  machine.sh('rm -rf .git');
  if (when === 'before') restore();
  await leave(await commit(await treeOf()));
  restore();
  expect(machine.sh('git status --porcelain; git config --list')).toContain(BASIC);
});

test("restores no credential next to Claude's settings or through its symlinks", async () => {
  const { machine, tempDir, hide } = afterCheckout(INCLUDED);
  const { restore } = hide();
  machine.sh(`git config core.editor claude; touch copy; ln -s $PWD/copy ${tempDir}/git-credentials-12.config`);
  restore();
  expect(machine.sh('git config --list')).not.toContain('claude');
  expect(machine.disk().copy).toBe('');
});

test('has nothing to do without a checkout', async () => {
  const { root, workspace } = setUp();
  const { restore, found } = hideCheckoutCredentials({ workspace, tempDir: `${root}/none`, secrets: [TOKEN] });
  restore();
  expect([found, fs.readdirSync(workspace)]).toEqual([[], []]);
});
