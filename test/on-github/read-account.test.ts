import fs from 'node:fs';
import { DAY_MS, dayOf, totalOf } from '../../src/gate/ledger/account.js';
import { costsComment } from '../../src/render/spend.js';
import { deriveKeys } from '../../src/state/keys.js';
import { seal } from '../../src/state/seal.js';
import { jobOf, ledgerWith } from '../gate/samples.js';
import { connect } from '../github/connect.js';
import { SECRET } from '../state/samples.js';
import { cost } from '../support/samples.js';

const { readAccount } = await import('../../src/on-github/admission/read-account.js');

/** Two hours after the frozen samples' events. */
const NOW = Date.parse('2026-01-01T14:00:00Z');
const ago = (days) => new Date(NOW - days * DAY_MS).toISOString();
const keysFor = (number) => deriveKeys(SECRET, 4711, number);
const spend = (usd, days = 0, phase = 'plan') => ({
  ...{ type: 'cost', phase, budgetUsd: 2, cost: cost(usd) },
  ...{ at: ago(days), by: 'ann', runId: 1 },
});

async function repository() {
  const { github, client } = await connect();
  const add = (number, body, id = github.nextId()) => {
    const comment = { id, number, body, author: 'github-actions[bot]', createdAt: ago(0), updatedAt: ago(0) };
    github.otherComments.push(comment);
    return comment;
  };
  const record = (number, job, events, { keys = keysFor(number), bound = true, ...more } = {}) => {
    const id = github.nextId();
    const body = seal(keys, 'Text', { job: jobOf(job), role: 'final', events, ...more }, bound ? id : undefined);
    return add(number, body, id);
  };
  const chatter = (count) => Array.from({ length: count }, () => add(1, 'A remark'));
  const read = (days = 1, entries = []) =>
    readAccount(
      { keysFor, pullNumber: 12 },
      { github: client, comments: { thread: { entries } }, clock: { now: () => NOW }, totals: {} },
      days,
    );
  const day = async (entries) => {
    const { charges, gap } = dayOf(await read(1, entries), NOW);
    return { usd: totalOf(charges).usd, gap };
  };
  return { github, add, record, chatter, read, day };
}

test('each operation counts once, by its last word and the time of its cost', async () => {
  const { record, day } = await repository();
  record(1, 'ended', [spend(1.5)], { role: 'progress' });
  record(1, 'ended', [spend(1)]);
  record(1, 'ended', [spend(0.5)], { role: 'progress' });
  record(2, 'ended', [spend(2)]);
  record(3, 'running', [spend(4)], { role: 'progress' });
  record(4, 'old, and edited today', [spend(8, 1.01)], { ledger: ledgerWith({}, { spentUsd: 99 }) });
  const notYetListed = { record: { job: jobOf('own'), role: 'final', events: [spend(16)] } };
  expect(await day([notYetListed])).toEqual({ usd: 23 });
});

test('a copied or made-up record counts for nothing, and blocks nothing', async () => {
  const { add, record, day } = await repository();
  const { body } = record(1, 'real', [spend(1)]);
  add(1, body);
  add(2, body);
  record(1, 'another key', [spend(2)], { keys: deriveKeys('another', 4711, 1) });
  record(1, 'another signature', [spend(4)], { keys: { ...keysFor(1), record: Buffer.alloc(32) } });
  record(1, 'another repository', [spend(8)], { keys: deriveKeys(SECRET, 1, 1) });
  record(1, 'unbound', [spend(16)], { bound: false });
  add(1, '<!-- plangate:9:nonsense -->');
  add(1, null);
  expect(await day()).toEqual({ usd: 1 });
});

test.each(['v1', 'v2'])('a record of %s counts', async (version) => {
  const { add, day } = await repository();
  add(12, fs.readFileSync(new URL(`../fixtures/${version}/final.md`, import.meta.url), 'utf8'), 20);
  expect(await day()).toEqual({ usd: 0.25 });
});

test('a deletion between two pages hides nothing of the day, and pages that hold still count once', async () => {
  const { github, record, chatter, day } = await repository();
  record(1, 'first of the second page', [spend(1)]);
  chatter(100);
  github.fault = () => void (github.requests.length === 2 && github.otherComments.pop());
  expect(await day()).toEqual({ usd: 1 });

  chatter(150);
  github.requests.length = 0;
  github.fault = () => undefined;
  expect(await day()).toEqual({ usd: 1 });
  expect(github.requests.map(({ status }) => status)).toEqual([200, 200, 200, 304, 304, 304]);
});

test('an error leaves a gap, which the reply admits', async () => {
  const { github, record, chatter, read } = await repository();
  chatter(100);
  record(1, 'newest', [spend(1)]);
  github.fault = () => (github.requests.length > 1 ? { status: 502 } : undefined);
  const reply = costsComment(await read(30), NOW);
  expect(reply).toMatch(/cut short.*HTTP 502/);
  expect(reply).toContain('**at least $1.00**');
});

test('reading stops at the limit', async () => {
  const pages = [];
  const listCommentsForRepo = async ({ page }) => (pages.push(page), { data: [], headers: { link: 'rel="next"' } });
  const github = { octokit: { issues: { listCommentsForRepo } }, call: (_, attempt) => attempt() };
  const services = { github, comments: { thread: { entries: [] } }, clock: { now: () => NOW }, totals: {} };
  expect((await readAccount({ keysFor }, services, 1)).gap).toContain('newest 15,000 comments');
  expect(pages).toHaveLength(150);
});

test('`costs` sums each period, and says what became of its plans', async () => {
  const { record, read } = await repository();
  const plan = (number, days, usd, ...stages) => {
    const posted = { ...spend(0, days), type: 'plan', request: '', commit: '', valid: true, planId: '1a2b3c4' };
    record(number, 'plan', [spend(usd, days), posted], { ledger: ledgerWith() });
    for (const [index, stage] of stages.entries()) {
      record(number, stage, [], { ledger: ledgerWith({ stage }, { sequence: 3 + index }) });
    }
  };
  plan(1, 0.5, 1, 'held', 'done');
  record(1, 'execution', [spend(10, 0.4, 'execute')]);
  plan(2, 3, 2, 'rejected');
  plan(3, 10, 4);
  plan(4, 10, 3, 'paused');
  plan(5, 31, 100, 'done');
  for (const number of [6, 7, 8]) record(number, 'question', [spend(0.25, 2, 'ask')]);
  const lines = costsComment(await read(30), NOW).split('\n');
  expect(lines).toEqual(
    expect.arrayContaining([
      '| **Total** | **$11.00** | **$13.75** | **$20.75** |',
      '| Planning | $1.00 | $3.00 | $10.00 |',
      '| Execution | $10.00 | $10.00 | $10.00 |',
      '| Question | $0.00 | $0.75 | $0.75 |',
      '| `#1` | $11.00 | $11.00 | $11.00 |',
      '| 2 more | $0.00 | $0.50 | $0.50 |',
      '| Executed | 1 | 1 | 1 |',
      '| Begun, not finished | 0 | 0 | 1 |',
      '| Rejected | 0 | 1 | 1 |',
      '| Left open or replaced | 0 | 0 | 1 |',
    ]),
  );
  expect(lines.flatMap((line) => /^\| `#(\d)`/.exec(line)?.[1] ?? []).slice(0, 4)).toEqual(['1', '3', '4', '2']);
});
