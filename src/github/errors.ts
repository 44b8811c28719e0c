import * as z from 'zod/mini';
import { Failure, messageOf } from '../core/failure.js';
import { clip, code, sentences } from '../text/escape.js';

export type Permission =
  'pull-requests: write' | 'issues: write' | 'actions: read' | 'contents: write' | 'statuses: write';

const BACK_OFF_MS = [250, 1_000, 3_000, 8_000];
/** GitHub's advice for a secondary rate limit that names no time. */
const UNTIMED_RATE_LIMIT_MS = 60_000;

const QUOTED_CHARS = 300;

/** How GitHub words a refusal that a permission would mend. It has many other reasons for a 403. */
const LACKS_PERMISSION = /not accessible by|must have .*(?:access|rights)/i;
/** A check of GitHub's own ran out of time, which it reports as a refusal. */
const PASSES = /timed out validating|due to timeout/i;

const FIXES: readonly (readonly [RegExp, string])[] = [
  [/is locked/i, 'The conversation is locked. Unlock it.'],
  [/archived/i, 'The repository is archived. Unarchive it.'],
  [/IP allow list/i, "Use a runner whose address is on the organisation's allow list."],
  [/SAML/, "Authorise `github-token` for the organisation's single sign-on."],
];

/** No retry helps: only a new run gets a new token. */
export class TokenRejected extends Failure {}

export class RateLimited extends Failure {}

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
  if (asked === undefined && status < 500 && status !== 429 && !PASSES.test(messageOf(error))) return 'final';
  return failures < BACK_OFF_MS.length ? (asked ?? BACK_OFF_MS[failures]) : undefined;
}

/** Whether a permission would mend it. */
export function isForbidden(error: unknown): boolean {
  return statusOf(error) === 403 && LACKS_PERMISSION.test(messageOf(error));
}

export function missingPermission(doing: string, needs: Permission, detail?: string): Failure {
  const message = `The token may not ${doing}. Add \`${needs}\` under \`permissions:\` in the workflow.`;
  return new Failure('missing-permission', message, detail);
}

export function explain(error: unknown, { doing, needs }: { doing: string; needs: Permission }): Failure {
  const status = statusOf(error) ?? 0;
  const detail = messageOf(error);
  const failed = (why: string, Kind = Failure): Failure =>
    new Kind('github-error', `Could not ${doing}: ${why}`, detail);
  if (rateLimitWaitMs(error, 0) !== undefined) {
    return failed("GitHub's rate limit is used up. Try again later.", RateLimited);
  }
  if (status === 401) return failed('GitHub did not accept `github-token`. It is wrong or has expired.', TokenRejected);
  if (isForbidden(error)) return missingPermission(doing, needs, detail);
  if (status === 404) {
    return failed(`GitHub found nothing there. Check \`pr-number\`, and that the token has \`${needs}\`.`);
  }
  if (status >= 500) return failed(`GitHub kept failing (HTTP ${status}).`);
  // Octokit adds the address of a manual.
  const said = code(clip(detail.replace(/ - https:\S+$/, '').replace(/\s+/g, ' '), QUOTED_CHARS));
  const fix = FIXES.find(([words]) => words.test(detail))?.[1];
  return failed(sentences(`GitHub refused (HTTP ${status}), and said ${said}.`, fix));
}
