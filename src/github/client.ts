import { Octokit } from '@octokit/rest';
import { throwIfAborted, untilAborted } from '../core/abort.js';
import type { Log } from '../core/log.js';
import { pause } from '../system/pause.js';
import { explain, type Permission, retryDelayMs, statusOf } from './errors.js';
import { Transport } from './transport.js';

export const PAGE_SIZE = 100;

const LONGEST_WAIT_MS = 15 * 60_000;
/** A shorter pause is over before anything else could be done in it. */
const LONG_WAIT_MS = 1_000;
/** For a request that is under way when the run is cancelled. */
const GRACE_MS = 2_000;

type ApiResponse = Awaited<ReturnType<Octokit['request']>>;

export interface Connection {
  token: string;
  apiUrl: string;
  owner: string;
  repo: string;
  log: Log;
  /** Ends every wait. A call that is made afterwards gets one try. */
  cancellation: AbortSignal;
  /** A rate limit that lasts longer is a failure. */
  longestWaitMs?: number;
}

/** A full last page keeps its ETag when a next page appears, so a 304 would hide that page. */
function isCacheable(reply: ApiResponse): boolean {
  const isFullPage = Array.isArray(reply.data) && reply.data.length === PAGE_SIZE;
  const isTagged = reply.status === 200 && reply.headers.etag !== undefined;
  return isTagged && (!isFullPage || (reply.headers.link ?? '').includes('rel="next"'));
}

/** The paginator takes a reply's data apart, so the cache shares none. */
function copyOf(reply: ApiResponse): ApiResponse {
  return { ...reply, data: structuredClone<unknown>(reply.data) };
}

/** Octokit with the runner's proxy, conditional requests, GitHub's clock, and retries that are safe for writes. */
export class Client {
  readonly transport = new Transport();
  readonly octokit: Octokit;
  readonly repository: { owner: string; repo: string };
  readonly #connection: Connection;
  readonly #graceOver = new AbortController();
  readonly #cache = new Map<string, ApiResponse>();
  /** A call has used up its retries. Until one succeeds, the others try twice, so that an outage does not add up. */
  #isDown = false;
  #clockOffsetMs: number | undefined;
  #waitingUntil = 0;
  #onWait: (() => void)[] = [];

  constructor(connection: Connection) {
    const { token, apiUrl, owner, repo, cancellation } = connection;
    this.repository = { owner, repo };
    this.#connection = connection;
    cancellation.addEventListener('abort', () => {
      setTimeout(() => this.#graceOver.abort(cancellation.reason), GRACE_MS).unref();
    });
    const silent = (): void => undefined;
    this.octokit = new Octokit({
      auth: token,
      baseUrl: apiUrl,
      userAgent: 'plangate',
      request: { fetch: this.transport.fetch },
      log: { debug: silent, info: silent, warn: silent, error: silent },
    });
    this.octokit.hook.wrap('request', async (send, options) => {
      // The cache keeps each reply, so a long listing opts out.
      const url =
        options.method === 'GET' && options.request.uncached !== true
          ? this.octokit.request.endpoint.parse(options).url
          : undefined;
      const cached = url === undefined ? undefined : this.#cache.get(url);
      // Inner hooks hold on to this very object, so it is changed in place.
      if (cached) options.headers['if-none-match'] = cached.headers.etag;
      try {
        const reply = await send(options);
        this.#setClock(reply.headers.date);
        if (url !== undefined && isCacheable(reply)) this.#cache.set(url, copyOf(reply));
        return reply;
      } catch (error) {
        if (!cached || statusOf(error) !== 304) throw error;
        this.#setClock((error as { response?: ApiResponse }).response?.headers.date);
        return copyOf(cached);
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

  /** Resolves as soon as any call is waiting out a rate limit or an outage. */
  whenWaiting(): Promise<void> {
    return new Promise((resolve) => (this.#waitingUntil > Date.now() ? resolve() : void this.#onWait.push(resolve)));
  }

  async #wait(ms: number): Promise<void> {
    if (ms >= LONG_WAIT_MS) {
      this.#waitingUntil = Math.max(this.#waitingUntil, Date.now() + ms);
      for (const notify of this.#onWait.splice(0)) notify();
    }
    await pause(ms, this.#connection.cancellation);
    throwIfAborted(this.#connection.cancellation);
  }

  /**
   * Octokit's retry plugin would repeat a write that took effect, and knows no Retry-After. Here `attempt` is told
   * that it is a repeat, so it can look first. `on` turns an expected status into a result. No wait ends after `until`.
   */
  async call<T>(
    purpose: { doing: string; needs: Permission; until?: number; on?: Partial<Record<number, () => T>> },
    attempt: (isRepeat: boolean) => Promise<T>,
  ): Promise<T> {
    const { log, cancellation, longestWaitMs = LONGEST_WAIT_MS } = this.#connection;
    for (let failures = 0; ; failures++) {
      try {
        const reply = attempt(failures > 0);
        const result = await (cancellation.aborted ? reply : untilAborted(this.#graceOver.signal, reply));
        this.#isDown = false;
        return result;
      } catch (error) {
        const status = statusOf(error);
        if (status === undefined) throw error;
        const delay = retryDelayMs(error, failures, this.now());
        if (delay === 'final') {
          const expected = purpose.on?.[status];
          if (expected) return expected();
          throw explain(error, purpose);
        }
        const longest = Math.min(longestWaitMs, (purpose.until ?? Infinity) - this.now());
        if (delay === undefined || delay > longest || (this.#isDown && failures > 0 && status >= 500)) {
          this.#isDown = status >= 500;
          throw explain(error, purpose);
        }
        log.info(`GitHub answered ${status} when asked to ${purpose.doing}. Trying again in ${delay / 1000} s.`);
        await this.#wait(delay);
      }
    }
  }
}
