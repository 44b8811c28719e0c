import { Failure } from '../core/failure.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A repeated signal does no more than the first: CI systems and `npx` send several, and the work is being saved. */
export function watchForInterruption(): AbortSignal {
  const controller = new AbortController();
  for (const signal of SIGNALS) {
    process.on(signal, () => controller.abort(new Failure('cancelled', 'The run was cancelled.')));
  }
  return controller.signal;
}
