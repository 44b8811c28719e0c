import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { lastComment, lastRequest, planOf, visible } from '../support/e2e.js';
import { bash, expectOutcome, openWorld, PLAN, WRITE_CHANGELOG } from '../support/world.js';

const numbered = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index));

test('a long plan is split whole, with its fences closed, and every part is under the hash', async () => {
  const world = await openWorld();
  const overview = `\`\`\`ts\n${numbered(4000, (index) => `const line${index} = 'one of very many lines';`).join('\n')}\n\`\`\``;
  const { outputs } = await world.plan([planOf({ overview })]);
  expect(outputs.plan).toContain(overview);
  expect(world.comments).toHaveLength(3);
  for (const { body } of world.comments) expect(visible(body).match(/^```/gm)).toHaveLength(2);

  const last = world.comments.at(-1)!;
  const { body } = last;
  world.github.editComment(last, body.replace('line3999', 'lineEvil'));
  await world.expectNoWork(() => world.approve(), 'refused', 'plan-tampered');
  world.github.editComment(last, body);
  world.github.artifacts.delete();
  world.expectChangelogPushed(await world.approve());
  expect(lastRequest(world)).toContain(JSON.stringify(outputs.plan).slice(1, -1));
});

test('a pull request with 3,000 files and 2,000 comments, where Claude changes every file', async () => {
  const prFiles = Object.fromEntries(
    numbered(3000, (index) => `many/file-${index}.txt`).map((name) => [name, `${name}\n`]),
  );
  const world = await openWorld({ prFiles, inputs: { 'hold-changes': 'unplanned' } });
  const chatter = () =>
    numbered(1000, (index) => `Remark ${index}`).forEach((body) => world.github.addComment('stranger', body));
  chatter();
  await world.plan();
  chatter();
  const held = await world.approve([WRITE_CHANGELOG, bash('for file in many/*; do echo more >> $file; done')]);
  expectOutcome(held, 'held');
  expect(held.summary).toContain('+++ b/many/file-999.txt');
  expect(Buffer.byteLength(held.summary)).toBeLessThan(1024 * 1024);
  world.expectChangelogPushed(await world.approve());
  expect(world.origin.changedSince(world.firstHead)).toHaveLength(3001);
});

test('a task as long as a comment can be is planned, though too long to keep', async () => {
  const world = await openWorld();
  const task = randomBytes(48_000).toString('base64');
  expectOutcome(await world.say('writer', `/claude plan ${task}`, [PLAN]), 'awaiting-approval');
  expect(lastRequest(world)).toContain(task);
  await world.expectNoWork(() => world.say('writer', '/claude plan'), 'refused', 'no-task');
});

test('a task or a plan beyond the limits is refused with the limit', async () => {
  const world = await openWorld();
  const opened = () =>
    world.start(world.rehearsal.pullEvent('writer', 'opened'), [], { inputs: { prompt: 'x'.repeat(100_001) } }).done;
  expect((await world.expectNoWork(opened, 'failed', 'invalid-input')).summary).toContain('100000');
  const run = await world.say('writer', '/claude plan X', [
    planOf({ steps: numbered(101, (index) => `Do part ${index}`) }),
  ]);
  expectOutcome(run, 'failed', 'too-large');
  expect(lastComment(world)).toContain('the limit is 100');
});

test("the session's folder is gone when the step ends", async () => {
  const world = await openWorld();
  const { outputs } = await world.plan();
  const left = fs.readdirSync(world.rehearsal.runs[0]!.machine.temp).filter((name) => name.startsWith('plangate'));
  expect(left).toEqual([path.basename(outputs['report-path']!)]);
});
