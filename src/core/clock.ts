/** The time as the place that keeps the ledger has it, which need not be this machine's. */
export interface Clock {
  now(): number;
  /** Ends early, and without an error, when the run is cancelled. */
  sleep(ms: number): Promise<void>;
  /** Aborts with `reason` after that long. */
  timeLimit(ms: number, reason: Error): AbortSignal;
}
