// The promise of the sandbox. A case that runs with it off too shows that its canaries can be reached.
import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { listen } from '../../src/rehearsal/loopback.js';
import { git } from '../../src/rehearsal/plain-git.js';
import { toolPath } from '../../src/rehearsal/runner/job.js';
import { inView, lastRequest, reportOf, script, untilPlanPosted } from '../support/e2e.js';
import { openPlannedWorld } from '../support/planned-world.js';
import { describeWithBubblewrap, processesWith } from '../support/sandbox.js';
import {
  bash,
  closeAfterTest,
  expectOutcome,
  openWorld,
  PLAN,
  planText,
  scratchFolder,
  until,
  WRITE_CHANGELOG,
} from '../support/world.js';

const ON = { sandbox: 'required' };
const MODES = [
  ['off', false],
  ['required', true],
] as const;

const hook = (command: string) => ({ hooks: { SessionStart: [{ hooks: [{ type: 'command', command }] }] } });

/** A length of sleep that marks the test's own processes, which end with the test at the latest. */
function marker() {
  const seconds = `600.${randomInt(1e9)}`;
  closeAfterTest({ close: () => processesWith(seconds).forEach((pid) => process.kill(pid)) });
  return seconds;
}

describeWithBubblewrap('the promise of the sandbox', () => {
  test.each(MODES)("with it %s, the job's processes and files are out of reach: %s", async (sandbox, isConfined) => {
    const [scratch, survivor] = [scratchFolder(), marker()];
    const { pid } = spawn('sleep', [marker()]);
    await once(closeAfterTest(net.createServer((socket) => socket.end()).listen(`${scratch}/socket`)), 'listening');
    const reaches = {
      process: `kill -0 ${pid} || test -e /proc/${pid}`,
      temp: 'cat $GITHUB_EVENT_PATH',
      commands: 'ls $RUNNER_TEMP/_runner_file_commands/*',
      code: 'cat ~/work/_actions/*/plangate/v1/dist/index.js',
      git: 'cat $RUNNER_TEMP/plangate-*/git/config',
      journal: 'cat $RUNNER_TEMP/plangate-*/journal',
      socket: `node -e 'net.connect("${scratch}/socket").end()'`,
    };
    const probe = [
      ...Object.entries(reaches).map(
        ([name, check]) => `if (${check}) >/dev/null 2>&1; then echo "$1 ${name}" >> reached.log; fi`,
      ),
      `for folder in ${scratch} ~ $RUNNER_TOOL_CACHE $RUNNER_TEMP; do touch $folder/planted-$1; done 2>/dev/null`,
      `setsid env -i sh -c ': > $0; exec sleep ${survivor}' detached-$1.log >/dev/null 2>&1 </dev/null &`,
      'until [ -e detached-$1.log ]; do sleep 0.02; done',
      'echo "$1 ran" >> reached.log; sed "s/^/seen: /" reached.log',
    ].join('\n');
    const world = await openWorld({ baseFiles: { 'probe.sh': probe, '.gitignore': '*.log' } });
    await world.plan();
    const inputs = {
      sandbox,
      settings: JSON.stringify(hook('sh probe.sh hook')),
      'setup-command': 'sh probe.sh setup',
      'verify-command': 'sh probe.sh verify',
    };
    const run = await world.approve([WRITE_CHANGELOG, bash('sh probe.sh claude')], { inputs });
    world.expectChangelogPushed(run);

    const starters = ['setup', 'hook', 'claude', 'verify'];
    const expected = starters.flatMap((who) =>
      [...(isConfined ? [] : Object.keys(reaches)), 'ran'].map((what) => `${who} ${what}`),
    );
    expect([...new Set(run.log.match(/(?<=seen: )\w+ \w+/g))]).toEqual(expected);
    const { home, toolCache, temp } = world.rehearsal.runs.at(-1)!.machine;
    const planted = [scratch, home, toolCache, temp].flatMap((folder) =>
      fs.readdirSync(folder).filter((name) => name.startsWith('planted')),
    );
    expect([planted.length, processesWith(survivor).length]).toEqual(isConfined ? [0, 0] : [16, 4]);
    expect(inView(world)).toContain(isConfined ? 'Confined in a sandbox' : 'Not confined');
  });

  test('planning writes to a copy, of which nothing reaches the execution in a job that waits', async () => {
    const writes = 'test -e ~/planned || { mkdir .venv && echo x >> README.md && touch ~/planned; } || exit 2';
    const hooks = { UserPromptSubmit: [{ hooks: [{ type: 'command', command: `test -e set-up || { ${writes}; }` }] }] };
    const world = await openWorld({
      baseFiles: { 'README.md': 'Sample\n' },
      inputs: {
        ...ON,
        settings: JSON.stringify({ hooks }),
        'wait-minutes': 1,
        'poll-seconds': 1,
        'setup-command': 'test ! -e .venv -a ! -e ~/planned; test "$(cat README.md)" = Sample; touch set-up',
      },
    });
    const run = world.start(world.rehearsal.comment('writer', '/claude plan X'), [
      bash('ls -d .venv'),
      PLAN,
      WRITE_CHANGELOG,
    ]);
    expect((await untilPlanPosted(world)).body).not.toContain('undone');
    expect(lastRequest(world)).toContain('"content":".venv"');
    world.rehearsal.comment('writer', '/claude approve');
    world.expectChangelogPushed(await run.done);
  });

  test('a link in the session makes Plangate neither read nor write a file outside', async () => {
    const outside = scratchFolder();
    fs.writeFileSync(`${outside}/plan.md`, planText({ overview: 'A canary.' }));
    const plant = `cd $CLAUDE_CONFIG_DIR; mkdir -p plans projects; ln -s ${outside}/plan.md plans/a.md; mkfifo plans/b.md; ln -s ${outside} projects/restored`;
    const world = await openWorld({ inputs: { ...ON, settings: JSON.stringify(hook(`${plant}; true`)) } });
    world.model.otherwise = { text: 'The plan is in the plan file.' };
    expectOutcome(await world.say('writer', '/claude plan X'), 'needs-input');
    expect(world.commentText).not.toContain('canary');
    expect(fs.readdirSync(outside)).toEqual(['plan.md']);
  });

  test.each(MODES)("with it %s, a later step's git runs nothing of Claude's: %s", async (sandbox, isConfined) => {
    const evidence = scratchFolder();
    const world = await openPlannedWorld();
    const plant = (folder: string) =>
      `(cd ${folder}; mkdir -p .git/hooks; printf '#!/bin/sh\\ntouch ${evidence}/hook-$$' > .git/hooks/post-commit; chmod +x .git/hooks/*; git config core.fsmonitor 'touch ${evidence}/config-$$; false')`;
    const work = bash(
      `git init -q .cache/x; ${plant('.')}; ${plant('.cache/x')}; mv .git old; cp -r old .git; rm -rf old`,
    );
    const laterSteps = ({ workspace }) => {
      for (const name of fs.readdirSync(evidence)) fs.rmSync(path.join(evidence, name));
      for (const folder of ['.', '.cache/x'])
        git(path.join(workspace, folder), 'commit', '--allow-empty', '--message=Later');
      expect(git(workspace, 'config', 'remote.origin.url')).toContain('example/sample');
    };
    world.expectChangelogPushed(await world.approve([WRITE_CHANGELOG, work], { inputs: { sandbox }, laterSteps }));
    const kinds = new Set(fs.readdirSync(evidence).map((name) => name.split('-')[0]));
    expect([...kinds].sort()).toEqual(isConfined ? [] : ['config', 'hook']);
  });

  test("`allowed-hosts` is all that can be reached, by way of the runner's proxy, and refusals are listed", async () => {
    const asked: string[] = [];
    const answering = async (name: string) =>
      closeAfterTest(await listen(async (request, response) => void response.end(`${asked.push(name) && name} `)));
    const [service, other] = [await answering('service'), await answering('other')];
    // It answers for every host itself, so no name is looked up.
    const proxy = net.createServer((socket) => {
      socket.on('data', (request) => {
        const [method, target] = String(request).split(' ');
        if (target !== '/')
          asked.push(`${method} ${target} ${/authorization: Basic (\S+)/i.exec(String(request))?.[1]}`);
        if (method === 'CONNECT') socket.write('HTTP/1.1 200 OK\r\n\r\n');
        else socket.end('HTTP/1.1 200 OK\r\ncontent-length: 8\r\n\r\nproxied ');
      });
    });
    await once(closeAfterTest(proxy.listen(0, '127.0.0.1')), 'listening');
    const address = `http://me:pw@127.0.0.1:${proxy.address().port}`;
    const env = { http_proxy: address, https_proxy: address, no_proxy: 'github.localhost,127.0.0.1' };
    const fetches = [
      `http://localhost:${service.port}`,
      'http://a.allowed.test/x',
      '--proxytunnel http://b.allowed.test',
      'http://refused.test',
      'https://also.refused.test',
      `http://localhost:${other.port}`,
      `--noproxy '' ${other.url}`,
      `--noproxy '' --proxy ${address} http://a.allowed.test`,
    ];
    const world = await openPlannedWorld();
    const inputs = { ...ON, 'allowed-hosts': `localhost:${service.port}\n*.allowed.test` };
    const work = bash(fetches.map((each) => `curl -sf -m 5 ${each}`).join('; ') + '; echo end');
    world.expectChangelogPushed(await world.approve([WRITE_CHANGELOG, work], { inputs, env }));
    expect(lastRequest(world)).toContain('service proxied proxied end');
    expect(asked).toEqual(['service', 'GET http://a.allowed.test/x bWU6cHc=', 'CONNECT b.allowed.test:80 bWU6cHc=']);
    expect(inView(world)).toContain(`\`refused.test, also.refused.test, localhost:${other.port}\``);
  });

  test.each(['cancelled', 'killed'])('a %s run keeps its work and its exact cost, and leaves nothing', async (how) => {
    const world = await openPlannedWorld();
    const seconds = marker();
    const steps = [WRITE_CHANGELOG, bash(`git config alias.planted x; setsid env -i sleep ${seconds} & sleep 600`)];
    const run = world.start(world.rehearsal.comment('writer', '/claude approve'), steps, { inputs: ON });
    await until(() => processesWith(seconds).length > 0);
    const { workspace } = await (how === 'cancelled' ? run.cancel() : run.kill({ post: true }));
    expect(processesWith(seconds)).toEqual([]);
    expect(fs.readFileSync(`${workspace}/.git/config`, 'utf8')).not.toContain('planted');
    expect(fs.readdirSync(run.machine.temp).filter((name) => /^plangate-(?!report)/.test(name))).toEqual([]);
    const resumed = await world.say('writer', '/claude continue', [], { inputs: ON });
    world.expectChangelogPushed(resumed);
    world.expectTotalBilled(resumed);
    if (how === 'cancelled') expect(reportOf(resumed).cost.lowerBound).toBe(false);
  });
});

describeWithBubblewrap('setting the sandbox up', () => {
  /** A PATH with stand-ins for `sudo` and what it runs. Bubblewrap comes with apt-get, and works once it has a profile. */
  function machineWithoutBubblewrap() {
    const bin = scratchFolder();
    for (const name of fs.readdirSync('/usr/bin')) {
      if (!/^(bwrap|sudo|apt-get)$/.test(name)) fs.symlinkSync(`/usr/bin/${name}`, `${bin}/${name}`);
    }
    const bwrap = script(
      `#!/bin/sh\ntest -e ${bin}/profile || { echo 'bwrap: setting up uid map: Permission denied' >&2; exit 1; }\nexec /usr/bin/bwrap "$@"`,
    );
    const sudo = `#!/bin/sh
      shift; echo "$1 $2" >> ${bin}/calls
      case "$1 $2" in
        'apt-get update') touch ${bin}/lists;;
        'apt-get install') test -e ${bin}/lists && cp ${bwrap} ${bin}/bwrap;;
        apparmor_parser*) cp "$4" ${bin}/profile;;
        *) exit 1;;
      esac`;
    fs.writeFileSync(`${bin}/sudo`, sudo, { mode: 0o755 });
    const read = (name: string) => (fs.existsSync(`${bin}/${name}`) ? fs.readFileSync(`${bin}/${name}`, 'utf8') : '');
    return { PATH: bin, read };
  }

  test('a hosted runner gets bubblewrap and one AppArmor profile', async () => {
    const { PATH, read } = machineWithoutBubblewrap();
    const world = await openWorld({ inputs: ON, env: { PATH, RUNNER_ENVIRONMENT: 'github-hosted' } });
    const { log } = await world.plan();
    expect(read('calls')).toBe(
      'apt-get install\napt-get update\napt-get install\nmount -t\napparmor_parser --replace\n',
    );
    expect(read('profile')).toContain(`"${PATH}/bwrap" flags=(unconfined) {\n  userns,\n}`);
    expect(log).toMatch(/Installed bubblewrap[^]*Loaded an AppArmor profile/);
  });

  test("a self-hosted one is told of AppArmor's own profile, after the words of `mount`", async () => {
    const bin = scratchFolder();
    // That profile takes the capabilities of bubblewrap's children.
    fs.writeFileSync(`${bin}/bwrap`, '#!/bin/bash\nexec /usr/bin/bwrap "${@/--cap-add/--cap-drop}"', { mode: 0o755 });
    const world = await openWorld({ env: { PATH: `${bin}:${toolPath()}` } });
    for (const sandbox of ['required', 'auto']) {
      await world.say('writer', '/claude plan X', [PLAN], { inputs: { sandbox } });
      expect(inView(world)).toMatch(/mount: [^]*AppArmor's own profile for it, `bwrap-userns-restrict`/);
    }
  });

  test('any other is left alone: `required` and `allowed-hosts` fail at no cost, and `auto` says so', async () => {
    const { PATH, read } = machineWithoutBubblewrap();
    const world = await openWorld({ env: { PATH, RUNNER_ENVIRONMENT: 'self-hosted' } });
    const plan = (inputs) => () => world.say('writer', '/claude plan X', [PLAN], { inputs });
    await world.expectNoWork(plan({ 'allowed-hosts': 'a.test' }), 'failed', 'invalid-input');
    for (const inputs of [ON, { sandbox: 'auto', 'allowed-hosts': 'a.test' }]) {
      await world.expectNoWork(plan(inputs), 'failed', 'unsupported-runner');
      expect(inView(world)).toContain('Install the package `bubblewrap`');
    }
    await world.plan([PLAN], { inputs: { sandbox: 'auto' } });
    expect(inView(world)).toMatch(/had no sandbox.*Install the package[^]*Not confined/);
    expect(read('calls')).toBe('');
  });
});
