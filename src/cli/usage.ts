export const USAGE = `Plangate lets Claude Code change a pull request or a branch only after a person has approved its plan.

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

plangate plan "<task>" --out <file>
plangate plan "<feedback>" --revise <file>
  Plan a change to the checked-out commit, in any CI system. Prints the plan, and saves it with its session.
  Spends money. Takes its credential as \`try\` does, and seals the file with PLANGATE_STATE_KEY if that is set.

plangate ask "<question>"
  Ask about the checked-out commit, and change nothing. Spends money.
  --plan <file>             A plan that Claude should know. The question's cost is added to that file's.

plangate show <file>
  Print a saved plan, and where it stands.

plangate apply <file>
  Approve the plan, carry it out and commit it on the current branch. After a pause, a hold or a stop, go on.
  --plan-id <id>            Refuse unless the file holds this plan.
  --approved-by <name>      Who approves, for the commit. By default, the user who runs the command.
  --note <text>             A note or an answer for Claude.
  --push                    Push each commit, with the checkout's credentials.

  These four also take:
  --with <input>=<value>    Set an input of the action. May be repeated.
  --base <ref>              The branch whose Claude configuration counts. By default, the checked-out one.
  --json                    Print the action's outputs as one object, and all else to standard error.
  They exit with 0 for a plan, an answer or finished work, 1 if failed or refused, 2 for wrong usage,
  and 3 after questions, a pause or a hold.

plangate --help | --version`;

export const EXIT = { ok: 0, failed: 1, usage: 2, waiting: 3, interrupted: 130 } as const;

export class UsageError extends Error {}

export function isUsageError(error: unknown): boolean {
  const isFromParseArgs = error instanceof Error && 'code' in error && String(error.code).startsWith('ERR_PARSE_ARGS');
  return isFromParseArgs || error instanceof UsageError;
}
