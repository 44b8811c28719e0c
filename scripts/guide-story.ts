// The pull request that docs/guide.md follows. The bundle, the CLI and git are real, and the model is scripted.
import { Conversation } from '../src/cli/conversation.js';
import * as sample from '../src/cli/demo/sample.js';
import { claudeSource } from '../src/cli/installation.js';
import type { Status } from '../src/core/reasons.js';
import type { StatedPlan } from '../src/plan/answer-schema.js';
import { stated } from '../src/rehearsal/model-reply.js';
import { scriptedClaude, startModel, type Step } from '../src/rehearsal/model.js';
import { Rehearsal } from '../src/rehearsal/rehearsal.js';
import { mergeOptions } from '../src/rehearsal/runner/job.js';

const SOURCE = 'src/median.js';
const TEST = sample.TEST_FILE;

const read = (file: string): Step => ({ tool: 'Read', input: { file_path: file } });

function edit(file: string, before: string, after: string): Step {
  return { tool: 'Edit', input: { file_path: file, old_string: before, new_string: after } };
}

const ANSWER =
  '`median` calls `sort()` with no comparator, which orders numbers as text. So `[90, 100, 110]` becomes ' +
  '`[100, 110, 90]`, and the middle value is 110. The other two tests pass because they use single digits.';

const PLAN: StatedPlan = {
  title: 'Sort numerically in `median`',
  overview: '`median` orders its values as text. It should order them by value.',
  steps: [{ text: `Pass a numeric comparator to \`sort\` in \`${SOURCE}\`` }],
  files: [{ path: SOURCE, change: 'modify' }],
  criteria: ['`median([90, 100, 110])` is 100'],
  risks: ['An empty list still gives `NaN`'],
  confidence: 95,
};

const REVISED_PLAN: StatedPlan = {
  ...PLAN,
  steps: [...PLAN.steps, { text: 'Throw a `RangeError` for an empty list, and test that' }],
  files: [...PLAN.files, { path: TEST, change: 'modify' }],
  criteria: [...PLAN.criteria, '`median([])` throws'],
  risks: [],
};

const EXECUTION: Step[] = [
  read(SOURCE),
  edit(SOURCE, '.sort();', '.sort((a, b) => a - b);'),
  edit(SOURCE, '  const sorted', "  if (values.length === 0) throw new RangeError('No values');\n  const sorted"),
  read(TEST),
  edit(TEST, '100));\n', "100));\ntest('an empty list throws', () => assert.throws(() => median([]), RangeError));\n"),
  { tool: 'Bash', input: { command: sample.VERIFY_COMMAND } },
  stated({
    report: {
      summary: '`median` now sorts by value, and throws a `RangeError` for an empty list. All four tests pass.',
      steps: [
        { step: 1, state: 'done' },
        { step: 2, state: 'done' },
      ],
      criteria: [
        { criterion: 1, met: true, evidence: 'The third test checks this, and passes.' },
        { criterion: 2, met: true, evidence: 'The new test checks this, and passes.' },
      ],
    },
  }),
];

/** Made-up token counts in the shape of a real run: a large prompt, cached once and then read. */
function withTokens(script: Step[]): Step[] {
  return script.map((step, turn) => ({
    ...step,
    inputTokens: 6,
    cacheReadTokens: turn === 0 ? 0 : 18_200 + 300 * turn,
    cacheWriteTokens: turn === 0 ? 18_500 : 300,
    outputTokens: turn === script.length - 1 ? 400 : 90,
  }));
}

/** A person's comment, Plangate's reply as it stood when the run ended, and that run's job summary. */
interface Exchange {
  command: string;
  reply: string;
  summary: string;
}

export type Story = Record<'question' | 'plan' | 'revision' | 'result', Exchange>;

export async function playStory(root: string): Promise<Story> {
  const model = await startModel();
  const claude = mergeOptions(scriptedClaude(model), claudeSource({ root, version: '' }));
  const conversation = new Conversation(
    await Rehearsal.open({
      action: root,
      repository: 'example/latency-report',
      baseFiles: sample.BASE_FILES,
      prFiles: sample.PR_FILES,
      pull: sample.PULL,
      ...mergeOptions(claude, { inputs: { sandbox: 'auto', 'verify-command': sample.VERIFY_COMMAND } }),
    }),
  );

  async function say(command: string, script: Step[], expected: Status): Promise<Exchange> {
    model.script = withTokens(script);
    const { outputs, replies, summary, log } = await conversation.say(command);
    if (outputs.status !== expected) throw new Error(`"${command}" did not end as ${expected}. Its log:\n${log}`);
    return { command, reply: replies.map(({ body }) => body).join('\n\n'), summary };
  }

  try {
    return {
      question: await say(
        '/claude ask Why does the median test fail?',
        [read(TEST), read(SOURCE), stated({ answer: ANSWER })],
        'answered',
      ),
      plan: await say('/claude plan Fix the median test', [read(SOURCE), stated({ plan: PLAN })], 'awaiting-approval'),
      revision: await say(
        '/claude revise An empty list should throw. Add a test for it.',
        [stated({ plan: REVISED_PLAN })],
        'awaiting-approval',
      ),
      result: await say('/claude approve', EXECUTION, 'executed'),
    };
  } finally {
    await conversation.close();
    await model.close();
  }
}
