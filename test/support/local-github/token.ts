import { WORKFLOW_TOKEN } from '../../../src/rehearsal/local-github/store.js';

type Scope = 'actions' | 'contents' | 'issues' | 'members' | 'pull-requests' | 'statuses' | 'workflows';
type Access = 'none' | 'read' | 'write';
export type Need = readonly [Scope, 'read' | 'write'];

/** The one credential that the local GitHub accepts. */
export interface Token {
  readonly value: string;
  /** Who it posts as: `github-actions[bot]`, an app such as `my-app[bot]`, or a person. */
  login: string;
  permissions: Record<Scope, Access>;
  /** While set, the REST API and git answer 401. Artifact uploads have a token of their own. */
  expired: boolean;
}

/** A job's `GITHUB_TOKEN`, with the permissions of the recommended workflow. */
export function workflowToken(): Token {
  return {
    ...WORKFLOW_TOKEN,
    permissions: {
      actions: 'read',
      contents: 'write',
      issues: 'write',
      'pull-requests': 'write',
      members: 'none',
      statuses: 'none',
      workflows: 'none',
    },
    expired: false,
  };
}

export function grants(token: Token, [scope, access]: Need): boolean {
  return token.permissions[scope] === 'write' || token.permissions[scope] === access;
}
