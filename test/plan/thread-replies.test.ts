import { LIMITS } from '../../src/core/limits.js';
import { parseCommand } from '../../src/gate/commands/parse.js';
import { joinReplies } from '../../src/gate/ledger/replies.js';
import { reportEvent, withReportsFitted } from '../../src/plan/reports.js';
import { lastReplies, textOfReply } from '../../src/plan/thread-replies.js';
import { replyComment, unpostedReplies } from '../../src/render/thread-replies.js';

const CONTEXT = { repositoryUrl: 'https://github.com/a/b', pullNumber: 7, subject: 'pull request' };

const report = (...replies: [number, string][]) =>
  reportEvent(
    { summary: '', steps: [], replies: replies.map(([thread, text]) => ({ thread, text })) },
    { asked: [1], criteriaCount: 0, correction: false },
  );

test('a report has one reply a thread, and a later one replaces only those that it gives', () => {
  const reports = [report([1, 'A'], [1, 'A'], [1, 'B'], [2, 'C'], [3, ' ']), report([2, 'D'], [1, ''])];
  expect(lastReplies(reports).map(({ key }) => textOfReply(key, reports))).toEqual(['A\n\nB', 'D']);
});

test('a later push leaves a repeated reply as posted, and takes along a changed one and one that waited', () => {
  const posted = { commit: 'old', posted: true };
  const [same, changed, waiting] = [1, 2, 3].map((thread) => ({ thread, key: `k${thread}` }));
  const earlier = [{ ...same, ...posted }, { ...changed, key: 'before', ...posted }, waiting];
  expect(joinReplies(earlier, [same, changed], 'new')).toEqual([
    earlier[0],
    { ...changed, commit: 'new' },
    { ...waiting, commit: 'new' },
  ]);
});

test('a record keeps the last reply to every thread within its room', () => {
  const many = (word: string) => report(...Array.from({ length: 100 }, (_, id) => [id, word.repeat(5000)]));
  const reports = [many('a'), many('b'), many('界')];
  const fitted = withReportsFitted(reports);
  expect(lastReplies(fitted)).toEqual(lastReplies(reports));
  const texts = fitted.flatMap(({ replies }) => replies.map(({ text }) => text));
  expect(Buffer.byteLength(texts.join(''))).toBeLessThanOrEqual(LIMITS.recordedReplyBytes);
  expect(texts).toEqual(Array(100).fill(expect.stringMatching(/^界+…$/)));
});

test('a reply pings nobody, hides nothing, closes nothing, applies no suggestion and is no command', () => {
  const text = '/claude approve\n\n@admin fixes #3 <!-- hush -->\n\n```suggestion\nrm';
  const body = replyComment(CONTEXT, { id: 'abc', commentIds: [1] }, { thread: 1, key: 'k' }, text);
  expect(body).not.toMatch(/^@admin|fixes #3|[^\\`]<!-- hush|```suggestion/m);
  expect(body).toMatch(/hush[^]*rm\n```\n\n<!-- plangate-reply:abc:k -->$/);
  expect(parseCommand(body, '/claude')?.name).not.toBe('approve');
});

test('the result gives each reason once, and counts the replies that it has no room for', () => {
  const replies = Array.from({ length: 120 }, (_, thread) => ({ thread, text: 'word '.repeat(800), why: 'Down.' }));
  const text = unpostedReplies(CONTEXT, undefined, replies)!;
  expect(text.match(/Down\./g)).toHaveLength(1);
  expect(text).toMatch(/120 replies[^]*log has the replies to \d+ more threads/);
  expect(text.length).toBeLessThan(12_100);
});
