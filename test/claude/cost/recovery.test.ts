import fs from 'node:fs';
import { callMarkSchema, costSoFar, markCall } from '../../../src/claude/cost/call-cost.js';
import { restoreTranscript, transcriptPath } from '../../../src/claude/session.js';
import { temporaryFolder, writeFiles } from '../support.js';

const at = (second: number) => new Date(Date.now() + second * 1000).toISOString();
const reply = (second: number, id: string, model: string, usage = {}) => ({
  type: 'assistant',
  timestamp: at(second),
  message: { id, model, usage: { input_tokens: 500, output_tokens: 100, ...usage } },
});
const used = (second: number, usd: number) => ({
  type: 'attachment',
  timestamp: at(second),
  attachment: { type: 'budget_usd', used: usd },
});
const total = (usd: number, replies: number) => ({
  type: 'cost-state',
  modelUsage: { big: { costUSD: usd, inputTokens: 500 * replies, outputTokens: 100 * replies } },
});
const asLines = (entries: unknown[]) =>
  entries.map((each) => `${typeof each === 'string' ? each : JSON.stringify(each)}\n`).join('');

function costOf(before: unknown[], during: unknown[]) {
  const session = { id: 'id', directory: temporaryFolder() };
  writeFiles(session.directory, { saved: asLines([{ type: 'user' }, ...before]) });
  restoreTranscript(session, `${session.directory}/saved`);
  const mark = callMarkSchema.parse(JSON.parse(JSON.stringify(markCall(session))));
  fs.appendFileSync(transcriptPath(session)!, asLines(during));
  return costSoFar(session, mark);
}

test('a session that never began cost nothing', async () => {
  const session = { id: 'id', directory: temporaryFolder() };
  expect(await costSoFar(session, markCall(session))).toMatchObject({ usd: 0, models: [], lowerBound: true });
});

test('a running total counts from the last one, however far back that is', async () => {
  const filler = Array(30).fill({ type: 'user', text: 'x'.repeat(100_000) });
  const cost = await costOf([total(1, 1), total(2, 2), '{"type":"cost-state","cut', ...filler], [total(5, 5)]);
  expect(cost).toMatchObject({ usd: 3, models: [{ model: 'big', usd: 3, outputTokens: 300 }] });
});

test('a total that did not start from the last one counts whole', async () => {
  expect((await costOf([total(9, 9)], [total(2, 2)])).usd).toBe(2);
});

test("replies after the CLI's last note get their model's rate, and each counts once", async () => {
  const during = [
    reply(1, 'a', 'big'),
    reply(2, 'b', 'small'),
    used(3, 1.25),
    reply(4, 'c', 'small', { output_tokens: 1 }),
    reply(4, 'c', 'small'),
    reply(5, 'd', 'big'),
    reply(6, 'e', '<synthetic>'),
    '{"type":"assistant","cut',
  ];
  expect(await costOf([reply(-9, 'old', 'big'), total(1, 1)], during)).toMatchObject({
    usd: 2.5,
    turns: 4,
    models: [
      { model: 'big', usd: 2 },
      { model: 'small', usd: 0.5 },
    ],
  });
});

test('cached tokens are priced at their cheapest', async () => {
  const cost = await costOf([total(1, 1)], [reply(1, 'a', 'big', { cache_read_input_tokens: 20_000 })]);
  expect(cost.usd).toBe(2);
});

test('with no rate to go by, only tokens are known', async () => {
  expect(await costOf([], [reply(1, 'a', 'big')])).toMatchObject({ usd: 0, models: [{ outputTokens: 100 }] });
});
