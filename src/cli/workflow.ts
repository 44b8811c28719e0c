export const WORKFLOW_PATH = '.github/workflows/plangate.yml';
export const PLACEHOLDER_ACTION = 'OWNER/plangate@v1';
export const SECRET_NAME = 'ANTHROPIC_API_KEY';

/** The recommended workflow. It has no `concurrency` group, because one can drop an approval that is waiting. */
export function workflowText(action = PLACEHOLDER_ACTION): string {
  return `name: Plangate
on:
  issue_comment: { types: [created] }
  pull_request_review: { types: [submitted] }
  pull_request_review_comment: { types: [created] }
  pull_request: { types: [labeled] }
  issues: { types: [labeled] }
jobs:
  plangate:
    if: >-
      (contains(github.event.comment.body, '/claude') && github.event.comment.user.type != 'Bot')
      || (contains(github.event.review.body, '/claude') && github.event.review.user.type != 'Bot')
      || github.event.label.name == 'claude:approve'
    runs-on: ubuntu-latest
    permissions: { contents: write, pull-requests: write, issues: write, actions: read }
    steps:
      - uses: actions/checkout@v6 # optional
      - uses: ${action}
        with:
          anthropic-api-key: \${{ secrets.${SECRET_NAME} }}
          plan-issues: true
          sandbox: auto
          # setup-command: npm ci
          # verify-command: npm test
`;
}
