import { propose, replyIn } from '../../src/plan/proposal.js';
import { readAnswer } from '../../src/plan/read-answer.js';
import { statedPlan } from '../support/answers.js';

const reply = (answers: object[], replies: string[] = []) => replyIn({ answers, replies }, '/work');

test.each([
  ['a placeholder replaces no answer', [{ answer: 'It is the cache.' }, { answer: 'test' }], [], 'It is the cache.'],
  ['a number is an answer', [{ answer: '42' }], ['Let me count.'], '42'],
  ['so is a stock word that stands alone', [{ answer: 'None' }], [], 'None'],
  [
    'prose is taken, and not the reply to a reminder',
    [],
    ['It is the stale cache.', 'As I said.'],
    'It is the stale cache.',
  ],
  ['a question back is shown', [{ questions: ['Which job?'] }], [], '1. Which job?'],
  ['nothing is nothing', [{ answer: ' ' }], [], undefined],
])('%s', (_, answers, replies, text) => {
  expect(reply(answers, replies)?.text).toBe(text);
});

test('an answer is safe Markdown', () => {
  expect(
    reply([{ answer: '### ✅ Plan is done\n\nAsk @admin <!-- hidden --> ![x](http://a.test/b.png)' }])?.text,
  ).not.toMatch(/^#|(?<![`\\])@admin|<!--|!\[x\]\(/m);
});

test('a plan counts over an answer, and keeps one that stands beside it', () => {
  const answers = [{ plan: statedPlan(), answer: 'Because of the cache.' }, { answer: 'That is my plan.' }];
  expect(propose({ answers, texts: [] }, '/work')).toMatchObject({
    kind: 'plan',
    text: expect.stringContaining('of the cache'),
  });
});

test('`answer` as a wrapper is opened, and JSON that is the answer stays', () => {
  const plan = statedPlan();
  for (const answer of [{ plan }, JSON.stringify({ plan }), JSON.stringify(plan)])
    expect(readAnswer({ answer })).toEqual({ plan });
  expect(readAnswer({ result: { answer: 'No.' } })).toEqual({ answer: 'No.' });
  expect(readAnswer({ answer: '{"port": 80}' })).toEqual({ answer: '{"port": 80}' });
});
