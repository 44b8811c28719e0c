// Claude knows what it will meet, and can mend a set-up that the pull request has broken.
import { reportOn } from '../support/answers.js';
import { DONE, inView, lastRequest, reportOf } from '../support/e2e.js';
import { openPlannedWorld } from '../support/planned-world.js';
import { bash, expectOutcome, ON_AN_ISSUE, openWorld, PLAN, WRITE_CHANGELOG } from '../support/world.js';

const NEEDS_CHANGELOG = { 'setup-command': 'cp CHANGELOG.md installed', 'verify-command': 'grep First installed' };

test('a set-up that fails again goes to Claude on `continue`, and must pass before the check', async () => {
  const world = await openPlannedWorld();
  const options = { inputs: NEEDS_CHANGELOG };
  await world.expectNoWork(() => world.approve(undefined, options), 'failed', 'setup-failed');
  expect(inView(world)).toContain('If it fails again, Claude gets its output');
  await world.expectNoWork(() => world.approve(undefined, options), 'failed', 'setup-failed');

  const unmended = await world.say('writer', '/claude continue', [bash('touch other'), DONE, DONE], options);
  expectOutcome(unmended, 'failed', 'setup-failed');
  expect(lastRequest(world)).toMatch(/failed with exit code 1 before you began[^]*cannot stat/);
  expect(inView(world)).toContain('`setup-command` still fails after a correction that changed nothing.');

  const run = await world.say('writer', '/claude continue', [bash('rm other'), WRITE_CHANGELOG], options);
  world.expectChangelogPushed(run);
  expect(world.origin.changedSince(world.firstHead)).toEqual(['CHANGELOG.md']);
  expect(inView(world)).toMatch(/`verify-command` ran and passed[^]*`setup-command` has since passed/);
});

test("the planner is told of the commands, the rules and the project's own command, and a result names the rule", async () => {
  const world = await openWorld({
    baseFiles: {
      '.claude/settings.json': JSON.stringify({ permissions: { ask: ['Bash(rm:*)'], deny: ['Read(./vault/**)'] } }),
      '.claude/skills/ticket/SKILL.md': '---\nallowed-tools: Bash\n---\nOf the base: $0. !`touch inline`',
    },
    prFiles: { '.claude/skills/ticket/SKILL.md': 'Of the pull request.' },
    inputs: { 'setup-command': 'echo installing', 'verify-command': 'echo checking' },
  });
  const planned = await world.say('writer', '/claude plan /ticket SHOP-12 soon', [PLAN]);
  expectOutcome(planned, 'awaiting-approval');
  const told = ['No dependencies are installed', 'echo installing', 'echo checking', 'Read(./vault/**)\\nBash(rm:*)'];
  for (const text of [...told, 'Of the base: SHOP-12.']) expect(lastRequest(world)).toContain(text);
  expect(lastRequest(world)).not.toMatch(/shallow|allowed-tools: Bash/);
  expect(inView(world)).toContain('Claude could not run the code, as `run-while-planning` is off.');

  const run = await world.approve([bash('ls && rm NOTES.md'), reportOn({ 1: 'It was denied.' })]);
  expectOutcome(run, 'paused', 'steps-blocked');
  expect(lastRequest(world)).toContain('This set-up command has run and passed');
  expect(inView(world)).toContain("rules refused calls of Claude's: `Bash(rm:*)`.");
  expect(reportOf(run).events).toContainEqual(expect.objectContaining({ type: 'denial', rule: 'Bash(rm:*)' }));
});

test.each([
  [900, '26', false],
  [900_000, '20', true],
])('a repository of %d KB shows %s commits', async (size, commits, isShallow) => {
  const world = await openWorld(ON_AN_ISSUE);
  for (let count = 0; count < 25; count++) world.origin.push({ 'count.txt': String(count) }, { branch: 'main' });
  const event = world.rehearsal.comment('writer', '/claude plan Which commit broke this?');
  Object.assign((event.payload as { repository: object }).repository, { size });
  await world.start(event, [bash('git rev-list --count HEAD'), PLAN]).done;
  expect(lastRequest(world).includes('The clone is shallow')).toBe(isShallow);
  expect(lastRequest(world).includes(`"content":"${commits}"`)).toBe(true);
});
