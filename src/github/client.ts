import { setTimeout as sleep } from 'node:timers/promises';
import { Octokit } from '@octokit/rest';
import type { Log } from '../core/log.js';
import { explain, type Permission, retryDelayMs, statusOf } from './errors.js';
import { Transport } from './transport.js';

export const PAGE_SIZE = 100;

type Reply = Awaited<ReturnType<Octokit['request']>>;

export interface Connection {
  token: string;
  apiUrl: string;
  owner: string;
  repo: string;
  log: Log;
}

/** A full last page keeps its ETag when a next page appears, so a 304 would hide that page. */
function isCacheable(reply: Reply): boolean {
  const isFullPage = Array.isArray(reply.data) && reply.data.length === PAGE_SIZE;
  const isTagged = reply.status === 200 && reply.headers.etag !== undefined;
  return isTagged && (!isFullPage || (reply.headers.link ?? '').includes('rel="next"'));
}

/** Octokit with the runner's proxy, conditional requests, GitHub's clock, and retries that are safe for writes. */
export class Client {
  readonly transport = new Transport();
  readonly octokit: Octokit;
  readonly repository: { owner: string; repo: string };
  readonly #log: Log;
  readonly #cache = new Map<string, Reply>();
  /** A call has used up its retries. Until one succeeds, the others try twice, so that an outage does not add up. */
  #isDown = false;
  #clockOffsetMs: number | undefined;

  constructor({ token, apiUrl, owner, repo, log }: Connection) {
    this.repository = { owner, repo };
    this.#log = log;
    const silent = (): void => undefined;
    this.octokit = new Octokit({
      auth: token,
      baseUrl: apiUrl,
      userAgent: 'plangate',
      request: { fetch: this.transport.fetch },
      log: { debug: silent, info: silent, warn: silent, error: silent },
    });
    this.octokit.hook.wrap('request', async (send, options) => {
      const url = options.method === 'GET' ? this.octokit.request.endpoint.parse(options).url : undefined;
      const cached = url === undefined ? undefined : this.#cache.get(url);
      // Inner hooks hold on to this very object, so it is changed in place.
      if (cached) options.headers['if-none-match'] = cached.headers.etag;
      try {
        const reply = await send(options);
        this.#setClock(reply.headers.date);
        if (url !== undefined && isCacheable(reply)) this.#cache.set(url, { ...reply });
        return reply;
      } catch (error) {
        if (!cached || statusOf(error) !== 304) throw error;
        this.#setClock((error as { response?: Reply }).response?.headers.date);
        return { ...cached };
      }
    });
  }

  /** The header is rounded down to a second, so the largest offset seen is the closest. */
  #setClock(date: string | undefined): void {
    const offset = Date.parse(date ?? '') - Date.now();
    if (!Number.isNaN(offset)) this.#clockOffsetMs = Math.max(this.#clockOffsetMs ?? offset, offset);
  }

  /** The time by GitHub's clock: a runner's own may be wrong, and is compared with GitHub's timestamps. */
  now(): number {
    return Date.now() + (this.#clockOffsetMs ?? 0);
  }

  /**
   * Octokit's retry plugin would repeat a write that took effect, and knows no Retry-After. Here `attempt` is told
   * that it is a repeat, so it can look first. `on` turns an expected status into a result.
   */
  async call<T>(
    purpose: { doing: string; needs: Permission; on?: Partial<Record<number, () => T>> },
    attempt: (isRepeat: boolean) => Promise<T>,
  ): Promise<T> {
    for (let failures = 0; ; failures++) {
      try {
        const result = await attempt(failures > 0);
        this.#isDown = false;
        return result;
      } catch (error) {
        const status = statusOf(error);
        if (status === undefined) throw error;
        const delay = retryDelayMs(error, failures, this.now());
        if (delay === undefined || (this.#isDown && failures > 0 && status >= 500)) {
          this.#isDown = status >= 500;
          throw explain(error, purpose);
        }
        if (delay === 'final') {
          const expected = purpose.on?.[status];
          if (expected) return expected();
          throw explain(error, purpose);
        }
        this.#log.info(`GitHub answered ${status} when asked to ${purpose.doing}. Trying again in ${delay / 1000} s.`);
        await sleep(delay);
      }
    }
  }
}
