import fs from 'node:fs';
import { hideProjectAllowRules, settingsForCall } from '../../../src/claude/settings/call-settings.js';
import { buildConfiguration } from '../../../src/claude/settings/configuration.js';
import { checkCanExecute } from '../../../src/claude/settings/preflight.js';
import { hook, source, temporaryFolder, writeFiles } from '../support.js';

const failure = (reason: string, ...words: string[]) =>
  expect.objectContaining({
    reason,
    message: expect.stringMatching(words.map((word) => word.replace(/[[\].]/g, '\\$&')).join('.*')),
  });

describe('buildConfiguration', () => {
  test('later values win, lists add up and unknown keys pass', () => {
    const { settings } = buildConfiguration({
      baseSettings: source({
        model: 'a',
        future: { x: 1 },
        permissions: { deny: ['Read'] },
        hooks: { Stop: hook('a') },
      }),
      baseLocalSettings: source({ model: 'b', env: { PORT: 80 }, permissions: { deny: ['Read', 'Edit'] } }),
      inputSettings: source({ model: 'c', future: { y: 2 }, permissions: { deny: [] }, hooks: { Stop: hook('c') } }),
    });
    expect(settings).toEqual({
      model: 'c',
      future: { x: 1, y: 2 },
      env: { PORT: '80' },
      permissions: { deny: ['Read', 'Edit'] },
      hooks: { Stop: [...hook('a'), ...hook('c')] },
    });
  });

  test('a byte order mark, CRLF and an empty file are fine', () => {
    const configuration = buildConfiguration({
      baseSettings: { label: 'base', text: '\uFEFF{\r\n"model": "a"\r\n}\r\n' },
      inputSettings: { label: 'input', text: '\n' },
    });
    expect(configuration.settings).toEqual({ model: 'a' });
  });

  test("the input's server replaces the base branch's of that name, and is required", () => {
    const configuration = buildConfiguration({
      baseMcp: source({ mcpServers: { a: { command: 'a' }, b: { command: 'b', args: ['old'] } } }),
      inputMcp: source({ mcpServers: { b: { command: 'new' } } }),
    });
    expect(configuration.mcpServers).toEqual({ a: { command: 'a' }, b: { command: 'new' } });
    expect(configuration.requiredMcpServers).toEqual(['b']);
  });

  test.each([
    ['inputSettings', [], 'a JSON object'],
    ['inputSettings', { permissions: { deny: 'Bash' } }, '`permissions.deny` must be a list'],
    ['baseSettings', { permissions: { allow: ['Bash(ls'] } }, '`permissions.allow[0]` must be a rule'],
    ['baseSettings', { hooks: { Stop: [{ type: 'command', command: 'a' }] } }, '`hooks.Stop[0].hooks` must be a list'],
    [
      'baseLocalSettings',
      { hooks: { Stop: [{ hooks: [{ type: 'command' }] }] } },
      'hooks[0].command` must be a string',
    ],
    ['inputMcp', { docs: { command: 'a' } }, '`mcpServers` must be an object'],
    ['baseMcp', { mcpServers: { docs: { url: 'address' } } }, '`mcpServers.docs` must be a server'],
  ])('%s of %j names the source, the key and the fix', (name, value, words) => {
    const build = () => buildConfiguration({ [name]: source(value, 'the culprit') });
    expect(build).toThrow(failure('invalid-settings', 'the culprit', words));
  });

  test('malformed JSON is not quoted, since it may hold part of a secret', () => {
    const build = () =>
      buildConfiguration({ inputMcp: { label: 'the culprit', text: '{"mcpServers": {"key": hunter2}}' } });
    expect(build).toThrow(failure('invalid-settings', 'Malformed JSON in the culprit'));
    expect(build).toThrow(expect.objectContaining({ detail: expect.not.stringContaining('hunter') }));
  });
});

describe('checkCanExecute', () => {
  const plain = buildConfiguration({});
  const disabling = { permissions: { disableBypassPermissionsMode: 'disable' } };
  const machine = (isRoot = false) => ({ isRoot, managedSettingsFolder: temporaryFolder() });

  test('root needs IS_SANDBOX or another mode', () => {
    expect(() => checkCanExecute(plain, 'bypassPermissions', {}, machine(true))).toThrow(
      failure('running-as-root', 'IS_SANDBOX=1', 'permission-mode'),
    );
    expect(() => checkCanExecute(plain, 'bypassPermissions', { IS_SANDBOX: '1' }, machine(true))).not.toThrow();
    expect(() => checkCanExecute(plain, 'acceptEdits', {}, machine(true))).not.toThrow();
    expect(() => checkCanExecute(plain, 'bypassPermissions', {}, machine())).not.toThrow();
  });

  test('settings that disable bypassing are named', () => {
    const configuration = buildConfiguration({ baseSettings: source(disabling, 'the culprit') });
    expect(() => checkCanExecute(configuration, 'bypassPermissions', {}, machine())).toThrow(
      failure('permission-mode-downgraded', 'disableBypassPermissionsMode', 'the culprit', 'permission-mode'),
    );
    expect(() => checkCanExecute(configuration, 'dontAsk', {}, machine())).not.toThrow();
  });

  test.each(['managed-settings.json', 'managed-settings.d/10-team.json'])('%s counts too', (file) => {
    const managed = machine();
    writeFiles(managed.managedSettingsFolder, { [file]: disabling });
    expect(() => checkCanExecute(plain, 'bypassPermissions', {}, managed)).toThrow(
      failure('permission-mode-downgraded', file),
    );
  });

  test('scrubbing is refused in the environment and in settings, unless it is off', () => {
    const env = { CLAUDE_CODE_SUBPROCESS_ENV_SCRUB: '1' };
    const refusal = failure('permission-mode-downgraded', 'CLAUDE_CODE_SUBPROCESS_ENV_SCRUB', 'permission-mode');
    const inSettings = buildConfiguration({ inputSettings: source({ env }) });
    expect(() => checkCanExecute(plain, 'acceptEdits', env, machine())).toThrow(refusal);
    expect(() => checkCanExecute(inSettings, 'acceptEdits', {}, machine())).toThrow(refusal);
    expect(() =>
      checkCanExecute(plain, 'acceptEdits', { CLAUDE_CODE_SUBPROCESS_ENV_SCRUB: '0' }, machine()),
    ).not.toThrow();
  });
});

describe('the settings of a call', () => {
  const call = { workspace: '/home/work', plansFolder: '/plans', afterCompaction: [], allow: [] };
  const settings = {
    permissions: { allow: ['Edit(/src/**)', 'Bash(/bin/ls)'], deny: ['Read(//etc/**)', 'Read(./.env)'] },
    sandbox: { enabled: true },
    useAutoModeDuringPlan: true,
  };

  test('paths from the root of the project keep their meaning', () => {
    expect(settingsForCall(settings, { ...call, planning: false }).permissions).toMatchObject({
      allow: ['Edit(//home/work/src/**)', 'Bash(/bin/ls)'],
      deny: settings.permissions.deny,
    });
  });

  test('nothing allows anything while planning', () => {
    expect(settingsForCall(settings, { ...call, planning: true })).toMatchObject({
      permissions: { allow: [], deny: [...settings.permissions.deny, 'Edit(//home/work/**)'] },
      sandbox: { enabled: true, autoAllowBashIfSandboxed: false },
      useAutoModeDuringPlan: false,
    });
  });

  test('hiding allow rules does not write through a link, and puts it back', () => {
    const workspace = temporaryFolder();
    const file = `${workspace}/.claude/settings.json`;
    writeFiles(workspace, { '.claude/shared.json': settings });
    fs.symlinkSync('shared.json', file);

    const restore = hideProjectAllowRules(workspace);
    expect(JSON.parse(fs.readFileSync(file, 'utf8')).permissions).toEqual({ ...settings.permissions, allow: [] });
    restore();
    expect(fs.readlinkSync(file)).toBe('shared.json');
    expect(JSON.parse(fs.readFileSync(file, 'utf8'))).toEqual(settings);
  });
});

test('settings in a legacy code page are refused, not misread', () => {
  const text = Buffer.from('{"permissions":{"deny":["Read(./café/**)"]}}', 'latin1').toString();
  expect(() => buildConfiguration({ baseSettings: { label: 'the file', text } })).toThrow('Save it as UTF-8');
});
