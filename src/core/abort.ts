import { Failure } from './failure.js';

/** Stops waiting for work that cannot itself be stopped. */
export function untilAborted<T>(signal: AbortSignal, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** Runs `work`, and calls `onAbort` if the signal is or becomes aborted meanwhile. */
export async function whileWatching<T>(signal: AbortSignal, onAbort: () => void, work: Promise<T>): Promise<T> {
  if (signal.aborted) onAbort();
  signal.addEventListener('abort', onAbort);
  try {
    return await work;
  } finally {
    signal.removeEventListener('abort', onAbort);
  }
}

/** Runs `work` with a signal that also aborts after `seconds`, and once the work is over. */
export async function withinSeconds<T>(
  seconds: number,
  outer: AbortSignal,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const limit = new AbortController();
  const timer = setTimeout(() => limit.abort(new Error(`It took more than ${seconds} s.`)), seconds * 1000);
  try {
    return await work(AbortSignal.any([outer, limit.signal]));
  } finally {
    clearTimeout(timer);
    limit.abort();
  }
}

/** Plangate aborts with a Failure, which says why. */
export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (!signal?.aborted) return;
  throw signal.reason instanceof Failure ? signal.reason : new Failure('cancelled', 'The run was cancelled.');
}
