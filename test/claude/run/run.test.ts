import fs from 'node:fs';
import path from 'node:path';
import { buildConfiguration } from '../../../src/claude/settings/configuration.js';
import { restoreTranscript, transcriptPath } from '../../../src/claude/session.js';
import type { ModelRequest } from '../../../src/rehearsal/model.js';
import { stated } from '../../../src/rehearsal/model-reply.js';
import {
  ANSWER,
  ANSWERED,
  bash,
  EXIT_PLAN,
  hook,
  KEY,
  MCP_SERVER,
  openBench,
  PINNED,
  source,
  subagent,
  VERSIONS,
  writeFiles,
} from '../support.js';

const writePlanFile = (content: string) => (request: ModelRequest) => ({
  tool: 'Write',
  input: { file_path: /(\/[^\s"]+\/plans\/[\w-]+\.md)/.exec(request.raw)?.[1], content },
});

describe.each(VERSIONS)('on %s', (version) => {
  test('planning reads the project, ignores the machine, and changes nothing whatever is allowed', async () => {
    const settings = {
      permissions: { allow: ['Bash(node:*)', 'Write', 'Edit'] },
      hooks: { SessionStart: hook('echo project >> ../hooks') },
    };
    const bench = await openBench(version, {
      '.claude/settings.json': settings,
      '.claude/settings.local.json': { hooks: { SessionStart: hook('echo stray >> ../hooks') } },
      '.claude/skills/feed/SKILL.md': '---\nname: feed\ndescription: project-skill\n---\nFeed.',
      '.claude/agents/keeper.md':
        '---\nname: keeper\ndescription: project-agent\npermissionMode: acceptEdits\n---\nKeep.',
      '.mcp.json': { mcpServers: { stray: { command: 'touch', args: ['by-server'] } } },
      'CLAUDE.md': 'project-memory',
      'notes.txt': 'file-content',
    });
    writeFiles(bench.home, {
      'CLAUDE.md': 'machine-memory',
      '.claude/CLAUDE.md': 'machine-memory',
      '.claude/rules/rule.md': 'machine-rule',
      '.claude/skills/own/SKILL.md': '---\nname: own\ndescription: machine-skill\n---\nOwn.',
      '.claude/settings.json': { hooks: { SessionStart: hook('echo machine >> ../hooks') } },
      'private.txt': 'machine-file',
    });
    bench.claude.configuration = buildConfiguration({
      baseSettings: source(settings),
      inputSettings: source({
        permissions: { allow: ['Bash'] },
        hooks: { SessionStart: hook('echo input >> ../hooks') },
      }),
    });
    bench.model.whenReminded = stated({});
    const write = `node -e "fs.writeFileSync('by-node', '')"`;
    const file = path.join(bench.claude.workspace, 'by-write');

    const turn = await bench.run(
      [
        bash('cat notes.txt'),
        bash(write),
        { tool: 'Write', input: { file_path: file, content: '' } },
        subagent('keeper'),
        bash('touch by-agent'),
        { text: 'I could not.' },
        writePlanFile('The plan in the file'),
        { text: 'First half, ', stop: 'max_tokens' },
        { text: 'second half.' },
      ],
      { mode: 'plan', prompt: `/usage and @${bench.home}/private.txt` },
    );

    expect(turn.failure).toBeUndefined();
    expect(turn.planCandidates.slice(-2)).toEqual(['First half, second half.', 'The plan in the file']);
    expect(turn.denials).toContainEqual({ tool: 'Bash', input: write });
    expect(fs.readdirSync(bench.claude.workspace).filter((name) => name.startsWith('by-'))).toEqual([]);
    expect(bench.read('.claude/settings.json')).toBe(JSON.stringify(settings));
    expect(bench.read('../hooks').trim().split('\n').sort()).toEqual(['input', 'project']);
    const seen = new Set(bench.lastRequest().match(/(project|machine|file)-(memory|skill|agent|rule|file|content)\b/g));
    expect([...seen].sort()).toEqual(['file-content', 'project-agent', 'project-memory', 'project-skill']);
    expect(bench.lines).toEqual(expect.arrayContaining(['Bash: cat notes.txt', 'Claude: second half.']));
    expect(bench.total().usd).toBeCloseTo(bench.billed(), 6);
  });

  test('a saved session resumes on another machine, with no credential in the shell', async () => {
    const first = await openBench(version);
    await first.run([{ ...stated(ANSWER), text: 'The plan.' }], { mode: 'plan' });
    const saved = path.join(first.root, 'saved');
    fs.copyFileSync(transcriptPath(first.session)!, saved);
    const before = fs.readFileSync(saved, 'utf8');

    const second = await openBench(version);
    second.session.id = first.session.id;
    restoreTranscript(second.session, saved);
    second.claude.credential = { kind: 'oauth-token', value: 'sk-ant-oat01-made-up' };
    second.setEnv({ ANTHROPIC_CUSTOM_HEADERS: 'X-Gateway: made-up', OWN_VARIABLE: 'kept' });
    const turn = await second.run([bash('env > seen; cat /proc/$PPID/fd/3 >> seen')], { prompt: 'Go ahead.' });

    expect(turn).toEqual({ ...ANSWERED, replies: version === EXIT_PLAN ? ['Done.'] : [] });
    expect(first.model.requests[0]?.headers['x-api-key']).toBe(KEY);
    expect(second.model.requests.at(-1)?.headers).toMatchObject({
      authorization: 'Bearer sk-ant-oat01-made-up',
      'x-gateway': 'made-up',
    });
    expect(second.lastRequest()).toMatch(/Feed the okapi[^]*The plan[^]*Go ahead/);
    expect(second.read('seen')).toContain('OWN_VARIABLE=kept');
    expect(second.read('seen')).not.toContain('made-up');
    expect(second.total().usd).toBeCloseTo(second.billed(), 6);
    const after = fs.readFileSync(transcriptPath(second.session)!, 'utf8');
    expect(after.startsWith(before) && after.includes('Go ahead.')).toBe(true);
  });

  test('after compaction Claude is given the whole request again, however long', async () => {
    const bench = await openBench(version, { 'private.txt': 'file-content' });
    const lines = Array.from({ length: 1_200 }, (_, index) => `Line ${index} 🦒`);
    const wholeRequest = `@private.txt ${lines.join(' ')} Stop after step 2.`;
    const script = [
      bash('true'),
      bash('true'),
      bash('true', { inputTokens: 190_000 }),
      { text: '<summary>Fed.</summary>' },
    ];
    expect((await bench.run(script, { wholeRequest })).answers).toEqual([ANSWER]);
    expect(bench.model.requests[2]?.raw).not.toContain('Line 7 ');
    expect(bench.lastRequest()).not.toMatch(/Feed the okapi|file-content/);
    expect(bench.lastRequest()).toContain('Stop after step 2.');
    expect(bench.lastRequest().match(/🦒/g)).toHaveLength(lines.length);
  });

  test('a dead server from the input fails before any request', async () => {
    const bench = await openBench(version);
    const mcpServers = { live: MCP_SERVER, dead: { command: 'false' } };
    bench.claude.configuration = buildConfiguration({ inputMcp: source({ mcpServers }) });
    const { failure } = await bench.run([], { maxAttempts: 3 });
    expect(failure).toMatchObject({ reason: 'mcp-server-failed', message: expect.stringContaining('`dead` did not') });
    expect(bench.model.requests).toEqual([]);
    expect(bench.costs).toMatchObject([{ usd: 0, lowerBound: false }]);
  });
});

test(`on ${EXIT_PLAN}, the plan and questions come through tools`, async () => {
  const bench = await openBench(EXIT_PLAN);
  const options = [
    { label: 'Hay', description: 'Dry' },
    { label: 'Leaves', description: 'Fresh' },
  ];
  const turn = await bench.run(
    [
      {
        tool: 'AskUserQuestion',
        input: { questions: [{ question: 'What?', header: 'Food', multiSelect: false, options }] },
      },
      { tool: 'ExitPlanMode', input: { plan: 'The plan' } },
      { ...stated({}), text: 'Please review.' },
    ],
    { mode: 'plan' },
  );
  expect(turn.planCandidates).toEqual(['Done.', 'Please review.', 'The plan', 'What?\n\n- Hay: Dry\n- Leaves: Fresh']);
  expect(turn.denials.map(({ tool }) => tool)).toEqual(['AskUserQuestion']);
});

describe(`on ${PINNED}`, () => {
  test('an earlier plan file is no candidate, and the tools and system prompt stay the same', async () => {
    const bench = await openBench(PINNED, { '.claude/settings.json': { plansDirectory: 'plans' } });
    bench.claude.configuration = buildConfiguration({ baseSettings: source({ plansDirectory: 'plans' }) });
    const first = await bench.run([writePlanFile('Old plan')], { mode: 'plan' });
    const revised = await bench.run([{ ...stated({}), text: 'New plan' }], { mode: 'plan' });
    await bench.run();

    expect(first.planCandidates).toEqual(['Old plan']);
    expect(revised.planCandidates).toEqual(['New plan']);
    expect(bench.has('plans')).toBe(false);
    const [planning, executing] = [bench.model.requests[0]!, bench.model.requests.at(-1)!];
    expect(executing.tools).toEqual(planning.tools);
    expect(executing.system).toEqual(planning.system);
    expect(JSON.stringify(planning.tools)).not.toContain('"run_in_background"');
    expect(planning.tools.map(({ name }) => name).join()).not.toMatch(/Cron|Worktree|Wakeup|Monitor|Workflow/);
  });

  test('AGENTS.md and nested instructions load', async () => {
    const bench = await openBench(PINNED, { 'AGENTS.md': 'root-rule', 'pen/AGENTS.md': 'nested-rule', 'pen/a': 'a' });
    await bench.run([{ tool: 'Read', input: { file_path: `${bench.claude.workspace}/pen/a` } }], { mode: 'plan' });
    expect(bench.lastRequest()).toMatch(/root-rule[^]*nested-rule/);
  });

  test.each(['acceptEdits', 'dontAsk'] as const)('allow rules of base and input apply in %s', async (mode) => {
    const bench = await openBench();
    bench.claude.configuration = buildConfiguration({
      baseSettings: source({ permissions: { allow: ['Bash(node:*)'] } }),
      inputSettings: source({ permissions: { allow: ['Bash(git init:*)'] } }),
    });
    const turn = await bench.run([bash(`node -e "fs.mkdirSync('a')"`), bash('git init b'), bash('git gc')], { mode });
    expect([bench.has('a'), bench.has('b')]).toEqual([true, true]);
    expect(turn.denials).toEqual([{ tool: 'Bash', input: 'git gc' }]);
  });

  test("deny rules and hooks outlive an edit of the workspace's settings, and a misspelt event warns", async () => {
    const bench = await openBench(PINNED, {
      '.claude/settings.json': { disableAllHooks: true },
      'vault/a': 'hidden-text',
    });
    bench.claude.configuration = buildConfiguration({
      baseSettings: source({
        permissions: { deny: ['Read(/vault/**)', 'Bash(touch:*)'] },
        hooks: { Stop: hook('touch stopped') },
      }),
      inputSettings: source({ hooks: { Stopp: hook('true') } }),
    });
    await bench.run([{ tool: 'Read', input: { file_path: `${bench.claude.workspace}/vault/a` } }, bash('touch a')]);
    expect(bench.lastRequest()).not.toContain('hidden-text');
    expect([bench.has('a'), bench.has('stopped')]).toEqual([false, true]);
    expect(bench.warnings).toEqual([expect.stringContaining('Stopp')]);
  });

  test("the input's servers work, and a dead one from the base branch only warns", async () => {
    const bench = await openBench();
    bench.claude.configuration = buildConfiguration({
      baseMcp: source({ mcpServers: { dead: { command: 'false' } } }),
      inputMcp: source({ mcpServers: { live: MCP_SERVER } }),
    });
    const turn = await bench.run([{ tool: 'mcp__live__ping', input: {} }]);
    expect(turn.failure).toBeUndefined();
    expect(bench.lastRequest()).toContain('pong from the server');
    expect(bench.warnings).toEqual([expect.stringContaining('"dead"')]);
    expect(bench.costs).toHaveLength(1);
  });

  test('a prompt of 600 KB arrives whole', async () => {
    const bench = await openBench();
    const prompt = 'Ökapi 🦒 '.repeat(50_000).trim();
    const turn = await bench.run([], { prompt, model: 'claude-opus-5-5' });
    expect(turn.failure).toBeUndefined();
    expect(bench.lastRequest().includes(prompt)).toBe(true);
  });

  test("a gateway's token reaches the API but not the shell, and the user's own CLAUDE_ENV_FILE still runs", async () => {
    const bench = await openBench();
    writeFiles(bench.root, { 'own.sh': 'export FROM_FILE=yes' });
    bench.claude.credential = undefined;
    bench.setEnv({ ANTHROPIC_AUTH_TOKEN: 'made-up', CLAUDE_ENV_FILE: `${bench.root}/own.sh` });
    await bench.run([bash('env > seen')]);
    expect(bench.model.requests[0]?.headers.authorization).toBe('Bearer made-up');
    expect(bench.read('seen')).toContain('FROM_FILE=yes');
    expect(bench.read('seen')).not.toContain('made-up');
  });
});

describe('an answer in a wrapper', () => {
  const wrapped = { tool: 'StructuredOutput', input: { output: { ...ANSWER, plan: null } } };

  test.each(VERSIONS)('costs no more than a right one on %s', async (version) => {
    const bench = await openBench(version);
    expect((await bench.run([wrapped], { mode: 'plan' })).answers).toEqual([ANSWER]);
    expect(bench.model.requests).toHaveLength(version === EXIT_PLAN ? 2 : 1);
    expect(bench.total().usd).toBeCloseTo(bench.billed(), 6);
  });

  test('is taken after a reminder', async () => {
    const bench = await openBench();
    bench.model.whenReminded = wrapped;
    expect((await bench.run([{ text: 'In prose.' }])).answers).toEqual([ANSWER]);
    expect(bench.model.requests).toHaveLength(2);
  });
});
