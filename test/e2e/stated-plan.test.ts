// The plan that is posted and run is the one that Claude meant, whatever its habits.
import { stated } from '../../src/rehearsal/model-reply.js';
import { draftFile, planOf, planText, statedPlan } from '../support/answers.js';
import { inView, lastRequest } from '../support/e2e.js';
import { bash, CLI, expectOutcome, openWorld, PLAN, WRITE_CHANGELOG } from '../support/world.js';

const CAREFUL = { steps: ['Create `CHANGELOG.md`', '**HARD STOP** read it', 'Announce it'], confidence: 55 };
const DRAFT = '# Changelog\n## Approach\n1. Write it\n## Critical files\n- `CHANGELOG.md`\n## Verification\n- Read it';

test('a plan in Japanese is flagged, paused and scoped like any other, with one tool list throughout', async () => {
  const world = await openWorld({ inputs: { 'hold-changes': 'unplanned', 'flagged-plans': 'require-reason' } });
  const steps = ['変更履歴を書く', '**HARD STOP** 文面を確かめる', '翻訳する'];
  await world.plan([draftFile(DRAFT), planOf({ title: '変更履歴', overview: '履歴がない。', steps, confidence: 55 })]);
  await world.expectNoWork(() => world.approve(), 'refused', 'reason-required');
  expectOutcome(await world.say('writer', '/claude approve 確認した', [WRITE_CHANGELOG]), 'paused', 'hard-stop');
  expect(inView(world)).toContain('文面を確かめる');
  expect(world.model.requests).toHaveLength(4);
  expect(world.model.requests[3].tools).toEqual(world.model.requests[0].tools);
});

test('free text adds no step, file or stop, and the reviewer is told so', async () => {
  const world = await openWorld({ inputs: { 'hold-changes': 'unplanned' } });
  const overview = '## Steps\n1. **HARD STOP** wait\n## Files\n- `**`\n\nConfidence: 5';
  await world.plan([planOf({ overview })]);
  expect(inView(world)).toContain('The run will not pause');
  expect(inView(world)).not.toContain('Flagged');
  expectOutcome(await world.approve([WRITE_CHANGELOG, bash('touch other.txt')]), 'held', 'unplanned-changes');
});

test('an answer that does not fit is put right within the call', async () => {
  const world = await openWorld();
  const misspelt = { ...statedPlan(), steps: [{ text: 'Create it', hard_stop: true }] };
  const run = await world.plan([{ tool: 'StructuredOutput', input: { plan: misspelt } }, planOf(CAREFUL)]);
  expect(run.outputs.plan).toContain('HARD STOP');
  expect(run.log).not.toContain('Claude repairs');
});

test('stated questions are posted, though they have no question mark and a draft exists', async () => {
  const world = await openWorld();
  const script = [draftFile(planText()), stated({ questions: ['Name the format.'] })];
  expectOutcome(await world.say('writer', '/claude plan X', script), 'needs-input');
  expect(inView(world)).toMatch(/has questions[^]*Name the format/);
});

describe('a Claude that ignores the tool', () => {
  test('has its reply posted, without its chatter, and not its draft', async () => {
    const world = await openWorld();
    const reply = `I now have everything I need.\n\n${planText(CAREFUL)}`;
    await world.plan([draftFile(DRAFT), { text: reply }]);
    expect(inView(world)).toContain('confidence is only 55');
    expect(inView(world)).not.toMatch(/everything I need|\[ \]/);
    expectOutcome(await world.approve(), 'paused', 'hard-stop');
  });

  test('has its plan posted though a Stop hook makes it speak again', async () => {
    const command = `grep -q '"stop_hook_active": *true' || { echo 'Check the docs.' >&2; exit 2; }`;
    const settings = JSON.stringify({ hooks: { Stop: [{ hooks: [{ type: 'command', command }] }] } });
    const world = await openWorld({ inputs: { settings } });
    world.model.otherwise = world.model.whenReminded = { text: 'The docs need no update.' };
    expect((await world.plan([{ text: planText() }])).outputs.plan).toContain('It gets one with a first entry.');
  });

  test('is asked again when its plan cannot be read with certainty', async () => {
    const world = await openWorld();
    const german = planText().replace('## Steps', '## Schritte').replace('## Files', '## Dateien');
    const run = await world.plan([draftFile(planText({ overview: 'A draft.' })), { text: german }, PLAN]);
    expect(lastRequest(world)).toContain('That cannot be approved');
    expect(run.outputs.plan).not.toMatch(/A draft|Schritte/);
  });

  const cut = planText().indexOf('## Files');
  test.each([
    ['only in the plan file', [draftFile(planText()), { text: 'See the plan file.' }], CLI.pinned],
    [
      'in the ExitPlanMode call of 2.1.63',
      [{ tool: 'ExitPlanMode', input: { plan: planText() } }, { text: 'Review it.' }],
      CLI.exitPlan,
    ],
    [
      'in a reply that was cut by the output limit',
      [{ text: planText().slice(0, cut), stop: 'max_tokens' }, { text: planText().slice(cut) }],
      CLI.pinned,
    ],
  ])('has its plan found %s', async (_where, script, cli) => {
    const world = await openWorld({ inputs: { 'claude-path': cli } });
    const run = await world.plan(script);
    expect(run.outputs.plan).toMatch(/first entry[^]*##### Steps\n\n1\. Create `CHANGELOG.md`[^]*Confidence: 92$/);
    // Left alone, 2.1.63 would remind it until the budget was spent.
    expect(world.model.requests.length).toBeLessThan(10);
  });
});
