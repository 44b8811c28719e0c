import type { Ledger } from '../gate/ledger/ledger.js';
import { budgetTable } from '../render/parts/cost.js';
import type { CommentContext } from '../render/parts/format.js';
import { heading, nextStep } from '../render/parts/plan-status.js';
import { whatWasKept } from '../render/saved-work.js';
import type { PlanFile } from '../state/plan-file.js';
import { blocks } from '../text/escape.js';
import { openPlanFile } from './open-file.js';
import { describeFile, type Ending, notStarted } from './outputs.js';
import { Resources } from './resources.js';
import { type Invocation, readSetting, type Setting } from './setting.js';

const UNFINISHED = 'The last command was killed, or is still at work. Its cost may not all be counted.';
const MAY_HAVE_LANDED =
  'Its finished work is saved, and it may have committed or pushed that already. If it had `--push`, give that again.';

function whatIsLeft(context: CommentContext, ledger: Ledger): string | undefined {
  const { plan, draft } = ledger;
  if (plan?.stage === 'paused' || plan?.stage === 'done') return undefined;
  return !draft && plan?.work?.completes !== undefined ? MAY_HAVE_LANDED : whatWasKept(context, ledger);
}

function status({ context, inputs }: Setting, { manifest: { ledger, events, planFile } }: PlanFile): string {
  const { plan, draft } = ledger;
  const isUnfinished = planFile.ending?.outcome.reason === 'run-died';
  return blocks(
    plan && !draft ? heading(plan, `\`${plan.id}\``) : '### ⚠️ Planning stopped',
    isUnfinished && blocks(UNFINISHED, whatIsLeft(context, ledger)),
    nextStep(context, ledger, inputs),
    isUnfinished && budgetTable(events, { ...ledger, budgetUsd: inputs.prBudgetUsd }, context.subject),
  );
}

/** Opens the plan file without changing it, and lends its content to `use`. */
export async function withPlanFile<T>(
  invocation: Invocation,
  use: (content: PlanFile, setting: Setting) => T | Promise<T>,
): Promise<T> {
  const resources = new Resources(invocation.tempDir, invocation.log);
  try {
    const setting = readSetting(invocation);
    if (!setting.place) throw new Error('There is no plan file to open');
    return await use(await openPlanFile({ ...setting.place, folder: resources.scratchFolder() }), setting);
  } finally {
    resources.release();
  }
}

/** Where the plan stands, and then the plan. */
export function show(invocation: Invocation): Promise<Ending> {
  return withPlanFile(invocation, (content, setting): Ending => {
    const { ledger, planFile } = content.manifest;
    const { ending, plan } = planFile;
    const isBelowResult = ledger.plan && (ending?.text !== undefined || ledger.draft !== undefined);
    const text = blocks(
      ending?.text ?? status(setting, content),
      isBelowResult && `### Plan \`${ledger.plan?.id ?? ''}\`, as it was made`,
      plan?.shown,
    );
    return { ...describeFile(ending?.outcome ?? { status: 'ignored', reason: 'status' }, content), text };
  }).catch((error: unknown) => notStarted(error, undefined));
}
