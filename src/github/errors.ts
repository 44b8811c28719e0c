import * as z from 'zod/mini';
import { Failure, messageOf } from '../core/failure.js';

export type Permission = 'pull-requests: write' | 'issues: write' | 'actions: read' | 'contents: write';

const BACK_OFF_MS = [250, 1_000, 3_000, 8_000];
const LONGEST_RATE_LIMIT_WAIT_MS = 15 * 60_000;
/** GitHub's advice for a secondary rate limit that names no time. */
const UNTIMED_RATE_LIMIT_MS = 60_000;

const httpErrorSchema = z.object({
  status: z.number(),
  response: z.optional(z.object({ headers: z.record(z.string(), z.unknown()) })),
});

/** Octokit reports a network fault or a time-out as 500. */
export function statusOf(error: unknown): number | undefined {
  return httpErrorSchema.safeParse(error).data?.status;
}

/** A fault that Octokit did not see, in the form of one that it would have. */
export function transientError(message: string): Error {
  return Object.assign(new Error(message), { status: 500 });
}

function rateLimitWaitMs(error: unknown, now: number): number | undefined {
  const { status = 0, response } = httpErrorSchema.safeParse(error).data ?? {};
  const header = (name: string): number => Number(response?.headers[name] ?? NaN);
  if (status !== 403 && status !== 429 && status !== 503) return undefined;
  if (header('retry-after') >= 0) return header('retry-after') * 1000;
  if (header('x-ratelimit-remaining') === 0 && header('x-ratelimit-reset') > 0) {
    return Math.max(1000, header('x-ratelimit-reset') * 1000 - now);
  }
  return /rate limit/i.test(messageOf(error)) ? UNTIMED_RATE_LIMIT_MS : undefined;
}

/** How long to wait before another try: `final` if none can help, nothing once it is time to give up. */
export function retryDelayMs(error: unknown, failures: number, now: number): number | 'final' | undefined {
  const status = statusOf(error) ?? 0;
  const asked = rateLimitWaitMs(error, now);
  if (asked === undefined && status < 500 && status !== 429) return 'final';
  if (failures >= BACK_OFF_MS.length || (asked ?? 0) > LONGEST_RATE_LIMIT_WAIT_MS) return undefined;
  return asked ?? BACK_OFF_MS[failures];
}

/** Whether a permission would mend it. GitHub also answers 403 when a rate limit is used up. */
export function isForbidden(error: unknown): boolean {
  return statusOf(error) === 403 && rateLimitWaitMs(error, 0) === undefined;
}

export function missingPermission(doing: string, needs: Permission, detail?: string): Failure {
  const message = `The token may not ${doing}. Add \`${needs}\` under \`permissions:\` in the workflow.`;
  return new Failure('missing-permission', message, detail);
}

export function explain(error: unknown, { doing, needs }: { doing: string; needs: Permission }): Failure {
  const status = statusOf(error) ?? 0;
  const detail = messageOf(error);
  const failed = (why: string): Failure => new Failure('github-error', `Could not ${doing}: ${why}`, detail);
  if (rateLimitWaitMs(error, 0) !== undefined) return failed("GitHub's rate limit is used up. Try again later.");
  if (status === 401) return failed('GitHub did not accept `github-token`. It is wrong or has expired.');
  if (status === 403) return missingPermission(doing, needs, detail);
  if (status === 404) {
    return failed(`GitHub found nothing there. Check \`pr-number\`, and that the token has \`${needs}\`.`);
  }
  return failed(status >= 500 ? `GitHub kept failing (HTTP ${status}).` : `GitHub refused (HTTP ${status}).`);
}
