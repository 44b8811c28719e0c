import { git } from '../../../src/rehearsal/plain-git.js';
import { stated } from '../../../src/rehearsal/model-reply.js';
import { bash, PLAN, WRITE_CHANGELOG } from '../../support/world.js';
import { openPipeline } from './pipeline.js';

test('a question needs no file, and beside a plan leaves that as it was', async () => {
  const { model, file, plan, run, apply } = await openPipeline();
  const alone = await run(['ask', 'What is in the notes?'], [bash('cat notes.txt'), stated({ answer: 'An okapi.' })]);
  expect([alone.ending, alone.outputs.answer]).toEqual(['0 answered question-answered', 'An okapi.']);
  expect(git(alone.cwd, 'status', '--porcelain', '--ignored')).toBe('');
  const costOfFirst = model.billedUsd;

  await plan([bash('echo seen-while-planning'), PLAN]);
  const beside = await run(['ask', 'Why no narwhal?', '--plan', file], [stated({ answer: 'No pen.' })]);
  expect(beside.ending).toBe('0 answered question-answered');
  expect(model.requests.at(-1)!.raw).toContain('Start a changelog');
  expect((await run(['show', file])).ending).toBe('0 awaiting-approval plan-posted');

  const applied = await apply([WRITE_CHANGELOG]);
  expect(applied.ending).toBe('0 executed pushed');
  expect(model.requests.at(-1)!.raw).toContain('seen-while-planning');
  expect(model.requests.at(-1)!.raw).not.toContain('narwhal');
  expect(Number(applied.outputs['total-cost-usd'])).toBeCloseTo(model.billedUsd - costOfFirst, 6);
});

test('a task that needs no change is answered, and there is nothing to apply', async () => {
  const { plan, apply } = await openPipeline();
  expect((await plan([stated({ answer: 'It is there already.' })])).ending).toBe('0 answered nothing-to-plan');
  expect((await apply()).ending).toBe('1 refused no-plan');
});
