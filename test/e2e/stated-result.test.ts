// The result says what Claude reported, and no more.
import { DONE, planOf, reportOn, stepsAsked } from '../support/answers.js';
import { inView, lastComment, lastRequest, reportOf } from '../support/e2e.js';
import { bash, expectOutcome, openWorld, WRITE_CHANGELOG } from '../support/world.js';

const THREE_STEPS = planOf({
  steps: ['Create `CHANGELOG.md`', 'Add a table', 'Test it'],
  files: ['CHANGELOG.md', 'table.sql'],
  criteria: ['It has one entry', 'The table exists', 'Tests pass'],
});
const NO_DATABASE = 'There is no database here';
const GIVES_UP = reportOn({ 1: 'done', 2: NO_DATABASE }, { summary: 'I wrote the changelog.' });
const ADD_TABLE = bash('echo x > table.sql');

const stepsInTrail = (run) =>
  reportOf(run).events.flatMap((event) => (event.type === 'step' ? [`${event.number} ${event.state}`] : []));

async function planned(inputs = {}) {
  const world = await openWorld({ inputs });
  await world.plan([THREE_STEPS]);
  return world;
}

test('giving up halfway pushes what is done and pauses; `continue` takes up the rest, and a failed start loses no answer', async () => {
  const world = await planned();
  const paused = await world.approve([WRITE_CHANGELOG, GIVES_UP]);
  expectOutcome(paused, 'paused', 'steps-blocked');
  expect(inView(world)).toMatch(
    /Step 2 is blocked.*There is no database here\n.*Step 3 is blocked[^]*continue <your answer>/,
  );
  expect(lastComment(world)).toContain('1 of 3 done, 2 blocked');
  expect(stepsInTrail(paused)).toEqual(['1 done', '2 blocked', '3 blocked']);
  expect(paused.summary).toContain('Step 2 blocked');
  expect(world.origin.git('log', '-1', '--format=%b', 'topic')).toContain('with steps 2 to 3 blocked');

  const broken = { inputs: { 'setup-command': 'false' } };
  const answer = '/claude continue Use SQLite.\n\nVersion 3.';
  expectOutcome(await world.say('writer', answer, [], broken), 'failed', 'setup-failed');
  const run = await world.say('writer', '/claude continue', [ADD_TABLE]);
  world.expectChangelogPushed(run);
  expect(stepsAsked({ raw: lastRequest(world) })).toEqual([2, 3]);
  expect(lastRequest(world)).toContain('Use SQLite.\\n\\nVersion 3.');
  expect(lastComment(world)).toMatch(/3 of 3 done[^]*earlier reports[^]*I wrote the changelog/);
  world.expectTotalBilled(run);
});

test('a blocked plan can be revised, or rejected', async () => {
  const world = await planned();
  expectOutcome(await world.approve([reportOn({ 1: NO_DATABASE })]), 'paused', 'steps-blocked');
  expectOutcome(await world.say('writer', '/claude revise Drop the table', [planOf()]), 'awaiting-approval');
  expect(lastRequest(world)).toContain(`Step 1: blocked (${NO_DATABASE})`);
  expectOutcome(await world.approve([reportOn({})]), 'paused', 'steps-blocked');
  await world.expectNoWork(() => world.say('writer', '/claude reject'), 'rejected', 'plan-rejected');
});

test('step by step, a blocked step stops the later ones, and no report is lost', async () => {
  const world = await planned({ 'step-by-step': true });
  const first = reportOn({ 1: 'done', 2: 'done', 3: 'done' }, { summary: 'The first is written.' });
  const paused = await world.approve([WRITE_CHANGELOG, first, reportOn({ 2: NO_DATABASE })]);
  expectOutcome(paused, 'paused', 'steps-blocked');
  expect(stepsInTrail(paused)).toEqual(['1 done', '2 blocked']);
  expect(inView(world)).toContain('The first is written.');

  const run = await world.say('writer', '/claude continue', [ADD_TABLE, DONE, reportOn({ 3: 'not-needed' })]);
  expectOutcome(run, 'executed');
  expect(lastComment(world)).toContain('2 of 3 done, 1 not needed');
});

test('a blocker outlasts a correction and a hold', async () => {
  const world = await planned({ 'verify-command': 'test -e CODEOWNERS' });
  const corrected = reportOn({}, { summary: 'I added the owners.' });
  expectOutcome(await world.approve([WRITE_CHANGELOG, GIVES_UP, bash('touch CODEOWNERS'), corrected]), 'held');
  expect(inView(world)).toMatch(/no database here[^]*ran and passed[^]*I wrote the changelog[^]*I added the owners/);

  expectOutcome(await world.approve([]), 'paused', 'steps-blocked');
  expect(inView(world)).toMatch(/no database here[^]*ran and passed[^]*Not confined/);
  world.expectChangelogPushed(await world.say('writer', '/claude continue', [ADD_TABLE]));
});

test("with no report nothing is ticked, and Claude's own words are in view", async () => {
  const world = await planned();
  const run = await world.approve([WRITE_CHANGELOG, { text: 'I could not do steps 2 and 3.' }]);
  world.expectChangelogPushed(run);
  expect(inView(world)).toMatch(/without a full report[^]*I could not do steps 2 and 3/);
  expect(world.commentText).not.toMatch(/✅|\[x\]/);
  expect(stepsInTrail(run)).toEqual(['1 unreported', '2 unreported', '3 unreported']);
});

test('an unmet criterion and an untouched file are warnings, above the cost', async () => {
  const world = await planned();
  const criteria = [
    { criterion: 1, met: true, evidence: 'I read it.' },
    { criterion: 2, met: false, evidence: 'It is missing.' },
  ];
  await world.approve([WRITE_CHANGELOG, reportOn({ 1: 'done', 2: 'done', 3: 'done' }, { criteria })]);
  expect(inView(world)).toMatch(
    /No `verify-command` is set[^]*WARNING[^]*Unmet.*The table exists\n.*unchanged: `table.sql`/,
  );
  expect(inView(world)).toMatch(
    /Met:.*I read it.\n.*Unmet:.*It is missing.\n.*Unchecked:.*Tests pass[^]*Estimated cost/,
  );
});

test('after compaction Claude has the approved text, and knows where to stop', async () => {
  const world = await openWorld({ inputs: { model: 'claude-sonnet-4-6' } });
  const { outputs } = await world.plan([planOf({ steps: ['**HARD STOP** Create it', 'Announce it'] })]);
  const filling = [bash('true'), { ...WRITE_CHANGELOG, inputTokens: 190_000 }, { text: '<summary>Begun.</summary>' }];
  expectOutcome(await world.approve(filling), 'paused', 'hard-stop');
  expect(lastRequest(world)).not.toContain('plan mode is over');
  expect(lastRequest(world)).toContain(JSON.stringify(outputs.plan).slice(1, -1));
  expect(lastRequest(world)).toContain('Carry out step 1 now, and no later step');
});

test('a turn limit stops the run once, with the work saved', async () => {
  const world = await planned();
  const env = { CLAUDE_CODE_MAX_TURNS: '2' };
  expectOutcome(await world.approve([WRITE_CHANGELOG, ADD_TABLE], { env }), 'failed', 'turn-limit');
  expect(world.model.requests).toHaveLength(3);
  world.expectChangelogPushed(await world.say('writer', '/claude continue'));
});

test('work that Claude undoes after a failed check is not called done', async () => {
  const world = await planned({ 'verify-command': 'false' });
  const undone = [bash('rm CHANGELOG.md'), { text: 'I could not make it pass.' }];
  expectOutcome(await world.approve([WRITE_CHANGELOG, DONE, ...undone]), 'paused', 'steps-blocked');
  expect(inView(world)).toMatch(/ran and failed[^]*could not make it pass/);
  expect(lastComment(world)).not.toMatch(/\[x\]|\*\*Met/);
});

test('ticks from a failed attempt do not stand, nor do those from before an unreported correction', async () => {
  const world = await planned({ 'verify-command': 'test -e table.sql' });
  expectOutcome(await world.approve([GIVES_UP]), 'paused', 'steps-blocked');
  expectOutcome(await world.say('writer', '/claude continue', [WRITE_CHANGELOG]), 'failed', 'verify-failed');
  expect(inView(world)).not.toContain('is blocked');

  const retry = [reportOn({ 2: 'done' }), ADD_TABLE, { text: 'I took most of it out.' }];
  expectOutcome(await world.say('writer', '/claude continue', retry), 'paused', 'steps-blocked');
  expect(inView(world)).toMatch(
    /Step 3 is blocked[^]*no report of step 2 since Claude's last correction[^]*took most of it/,
  );
});

test('a deviation and a step past the HARD STOP are in view, and the deviation outlasts `continue`', async () => {
  const world = await openWorld();
  await world.plan([planOf({ steps: ['**HARD STOP** Create it', 'Announce it'] })]);
  const deviation = `${'The template is gone, so I wrote the file from nothing. '.repeat(250)}It has no date.`;
  const steps = [
    { step: 1, state: 'done', deviation, note: null },
    { step: 2, state: 'done' },
  ];
  const unwrapped = { tool: 'StructuredOutput', input: { summary: 'Written.', steps } };
  expectOutcome(await world.approve([WRITE_CHANGELOG, unwrapped]), 'paused', 'hard-stop');
  expect(world.model.requests).toHaveLength(3);
  expect(inView(world)).toMatch(/past the HARD STOP after step 1.*step 2 as done[^]*It has no date/);

  const run = await world.say('writer', '/claude continue');
  expectOutcome(run, 'executed');
  expect(inView(world)).toContain(deviation);
  expect(run.summary).toContain(deviation);
  expect(JSON.stringify(reportOf(run))).toContain(deviation);
});

test('a correction that is answered in prose leaves no tick', async () => {
  const world = await planned({ 'verify-command': 'test -e table.sql' });
  world.expectChangelogPushed(
    await world.approve([WRITE_CHANGELOG, DONE, ADD_TABLE, { text: 'I took the test out.' }]),
  );
  expect(inView(world)).toMatch(/without a full report[^]*I took the test out/);
  expect(world.commentText).not.toMatch(/✅|\[x\]|\*\*Met/);
});

test('work for a pull request that was merged meanwhile is offered as a patch, and nobody is told to reopen it', async () => {
  const world = await planned();
  const merge = () => {
    Object.assign(world.github.pull, { state: 'closed', merged: true });
    return WRITE_CHANGELOG;
  };
  const run = await world.approve([merge]);
  expectOutcome(run, 'failed', 'push-failed');
  expect(inView(world)).toMatch(/was merged while Claude was at work[^]*Open a new one[^]*paste the patch/);
  expect(inView(world)).not.toMatch(/reopen|continue|go on/i);
  expect(run.summary).toContain('git apply');
  expectOutcome(await world.say('writer', '/claude continue'), 'refused', 'pr-closed');
  expect(inView(world)).toMatch(/is merged[^]*Open a new one/);
});

test('a blocker in a report that never fits the schema still pauses, and stays until a report lifts it', async () => {
  const world = await planned();
  const steps = [{ step: 2, state: 'blocked', reason: NO_DATABASE }];
  const misfit = { tool: 'StructuredOutput', input: { report: { summary: '', steps } } };
  expectOutcome(await world.approve([WRITE_CHANGELOG, ...Array(5).fill(misfit)]), 'paused', 'steps-blocked');
  expect(inView(world)).toContain(NO_DATABASE);
  expectOutcome(await world.say('writer', '/claude continue', [{ text: 'I tried.' }]), 'paused', 'steps-blocked');
});

test('a run that is killed after it has reached a HARD STOP still pauses there', async () => {
  const world = await openWorld();
  await world.plan([planOf({ steps: ['**HARD STOP** Create it', 'Announce it'] })]);
  const run = world.start(world.rehearsal.comment('writer', '/claude approve'), [WRITE_CHANGELOG]);
  world.github.fault = ({ route }) => {
    if (route !== 'CreateArtifact') return undefined;
    world.github.fault = () => undefined;
    void run.kill({ post: true });
    return { drop: true };
  };
  await run.done;
  expect(inView(world)).toMatch(/is paused[^]*HARD STOP after step 1/);
});
