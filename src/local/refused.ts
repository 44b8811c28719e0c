import type { ReasonFor } from '../core/reasons.js';

/** Ends a command before anything is spent or changed. The message is one line: the cause, then the fix. */
export class Refused extends Error {
  constructor(
    readonly reason: ReasonFor<'refused'>,
    message: string,
  ) {
    super(message);
  }
}
