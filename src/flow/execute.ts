import type { Outcome, ReasonFor } from '../core/reasons.js';
import { type HoldReason, whyHold } from '../gate/hold.js';
import { planOf } from '../gate/ledger/ledger.js';
import { stepsLanded, withPlan } from '../gate/ledger/transitions.js';
import { WORKFLOW_BOT } from '../gate/people.js';
import { blockedSteps, nextSteps } from '../plan/steps.js';
import { type Files, foldedDiff } from '../render/files.js';
import { heldComment, landedComment, NO_CI_NOTE } from '../render/result.js';
import { saveArchive } from './archives.js';
import { type Briefing, carryOut } from './carry-out.js';
import { accountOf, endJob } from './ending.js';
import type { Job } from './job.js';
import type { Progress } from './progress.js';
import { checkForSecrets, push } from './publish.js';
import { resume, type Resumption } from './resume.js';
import type { Site } from './site.js';
import type { Result } from './tally.js';
import { filesBetween } from './work.js';

const SUMMARY_DIFF_CHARS = 700_000;

export interface Commission extends Resumption {
  briefing: Briefing;
}

/** All that the plan has changed, up to `commit`. */
async function filesOfPlan(job: Job, { repository, revisions }: Site, commit: string): Promise<Files> {
  const { head } = planOf(job.ledger);
  const from = head === revisions.head || (await repository.fetchCommit(head)) ? head : revisions.head;
  return filesBetween(job, repository, from, commit);
}

async function hold(job: Job, site: Site, held: { commit: string; files: Files; reason: HoldReason }): Promise<Result> {
  const { text, truncated } = await site.repository.diff(
    planOf(job.ledger).expectedHead,
    held.commit,
    SUMMARY_DIFF_CHARS,
  );
  const diff = { text: job.context.secrets.redact(text), truncated };
  job.record({ type: 'hold', reason: held.reason });
  await saveArchive(job);
  job.change((ledger) => withPlan(ledger, { stage: 'held' }));

  const account = accountOf(job);
  const appendix =
    diff.text.length > account.room / 2 ? foldedDiff('The whole diff', diff, SUMMARY_DIFF_CHARS) : undefined;
  if (appendix) account.notes = [...account.notes, "If the diff is cut short here, the run's summary has more of it."];
  const { untouched } = (await filesOfPlan(job, site, held.commit)).scope;
  const files = { ...held.files, scope: { ...held.files.scope, untouched } };
  const comment = heldComment(job.context.voice, account, { reason: held.reason, files, diff });
  return endJob(job, { outcome: { status: 'held', reason: held.reason }, text: comment, appendix });
}

async function conclude(job: Job, site: Site, pause?: ReasonFor<'paused'>): Promise<Result> {
  const { head, expectedHead } = planOf(job.ledger);
  job.change((ledger) => withPlan(ledger, { stage: pause ? 'paused' : 'done' }));
  if (pause) await saveArchive(job);
  const hasPushed = job.state.events.some(({ type }) => type === 'commit');
  if (hasPushed && job.state.author.name === WORKFLOW_BOT) job.note(NO_CI_NOTE);

  const files = await filesOfPlan(job, site, expectedHead);
  const done: Outcome =
    head === expectedHead
      ? { status: 'no-changes', reason: 'nothing-changed' }
      : { status: 'executed', reason: 'pushed' };
  const outcome: Outcome = pause ? { status: 'paused', reason: pause } : done;
  return endJob(job, { outcome, text: landedComment(job.context.voice, accountOf(job), files) });
}

/** Carries the approved plan out, some steps at a time: work, verify, hold or push. */
export async function execute(job: Job, progress: Progress, commission: Commission): Promise<Result> {
  const { inputs, workshop } = job.context;
  const { steps } = job.plan;
  const site = await resume(job, commission);
  const finish = async (ending: () => Promise<Result>): Promise<Result> => progress.end().then(ending);
  let { briefing } = commission;

  for (;;) {
    const plan = planOf(job.ledger);
    const { expectedHead } = plan;
    const finished = plan.work?.completes;
    const range = finished === undefined ? nextSteps(steps, plan, inputs.stepByStep) : undefined;
    const last = finished ?? range?.last;
    if (last === undefined) return finish(() => conclude(job, site));
    const done = range && (await carryOut(job, site, range, briefing));
    briefing = { notes: briefing.notes };

    const { work, releases } = planOf(job.ledger);
    if (work) {
      const { commit } = work;
      const files = done?.files ?? (await filesBetween(job, site.repository, expectedHead, commit));
      await checkForSecrets(job, site, commit);
      const reason =
        releases.length === 0 && commission.pull.head !== commit ? whyHold(files.scope, inputs.holdChanges) : undefined;
      if (reason) return finish(() => hold(job, site, { commit, files, reason }));
      // If the machine is lost after the push, this is how the next run knows the commit for its own.
      await progress.show();
      await push(job, site, commit);
      job.record({ type: 'commit', sha: commit, files: files.changes.length });
      workshop.pushed(commit);
    }
    const stepStates = done?.stepStates ?? work?.stepStates;
    job.update({ ledger: stepsLanded(job.ledger, { stepsDone: last, stepStates }, work?.commit), unsaved: true });

    if (blockedSteps(stepStates).length > 0) return finish(() => conclude(job, site, 'steps-blocked'));
    if (steps[last - 1]?.hardStop) return finish(() => conclude(job, site, 'hard-stop'));
    if (last >= steps.length) continue;
    if (commission.isRelease) return finish(() => conclude(job, site, 'steps-remain'));
    if (work) await site.worktree.advance(work.commit);
    void progress.show();
  }
}
