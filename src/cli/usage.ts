export const USAGE = `Plangate lets Claude Code change a pull request only after a person has approved its plan.

plangate demo
  Run one cycle on a sample repository, with a local GitHub and a scripted model. Needs no account.
  --verbose                 Show the action's log.

plangate init
  Write .github/workflows/plangate.yml into the current repository.
  --action <owner/repo@ref> Where the workflow takes the action from.
  --force                   Replace a workflow file that differs.

plangate try "<task>"
  Rehearse a task on a temporary clone of the current repository, and write the result as a patch.
  Spends money, and runs Claude's commands on this machine. Takes your credential from ANTHROPIC_API_KEY,
  CLAUDE_CODE_OAUTH_TOKEN, or Claude Code's variables for workload identity, a cloud or a gateway.
  --with <input>=<value>    Set an input of the action, such as model=sonnet. May be repeated.
  --patch <file>            Where to write the patch. A new temporary folder by default.
  --yes                     Skip the first confirmation. The plan still needs your approval.
  --verbose                 Show all of the action's log.

plangate --help | --version`;

export const EXIT = { ok: 0, failed: 1, usage: 2, interrupted: 130 } as const;

export class UsageError extends Error {}

export function isUsageError(error: unknown): boolean {
  const isFromParseArgs = error instanceof Error && 'code' in error && String(error.code).startsWith('ERR_PARSE_ARGS');
  return isFromParseArgs || error instanceof UsageError;
}
