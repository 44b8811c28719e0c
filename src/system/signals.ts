import { Failure } from '../core/failure.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Calls `listener` in place of ending the process. Gives the function that stops this. */
export function onInterruption(listener: () => void): () => void {
  for (const signal of SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of SIGNALS) process.off(signal, listener);
  };
}

/**
 * Aborts when the job or the command is cancelled. GitHub's runner then leaves 7.5 s to save the work. A repeated signal
 * does no more than the first: CI systems and `npx` send several, and the work is being saved.
 */
export function watchForCancellation(): AbortSignal {
  const controller = new AbortController();
  onInterruption(() => controller.abort(new Failure('cancelled', 'The run was cancelled.')));
  return controller.signal;
}
