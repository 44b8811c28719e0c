import { NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { parse } from 'yaml';
import { workflowText } from '../../src/cli/workflow.js';
import { readManifest } from '../../src/rehearsal/runner/job.js';
import { workflowToken } from '../support/local-github/token.js';
import { PROJECT } from '../support/world.js';

const job = parse(workflowText()).jobs.plangate;

test("GitHub's parser takes the workflow", () => {
  const { context } = parseWorkflow({ name: 'plangate.yml', content: workflowText() }, new NoOperationTraceWriter());
  expect(context.errors.getErrors()).toEqual([]);
});

test("it starts on the action's default prefix and label, and gives only inputs that exist", () => {
  const { inputs } = readManifest(PROJECT);
  expect(job.if).toContain(`'${inputs['command-prefix']!.default}'`);
  expect(job.if).toContain(`'${inputs['approve-label']!.default}'`);
  expect(Object.keys(inputs)).toEqual(expect.arrayContaining(Object.keys(job.steps.at(-1).with)));
});

test('it grants the permissions that every rehearsal runs with', () => {
  const granted = Object.entries(workflowToken().permissions).filter(([, access]) => access !== 'none');
  expect(job.permissions).toEqual(Object.fromEntries(granted));
});
