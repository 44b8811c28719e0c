import { Failure } from '../../src/core/failure.js';
import { RateLimited } from '../../src/github/errors.js';
import { reviewThreads } from '../../src/on-github/services/review-threads.js';

/** Posts `count` replies on a clock that only waiting moves. */
async function post(count: number, answer: (thread: number, cancel: () => void) => string | void = () => undefined) {
  const cancellation = new AbortController();
  const seen = { times: [] as number[], posted: [] as number[], failed: [] as string[] };
  let now = 0;
  const threads = reviewThreads({
    cancellation: cancellation.signal,
    clock: { now: () => now, sleep: (ms: number) => Promise.resolve(void (now += ms)) },
    reviews: {
      listLineComments: () => Promise.resolve([]),
      reply({ thread }) {
        seen.times.push(now);
        return Promise.resolve(answer(thread, () => cancellation.abort()));
      },
    },
  });
  await threads.reply(
    Array.from({ length: count }, (_, thread) => ({
      thread,
      body: 'Done.',
      onPosted: () => seen.posted.push(thread),
      onFailed: (why: string) => seen.failed.push(why),
    })),
  );
  return seen;
}

test('no minute has more than 80 replies, and the time for all is bounded', async () => {
  const { times, posted, failed } = await post(200);
  expect(times[80] - times[0]).toBeGreaterThan(60_000);
  expect(posted).toHaveLength(181);
  expect(failed).toEqual(Array(19).fill('The time for posting replies ran out.'));
});

test('a thread that takes no reply does not keep the others from theirs', async () => {
  expect((await post(6, (thread) => (thread < 5 ? 'Deleted.' : undefined))).posted).toEqual([5]);
});

test.each([
  ['a rate limit', 1, new RateLimited('github-error', 'No.')],
  ['three failures in a row', 3, new Failure('github-error', 'No.')],
])('it gives up after %s, and accounts for every reply', async (_, tries, error) => {
  const { times, failed } = await post(5, () => {
    throw error;
  });
  expect(times).toHaveLength(tries);
  expect(failed).toEqual(Array(5).fill('No.'));
});

test('a cancellation ends it', async () => {
  const { posted, failed } = await post(3, (_, cancel) => cancel());
  expect({ posted, failed }).toEqual({ posted: [0], failed: Array(2).fill('The run was cancelled.') });
});
