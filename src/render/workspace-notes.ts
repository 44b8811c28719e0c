import { sentences } from '../text/escape.js';
import { type CommentContext, path, paths } from './parts/format.js';

// What people should know of the workspace that Claude worked in, as notes for a comment.

/** What the job's earlier steps had, and the two commands do not. It grows as the workspace is set up. */
export interface TakenAway {
  variables: readonly string[];
  providerVariables?: readonly string[];
  undoneEdits?: readonly string[];
  checkoutCredential?: boolean;
}

export function takenAwayNote({
  variables,
  providerVariables = [],
  undoneEdits = [],
  checkoutCredential,
}: TakenAway): string {
  return sentences(
    variables.length > 0 &&
      `Plangate withheld ${paths(variables)} from Claude and the commands, as each holds the job's token or another of its secrets. For private packages, use a token of its own that can only read them.`,
    providerVariables.length > 0 && `The commands do not get ${paths(providerVariables)}, with which Claude signs in.`,
    checkoutCredential && 'Plangate hid the credential of `actions/checkout`, so git cannot reach a private remote.',
    undoneEdits.length > 0 &&
      `Plangate's checkout undid an earlier step's edits to ${paths(undoneEdits)}. Make them in \`setup-command\` instead.`,
  );
}

const NOT_FOUND_EXIT_CODE = 127;
const GIT_SIGN_IN =
  /could not read (username|password)|authentication failed for|terminal prompts disabled|repository .*not found|could not read from remote repository|unable to access '|git (ls-remote|clone|fetch)/i;

/** What may lie behind a failed command, to stand after its own output. */
export function commandAdvice(
  { exitCode, output }: { exitCode: number | null; output: string },
  takenAway: TakenAway,
): string {
  if (exitCode === NOT_FOUND_EXIT_CODE) {
    return 'Exit code 127 means that a program was not found. Install it in an earlier step or in `setup-command`.';
  }
  // Nearly every job has that credential, and few commands need it.
  return takenAwayNote({ ...takenAway, checkoutCredential: takenAway.checkoutCredential && GIT_SIGN_IN.test(output) });
}

export const SET_UP_WILL_GO_TO_CLAUDE =
  'Going on runs the set-up again. If it fails again, Claude gets its output and carries out the plan, and nothing is pushed unless the set-up then passes.';

export const SET_UP_FAILED_AGAIN =
  '`setup-command` failed again, so Claude began with its output. No change is pushed unless the set-up passes on it.';

export function setUpOutcomeNote(hasChanges: boolean): string {
  return hasChanges
    ? "`setup-command` has since passed on Claude's changes."
    : '**`setup-command` has still not passed,** as Claude changed nothing.';
}

export function setUpFailedInCopyNote(exitCode: number | null): string {
  return `\`setup-command\` failed in the copy, with exit code ${exitCode ?? 'none'}. Claude got its output, and the run's log has it too.`;
}

export function undoneNote(files: readonly string[]): string {
  return `**Planning changed files, and that was undone:** ${paths(files, 30)}. A hook or an MCP server may have written them, and Claude may have read them as they were then.`;
}

export function otherCopyNote(
  { repositoryUrl }: CommentContext,
  clones: readonly { path: string; url: string }[],
): string | undefined {
  const ownerAndName = (url: string): string =>
    url
      .toLowerCase()
      .replace(/(\.git)?\/*$/, '')
      .split(/[/:]/)
      .slice(-2)
      .join('/');
  const copy = clones.find(({ url }) => ownerAndName(url) === ownerAndName(repositoryUrl));
  return (
    copy &&
    `This repository is also checked out in ${path(copy.path)}, but Claude and \`verify-command\` work in the workspace's root. If that is the copy to use, set \`checkout-path\` to it.`
  );
}

export function workspaceNotes(findings: {
  submodules: readonly { path: string; commit: string; pinned: string }[];
  pointers: readonly string[];
}): string[] {
  const { submodules, pointers } = findings;
  const stale = submodules.map(
    (each) =>
      `The submodule ${path(each.path)} is at \`${each.commit.slice(0, 7)}\`, not at \`${each.pinned.slice(0, 7)}\` as the branch pins it. \`git submodule update\` in \`setup-command\` moves it.`,
  );
  const noContent = `Git LFS content is missing for ${paths(pointers)}, so Claude saw only pointers. Check that \`git-lfs\` is installed, and see the log.`;
  return [...stale, ...(pointers.length > 0 ? [noContent] : [])];
}

export function leftOutNote(leftOut: readonly string[]): string {
  return `Left out of the commit: ${paths(leftOut, 30)}. A cache, or an untracked file from before Claude, is committed only if the plan names its exact path. A new file in a folder from before Claude needs an entry that names a folder on its path. What git ignores needs an entry that spells it out. What \`setup-command\` alone changed, and a change to a submodule, is never committed.`;
}

export function notOnDiskNote(files: readonly string[]): string {
  return `The merge changes ${paths(files)}, but Plangate fetches no Git LFS content or submodule for a merge. Claude and \`verify-command\` had a pointer, or the submodule's old commit.`;
}

/** Whether `verify-command` covers the hooks cannot be told from its text, so the note is given either way. */
export function hooksNote(files: readonly string[], hasVerifyCommand: boolean): string {
  const fix = hasVerifyCommand
    ? 'Their checks were made only if `verify-command` makes them too.'
    : 'To have their checks made before each commit lands, run them in `verify-command`.';
  return `The project's commit hooks (${paths(files, 3)}) did not run, as Plangate commits without hooks. ${fix} Plangate's recipes show how, under “Commit hooks”.`;
}
