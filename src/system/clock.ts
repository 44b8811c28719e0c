import type { Clock } from '../core/clock.js';
import { pause } from './pause.js';

export function realClock(cancellation: AbortSignal, now: () => number = Date.now): Clock {
  return {
    now,
    sleep: (ms) => pause(ms, cancellation),
    timeLimit(ms, reason) {
      const controller = new AbortController();
      setTimeout(() => controller.abort(reason), ms).unref();
      return controller.signal;
    },
  };
}
