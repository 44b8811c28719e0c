import { messageOf } from '../core/failure.js';
import type { Log } from '../core/log.js';

/** For what is worth doing but must not decide the outcome, such as a reaction or tidying up. */
export async function bestEffort<T>(log: Log, work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    log.warning(messageOf(error));
    return undefined;
  }
}
