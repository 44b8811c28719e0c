import * as core from '@actions/core';
import { Failure, messageOf } from '../core/failure.js';
import type { Environment } from '../core/log.js';

/** Gives a way to get new OIDC tokens for the job, or throws if GitHub will issue none. */
export function jobIdTokens(env: Environment, audience: string): () => Promise<string> {
  if (!env.ACTIONS_ID_TOKEN_REQUEST_URL || !env.ACTIONS_ID_TOKEN_REQUEST_TOKEN) {
    throw new Failure(
      'missing-permission',
      "Workload identity needs the job's OIDC token. Add `id-token: write` under `permissions:` in the workflow, or " +
        'name a file with a token in `ANTHROPIC_IDENTITY_TOKEN_FILE`.',
    );
  }
  return () =>
    core.getIDToken(audience).catch((error: unknown) => {
      const message = 'GitHub issued no OIDC token. Check that the job has `id-token: write`, or try again later.';
      throw new Failure('github-error', message, messageOf(error));
    });
}
