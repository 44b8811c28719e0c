// One full cycle, with one of its calls failing. Whatever fails, the change must end up pushed exactly once.
import { expect, test } from '@jest/globals';
import type { ModelRequest } from '../../src/rehearsal/model.js';
import type { RunResult } from '../../src/rehearsal/runner/run.js';
import { DONE, expectNothingAtWork } from './e2e.js';
import type { Fault, GitHubRequest } from './local-github/server.js';
import { saveWorld } from './planned-world.js';
import { ON_AN_ISSUE, openWorld, PLAN, TASK, type World, WRITE_CHANGELOG } from './world.js';

/** Every call of an undisturbed cycle, and how often it is made. A test holds this to the truth. */
export const CALLS: Record<string, number> = {
  'GET /pulls/{pull_number}': 6,
  'GET /issues/{issue_number}/comments': 4,
  'GET /collaborators/{username}/permission': 4,
  'POST /issues/comments/{comment_id}/reactions': 2,
  'POST /issues/{issue_number}/comments': 3,
  'PATCH /issues/comments/{comment_id}': 7,
  'DELETE /issues/comments/{comment_id}': 1,
  'POST /labels': 1,
  'GET /actions/runs': 1,
  'GET /pulls/{pull_number}/reviews': 2,
  'GET /actions/artifacts/{artifact_id}/{archive_format}': 1,
  CreateArtifact: 1,
  'PUT blob': 2,
  FinalizeArtifact: 1,
  'GET blob': 1,
  'GET git-upload-pack': 2,
  'POST git-upload-pack': 4,
  'GET git-receive-pack': 1,
  'POST git-receive-pack': 1,
  model: 3,
};

/** The calls that only a cycle on an issue makes, or that do something else there. */
export const ISSUE_CALLS: Record<string, number> = {
  'GET /git/matching-refs/{ref}': 12,
  'POST git-receive-pack': 1,
  'GET /pulls': 1,
  'POST /pulls': 1,
};

/** The same for a cycle that is planned from a line and approved in a review. */
export const REVIEW_CALLS: Record<string, number> = {
  'GET /pulls/{pull_number}/reviews': 5,
  'GET /pulls/{pull_number}/comments': 6,
  'POST /pulls/comments/{comment_id}/reactions': 1,
  'POST /graphql': 3,
};

const callName = ({ route }: GitHubRequest) => route.replace('/repos/{owner}/{repo}', '');

/** Acts on what it is sent, as a model would, so that it does the work once however often it is interrupted. */
function answer(request: ModelRequest) {
  const { raw } = request;
  if (!raw.includes('approved_plan')) return PLAN;
  return raw.includes('First entry') ? DONE(request) : WRITE_CHANGELOG;
}

const suggestion = (summary: string) => /`\/claude (continue|approve|plan)\b/.exec(summary)?.[1];

/** Types what Plangate suggests, from the first command until the change is pushed. */
export async function followAdvice(world: World, command = `plan ${TASK}`, inReviews = false) {
  const runs: RunResult[] = [];
  while (runs.length < 5) {
    const way = !inReviews ? 'comment' : command.startsWith('plan') ? 'commentOnLine' : 'review';
    const run = await world.start(world.rehearsal[way]('writer', `/claude ${command}`)).done;
    runs.push(run);
    if (run.outputs.status === 'executed') break;
    const suggested = suggestion(run.summary);
    if (!suggested) throw new Error(`Nothing was suggested:\n${run.summary}\n${run.log.slice(-3000)}`);
    command = suggested === 'plan' ? `plan ${TASK}` : suggested;
  }
  return runs.at(-1)!;
}

export async function openSweptWorld(onIssue = false) {
  const world = await openWorld({ ...(onIssue && ON_AN_ISSUE), env: { CLAUDE_CODE_MAX_RETRIES: '0' } });
  world.model.otherwise = answer;
  return world;
}

/** The names of the calls made so far. */
export const callsOf = ({ github, model }: World) => [
  ...github.requests.map(callName),
  ...model.requests.map(() => 'model'),
];

/** Plans with no fault. Until its call is due, a case would do just the same. */
async function planUndisturbed(onIssue: boolean, inReviews: boolean) {
  const world = await openSweptWorld(onIssue);
  const { summary } = await world.start(
    world.rehearsal[inReviews ? 'commentOnLine' : 'comment']('writer', `/claude plan ${TASK}`),
  ).done;
  expect(suggestion(summary)).toBe('approve');
  return { calls: callsOf(world), restore: saveWorld(world) };
}

function expectOnePull({ github, origin }: World, run: RunResult, mayLackPull: boolean) {
  const branch = origin.git('for-each-ref', '--format=%(refname:short)', 'refs/heads/plangate/');
  expect(origin.git('rev-parse', branch, `${branch}^`)).toBe(`${run.outputs['commit-sha']}\n${origin.base}`);
  expect(origin.read('CHANGELOG.md', branch)).toBe('First entry\n');
  expect(github.openedPulls.map(({ head }) => head)).toEqual(mayLackPull ? [] : [branch]);
  expect(run.summary).toContain(mayLackPull ? `/compare/main...${branch}` : '/pull/13');
}

export function sweep(fault: Fault & { status: number }, { onIssue = false, inReviews = false } = {}) {
  const cases = Object.entries(onIssue ? ISSUE_CALLS : inReviews ? REVIEW_CALLS : CALLS).flatMap(([name, count]) =>
    Array.from({ length: count }, (_, index) => [name, index + 1] as const),
  );
  let planning: Awaited<ReturnType<typeof planUndisturbed>> | undefined;
  test.each(cases)('%s, call %i', async (name, occurrence) => {
    planning ??= await planUndisturbed(onIssue, inReviews);
    const world = await openSweptWorld(onIssue);
    const callsInPlanning = planning.calls.filter((called) => called === name).length;
    const isAfterPlanning = occurrence > callsInPlanning;
    if (isAfterPlanning) planning.restore(world);
    let seen = isAfterPlanning ? callsInPlanning : 0;
    const isDue = (called: string) => called === name && ++seen === occurrence;
    world.github.fault = (request) => (isDue(callName(request)) ? fault : undefined);
    world.model.otherwise = (request) => (isDue('model') ? { status: fault.status } : answer(request));

    const run = await followAdvice(world, isAfterPlanning ? 'approve' : undefined, inReviews);
    expect(seen).toBeGreaterThanOrEqual(occurrence);
    if (onIssue) {
      expectOnePull(world, run, !fault.after && name.endsWith(' /pulls'));
    } else {
      world.expectChangelogPushed(run);
      expect(world.origin.git('rev-parse', 'topic^')).toBe(world.firstHead);
    }
    world.expectTotalBilled(run);
    expect(world.model.requests.filter(({ raw }) => !raw.includes('approved_plan')).length).toBeLessThanOrEqual(
      name === 'model' ? 2 : 1,
    );
    if (fault.after) {
      expect(world.comments).toHaveLength(2);
      expectNothingAtWork(world);
    }
  });
}
