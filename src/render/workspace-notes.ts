import { sentences } from '../text/escape.js';
import { type CommentContext, path, paths } from './parts/format.js';

// What people should know of the workspace that Claude worked in, as notes for a comment.

/** What the job's earlier steps had, and the two commands do not. */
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
  return `Left out of the commit: ${paths(leftOut, 30)}. Caches, other repositories, and what earlier steps or \`setup-command\` made are committed only if the plan names the exact path. A file that git ignores needs \`git add -f\`, and a change to a submodule is never committed.`;
}

export function strayWorkNote(
  { elsewhere, stashes, sideCommits }: { elsewhere?: string; stashes: string[]; sideCommits: string[] },
  clashes: readonly string[],
): string {
  return sentences(
    elsewhere !== undefined &&
      'Claude ended on a commit that is not on top of the one it started from. History is never rewritten, so only its changes to files were taken, and from an orphan branch no deletions.',
    stashes.length > 0 && 'Claude left changes in the stash, which were taken as part of its work.',
    clashes.length > 0 &&
      `They clashed with other changes in ${paths(clashes)}, where the version on disk was kept. Check the result.`,
    sideCommits.length > 0 &&
      `Claude made commits on another branch and left them there: ${paths(sideCommits)}. Their changes are included only if it also brought them into the files.`,
  );
}

export function configurationClashNote(files: readonly string[]): string {
  return `Claude had the base branch's copy of ${paths(files)}, and its version clashes with this branch's. Check the result.`;
}

export function notOnDiskNote(files: readonly string[]): string {
  return `The merge changes ${paths(files)}, but Plangate fetches no Git LFS content or submodule for a merge. Claude and \`verify-command\` had a pointer, or the submodule's old commit.`;
}

export function mergeDoubtNote({ why, files }: { why: 'forgotten' | 'rewritten'; files: readonly string[] }): string {
  return why === 'forgotten'
    ? `The changes to ${paths(files)} look like a merge of the base branch, but git has no record of a merge, so it is a plain commit. If a merge was meant, ask for a new plan.`
    : 'The base branch was force-pushed after Claude merged it. The merge is of its old commit, and would bring back what the force-push removed.';
}
