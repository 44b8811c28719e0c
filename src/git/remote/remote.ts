import { throwIfAborted } from '../../core/abort.js';
import type { Environment, Log } from '../../core/log.js';
import { pause } from '../../system/pause.js';
import { Queue } from '../../system/queue.js';
import { withSetting } from '../environment.js';
import type { Git } from '../git.js';
import { classifyFault, type Fault } from './faults.js';

const RETRY_DELAYS_MS = [300, 1000, 3000];

export interface RemoteFault {
  fault: Fault;
  detail: string;
  /** An attempt failed in a way that does not tell whether the server acted on it. */
  uncertain: boolean;
}

/** How much history to fetch: so many commits, those that a ref does not have, or all that is missing here. */
type Extent = { depth: number } | { notIn: string } | 'missing';

function flagsFor(extent: Extent): string[] {
  if (extent === 'missing') return [];
  return ['depth' in extent ? `--depth=${extent.depth}` : `--shallow-exclude=${extent.notIn}`];
}

/** The only holder of the token. Runs the commands that talk to the server, and retries them. */
export class Remote {
  private readonly env: Environment;
  private readonly fetches = new Queue();

  constructor(
    private readonly git: Git,
    private readonly url: string,
    token: string,
    private readonly log: Log,
    /** Once it has aborted, nothing is tried again. */
    private readonly cancellation: AbortSignal | undefined,
  ) {
    const header = `AUTHORIZATION: basic ${Buffer.from(`x-access-token:${token}`).toString('base64')}`;
    const wanted = token !== '' && /^https?:/.test(url);
    // For this repository alone: LFS storage can be on the same host, and refuses a header beside its own.
    this.env = wanted ? withSetting({}, `http.${url}.extraheader`, header) : {};
  }

  /** Fetches take turns, as each one rewrites the list of shallow commits. */
  fetch(refspecs: readonly string[], extent: Extent, signal?: AbortSignal): Promise<RemoteFault | undefined> {
    const flags = ['--quiet', '--no-tags', '--no-recurse-submodules', '--no-write-fetch-head', '--no-auto-gc'];
    return this.fetches.add(() =>
      this.call(['fetch', ...flags, ...flagsFor(extent), '--', this.url, ...refspecs], { signal }),
    );
  }

  /** Sets `ref` only if it is at `expected`, which the server checks again under its own lock. */
  push(commit: string, ref: string, expected: string | undefined): Promise<RemoteFault | undefined> {
    const lease = `--force-with-lease=${ref}:${expected ?? ''}`;
    return this.call(['push', '--porcelain', lease, '--', this.url, `${commit}:${ref}`]);
  }

  /** Sets a ref of Plangate's own, wherever it is now. With no commit, it deletes the ref. */
  replace(ref: string, commit = ''): Promise<RemoteFault | undefined> {
    return this.call(['push', '--porcelain', '--force', '--', this.url, `${commit}:${ref}`]);
  }

  /** Runs `git lfs` against the repository's own server. It retries by itself. Gives its words if it fails. */
  async lfs(command: string, flags: string[], args: string[], signal?: AbortSignal): Promise<string | undefined> {
    const server = this.url.startsWith('file:') ? this.url : `${this.url}/info/lfs`;
    const env = withSetting(withSetting(this.env, 'lfs.url', server), 'remote.origin.url', this.url);
    const { code, stderr, stdout } = await this.git.attempt(['lfs', command, ...flags, 'origin', ...args], {
      env,
      signal,
    });
    throwIfAborted(signal);
    return code === 0 ? undefined : `${stderr}\n${stdout.toString()}`.trim();
  }

  private async call(
    args: readonly string[],
    { signal }: { signal?: AbortSignal } = {},
  ): Promise<RemoteFault | undefined> {
    throwIfAborted(signal);
    for (let attempt = 0; ; attempt++) {
      const result = await this.git.attempt(args, { env: this.env, signal });
      if (result.code === 0) return undefined;
      throwIfAborted(signal);
      const detail = `${result.stderr}\n${result.stdout.toString()}`.trim();
      const fault = classifyFault(detail);
      const delay = fault === 'transient' ? RETRY_DELAYS_MS[attempt] : undefined;
      if (delay === undefined) return { fault, detail, uncertain: attempt > 0 };
      this.log.info(`git ${args[0] ?? ''} failed and will be tried again: ${detail}`);
      await pause(delay, this.cancellation);
      throwIfAborted(signal);
      if (this.cancellation?.aborted) return { fault, detail, uncertain: true };
    }
  }
}
