name: Plangate
description: Let Claude Code change a pull request only after a person has approved its plan.
branding:
  icon: check-square
  color: orange

inputs:
  anthropic-api-key:
    description: An Anthropic API key. For workload identity, a cloud or a gateway, set the CLI's own variables in the step's `env` instead.
  claude-code-oauth-token:
    description: A token from `claude setup-token`, in place of an API key.
  github-token:
    description: Comments and pushes. With an app token, CI starts after a push with no approval of its own.
    default: ${{ github.token }}
  state-key:
    description: A random secret that signs comment records and encrypts sessions and saved work. Derived from the Claude key or token when empty, so workload identity, clouds and `apiKeyHelper` need it.
  prompt:
    description: The task for a `pull_request` or `workflow_dispatch` run, and for a `plan` command with no task on a pull request that has had none.
  pr-number:
    description: The pull request, for an event that names none.
  command-prefix:
    description: The word that starts a command.
    default: /claude
  approve-label:
    description: The label that approves the open plan.
    default: claude:approve
  plan-issues:
    description: Whether commands and the label also work on issues. Execution then pushes a new branch and opens a draft pull request.
    default: 'false'
  commit-status:
    description: 'The name of a commit status, such as `plangate`, that shows in the merge box whether a plan is open, running or stopped. Needs `statuses: write`. When empty, none is set.'
  wait-minutes:
    description: How long the job waits for a decision. With 0 the run ends, and the approval starts a new one. When empty, 60 after `prompt` and 0 after a command.
  poll-seconds:
    description: How often a waiting job looks for commands.
    default: '15'
  plan-budget-usd:
    description: The most that one `plan`, `revise` or `ask` may cost, with its retries and repair round.
    default: '2'
  execute-budget-usd:
    description: The most that one `approve` or `continue` may cost, with its retries, corrections and steps.
    default: '10'
  pr-budget-usd:
    description: The most that a pull request may cost over its whole life.
    default: '50'
  daily-budget-usd:
    description: The most that all pull requests and issues of the repository may cost in 24 hours. When empty, there is no such cap.
  max-attempts:
    description: How often to try a call to Claude that fails for a passing reason.
    default: '3'
  phase-timeout-minutes:
    description: How long planning or execution may take before it is stopped and saved.
    default: '45'
  model:
    description: The model, such as `sonnet` or `opusplan`. The CLI's default when empty.
  plan-model:
    description: Overrides `model` for plans and questions.
  fallback-model:
    description: The model to use when the first is overloaded or unavailable.
  permission-mode:
    description: The mode for execution. One of `bypassPermissions`, `acceptEdits` and `dontAsk`.
    default: bypassPermissions
  settings:
    description: Claude Code settings, as JSON or a path on the base branch, layered over that branch's own. Permission rules and hooks go here. Its allow rules for MCP servers, WebSearch and WebFetch also apply while planning.
  mcp-config:
    description: MCP servers, as JSON or a path on the base branch, added to that branch's `.mcp.json`.
  claude-version:
    description: The version of Claude Code to install from npm.
    default: 2.1.357
  claude-path:
    description: A Claude Code executable to use instead of installing one.
  approvers:
    description: Who may approve and continue, as logins, `org/team`, `role:maintain` or `role:admin`, separated by commas or lines. A role admits those above it. Any writer when empty.
  required-approvals:
    description: How many different people must approve a plan, or release held changes.
    default: '1'
  allow-self-approval:
    description: Whether someone who asked for a plan, or for a revision of it, may approve it.
    default: 'true'
  plan-ttl-hours:
    description: How long a posted plan, or held changes, can be approved.
    default: '168'
  sensitive-paths:
    description: Globs from the repository's root, separated by commas or lines, so `*.pem` means the root only and `**/*.pem` any folder. A plan that lists such a path is flagged, and an unplanned change to one is held.
    default: .github/**, .claude/**, .mcp.json, **/.env*, **/secrets/**, **/CODEOWNERS
  flagged-plans:
    description: What a sensitive path or a confidence under 80 does. `warn` says so in the plan, and `require-reason` also needs a note with each approval.
    default: warn
  hold-changes:
    description: When to ask again before pushing. `sensitive` for unplanned sensitive paths, `unplanned` for any unplanned path, or `always`.
    default: sensitive
  sign-commits:
    description: When GitHub signs the commits. `auto` if the branch refuses unsigned ones, or `always`.
    default: auto
  commit-trailers:
    description: 'Git trailers to add to each commit, one on each line, such as `Signed-off-by: Name <name@example.com>`.'
  sandbox:
    description: Confines Claude, `setup-command` and `verify-command` with bubblewrap. `auto` does so where it can, and says when it cannot. `required` fails before any spend.
    default: 'off'
  allowed-hosts:
    description: With the sandbox, all that can be reached besides the model. Host names, `*.` wildcards and `localhost:PORT`, separated by commas or lines. Empty leaves the network open.
  run-while-planning:
    description: Runs `setup-command` before planning too, and lets Claude run any command while it plans, in a throwaway copy with a closed network. This runs the pull request's code before approval, so it needs `sandbox`.
    default: 'false'
  checkout-path:
    description: The folder of the workspace that holds the repository, as `path` of actions/checkout. Claude, `setup-command` and `verify-command` run there.
  setup-command:
    description: A shell command, such as `npm ci`, that runs on the pull request's head once a plan is approved, before Claude, and with `run-while-planning` before planning too. What it changes is not committed, and what it leaves running is ended.
  verify-command:
    description: A shell command that must pass before each push. Claude sees its output and gets up to two corrections.
  step-by-step:
    description: Resume, verify and commit once for each step of the plan.
    default: 'false'
  plan-instructions:
    description: Extra guidance for every plan.
  plan-directory:
    description: A folder of the repository to commit the approved plan into. The plan's file is added to the commit only, so `verify-command` does not see it.

outputs:
  status:
    description: One of `awaiting-approval`, `needs-input`, `answered`, `executed`, `no-changes`, `paused`, `held`, `rejected`, `refused`, `ignored` and `failed`. Only `failed` fails the step.
  reason:
    description: A stable code that says why.
  plan:
    description: The text of the newest plan, cut at 200,000 bytes.
  answer:
    description: Claude's answer in Markdown, with the status `answered`.
  plan-id:
    description: The id of the newest plan.
  plan-url:
    description: The address of that plan's comment. Empty on the command line.
  session-id:
    description: The Claude Code session.
  approved-by:
    description: The logins of the plan's approvers, separated by commas.
  commit-sha:
    description: The last commit that this run pushed, or the plan's last if it finished the plan without a push.
  pr-url:
    description: The pull request that was worked on, or that was opened for an issue.
  cost-usd:
    description: What this run cost.
  total-cost-usd:
    description: What the pull request or issue has cost so far.
  report-path:
    description: A JSON file with the costs and the audit trail.

runs:
  using: node24
  main: dist/index.js
  post: dist/index.js
