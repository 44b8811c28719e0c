import fs from 'node:fs';
import path from 'node:path';
import { listen, sendJson } from '../../src/rehearsal/loopback.js';
import { inView, lastComment, lastRequest, script } from '../support/e2e.js';
import { reportOn } from '../support/answers.js';
import { openPlannedWorld } from '../support/planned-world.js';
import {
  bash,
  CLI,
  closeAfterTest,
  expectOutcome,
  openWorld,
  PLAN,
  scratchFolder,
  WRITE_CHANGELOG,
} from '../support/world.js';

describe('what would spoil execution is found before a plan is paid for', () => {
  const deadServer = JSON.stringify({ mcpServers: { gone: { command: 'false' } } });
  const noBypass = { '.claude/settings.json': '{"permissions":{"disableBypassPermissionsMode":"disable"}}' };

  test.each([
    ['a disabled bypass mode', { baseFiles: noBypass }, 'permission-mode-downgraded', 'disableBypassPermissionsMode'],
    ['a dead server in `mcp-config`', { inputs: { 'mcp-config': deadServer } }, 'mcp-server-failed', 'gone'],
    [
      '`settings` of the wrong shape',
      { inputs: { settings: '{"permissions":{"deny":"Bash"}}' } },
      'invalid-settings',
      'deny',
    ],
    [
      '`settings` only on the branch',
      { inputs: { settings: 'a.json' }, prFiles: { 'a.json': '{}' } },
      'invalid-input',
      'a.json',
    ],
    ['a wrong `claude-path`', { inputs: { 'claude-path': '/no/such/claude' } }, 'invalid-input', 'claude-path'],
  ] as const)('%s', async (_, options, reason, named) => {
    const world = await openWorld(options);
    await world.expectNoWork(() => world.say('writer', '/claude plan X', [PLAN]), 'failed', reason);
    expect(lastComment(world)).toContain(named);
  });

  (process.getuid?.() === 0 ? test : test.skip)('running as root', async () => {
    const world = await openWorld({ env: { IS_SANDBOX: undefined } });
    await world.expectNoWork(() => world.say('writer', '/claude plan X', [PLAN]), 'failed', 'running-as-root');
    expect(lastComment(world)).toContain('IS_SANDBOX=1');
  });
});

describe('a failure shows its own cause, before any advice', () => {
  test('a model that is newer than the CLI', async () => {
    const message = 'Claude Code 2.1.1 does not support this model; version 9.0.0 or newer is required.';
    const api = await listen(async (_, response) =>
      sendJson(response, 400, { type: 'error', error: { type: 'invalid_request_error', message } }),
    );
    const world = await openWorld({ env: { ANTHROPIC_BASE_URL: closeAfterTest(api).url } });
    expectOutcome(await world.say('writer', '/claude plan X'), 'failed', 'api-error');
    expect(inView(world)).toMatch(/version 9\.0\.0 or newer[^]*`claude-version`/);
  });

  test("a program that the project's own sandbox setting needs, which is no reason to give the session up", async () => {
    const bin = scratchFolder();
    for (const name of ['git', 'bash', 'bwrap']) fs.symlinkSync(`/usr/bin/${name}`, `${bin}/${name}`);
    const world = await openPlannedWorld();
    const settings = JSON.stringify({ sandbox: { enabled: true, failIfUnavailable: true } });
    const approve = () => world.approve([], { inputs: { settings }, env: { PATH: bin } });
    const run = await world.expectNoWork(approve, 'failed', 'claude-crashed');
    expect(inView(world)).toContain('socat not installed');
    expect(inView(world) + run.log).not.toMatch(/memory|fresh|Trying again/);
  });

  test.each([
    ['no-such-linter .', /no-such-linter: command not found[^]*program was not found/, false],
    ['echo "2 problems"; false', /2 problems/, false],
    ['git ls-remote origin', /could not read Username[^]*credential of `actions\/checkout`/, true],
  ])('the command `%s`', async (command, shown, blamesCheckout) => {
    const world = await openPlannedWorld();
    const approve = () => world.approve([], { inputs: { 'setup-command': command } });
    await world.expectNoWork(approve, 'failed', 'setup-failed');
    expect(inView(world)).toMatch(shown);
    expect(inView(world).includes('actions/checkout')).toBe(blamesCheckout);
  });
});

test("without `GITHUB_REPOSITORY_ID`, as under nektos/act, the event's id gives the same keys", async () => {
  const world = await openPlannedWorld();
  world.expectChangelogPushed(await world.approve(undefined, { env: { GITHUB_REPOSITORY_ID: undefined } }));
});

test.each([
  ['Gitea', { GITEA_ACTIONS: 'true' }],
  ['Forgejo', { GITEA_ACTIONS: 'true', FORGEJO_ACTIONS: 'true' }],
])('%s is refused by name, with no request', async (name, env) => {
  const world = await openWorld({ env });
  const run = await world.expectNoWork(() => world.say('writer', '/claude plan X'), 'failed', 'unsupported-runner');
  expect([run.log.includes(`does not run on ${name}`), world.github.requests]).toEqual([true, []]);
});

test('a CLI that ends up in another mode fails, and the approval can be given again', async () => {
  const world = await openPlannedWorld();
  const downgrading = script(`#!/bin/bash\nexec ${CLI.pinned} "\${@/bypassPermissions/default}"\n`);
  expectOutcome(
    await world.approve([{ hang: true }], { inputs: { 'claude-path': downgrading } }),
    'failed',
    'permission-mode-downgraded',
  );
  world.expectChangelogPushed(await world.approve());
});

test('a command that asks for the background is finished before the work is', async () => {
  const world = await openPlannedWorld();
  const background = {
    tool: 'Bash',
    input: { command: 'sleep 1; echo "First entry" >> CHANGELOG.md', run_in_background: true },
  };
  const foreground = ({ raw }: { raw: string }) =>
    raw.includes('"is_error":true') ? WRITE_CHANGELOG : reportOn({ 1: 'done' });
  world.expectChangelogPushed(await world.approve([background, foreground]));
});

test('`permission-mode` and `settings` from a file decide what execution may do', async () => {
  const world = await openWorld({
    baseFiles: {
      'ci/claude.json': '\ufeff{"permissions":{"allow":["Bash(cp *)","Edit(CHANGELOG.md)"]}}\r\n',
      'entry.txt': 'First entry\n',
    },
    inputs: { 'permission-mode': 'dontAsk', settings: './ci/claude.json' },
  });
  await world.plan();
  world.expectChangelogPushed(await world.approve([bash('touch other.txt'), bash('cp entry.txt CHANGELOG.md')]));
  expect(world.origin.changedSince(world.firstHead)).toEqual(['CHANGELOG.md']);
  expect(lastComment(world)).toContain('touch other.txt');
});

test('`claude-code-oauth-token` is the credential, and a gateway needs none of the inputs', async () => {
  const world = await openWorld({ inputs: { 'anthropic-api-key': '' } });
  await world.plan(undefined, { inputs: { 'claude-code-oauth-token': 'sk-ant-oat01-made-up-token' } });
  expect(world.model.requests.at(-1)?.headers.authorization).toBe('Bearer sk-ant-oat01-made-up-token');
  await world.plan(undefined, { env: { ANTHROPIC_AUTH_TOKEN: 'a-made-up-gateway-token' } });
  expect(world.model.requests.at(-1)?.headers.authorization).toBe('Bearer a-made-up-gateway-token');
});

test('a cloud provider needs `state-key`', async () => {
  const world = await openWorld({ inputs: { 'anthropic-api-key': '' } });
  const env = {
    CLAUDE_CODE_USE_FOUNDRY: '1',
    CLAUDE_CODE_SKIP_FOUNDRY_AUTH: '1',
    ANTHROPIC_FOUNDRY_BASE_URL: world.model.url,
  };
  await world.expectNoWork(() => world.say('writer', '/claude plan X', [PLAN], { env }), 'failed', 'invalid-input');
  expect(lastComment(world)).toContain('`state-key`');
  await world.plan(undefined, { env, inputs: { 'state-key': 'a-state-key-of-some-length' } });
});

test("`claude-version` is installed outside the workspace, blind to the branch's .npmrc", async () => {
  const bin = scratchFolder();
  const calls = path.join(bin, 'calls');
  // Stands in for npm alone: test/claude installs through the real one, from a registry on loopback.
  fs.copyFileSync(script(`#!/bin/sh\necho "$PWD $*" >> ${calls}\nexit 1\n`), path.join(bin, 'npm'));
  const world = await openWorld({
    prFiles: { '.npmrc': 'registry=http://127.0.0.1:1/\n' },
    inputs: { 'claude-path': '', 'claude-version': '2.1.240' },
    env: { PATH: `${bin}:${process.env.PATH}` },
  });
  const run = await world.expectNoWork(() => world.say('writer', '/claude plan X', [PLAN]), 'failed', 'install-failed');
  expect(fs.readFileSync(calls, 'utf8')).toContain('@anthropic-ai/claude-code@2.1.240');
  expect(fs.readFileSync(calls, 'utf8')).not.toContain(run.workspace);
});

test('`command-prefix`, `approve-label`, `plan-instructions` and `github-token` take effect', async () => {
  const inputs = { 'command-prefix': '@robot', 'approve-label': 'go ahead', 'plan-instructions': 'Name the rollback.' };
  const world = await openWorld({ inputs });
  await world.expectNoWork(() => world.say('writer', '/claude plan X'), 'ignored');
  const wrongToken = { inputs: { 'github-token': 'ghs_another_made_up_token' } };
  await world.expectNoWork(() => world.say('writer', '@robot plan X', [], wrongToken), 'failed', 'github-error');
  expectOutcome(await world.say('writer', '@robot plan X', [PLAN]), 'awaiting-approval');
  expect(lastRequest(world)).toContain('Name the rollback.');
  expect(lastComment(world)).toMatch(/`@robot approve`.*`go ahead`/);
  await world.expectNoWork(() => world.label('writer'), 'ignored');
  world.expectChangelogPushed(await world.start(world.rehearsal.label('writer', 'go ahead'), [WRITE_CHANGELOG]).done);
});
