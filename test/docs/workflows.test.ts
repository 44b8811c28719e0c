import { data, Evaluator, Lexer, Parser } from '@actions/expressions';
import { truthy } from '@actions/expressions/result';
import { convertWorkflowTemplate, NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { parseAction } from '@actions/workflow-parser/actions/action-parser';
import { parse } from 'yaml';
import { parseInputs } from '../../src/inputs/inputs.js';
import { PLACEHOLDER_ACTION, workflowText } from '../../src/cli/workflow.js';
import { read, WORKFLOWS, yamlBlocks } from './pages.js';

interface Step {
  id?: string;
  uses?: string;
  run?: string;
  with?: Record<string, unknown>;
}

interface Workflow {
  on: string | string[] | Record<string, unknown>;
  concurrency?: unknown;
  jobs: Record<string, { concurrency?: unknown; uses?: string; steps?: Step[] }>;
}

const manifest = parse(read('action.yml'));
const examples = WORKFLOWS.map((each) => ({ ...each, workflow: parse(each.content) as Workflow }));

const jobsOf = (workflow: Workflow) => Object.values(workflow.jobs);
const stepsOf = (workflow: Workflow) => jobsOf(workflow).flatMap(({ steps = [] }) => steps);
const plangateSteps = (workflow: Workflow) => stepsOf(workflow).filter(({ uses = '' }) => /plangate(@|$)/i.test(uses));
const eventsOf = ({ on }: Workflow) => (typeof on === 'string' || Array.isArray(on) ? [on].flat() : Object.keys(on));

async function compile(content: string) {
  const { context, value } = parseWorkflow({ name: 'workflow.yml', content }, new NoOperationTraceWriter());
  const template = value && (await convertWorkflowTemplate(context, value));
  return { jobs: template?.jobs ?? [], errors: context.errors.getErrors().map(({ message }) => message) };
}

/** The jobs that a comment starts by itself. For a job with `needs`, those count as skipped. */
async function jobsStartedBy(
  content: string,
  name: string,
  written: { body: string | null; user: { login: string; type: string } },
) {
  const subject = name === 'issue_comment' ? { issue: { pull_request: {} } } : { pull_request: {} };
  const event = { ...subject, [name === 'pull_request_review' ? 'review' : 'comment']: written };
  const values = { github: { event_name: name, actor: written.user.login, event }, needs: {}, vars: {}, inputs: {} };
  const context = JSON.parse(JSON.stringify(values), data.reviver);

  const started = (await compile(content)).jobs.filter((job) => {
    const statuses = { always: true, cancelled: false, failure: false, success: !job.needs?.length };
    const functions = Object.entries(statuses).map(([name, value]) => {
      return { name, minArgs: 0, maxArgs: 0, call: () => new data.BooleanData(value) };
    });
    const condition = new Parser(new Lexer(job.if.expression).lex().tokens, Object.keys(values), functions).parse();
    return truthy(new Evaluator(condition, context, new Map(functions.map((each) => [each.name, each]))).evaluate());
  });
  return started.map(({ id }) => id.value);
}

test("GitHub's parser takes action.yml", () => {
  const { context } = parseAction({ name: 'action.yml', content: read('action.yml') }, new NoOperationTraceWriter());
  expect(context.errors.getErrors()).toEqual([]);
});

test("the README's workflow is the one that `plangate init` writes", () => {
  expect(yamlBlocks('README.md').map(({ content }) => content)).toEqual([workflowText()]);
});

describe.each(examples)('$name', ({ content, workflow }) => {
  test("GitHub's parser takes it", async () => {
    expect((await compile(content)).errors).toEqual([]);
  });

  test('it has no concurrency group, in which one run could cancel another', () => {
    expect([workflow, ...jobsOf(workflow)].filter((part) => 'concurrency' in part)).toEqual([]);
  });

  test('it puts no expression into a script', () => {
    expect(stepsOf(workflow).filter(({ run }) => run?.includes('${{'))).toEqual([]);
  });
});

describe.each(examples.filter(({ workflow }) => plangateSteps(workflow).length > 0))(
  'Plangate in $name',
  ({ name, content, workflow }) => {
    const steps = plangateSteps(workflow);

    test('is the placeholder in the manual, and the checkout in this repository', () => {
      for (const { uses } of steps) expect(uses).toBe(name.startsWith('.github/') ? './.plangate' : PLACEHOLDER_ACTION);
    });

    test('gets only inputs that exist, with values that it accepts', () => {
      for (const { with: given = {} } of steps) {
        expect(Object.keys(given).filter((input) => !Object.hasOwn(manifest.inputs, input))).toEqual([]);
        // "1" passes for a secret, a number or a name.
        const valueOf = (input: string) => String(given[input] ?? '').replace(/\$\{\{.*?\}\}/g, '1');
        expect(() => parseInputs(valueOf)).not.toThrow();
      }
    });

    test('is asked only for outputs that exist', () => {
      const ids = steps.map(({ id }) => id);
      const asked = [...content.matchAll(/steps\.([\w-]+)\.outputs\.([\w-]+)/g)].filter(([, id]) => ids.includes(id));
      expect(asked.map((match) => match[2]!).filter((output) => !Object.hasOwn(manifest.outputs, output))).toEqual([]);
    });
  },
);

describe.each(examples.filter(({ workflow }) => eventsOf(workflow).includes('issue_comment')))(
  'a command in $name',
  ({ content, workflow }) => {
    test.each(['issue_comment', 'pull_request_review', 'pull_request_review_comment'])(
      "starts Plangate by %s if it is a person's, and no other text does",
      async (name) => {
        const started = (type: string, body: string | null) =>
          jobsStartedBy(content, name, { body, user: { login: 'a', type } });
        expect(eventsOf(workflow)).toContain(name);
        expect(await started('User', '/claude approve')).toEqual(['plangate']);
        expect([
          await started('Bot', '/claude approve'),
          await started('User', 'Fine'),
          await started('User', null),
        ]).toEqual([[], [], []]);
      },
    );
  },
);
