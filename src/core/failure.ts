import type { ReasonFor } from './reasons.js';

/**
 * An error that a user can act on. `message` is Plangate's own words: the cause, then the fix.
 * `detail` is someone else's (git, the CLI, an API) and is only ever shown as quoted text.
 */
export class Failure extends Error {
  constructor(
    readonly reason: ReasonFor<'failed'>,
    message: string,
    readonly detail?: string,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  return new Failure('internal-error', 'Plangate hit an unexpected error. Please report it.', detail);
}
