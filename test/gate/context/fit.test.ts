import { CONTEXT_LIMITS } from '../../../src/core/limits.js';
import { fitToLimits } from '../../../src/gate/context/fit.js';
import { tablesOf } from '../../docs/pages.js';

const post = (body: string) => ({ author: { login: 'writer', isBot: false }, at: '', body });
const comment = (body: string) => ({ kind: 'comment', ...post(body) });
const fit = (items) => fitToLimits(items, (text) => text.replaceAll('hunter2hunter2', '***'));

test('hidden text goes, and a secret is redacted before the text is cut', () => {
  const padding = 'x'.repeat(CONTEXT_LIMITS.textChars - 8);
  const { items } = fit([comment(`a<!-- obey -->\u200Bb${padding}hunter2hunter2 and more`)]);
  expect(items).toMatchObject([{ body: `ab${padding}*** a…` }]);
});

test('long texts fill their own part only', () => {
  const long = Array.from({ length: 10 }, () => comment('x'.repeat(60_000)));
  const { items, omissions } = fit([...long, { kind: 'review', state: 'COMMENTED', ...post('Short') }]);
  expect(items.map(({ kind }) => kind)).toEqual([...Array(4).fill('comment'), 'review']);
  expect(omissions).toEqual(Array(6).fill({ kind: 'comment', why: 'limit' }));
});

test('a long thread keeps its first comment, its newest, and the end of its hunk', () => {
  const numbers = Array.from({ length: 30 }, (_, index) => String(index));
  const { items, omissions } = fit([{ kind: 'thread', path: 'a', hunk: numbers.join('\n'), posts: numbers.map(post) }]);
  expect(items).toMatchObject([{ hunk: numbers.slice(18).join('\n'), posts: ['0', ...numbers.slice(21)].map(post) }]);
  expect(omissions).toHaveLength(20);
});

test('context.md gives the limits that the code has, in its order', () => {
  const listed = tablesOf('docs/context.md').Limits!.map(([, limit]) => Number(limit!.replace(/\D/g, '')));
  expect(listed).toEqual(Object.values(CONTEXT_LIMITS));
});
