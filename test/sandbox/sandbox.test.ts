// The sandbox on its own, with `bash` for a command. e2e/sandbox has it with the bundle and the CLI.
import fs from 'node:fs';
import path from 'node:path';
import { runShellCommand } from '../../src/claude/shell-command.js';
import { openSandbox, removeSandbox } from '../../src/sandbox/sandbox.js';
import { describeWithBubblewrap } from '../support/sandbox.js';
import { closeAfterTest, scratchFolder } from '../support/world.js';

const log = { info: () => undefined, warning: () => undefined };

/** Laid out as on a hosted runner, with all of the runner's folders in the home. */
async function onRunner(files: Record<string, string> = {}, variables: (root: string) => object = () => ({})) {
  const root = scratchFolder();
  const home = `${root}/home`;
  const [workspace, temp] = [`${home}/work/shop/shop`, `${home}/work/_temp`];
  for (const folder of [workspace, temp, `${root}/tools`]) fs.mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(root, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (text.startsWith('-> ')) fs.symlinkSync(path.join(root, text.slice(3)), file);
    else fs.writeFileSync(file, text.replaceAll('<root>', root), { mode: 0o755 });
  }
  const env = { PATH: '/usr/bin:/bin', HOME: home, ROOT: root, ...variables(root) };
  const { signal } = new AbortController();
  const options = {
    ...{ workspace, env, log, signal, jobFolder: workspace, toolCache: `${root}/tools`, isHostedRunner: false },
    ...{ directory: `${temp}/step/sandbox`, code: `${workspace}/actions/plangate/dist`, trustedPath: process.env.PATH },
    hidden: [temp, `${home}/work`],
  };
  closeAfterTest({ close: () => removeSandbox(options) });
  const launch = await openSandbox(
    options,
    Promise.resolve('wrapper/claude' in files ? [`${root}/wrapper/claude`] : []),
  );
  const run = async (command: string) =>
    (await runShellCommand({ input: 'verify-command', command, launch, workspace, env, signal, log })).output.trim();
  return { root, run, launch };
}

describeWithBubblewrap('a sandbox', () => {
  test("keeps the runner's folders hidden in a home that one command has rearranged for the next", async () => {
    const { root, run } = await onRunner({
      'home/work/_temp/secret': 'canary',
      'home/work/_actions/a': 'canary',
      'home/own': 'canary',
    });
    await run('mv ~/work ~/moved || true; ln -s /oldroot ~/work2; echo more >> ~/own');
    expect(await run('grep -rl canary ~ || true; cat ~/own')).toBe(`${root}/home/own\ncanarymore`);
    expect(fs.readFileSync(`${root}/home/own`, 'utf8')).toBe('canary');
  });

  test('shows a tool on PATH with its own files, and nothing that a link in the workspace names', async () => {
    const files = {
      'apps/tool/bin/tool': '#!/bin/sh\ncat "$(dirname "$(readlink -f "$0")")/../lib/word"',
      'apps/tool/lib/word': 'built',
      'home/work/_temp/bin/tool': '-> apps/tool/bin/tool',
      'home/work/_temp/.npmrc': ' with settings',
      'home/work/_temp/secret': 'canary',
      'private/bin/secret': 'canary',
      'home/work/shop/shop/bin': '-> private/bin',
    };
    const { run } = await onRunner(files, (root) => ({
      PATH: `${root}/home/work/_temp/bin:${root}/home/work/shop/shop/bin:/usr/bin:/bin`,
      NPM_CONFIG_USERCONFIG: `${root}/home/work/_temp/.npmrc`,
    }));
    expect(await run('tool; cat $NPM_CONFIG_USERCONFIG; grep -rl canary $ROOT || true')).toBe('built with settings');
  });

  test("lets a tool install into a folder on PATH in the runner's temp folder, for the step", async () => {
    const { root, run } = await onRunner({ 'home/work/_temp/old/word': 'one' }, (root) => ({
      RUNNER_TEMP: `${root}/home/work/_temp`,
      PATH: `${root}/home/work/_temp/old:${root}/home/work/_temp/new:/usr/bin:/bin`,
    }));
    await run('cd $RUNNER_TEMP; echo two >> old/word; echo three > new/word');
    expect(await run('cat $RUNNER_TEMP/{old,new}/word > /dev/stderr')).toBe('onetwo\nthree');
    expect(fs.readFileSync(`${root}/home/work/_temp/old/word`, 'utf8')).toBe('one');
    expect(fs.readdirSync(`${root}/home/work/_temp/new`)).toEqual([]);
  });

  test('lets a tool install into the prefix of any folder on PATH, and into one that a variable names', async () => {
    const { root, run } = await onRunner({ 'local/bin/old': '', 'local/lib/old': '', 'pipx/old': '' }, (root) => ({
      PATH: `${root}/local/bin:/usr/bin:/bin`,
      PIPX_HOME: `${root}/pipx`,
    }));
    await run('for folder in local/bin local/lib pipx; do echo new > $ROOT/$folder/new; done');
    expect(await run('cat $ROOT/{local/*,pipx}/new')).toBe('new\nnew\nnew');
    expect(['local/bin', 'local/lib', 'pipx'].map((name) => fs.readdirSync(`${root}/${name}`))).toEqual([
      ['old'],
      ['old'],
      ['old'],
    ]);
  });

  test('keeps a folder that can have no overlay read-only, and goes on', async () => {
    const { run } = await onRunner({ file: 'kept' }, (root) => ({ PIPX_HOME: `${root}/file` }));
    expect(await run('(echo new > $PIPX_HOME) 2>/dev/null || cat $PIPX_HOME')).toBe('kept');
  });

  test("guards Plangate's own code where that is in the workspace", async () => {
    const file = 'home/work/shop/shop/actions/plangate/dist/index.js';
    const { root, run } = await onRunner({ [file]: 'code' });
    await run('set +e; echo x > actions/plangate/dist/index.js; mv actions moved; mv actions/plangate actions/moved');
    expect(fs.readFileSync(`${root}/${file}`, 'utf8')).toBe('code');
  });

  test('has only the standard streams open', async () => {
    const { run } = await onRunner();
    expect(await run('ls /proc/$$/fd; true')).toBe('0\n1\n2');
  });

  test("starts nothing outside with the job's variables", async () => {
    const { root, run } = await onRunner({ 'home/work/shop/shop/mount': '#!/bin/sh\ntouch $ROOT/ran' }, (root) => ({
      PATH: `${root}/home/work/shop/shop:/usr/bin:/bin`,
      'odd/name:': 'kept',
    }));
    expect([await run('printenv odd/name:'), fs.existsSync(`${root}/ran`)]).toEqual(['kept', false]);
  });

  test('reads no `.bashrc`, so that the program is the process that gets signals', async () => {
    const { run } = await onRunner({ 'home/.bashrc': '/bin/echo from bashrc' });
    expect(await run('echo $$')).toBe('2');
  });

  test('lets what outlives the program end in good order', async () => {
    const { run } = await onRunner();
    const leftover = `(trap 'echo > ended; exit' TERM; echo > ready; while :; do sleep 9 & wait; done) &`;
    await run(`${leftover} until test -e ready; do sleep 0.01; done`);
    expect(await run('ls')).toBe('ended\nready');
  });

  test('shows the programs that a wrapper script of the CLI names, and not its other files', async () => {
    const { run } = await onRunner({
      'wrapper/claude':
        '#!/bin/sh\n<root>/first/tool; ls <root>/private 2>/dev/null; exec "<root>/the cli/claude" "$@"',
      'first/tool': '#!/bin/sh\necho first',
      'the cli/claude': '#!/bin/sh\necho wrapped',
      'private/secret': 'canary',
    });
    expect(await run('$ROOT/wrapper/claude')).toBe('first\nwrapped');
  });

  test("shows only the programs of a folder on PATH that is the runner's own", async () => {
    const { root, run } = await onRunner({ 'home/work/_temp/tool': '#!/bin/sh\necho built' }, (root) => ({
      PATH: `${root}/home/work/_temp:/usr/bin:/bin`,
    }));
    fs.writeFileSync(`${root}/home/work/_temp/secret`, 'canary');
    expect(await run('tool; ls ~/work/_temp')).toBe('built\ntool');
  });

  test('blames the overlay, not user namespaces, for a home that cannot have one', async () => {
    const { launch } = await onRunner({ file: '' }, (root) => ({ HOME: `${root}/file` }));
    expect(launch.why).toContain('could not be covered with an overlay');
  });
});
