import type { Ledger, PlanState } from '../gate/ledger/ledger.js';
import { code, fence, sentences } from '../text/escape.js';
import { type CommentContext, commitLink, folded, landing } from './parts/format.js';

// What a comment says of work that is not on the branch: where it is, and how to get it.

const BASE64_LINE = /.{1,76}/g;

export function saveProblemNote({ why, workRef }: { why: string; workRef?: string }, { plan }: Ledger): string {
  return sentences(
    `The session could not be saved. ${why}`,
    workRef !== undefined && plan?.work && `The work is kept in the git ref ${code(workRef)}, encrypted.`,
    'A later run goes on from an earlier session, or starts a fresh one from the text of the plan.',
  );
}

export function whatWasPushedBefore(context: CommentContext, plan: PlanState | undefined): string {
  return plan?.expectedHead === plan?.head
    ? `Nothing was ${landing(context).past}.`
    : 'Finished steps stay on the branch.';
}

export function whatWasKept(context: CommentContext, { plan, draft, hasWorkRef }: Ledger, saveFailed = false): string {
  const isUploaded = !saveFailed && (draft ?? plan)?.saved?.id !== undefined;
  if (draft || !plan) {
    const kept = isUploaded ? `The ${draft?.finished ? 'plan' : 'session'} is saved.` : 'Nothing was changed.';
    return sentences(kept, plan?.stage === 'open' && `Plan \`${plan.id}\` is still open.`);
  }
  const { work } = plan;
  const pushed = whatWasPushedBefore(context, plan);
  if (!work) return `${pushed} The plan is still approved.`;
  if (saveFailed || !(isUploaded || hasWorkRef)) {
    return `${pushed} The work could not be saved, so going on has Claude do it again, at new cost.`;
  }
  const saved = `saved${plan.saved?.until && !hasWorkRef ? ` until ${plan.saved.until}` : ''}`;
  if (work.completes === undefined) return `${pushed} The work so far is ${saved}.`;
  return work.refusal
    ? `${pushed} The work is ${saved}. Going on tries the push again, and if GitHub still refuses it, Claude takes out what GitHub names.`
    : `${pushed} The finished work is ${saved}, and ${landing(context).gerund} it will not call the model.`;
}

/** Work that could not be saved. Markdown changes line endings and odd bytes, so the exact patch is packed. */
export interface Patch {
  /** Gzip in base64. Absent if it is too large, or holds a secret. */
  packed?: string;
  /** It has the base branch's changes too. */
  hasWholeMerge?: boolean;
  lacksLfsContent: boolean;
}

export function howToApply(context: CommentContext, { expectedHead, work }: PlanState, patch: Patch): string {
  if (patch.packed === undefined) return 'It is too large for a patch, or holds a secret, so only its diff is left.';
  const flags = patch.hasWholeMerge ? '--no-commit -s ours' : '--no-commit --no-ff';
  const merge = work?.merged === undefined ? '' : `, run ${code(`git merge ${flags} ${work.merged}`)}`;
  return sentences(
    `To take the work as it is, check out ${commitLink(context, expectedHead)}${merge}, and paste the patch from the run's summary into a shell.`,
    patch.lacksLfsContent && 'For files in Git LFS it has only the pointers.',
  );
}

export function foldedPatch(packed: string): string {
  const lines = packed.match(BASE64_LINE) ?? [];
  const script = ["base64 --decode <<'END.' | gunzip | git apply", ...lines, 'END.'].join('\n');
  return folded('The patch', fence(script, 'sh'));
}
