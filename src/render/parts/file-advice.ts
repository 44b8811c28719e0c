import type { Ledger, PlanState } from '../../gate/ledger/ledger.js';
import { blockedSteps } from '../../plan/steps.js';
import { code, sentences } from '../../text/escape.js';
import { shellWord } from '../../text/shell-word.js';
import type { CommentContext } from './format.js';

// What to type next, on the command line.

type PlanFile = NonNullable<CommentContext['planFile']>;

export function freshPlanCommand({ name }: PlanFile): string {
  return code(`plangate plan "<task>" --out ${shellWord(name)}`);
}

function revise({ name }: PlanFile, what: string): string {
  return code(`plangate plan "<${what}>" --revise ${shellWord(name)}`);
}

function apply({ name, pushes }: PlanFile, note?: string): string {
  return code(sentences(`plangate apply ${shellWord(name)}`, pushes && '--push', note && `--note "<${note}>"`));
}

export function replanInFile(file: PlanFile): string {
  return `To plan again on the branch as it is now, run ${revise(file, 'feedback')}.`;
}

function afterPlan(file: PlanFile, plan: PlanState | undefined, needsReason: boolean): string | undefined {
  const approve = apply(file, needsReason ? 'your reason' : undefined);
  const orRevise = `${revise(file, 'feedback')} changes the plan.`;
  switch (plan?.stage) {
    case 'open':
      return `Run ${approve} to carry out plan \`${plan.id}\`. ${orRevise}`;
    case 'needs-input':
      return `Answer with ${revise(file, 'your answer')}.`;
    case 'held':
      return `Run ${approve} to ${file.pushes ? 'push' : 'commit'} exactly these changes. ${orRevise}`;
    case 'paused':
    case 'stopped':
    case 'executing':
      return plan.stage === 'paused' && blockedSteps(plan.stepStates).length > 0
        ? `Run ${apply(file, 'your answer')} to take up what is blocked. ${orRevise}`
        : `Run ${apply(file)} to go on.`;
    default:
      return undefined;
  }
}

export function adviceForFile(
  file: PlanFile,
  { plan, draft }: Pick<Ledger, 'plan' | 'draft'>,
  needsReason: boolean,
): string {
  const usual = afterPlan(file, plan, needsReason);
  const inputs = file.hasInputs && 'The file does not keep `--with`, so give those flags again.';
  if (!draft) return usual ? sentences(usual, inputs) : `Run ${freshPlanCommand(file)} for a new plan.`;
  const onward = draft.finished ? 'show the saved plan, at no cost' : 'go on planning';
  const canApply = usual !== undefined && plan?.stage !== 'needs-input';
  const back = plan?.stage === 'held' ? 'approves the held changes of' : 'goes back to';
  return sentences(
    `Run the same \`plangate plan\` command again to ${onward}.`,
    canApply && `${apply(file)} ${back} plan \`${plan?.id ?? ''}\` instead.`,
  );
}
