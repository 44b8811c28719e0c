// Each way to sign in, with the real CLI. The keys are made up, and every endpoint is on loopback.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { mergeOptions, type RunOptions } from '../../src/rehearsal/runner/job.js';
import type { RunResult } from '../../src/rehearsal/runner/run.js';
import { DONE, lastComment, lastRequest, untilPlanPosted } from '../support/e2e.js';
import { startOidcIssuer } from '../support/local-github/oidc.js';
import type { Step } from '../support/model.js';
import { openPlannedWorld } from '../support/planned-world.js';
import { describeWithBubblewrap } from '../support/sandbox.js';
import {
  bash,
  closeAfterTest,
  expectOutcome,
  MADE_UP_API_KEY,
  openWorld,
  PLAN,
  scratchFolder,
  until,
  type World,
  WRITE_CHANGELOG,
} from '../support/world.js';

/** The state key is what the shared plan's was derived from. */
const NO_KEY = { inputs: { 'anthropic-api-key': '', 'state-key': MADE_UP_API_KEY } };
const FEDERATION = {
  ANTHROPIC_FEDERATION_RULE_ID: 'fdrl_madeup',
  ANTHROPIC_ORGANIZATION_ID: '00000000-0000-0000-0000-000000000000',
};
const AWS = {
  AWS_REGION: 'us-east-1',
  AWS_ACCESS_KEY_ID: 'AKIAMADEUPMADEUP',
  AWS_SECRET_ACCESS_KEY: 'made-up-aws-secret',
  AWS_EC2_METADATA_DISABLED: 'true',
};
const ACCESS_TOKEN = 'sk-ant-oat01-made-up-access';
const HELPER_KEY = 'made-up-helper-key';

/** By name, as the values would be masked. */
const LIST_VARIABLES = 'echo "variables: $(compgen -e | xargs)"';
const CREDENTIALS =
  /\b(AWS_(ACCESS|SECRET)\w+|ANTHROPIC_(\w*API_KEY|IDENTITY\w+)|\w+FEDERATION_CACHE_DIR|ACTIONS_\w+|GATEWAY_KEY)\b/;
const LOOKING = { inputs: { 'setup-command': LIST_VARIABLES, 'verify-command': LIST_VARIABLES } };

/** Grants one access token for each identity token. */
function exchangeOnce(world: World, seconds = 600) {
  const offered: string[] = [];
  world.model.exchange = (token) =>
    offered.push(token) && offered.indexOf(token) === offered.length - 1
      ? { access_token: `${ACCESS_TOKEN}-${offered.length}`, expires_in: seconds }
      : undefined;
  return offered;
}

async function withJobIdentity(world: World, seconds?: number) {
  const issuer = closeAfterTest(await startOidcIssuer());
  return { issuer, offered: exchangeOnce(world, seconds), env: { ...FEDERATION, ...issuer.env } };
}

function filesHolding(world: World, secrets: string[]) {
  // The temp folder and the workspace are in it.
  const { home } = world.rehearsal.runs.at(-1)!.machine;
  const args = ['-rlF', ...secrets.flatMap((secret) => ['-e', secret]), home];
  return spawnSync('grep', args, { encoding: 'utf8' }).stdout.split('\n').filter(Boolean);
}

function expectNoFileHolds(world: World, secrets: string[]) {
  expect(filesHolding(world, secrets)).toEqual([]);
}

function expectMasked(world: World, run: RunResult, secrets: string[]) {
  const shown = [run.log, run.summary, world.commentText].join('\n');
  expect(secrets.filter((secret) => shown.includes(secret))).toEqual([]);
}

/** Claude repeats the credential that its request came with. */
const TELL: Step = ({ headers }) => ({ ...WRITE_CHANGELOG, text: `Signed in with ${headers.authorization}` });

function eachProvider(mode: RunOptions) {
  /** Executes the plan, and checks that no shell had a credential. */
  async function execute(world: World, options: RunOptions, first: Step[] = []) {
    const steps = [...first, bash(LIST_VARIABLES), TELL];
    // Mantle first tries the model, in a request without tools.
    world.model.otherwise = (request) => {
      const step = request.tools.length === 0 ? { text: 'Hello.' } : (steps.shift() ?? DONE);
      return typeof step === 'function' ? step(request) : step;
    };
    const run = await world.approve([], [NO_KEY, LOOKING, mode, options].reduce(mergeOptions));
    world.expectChangelogPushed(run);
    const lists = `${run.log}\n${lastRequest(world)}`.match(/variables: [\w ]+PATH[\w ]*/g);
    expect(lists).toHaveLength(3);
    expect(lists?.join()).not.toMatch(CREDENTIALS);
    return { run, headers: world.model.requests.at(-1)!.headers };
  }

  test("workload identity finds a fresh token of the job's for each exchange, and leaves none", async () => {
    const world = await openPlannedWorld();
    // An access token that is this short-lived is replaced before every request.
    const { issuer, offered, env } = await withJobIdentity(world, 1);
    const afterRenewal: Step = async () => {
      await until(() => issuer.issued.length > offered.length);
      return { status: 529 };
    };
    const own = '.config/anthropic/credentials/federation/own.json';
    const { run, headers } = await execute(
      world,
      {
        env: { ...env, CLAUDE_CODE_MAX_RETRIES: '1' },
        setUp({ home }) {
          fs.mkdirSync(path.dirname(path.join(home, own)), { recursive: true });
          fs.writeFileSync(path.join(home, own), '{}');
        },
        laterSteps: () => expectNoFileHolds(world, [ACCESS_TOKEN, ...issuer.issued.map(({ token }) => token)]),
      },
      [afterRenewal, afterRenewal],
    );
    expect(run.log).toContain('Attempt 1 of');
    expect(new Set(offered).size).toBeGreaterThan(3);
    expect(headers.authorization).toContain(ACCESS_TOKEN);
    expect(new Set(issuer.issued.map(({ audience }) => audience))).toEqual(new Set(['https://api.anthropic.com']));
    expectMasked(world, run, [ACCESS_TOKEN, ...offered]);
    expect(fs.readFileSync(path.join(world.rehearsal.runs.at(-1)!.machine.home, own), 'utf8')).toBe('{}');
  });

  test("the workflow's own token file is good for all the calls of a step", async () => {
    const world = await openPlannedWorld();
    const offered = exchangeOnce(world);
    const file = path.join(scratchFolder(), 'jwt');
    fs.writeFileSync(file, 'made.up.jwt\n');
    const env = { ...FEDERATION, ANTHROPIC_IDENTITY_TOKEN_FILE: file, CLAUDE_CODE_MAX_RETRIES: '0' };
    const { run } = await execute(world, { env }, [{ status: 529 }]);
    expect(run.log).toContain('Attempt 1 of');
    expect(offered).toEqual(['made.up.jwt']);
    expectNoFileHolds(world, [ACCESS_TOKEN, ...offered]);
    expect(fs.existsSync(file)).toBe(true);
  });

  test('Claude Platform on AWS', async () => {
    const world = await openPlannedWorld();
    const provider = { ANTHROPIC_AWS_BASE_URL: world.model.url, ANTHROPIC_AWS_WORKSPACE_ID: 'wrkspc_madeup' };
    const env = { ...AWS, ...provider, CLAUDE_CODE_USE_ANTHROPIC_AWS: '1', ANTHROPIC_BASE_URL: undefined };
    const { run, headers } = await execute(world, { env });
    expect(headers.authorization).toMatch(/Credential=AKIAMADEUPMADEUP\/.*\/aws-external-anthropic\//);
    expect(run.log).toMatch(/The commands do not get .*`AWS_SECRET_ACCESS_KEY`/);
    expectMasked(world, run, [AWS.AWS_ACCESS_KEY_ID]);
  });

  test("Mantle, chosen in the settings' `env`", async () => {
    const world = await openPlannedWorld();
    const settings = { env: { CLAUDE_CODE_USE_MANTLE: 1, ANTHROPIC_BEDROCK_MANTLE_BASE_URL: world.model.url } };
    const { run, headers } = await execute(world, { env: AWS, inputs: { settings: JSON.stringify(settings) } });
    expect(headers.authorization).toMatch(/Credential=AKIAMADEUPMADEUP\/.*\/bedrock-mantle\//);
    expectMasked(world, run, [AWS.AWS_ACCESS_KEY_ID]);
  });

  test("an `apiKeyHelper` in the base branch's settings", async () => {
    const world = await openWorld({
      ...mergeOptions(NO_KEY, { env: { GATEWAY_KEY: HELPER_KEY.toUpperCase() } }),
      baseFiles: { '.claude/settings.json': JSON.stringify({ apiKeyHelper: 'echo $GATEWAY_KEY | tr A-Z a-z' }) },
    });
    await world.plan([PLAN], mode);
    const { run, headers } = await execute(world, {});
    expect(headers['x-api-key']).toBe(HELPER_KEY);
    expectMasked(world, run, [HELPER_KEY]);
    expectNoFileHolds(world, [HELPER_KEY]);
  });
}

describe('without the sandbox', () => eachProvider({}));

describeWithBubblewrap('in a sandbox whose network is closed', () =>
  eachProvider({ inputs: { sandbox: 'required', 'allowed-hosts': 'registry.test' } }),
);

test('an access token or an identity token in the changes is not pushed', async () => {
  const world = await openPlannedWorld();
  const { offered, env } = await withJobIdentity(world);
  const leak: Step = () => bash(`echo ${ACCESS_TOKEN}-1 > access.txt; echo ${offered[0]} > identity.txt`);
  const run = await world.approve([leak], { ...NO_KEY, env });
  expectOutcome(run, 'failed', 'secret-in-changes');
  expect(lastComment(world)).toMatch(/access\.txt.*identity\.txt/);
  expectMasked(world, run, [ACCESS_TOKEN, ...offered]);
});

test('the post step removes the tokens of a main step that was killed', async () => {
  const world = await openPlannedWorld();
  const { issuer, env } = await withJobIdentity(world);
  const run = world.start(world.rehearsal.comment('writer', '/claude approve'), [{ hang: true }], { ...NO_KEY, env });
  await until(() => world.model.script.length === 0);
  expect(filesHolding(world, [ACCESS_TOKEN])).toHaveLength(1);
  await run.kill({ post: true });
  expectNoFileHolds(world, [ACCESS_TOKEN, ...issuer.issued.map(({ token }) => token)]);
});

test('it does so too after a kill while waiting, when there is no work to save', async () => {
  const world = await openWorld(NO_KEY);
  const { env } = await withJobIdentity(world);
  const event = world.rehearsal.comment('writer', '/claude plan Write a changelog');
  const run = world.start(event, [PLAN], { env, inputs: { 'wait-minutes': 5 } });
  await untilPlanPosted(world);
  await until(() => run.log.includes('Waiting'));
  expect(filesHolding(world, [ACCESS_TOKEN])).toHaveLength(1);
  await run.kill({ post: true });
  expectNoFileHolds(world, [ACCESS_TOKEN]);
});

test('what keeps Claude from signing in is named, costs nothing, and leaves the plan open', async () => {
  const world = await openPlannedWorld();
  const { issuer, env } = await withJobIdentity(world);
  const expectFailure = async (
    variables: RunOptions['env'],
    reason: Parameters<typeof expectOutcome>[2],
    text: string,
  ) => {
    await world.expectNoWork(() => world.approve([], { ...NO_KEY, env: variables }), 'failed', reason);
    expect(lastComment(world)).toContain(text);
  };
  await expectFailure({}, 'invalid-input', '`anthropic-api-key` is empty');
  await expectFailure(FEDERATION, 'missing-permission', '`id-token: write`');
  world.model.exchange = () => undefined;
  await expectFailure(env, 'bad-credential', 'workload identity');
  issuer.refusal = 403;
  await expectFailure(env, 'github-error', 'no OIDC token');

  // A key outranks workload identity, so no token is asked for. In the `settings` input it needs no `state-key`.
  const settings = JSON.stringify({ env: { ANTHROPIC_API_KEY: MADE_UP_API_KEY } });
  world.expectChangelogPushed(await world.approve(undefined, { env, inputs: { 'anthropic-api-key': '', settings } }));
});
