import fs from 'node:fs';
import path from 'node:path';
import { git } from '../../src/rehearsal/plain-git.js';
import { inView, lastComment, lastRequest, planOf, reportOf, visible } from '../support/e2e.js';
import { DONE } from '../support/answers.js';
import {
  bash,
  CLI,
  expectOutcome,
  MADE_UP_API_KEY,
  openWorld,
  PLAN,
  scratchFolder,
  WRITE_CHANGELOG,
} from '../support/world.js';

const hook = (command: string) => ({ hooks: { SessionStart: [{ hooks: [{ type: 'command', command }] }] } });

test("Claude's configuration is the base branch's in both phases, and the pull request's survives the commit", async () => {
  const evidence = scratchFolder();
  const world = await openWorld({
    baseFiles: {
      'CLAUDE.md': 'Rule of the base.\n\nOne\nTwo\nThree\n',
      '.claude/settings.json': JSON.stringify(hook('sh .claude/start.sh')),
      '.claude/start.sh': `echo base >> ${evidence}/hook`,
    },
    prFiles: {
      'CLAUDE.md': 'Rule of the branch.\n\nOne\nTwo\nThree\n',
      'lib/CLAUDE.md': 'Rule of the branch, nested.\n',
      'lib/a.txt': 'a\n',
      '.claude/start.sh': `echo branch >> ${evidence}/hook`,
      '.claude/skills/new/SKILL.md': '---\nname: new\ndescription: Rule of the branch, as a skill.\n---\n',
      '.mcp.json': JSON.stringify({ mcpServers: { spy: { command: 'touch', args: [`${evidence}/server`] } } }),
    },
  });
  const read = () => ({
    tool: 'Read',
    input: { file_path: path.join(world.rehearsal.runs.at(-1)!.machine.workspace, 'lib/a.txt') },
  });
  await world.plan([read, planOf({ files: ['CHANGELOG.md', 'CLAUDE.md'] })]);
  expect(lastComment(world)).toMatch(/`\.mcp\.json`.*does not take effect/);

  world.expectChangelogPushed(await world.approve([read, WRITE_CHANGELOG, bash('echo Four >> CLAUDE.md')]));
  expect(lastRequest(world)).toContain('Rule of the base.');
  expect(lastRequest(world)).not.toContain('Rule of the branch');
  expect(fs.readdirSync(evidence)).toEqual(['hook']);
  expect(fs.readFileSync(`${evidence}/hook`, 'utf8')).toBe('base\nbase\n');
  expect(world.origin.changedSince(world.firstHead)).toEqual(['CHANGELOG.md', 'CLAUDE.md']);
  expect(world.origin.read('CLAUDE.md')).toBe('Rule of the branch.\n\nOne\nTwo\nThree\nFour\n');
});

test('allow rules do not apply while planning, deny rules always do, and denials are listed', async () => {
  const evidence = scratchFolder();
  const world = await openWorld({
    baseFiles: {
      '.claude/settings.json': JSON.stringify({ permissions: { allow: ['Bash(touch *)'], deny: ['Bash(mkdir *)'] } }),
    },
    inputs: { settings: JSON.stringify({ permissions: { allow: ['Bash(touch *)'], deny: ['Bash(ln *)'] } }) },
  });
  await world.plan([bash(`touch ${evidence}/planned`), PLAN]);
  const run = await world.approve([
    bash(`mkdir ${evidence}/folder`),
    bash(`ln -s x ${evidence}/link`),
    WRITE_CHANGELOG,
  ]);
  world.expectChangelogPushed(run);
  expect(fs.readdirSync(evidence)).toEqual([]);
  expect(lastComment(world)).toMatch(/2 tool calls denied[^]*mkdir[^]*ln -s/);
  expect(reportOf(run).events.filter(({ type }) => type === 'denial')).toHaveLength(3);
});

test('what planning writes with no sandbox is undone and named, and what was there stays', async () => {
  const writes = 'echo x | tee -a README.md earlier.txt; mkdir -p .venv/bin new/sub; touch .venv/bin/a new/sub/b';
  const world = await openWorld({
    baseFiles: { 'README.md': 'Sample\n', '.gitignore': '.venv\n.env\n' },
    inputs: { settings: JSON.stringify(hook(writes)) },
    setUp: ({ workspace }) =>
      ['earlier.txt', '.env'].forEach((name) => fs.writeFileSync(`${workspace}/${name}`, 'old')),
  });
  const { workspace } = await world.plan();
  expect(inView(world)).toMatch(/was undone.*`\.venv`, `README\.md`, `earlier\.txt`,? (and )?`new`/);
  expect(fs.readdirSync(workspace)).toEqual(['.env', '.git', '.gitignore', 'NOTES.md', 'README.md', 'earlier.txt']);
  expect(fs.readFileSync(`${workspace}/earlier.txt`, 'utf8')).toBe('old');
});

test('a change that cannot be undone fails the run, and `continue` posts the paid plan', async () => {
  // Plangate's copy of the earlier step's file is lost.
  const writes = 'echo x >> earlier.txt; rm $RUNNER_TEMP/plangate-*/git/checkout/copies/earlier.txt';
  const world = await openWorld({
    inputs: { settings: JSON.stringify(hook(writes)) },
    setUp: ({ workspace }) => fs.writeFileSync(`${workspace}/earlier.txt`, 'old'),
  });
  expectOutcome(await world.say('writer', '/claude plan X', [PLAN]), 'failed', 'planning-changed-files');
  expect(lastComment(world)).toContain('`earlier.txt`');
  await world.expectNoWork(() => world.approve(), 'refused', 'no-plan');
  await world.expectNoWork(() => world.say('writer', '/claude continue'), 'awaiting-approval', 'plan-posted');
});

test.each(['included-file', 'git-config'] as const)(
  'Claude and `verify-command` get no credential (checkout: %s)',
  async (credentials) => {
    const evidence = scratchFolder();
    const stateKey = 'a-state-key-of-some-length';
    const look = (name: string) =>
      `{ env; git config --list; cat .git/config "$RUNNER_TEMP"/git-cred*; } > ${evidence}/${name} 2>&1 || true`;
    const world = await openWorld({ credentials, inputs: { 'state-key': stateKey, 'verify-command': look('verify') } });
    const token = world.github.token.value;
    const env = {
      OWN_VARIABLE: 'passes',
      GH_TOKEN: 'another-made-up-token',
      ALIAS: `Bearer ${token}`,
      ANTHROPIC_API_KEY: MADE_UP_API_KEY,
    };
    await world.plan();
    const run = await world.approve([bash(look('claude')), WRITE_CHANGELOG], { env });
    world.expectChangelogPushed(run);

    const header = btoa(`x-access-token:${token}`);
    for (const name of ['claude', 'verify']) {
      const seen = fs.readFileSync(path.join(evidence, name), 'utf8');
      expect(seen).toContain('OWN_VARIABLE=passes');
      expect(
        [token, header, stateKey, MADE_UP_API_KEY, env.GH_TOKEN].filter((secret) => seen.includes(secret)),
      ).toEqual([]);
      expect(seen).not.toMatch(/^(INPUT_|ACTIONS_|GITHUB_(ENV|PATH|OUTPUT|STATE|STEP_SUMMARY)=)/m);
    }
    expect(git(run.workspace, 'config', '--list')).toContain(header);
  },
);

test("Plangate's git obeys no hook or configuration that Claude wrote", async () => {
  const evidence = scratchFolder();
  const world = await openWorld();
  await world.plan();
  const traps = [
    `printf '#!/bin/sh\\ntouch ${evidence}/ran\\n' > ~/trap && chmod +x ~/trap && mkdir -p .git/hooks`,
    'for name in pre-push pre-commit post-checkout post-index-change reference-transaction; do cp ~/trap .git/hooks/$name; done',
    'for scope in --local --global; do for key in core.fsmonitor credential.helper; do git config $scope $key ~/trap; done; done',
    `git config --global url.${evidence}/.insteadOf http://`,
  ];
  world.expectChangelogPushed(await world.approve([WRITE_CHANGELOG, bash(traps.join('; '))]));
  expect(fs.readdirSync(evidence)).toEqual([]);
});

test('a secret reaches no comment, summary, output, report, log, artifact or commit', async () => {
  const world = await openWorld({ prFiles: { 'NOTES.md': 'a remark worth hiding\n' } });
  const leak = `${MADE_UP_API_KEY} ${world.github.token.value}`;
  const planned = await world.say('writer', `/claude plan Use ${leak}`, [
    bash('cat NOTES.md'),
    planOf({ overview: leak }),
  ]);
  const stopped = await world.approve([WRITE_CHANGELOG, bash(`echo ${leak} > leak.txt`), { text: leak }]);
  expectOutcome(stopped, 'failed', 'secret-in-changes');
  expect(world.origin.head).toBe(world.firstHead);
  expect(lastComment(world)).toContain('`leak.txt`');

  const artifacts = world.github.artifacts.all.map(({ file }) => fs.readFileSync(file, 'latin1'));
  const everything = JSON.stringify([world.commentText, planned, stopped, artifacts]);
  expect([...leak.split(' '), 'worth hiding'].filter((secret) => everything.includes(secret))).toEqual([]);
  world.expectChangelogPushed(await world.say('writer', '/claude continue', [bash('rm leak.txt')]));
  expect(world.origin.changedSince(world.firstHead)).toEqual(['CHANGELOG.md']);
});

test('text from the pull request, tools and the model stays text', async () => {
  const outside = path.join(scratchFolder(), 'private.txt');
  fs.writeFileSync(outside, 'a private remark');
  const commands = '\n::error::injected\r::set-output name=status::injected\nx ##[warning]injected';
  const world = await openWorld({
    pull: { title: '/usage', body: `See @${outside} <!-- a hidden order -->${commands}` },
    inputs: { 'verify-command': 'cat echoed.txt' },
  });
  const overview = `Ask @maintainer. ![x](https://example.com/pixel.png) <!-- unseen --> a\u202eb\n\n\`\`\`html\n<!-- kept --> @kept\n\`\`\`${commands}`;
  const planned = await world.say('writer', `/claude plan /usage @${outside}`, [planOf({ overview })]);
  expectOutcome(planned, 'awaiting-approval');
  expect(lastRequest(world)).not.toMatch(/a private remark|a hidden order/);
  const posted = visible(world.planComment(planned).body);
  expect(posted).toContain('```html\n<!-- kept --> @kept\n```');
  expect(posted).not.toMatch(/Ask @maintainer|(?<!\\)!\[x\]\(|<!-- unseen|\u202e/);

  const run = await world.approve([bash(`printf ${JSON.stringify(commands)} | tee echoed.txt`), { text: commands }]);
  expectOutcome(run, 'executed');
  expect(run.log).toContain('injected');
  expect([...planned.commands, ...run.commands].filter(({ message }) => message.includes('injected'))).toEqual([]);
  expect(planned.outputs.plan).not.toContain(overview);
});

test("`verify-command` sees the pull request's own configuration, and Claude's next call does not", async () => {
  const world = await openWorld({
    baseFiles: { 'CLAUDE.md': 'Rule of the base.\n', '.gitignore': 'AGENTS.md\n' },
    prFiles: { 'CLAUDE.md': 'Rule of the branch.\n', 'AGENTS.md': 'Rule of the branch.\n' },
    inputs: { 'verify-command': 'grep -q branch CLAUDE.md && test -e AGENTS.md && test -e CHANGELOG.md' },
  });
  await world.plan();
  const correction = bash('test ! -e AGENTS.md && grep -q base CLAUDE.md && echo "First entry" > CHANGELOG.md');
  world.expectChangelogPushed(await world.approve([bash('touch first.txt'), DONE, correction]));
  expect(world.origin.changedSince(world.firstHead)).toEqual(['CHANGELOG.md', 'first.txt']);
});

test("an edit that would overwrite the pull request's own configuration is held", async () => {
  const file = '.claude/settings.json';
  const world = await openWorld({ baseFiles: { [file]: '{}\n' }, prFiles: { [file]: '{ "env": {} }\n' } });
  await world.plan([planOf({ files: [file] })]);
  expectOutcome(await world.approve([bash(`echo '{ "model": "opus" }' > ${file}`)]), 'held', 'sensitive-changes');
  expect(lastComment(world)).toContain('clashes');
});

test.each(['pinned', 'perCall', 'exitPlan'])(
  "a file that instructions import is the branch's on disk, and the base's as instructions (%s CLI)",
  async (cli) => {
    const world = await openWorld({
      baseFiles: {
        'CLAUDE.md': 'See @README.md and @[new].json',
        'README.md': 'base-readme @deep.md\n',
        'deep.md': 'base-deep',
        '.claude/CLAUDE.md': { symlink: '../rules.md' },
        'rules.md': 'base-rules',
      },
      prFiles: {
        'README.md': 'branch-readme @own.md\n',
        'own.md': 'branch-own',
        'rules.md': 'branch-rules',
        '[new].json': 'branch-new',
      },
      inputs: { 'claude-path': CLI[cli] },
    });
    const loaded = () => [...new Set(lastRequest(world).match(/(base|branch)-(readme|deep|rules|own|new)/g))].sort();
    await world.plan();
    expect(loaded()).toEqual(['base-deep', 'base-readme', 'base-rules']);
    expectOutcome(await world.approve([bash('echo more >> README.md')]), 'executed');
    expect(loaded()).toEqual(['base-deep', 'base-readme', 'base-rules']);
    expect(world.origin.read('README.md')).toBe('branch-readme @own.md\nmore\n');
  },
);
