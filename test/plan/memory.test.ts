import { recall } from '../../src/plan/memory.js';

const event = (type: string, planId: string | undefined, more = {}) => ({
  type,
  planId,
  at: 'then',
  by: 'ann',
  runId: 1,
  ...more,
});
const posted = (id: string, request = `task ${id}`) => event('plan', id, { request });
const report = { summary: 'I can add a test.', steps: [{ step: 2, state: 'blocked', note: 'No key.' }], criteria: [] };
const EVENTS = [
  posted('a'),
  event('rejection', 'a', { note: 'Too wide.<!-- hidden -->' }),
  posted('b'),
  event('answer', undefined, { request: 'Why?', answer: 'Because.' }),
  event('approval', 'b', { note: 'withheld words' }),
  event('report', 'b', report),
  event('commit', 'b', { sha: 'c0ffee' }),
];

test('each plan has its story, newest first, without the notes of approvals', () => {
  expect(recall(EVENTS, (id) => (id === 'b' ? 'Plan B' : undefined)).items.map(({ text }) => text)).toEqual([
    'ann asked: Why?\nYou answered: Because.',
    'ann asked for a plan: task b\nYou proposed:\nPlan B\n\nann approved it.\nYou reported: I can add a test.\nStep 2 was blocked. No key.\nIts work went onto the branch as c0ffee.',
    'ann asked for a plan: task a\nann rejected it: Too wide.\nNo commit of it is on record.',
  ]);
});

test('a session that made a plan gets only what was asked after it', () => {
  expect(recall(EVENTS, () => 'text', EVENTS[2]).items.map(({ planId }) => planId)).toEqual([undefined]);
});

test('it is bounded in number and in size, and says how many are left out', () => {
  const many = Array.from({ length: 30 }, (_, index) => posted(String(index)));
  expect(recall(many, () => undefined)).toMatchObject({ items: { length: 10, 0: { planId: '29' } }, leftOut: 20 });
  expect(recall(many, () => 'x'.repeat(100_000))).toMatchObject({ items: { length: 7 }, leftOut: 23 });
});
