// `/claude costs` in a repository with many comments.
import { timestamp } from '../../src/core/events.js';
import { DAY_MS } from '../../src/gate/ledger/account.js';
import { idOf } from '../../src/rehearsal/local-github/views.js';
import { integer, usd } from '../../src/render/parts/format.js';
import { deriveKeys } from '../../src/state/keys.js';
import { seal } from '../../src/state/seal.js';
import { cost, event, ledger } from '../support/samples.js';
import { heading, median, ms, onStage, row, say, sideBySide, type Stage, times, watchMemory } from './measure.js';

const ROUNDS = 3;
const STATE_KEY = 'a made-up key that is long enough for the benchmark';
const TEXT = 'A line of a plan, or of a remark on it.\n'.repeat(100);

/** Ten comments on each pull request, over 29 days. Every second one is an operation that cost a cent. */
function addComments({ rehearsal: { github } }: Stage, count: number) {
  for (let index = 0; index < count; index++) {
    const [id, number] = [github.nextId(), 100 + Math.floor(index / 10)];
    const at = timestamp(Date.now() - (1 - index / count) * 29 * DAY_MS);
    const job = { id: `${id}`, trigger: `comment:${id}`, actor: 'writer', runId: id, runAttempt: 1 };
    const events = [{ ...event(0, { type: 'cost', phase: 'plan', budgetUsd: 2, cost: cost(0.01) }), at }];
    const keys = deriveKeys(STATE_KEY, idOf(github.repository), number);
    const body = index % 2 === 0 ? seal(keys, TEXT, { job, role: 'final', events, ledger: ledger() }, id) : TEXT;
    github.otherComments.push({ id, number, body, author: 'writer', createdAt: at, updatedAt: at });
  }
}

function costsAmong(count: number) {
  return onStage({}, async (stage) => {
    const { github, directory } = stage.rehearsal;
    addComments(stage, count);
    const { nodeArgs, peakMb } = watchMemory(directory);
    const run = await say(stage, '/claude costs', [], 'ignored', { nodeArgs, inputs: { 'state-key': STATE_KEY } });
    const reply = github.comments.at(-1)!.body;
    if (!reply.includes(`**${usd(count * 0.005)}** |\n`)) throw new Error(`The total is wrong:\n${reply}`);
    return { ms: run.durationMs, requests: github.countedRequests.length, mb: peakMb() };
  });
}

export async function benchCosts() {
  const { small, large } = await sideBySide(ROUNDS, {
    small: () => costsAmong(1_000),
    large: () => costsAmong(10_000),
  });
  heading(`\`/claude costs\` (median of ${ROUNDS})`, 'Comments', 'Requests', 'Time', 'Beside 1,000', 'Peak memory');
  const timeOf = (samples: typeof small) => median(samples.map((each) => each.ms));
  for (const [count, samples] of [
    [1_000, small],
    [10_000, large],
  ] as const) {
    const peak = Math.round(Math.max(...samples.map(({ mb }) => mb)));
    row(
      integer(count),
      samples[0]!.requests,
      ms(timeOf(samples)),
      times(timeOf(samples) / timeOf(small)),
      `${peak} MB`,
    );
  }
}
