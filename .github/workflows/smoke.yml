# One cycle against real GitHub, a hosted runner and a real model, for what the stand-ins cannot show: a stated plan and
# report, the sandbox, the session's artifact and a signed commit. It spends money, and pushes to the pull request.
# Start it with a throwaway pull request, then comment "/claude approve" there when the plan appears.
name: Smoke
on:
  workflow_dispatch:
    inputs:
      pull-request: { description: The number of a throwaway pull request, required: true }
permissions: {}
env:
  TASK: Create SMOKE.md, or replace it, with the single line "Smoke run ${{ github.run_id }}". Use no HARD STOP.
jobs:
  plan:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions: { contents: read, pull-requests: write, issues: write, actions: read }
    outputs:
      session-id: ${{ steps.plangate.outputs.session-id }}
    steps:
      # The action and the pull request each get a folder, so that neither's files are taken for the other's.
      - uses: actions/checkout@v6
        with: { path: .plangate, persist-credentials: false }
      - uses: ./.plangate
        id: plangate
        with:
          anthropic-api-key: ${{ secrets.ANTHROPIC_API_KEY }}
          pr-number: ${{ inputs.pull-request }}
          prompt: ${{ env.TASK }}
          sandbox: required
          checkout-path: pull-request
          wait-minutes: 0
          plan-budget-usd: 1
      - name: A plan is open, and Claude stated it as data
        env:
          STATUS: ${{ steps.plangate.outputs.status }}
          PLAN: ${{ steps.plangate.outputs.plan }}
        run: |
          test "$STATUS" = awaiting-approval
          if grep --fixed-strings 'Claude gave the plan above as free text' <<<"$PLAN"; then exit 1; fi

  # The same task already has a plan, so this job only waits. On a second machine, it needs the session's artifact.
  execute:
    needs: plan
    runs-on: ubuntu-latest
    timeout-minutes: 40
    permissions: { contents: write, pull-requests: write, issues: write, actions: read }
    steps:
      - uses: actions/checkout@v6
        with: { path: .plangate, persist-credentials: false }
      - uses: ./.plangate
        id: plangate
        with:
          anthropic-api-key: ${{ secrets.ANTHROPIC_API_KEY }}
          pr-number: ${{ inputs.pull-request }}
          prompt: ${{ env.TASK }}
          sandbox: required
          checkout-path: pull-request
          wait-minutes: 20
          execute-budget-usd: 1
          sign-commits: always
          # Outside the sandbox, a hosted runner gives both.
          setup-command: test ! -e "$GITHUB_EVENT_PATH" && ! sudo --non-interactive true
          verify-command: grep --quiet "Smoke run $GITHUB_RUN_ID" SMOKE.md
      - name: The same session did the work, and it was pushed
        env:
          STATUS: ${{ steps.plangate.outputs.status }}
          PLANNED_IN: ${{ needs.plan.outputs.session-id }}
          EXECUTED_IN: ${{ steps.plangate.outputs.session-id }}
        run: |
          test "$STATUS" = executed
          test "$EXECUTED_IN" = "$PLANNED_IN"
      - name: Claude reported on its steps
        env:
          REPORT: ${{ steps.plangate.outputs.report-path }}
        run: jq --exit-status '[.events[] | select(.type == "report")] | last | .stated' "$REPORT"
      - name: GitHub shows the commit as signed
        env:
          GH_TOKEN: ${{ github.token }}
          COMMIT: ${{ steps.plangate.outputs.commit-sha }}
        run: gh api "repos/$GITHUB_REPOSITORY/git/commits/$COMMIT" | jq --exit-status .verification.verified
