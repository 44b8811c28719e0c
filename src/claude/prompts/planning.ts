import type { FileChange } from '../../core/change.js';
import type { SandboxState } from '../../core/reasons.js';
import type { Memory } from '../../plan/memory.js';
import { blocks, sentences } from '../../text/escape.js';
import { stripHidden } from '../../text/hidden.js';
import { IN_A_COPY, projectCommandText, READ_ONLY, rulesNotice, setUpWhilePlanning, verifyNotice } from './commands.js';
import { baseRef, fileList, nameList, tagged, workspaceNotice } from './data.js';
import { memoryNotice } from './memory.js';
import { contextNotice, type Situation, startingPoint, subjectOf } from './situation.js';

/** The CLI adds instructions of its own for plan mode, which ask for other things. This answers each of them. */
const HOW_TO_ANSWER = `End by calling the StructuredOutput tool with \`plan\`. That is all that the reviewer sees. Aim for 5 \
to 8 steps and about 30 minutes of work, and use fewer steps for a small task. Write in the language of the task.

The instructions for plan mode describe a plan file for an interactive session. In this run:
- No plan file is needed, and nobody reads one. Do not call ExitPlanMode.
- Put the context, and the existing code that you will reuse, in \`overview\`. Put the verification in \`criteria\`.
- \`files\` is not a list of critical or representative files. List every file that you will create, change or delete, \
and no file that you will only read. Use a narrow glob where many files change alike. Your changes will be compared with it.
- There is no question tool, and nobody can answer you now. If you cannot plan without an answer, give \`questions\` in \
place of \`plan\`. If the request only asks something, or nothing needs changing, give \`answer\` in its place.

Set \`hardStop\` on a step only where a person must check something before you go on. Words in a step's text pause \
nothing. Leave out committing and pushing, which are done for you. Use no HTML, images or @mentions.`;

const PROSE_SHAPE = `Only if you cannot call that tool, reply with the plan alone, under exactly these English headings:

# Title
## Overview
## Steps
1. An action
2. **HARD STOP** what a person must check (only where that is needed)
## Files
- \`a/file.ts\` (modify)
## Acceptance criteria
- Something that can be checked

Confidence: a number from 0 to 100`;

export interface Planning extends Situation {
  /** The fingerprints of the items that the saved session holds. */
  alreadyRead: readonly string[];
  /** What a merge of the base branch would leave in conflict. Absent if there is nothing to merge. */
  conflicts?: readonly string[];
  /** All of it for a fresh session, and for a resumed one what came after its plan. */
  memory: { whole: Memory; news: Memory };
  /** On an issue: the pull request with an earlier plan's work, which this plan does not build on. */
  otherPull?: number;
  verifyCommand?: string;
  /** How an approved plan runs, and the rules that refuse it. */
  permissionMode: string;
  rules: readonly string[];
  sandbox?: SandboxState;
  instructions?: string;
  task?: string;
  /** Present for a revision. */
  feedback?: string;
  /** Given with `continue`, after planning had stopped. */
  answers?: readonly { login: string; note: string }[];
  /** The plan that the feedback is on is done. */
  isFollowUp?: boolean;
  previousPlan?: string;
  /** What became of the previous plan's steps, a line each. */
  previousSteps: readonly string[];
  /** The branch has moved since the session last saw it. `changes` is absent if the old commit is gone. */
  moved?: { from: string; changes?: readonly FileChange[] };
  /** A diff that an earlier plan produced and that never reached the branch. */
  unpushed?: string;
  interrupted: boolean;
}

function historyNotice({ workspace, conflicts }: Planning): string {
  return blocks(
    sentences(
      'You cannot rebase, squash, reword or otherwise rewrite commits, nor add, remove or move a submodule, so plan none of that.',
      conflicts === undefined
        ? 'The branch already has all of the base branch.'
        : `If the task calls for it, you can merge the base branch, ${baseRef(workspace.baseBranch)}, and that is pushed as a merge commit. ` +
            'For a merge, list the files that you will resolve or edit. If there are none, list one that it brings in.',
    ),
    conflicts !== undefined && conflicts.length > 0 && `A merge would conflict in:\n${nameList(conflicts)}`,
  );
}

function commandsNotice({
  runsCommands,
  setUp,
  verifyCommand,
  workspace,
  permissionMode,
  rules,
  sandbox,
}: Planning): string {
  return blocks(
    runsCommands
      ? `${IN_A_COPY} Reproduce the problem before you plan, and say in \`overview\` what you ran and saw. Nothing of the copy is kept, so the plan must hold every change.`
      : `${READ_ONLY} Where the plan rests on something that only a run would show, say so.`,
    setUpWhilePlanning(setUp, workspace.ignored),
    verifyNotice(verifyCommand),
    sentences(
      permissionMode === 'bypassPermissions'
        ? 'Once the plan is approved, you can edit files and run commands.'
        : `An approved plan runs in ${permissionMode} mode, where a command needs an allow rule in the project's settings.`,
      sandbox === 'open' && 'That is in a sandbox, with no `sudo` and no Docker.',
      sandbox === 'closed' && 'That is in a sandbox, with no `sudo`, no Docker, and only a few hosts in reach.',
    ),
    rulesNotice(rules, 'Plan no step that needs one. If the task cannot do without, say so.'),
  );
}

function movedNotice({ moved, pull }: Planning): string | undefined {
  if (!moved) return undefined;
  const lead = `The branch has moved from ${moved.from} to ${pull.head} since you last looked. Plan for the new head, and read again what you rely on.`;
  return blocks(
    lead,
    moved.changes && `These files changed:\n${tagged('changed_files_data', fileList(moved.changes))}`,
  );
}

/** `resumed`: the session already holds the conversation so far. */
export function planningPrompt(planning: Planning, resumed: boolean): string {
  const { pull, task, feedback, previousPlan, previousSteps, instructions, unpushed, interrupted, isFollowUp } =
    planning;
  const isRevision = feedback !== undefined;
  return blocks(
    resumed && interrupted && 'Your last attempt was interrupted. Use what you have already learned, and finish it.',
    resumed
      ? 'You are planning. Change nothing: a person must approve the plan first.'
      : `You are planning a change for ${subjectOf(pull)}. Explore the repository as you need, but change nothing: a person must approve the plan first.`,
    contextNotice(planning, resumed ? planning.alreadyRead : undefined),
    memoryNotice(resumed ? planning.memory.news : planning.memory.whole),
    resumed ? movedNotice(planning) : startingPoint(planning),
    planning.otherPull !== undefined &&
      `Pull request #${planning.otherPull} has the work of an earlier plan. Unless it has been merged, that work is not in the working directory, and this plan gets a pull request of its own.`,
    workspaceNotice(planning.workspace),
    !pull.issue && historyNotice(planning),
    commandsNotice(planning),
    task !== undefined && !(resumed && isRevision) && `The task:\n${tagged('task', stripHidden(task))}`,
    !resumed && previousPlan !== undefined && `Your previous plan:\n${tagged('previous_plan', previousPlan)}`,
    previousSteps.length > 0 &&
      `Part of the previous plan has run, and is on the branch. Plan only what is left:\n${tagged('previous_steps', previousSteps.join('\n'))}`,
    unpushed !== undefined &&
      `This work on the previous plan never reached the branch and is not in the working directory. Plan to reapply what is still wanted:\n${tagged('unpushed_diff', unpushed)}`,
    isRevision &&
      `${isFollowUp ? 'The newest plan is done. A reviewer follows up on its work, so plan only what this adds or changes' : 'A reviewer asks for a revision. Write the plan again in full, with this feedback'}:\n${tagged('feedback', stripHidden(feedback))}`,
    planning.answers &&
      `Reviewers have added this since. Plan with it:\n${tagged('answers', planning.answers.map(({ login, note }) => `${login}: ${stripHidden(note)}`).join('\n'))}`,
    ...planning.projectCommands.map(projectCommandText),
    instructions !== undefined && `This repository's guidance for plans:\n${tagged('guidance', instructions)}`,
    HOW_TO_ANSWER,
  );
}

export function repairPrompt(problems: readonly string[]): string {
  return blocks(
    `That cannot be approved: ${problems.join('; ')}. Give the whole plan again.`,
    HOW_TO_ANSWER,
    PROSE_SHAPE,
  );
}
