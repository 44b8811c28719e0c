import type { Plan } from './plan.js';
import { readPlan } from './plan-text.js';
import { readProse } from './prose/read.js';

/**
 * What is enforced of a plan that is on the pull request. Under version 1 of the record its text was Claude's own. It
 * has been put to a reviewer as it is, so it runs on the best reading, whatever is in doubt.
 */
export function readPostedPlan(text: string, writtenByPlangate: boolean, workspace: string): Plan {
  if (writtenByPlangate) return readPlan(text);
  const { plan } = readProse(text, workspace);
  return plan.steps.length > 0 ? plan : { ...plan, steps: [{ text: 'Carry out the plan', hardStop: false }] };
}
