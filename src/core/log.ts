import { messageOf } from './failure.js';

/** Where adapters say what they are doing. Any text is safe to pass: the implementation redacts and defuses it. */
export interface Log {
  info(text: string): void;
  warning(text: string): void;
  /** Folds what `work` logs under a title. Groups do not nest. */
  group<T>(title: string, work: () => Promise<T>): Promise<T>;
}

export type Environment = Readonly<Record<string, string>>;

/** For what is worth doing but must not decide the outcome, such as a reaction or tidying up. */
export async function bestEffort<T>(log: Log, work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    log.warning(messageOf(error));
    return undefined;
  }
}
