import { setTimeout as sleep } from 'node:timers/promises';
import { untilAborted, withinSeconds } from '../../core/abort.js';
import { messageOf } from '../../core/failure.js';
import { CONTEXT_LIMITS } from '../../core/limits.js';
import type { Log } from '../../core/log.js';
import type { Gap } from '../../gate/context/items.js';
import { type Client, PAGE_SIZE } from '../client.js';
import { isForbidden, statusOf } from '../errors.js';

const RETRY_MS = 250;

const NEEDS: Record<Gap['part'], string | undefined> = {
  reviews: 'pull-requests: read',
  threads: 'pull-requests: read',
  resolutions: undefined,
  issues: 'issues: read',
  jobs: 'actions: read',
  logs: 'actions: read',
  permissions: undefined,
};

type ListPage = (query: { page: number; per_page: number }) => Promise<{ data: unknown; headers: { link?: string } }>;

/** Reads what a plan can do without. Unlike `Client.call` it waits out no outage or rate limit, and notes a gap instead. */
export class Reader {
  readonly gaps: Gap[] = [];
  /** A list had more pages than are read. */
  hasUnlisted = false;

  constructor(
    readonly client: Client,
    readonly signal: AbortSignal,
    private readonly log: Log,
  ) {}

  /** Nothing if the work fails. */
  async optional<T>(part: Gap['part'], work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      // The Actions API can also show a missing permission as 404.
      const isRefused = isForbidden(error) || (part === 'jobs' && statusOf(error) === 404);
      this.gaps.push({ part, needs: isRefused ? NEEDS[part] : undefined });
      this.log.info(`Planning goes on without some context (${part}). ${messageOf(error)}`);
      return undefined;
    }
  }

  /** One request, sent once more after a server's fault. */
  request<T>(send: () => Promise<T>): Promise<T> {
    return withinSeconds(CONTEXT_LIMITS.requestSeconds, this.signal, async (signal) => {
      const attempt = (): Promise<T> => {
        signal.throwIfAborted();
        return untilAborted(signal, send());
      };
      try {
        return await attempt();
      } catch (error) {
        if ((statusOf(error) ?? 0) < 500) throw error;
        await sleep(RETRY_MS);
        return attempt();
      }
    });
  }

  /** The first or the last pages of a list, in its order. Only the first page tells how many there are. */
  async pages(end: 'first' | 'last', list: ListPage): Promise<unknown[]> {
    const read = (page: number): ReturnType<ListPage> => this.request(() => list({ page, per_page: PAGE_SIZE }));
    const opening = await read(1);
    const total = Number(/[?&]page=(\d+)[^>]*>; rel="last"/.exec(opening.headers.link ?? '')?.[1] ?? 1);
    const length = Math.min(total, CONTEXT_LIMITS.pages);
    this.hasUnlisted ||= length < total;
    const start = end === 'first' ? 1 : total - length + 1;
    const numbers = Array.from({ length }, (_, index) => start + index);
    return Promise.all(numbers.map(async (page) => (page === 1 ? opening : await read(page)).data));
  }
}
