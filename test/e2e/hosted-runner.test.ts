// The README's workflow on machines as they really are: the job's user is not root, and `sudo` mounts.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { workflowText } from '../../src/cli/workflow.js';
import { mergeOptions } from '../../src/rehearsal/runner/job.js';
import { inView, lastRequest } from '../support/e2e.js';
import { hostedRunner, place } from '../support/hosted-runner.js';
import { pnpmFolder } from '../support/on-demand.js';
import { openPlannedWorld } from '../support/planned-world.js';
import { startRegistry } from '../support/registry.js';
import { describeWithBubblewrap, testWith } from '../support/sandbox.js';
import { bash, openWorld, PLAN, until, WRITE_CHANGELOG } from '../support/world.js';

const { 'anthropic-api-key': key, ...README_INPUTS } = parse(workflowText()).jobs.plangate.steps.at(-1).with;
const UV = process.env.PLANGATE_TEST_UV || 'uv';

const MACHINES = [
  ['a hosted runner', {}],
  ['a runner that is installed in the home, with no `sudo`', { runnerFolder: '.', environment: 'self-hosted' }],
] as const;

const filesIn = (...folders: string[]) => execFileSync('find', [...folders, '!', '-type', 'd'], { encoding: 'utf8' });

/** Approves a plan with these two commands, confined, on a runner that `prepare` may give more tools. */
async function build(setUp: string, verify: string, machine = {}, prepare = (root: string): unknown => root) {
  const [world, registry] = [await openPlannedWorld(), await startRegistry()];
  const { options, root } = await hostedRunner(world, machine);
  prepare(root);
  const inputs = { sandbox: 'required', 'setup-command': setUp, 'verify-command': verify };
  const run = await world.approve(undefined, mergeOptions(options, { inputs, env: registry.env }));
  world.expectChangelogPushed(run);
  expect(filesIn(...['local', 'pipx', 'pipx_bin', 'hostedtoolcache'].map((name) => `${root}/${name}`))).toBe('');
  return run;
}

describeWithBubblewrap('on a real layout', () => {
  test.each(MACHINES)("the README's workflow plans and pushes, confined, on %s", async (_, machine) => {
    expect(key).toContain('secrets.');
    const world = await openWorld({ inputs: README_INPUTS });
    const { options, mounts } = await hostedRunner(world, machine);
    const planning = await world.plan([PLAN], options);
    expect(inView(world)).toContain('Confined in a sandbox');
    expect(planning.log.includes('Mounted a throwaway overlay')).toBe(!('environment' in machine));

    const look = bash(
      'touch ~/planted $RUNNER_TOOL_CACHE/node/planted && cat ~/.npmrc; ' +
        'command grep -rlsE "^canar[y]|Plangate hit an unexpecte[d]|html_ur[l]|INPUT_GITHUB-TOKE[N]" ~ /proc/[0-9]*/environ; echo end',
    );
    world.expectChangelogPushed(await world.approve([WRITE_CHANGELOG, look], options));
    expect(inView(world)).toContain('Confined in a sandbox');
    expect(lastRequest(world)).toContain('"fund=false\\nend"');
    const { home, toolCache } = world.rehearsal.runs.at(-1)!.machine;
    expect([fs.existsSync(`${home}/planted`), filesIn(toolCache)]).toEqual([false, '']);
    expect(mounts()).not.toContain(world.rehearsal.directory);
  });

  test("the post step of a killed run takes root's overlays away", async () => {
    const world = await openPlannedWorld();
    const { options, mounts } = await hostedRunner(world);
    const script = [WRITE_CHANGELOG, bash('touch reached; sleep 600')];
    const run = world.start(
      world.rehearsal.comment('writer', '/claude approve'),
      script,
      mergeOptions(options, { inputs: README_INPUTS }),
    );
    await until(() => fs.existsSync(`${run.machine.workspace}/reached`));
    expect(mounts()).toContain(world.rehearsal.directory);
    await run.kill({ post: true });
    expect(mounts()).not.toContain(world.rehearsal.directory);
    expect(fs.readdirSync(run.machine.temp).filter((name) => /^plangate-(?!report)/.test(name))).toEqual([]);
    expect(inView(world)).toContain('The work so far is saved');
  });

  test.each(MACHINES)('npm installs globally for the step, on %s', async (_, machine) => {
    expect((await build('npm install --global greeter', 'greet-js', machine)).log).toContain('from npm');
  });

  testWith('corepack')('corepack puts its programs beside itself', async () => {
    const real = fs.realpathSync(execFileSync('which', ['corepack'], { encoding: 'utf8' }).trim());
    const setUp =
      'ln -s "$(dirname "$(command -v sudo)")"/../tools/lib/dist/corepack.js $npm_config_prefix/bin/corepack; corepack enable';
    const copy = (root: string) => fs.cpSync(path.resolve(real, '../..'), `${root}/tools/lib`, { recursive: true });
    await build(setUp, 'test "$(command -v yarn)" = $npm_config_prefix/bin/yarn', {}, copy);
  });

  testWith('/usr/bin/pipx')('pipx installs for the step', async () => {
    expect((await build('pipx install greeter', 'greet-py')).log).toContain('from pip');
  });

  testWith(UV)('uv installs into a virtual environment, and as a tool', async () => {
    const uv = execFileSync('which', [UV], { encoding: 'utf8' }).trim();
    const setUp = 'uv venv; uv pip install greeter; uv tool install greeter';
    const run = await build(setUp, '.venv/bin/greet-py; ~/.local/bin/greet-py', {}, (root) =>
      place(uv, `${root}/tools/uv`),
    );
    expect(run.log).toContain('from pip\nfrom pip');
  });

  test.each([
    ['by default', '', '.local/share/pnpm/store'],
    ['if the job sets one', 'echo store-dir=$HOME/mine >> ~/.npmrc', 'mine'],
  ])("pnpm takes an earlier step's packages, with its store where it is %s", async (_, setting, store) => {
    const earlierSteps = `${setting}\necho '{"dependencies":{"greeter":"1"}}' > package.json; pnpm install`;
    const copy = (root: string) => {
      fs.cpSync(path.join(pnpmFolder(), '../pnpm'), `${root}/tools/lib`, { recursive: true });
      fs.symlinkSync('lib/bin/pnpm.cjs', `${root}/tools/pnpm`);
    };
    const verify = `test "$(pnpm store path)" = ~/${store}/v10; test ! -e .pnpm-store; pnpm exec greet-js`;
    expect((await build('pnpm add --offline greeter@1', verify, { earlierSteps }, copy)).log).toContain('from npm');
  });
});
