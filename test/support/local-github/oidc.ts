import { randomUUID } from 'node:crypto';
import type { Environment } from '../../../src/core/log.js';
import { listen, sendJson } from '../../../src/rehearsal/loopback.js';

/** GitHub's issuer of OIDC tokens. */
export interface OidcIssuer {
  /** What the runner sets for a job with `id-token: write`. */
  readonly env: Environment;
  readonly issued: { token: string; audience: string | null }[];
  /** Answers every request with this status in place of a token. */
  refusal?: number;
  close(): Promise<void>;
}

const LIFETIME_SECONDS = 300;

/** It has the shape of a JWT, and no real signature. */
function newToken(audience: string | null): string {
  const claims = { aud: audience, jti: randomUUID(), exp: Math.floor(Date.now() / 1000) + LIFETIME_SECONDS };
  const parts = [JSON.stringify({ typ: 'JWT', alg: 'RS256' }), JSON.stringify(claims), 'made up'];
  return parts.map((part) => Buffer.from(part).toString('base64url')).join('.');
}

export async function startOidcIssuer(): Promise<OidcIssuer> {
  const requestToken = `made-up-request-token-${randomUUID()}`;
  const server = await listen((request, response) => {
    const refusal = request.headers.authorization === `Bearer ${requestToken}` ? issuer.refusal : 401;
    if (refusal === undefined) {
      const audience = new URL(request.url ?? '/', server.url).searchParams.get('audience');
      const token = newToken(audience);
      issuer.issued.push({ token, audience });
      sendJson(response, 200, { value: token });
    } else {
      sendJson(response, refusal, { message: 'No token for this request' });
    }
    return Promise.resolve();
  });
  const issuer: OidcIssuer = {
    env: {
      ACTIONS_ID_TOKEN_REQUEST_URL: `${server.url}/idtoken?api-version=2.0`,
      ACTIONS_ID_TOKEN_REQUEST_TOKEN: requestToken,
    },
    issued: [],
    close: () => server.close(),
  };
  return issuer;
}
