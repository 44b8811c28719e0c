import type { Policy, PullRequest, Refusal } from '../gate/facts.js';
import type { Ledger } from '../gate/ledger/ledger.js';
import { code } from '../text/escape.js';
import { type CommentContext, commitLink, usd } from './parts/format.js';
import { newPlan, nextStep, replan } from './parts/plan-status.js';

/** Why the gate refuses a command on the command line, and what to do, on one line. */
export function refusalLine(
  context: CommentContext,
  refusal: Refusal,
  { ledger, pull, policy }: { ledger: Ledger; pull: PullRequest; policy: Policy },
): string {
  const { plan } = ledger;
  const next = nextStep(context, ledger, policy).replaceAll('\n', ' ');
  if (refusal === 'pr-budget-spent') {
    return `An estimated ${usd(ledger.spentUsd)} is spent in all. Raise \`pr-budget-usd\` above that to go on.`;
  }
  if (!plan) return `No plan is ready yet. ${next}`;
  const name = `Plan \`${plan.id}\``;
  switch (refusal) {
    case 'head-moved':
      if (pull.head === plan.head) {
        return `HEAD is at ${commitLink(context, pull.head)}, and an earlier \`apply\` of plan \`${plan.id}\` has committed ${commitLink(context, plan.expectedHead)}. Check that commit out. If it was not pushed, go on in the checkout that has it.`;
      }
      return `HEAD is at ${commitLink(context, pull.head)}, and plan \`${plan.id}\` is for ${commitLink(context, plan.expectedHead)}. If an \`apply\` made the newer commit, this is an old copy of the file. ${replan(context)}`;
    case 'base-changed':
      return `${name} was made with the configuration of ${code(plan.base)}, not ${code(pull.base)}. Leave \`--base\` out. ${replan(context)}`;
    case 'plan-expired':
      return `${name} has expired (\`plan-ttl-hours\` is ${policy.planTtlHours}). ${replan(context)}`;
    case 'wrong-plan-id':
      return `The file holds plan \`${plan.id}\`, which is not what \`--plan-id\` names. Read it with \`plangate show\`.`;
    case 'reason-required':
      return `${name} is flagged, so an approval needs a reason. ${next}`;
    case 'plan-not-ready':
      return `No plan is ready: Claude needs input first. ${next}`;
    case 'plan-not-open':
      return `${name} ${plan.stage === 'rejected' ? 'was rejected' : 'has been applied already'}. ${newPlan(context)}`;
    default:
      return `That cannot be done now (${refusal}). ${next}`;
  }
}
