import type { Stretch } from '../plan/steps.js';
import { clip } from '../text/escape.js';
import type { Job } from './job.js';

/** The steps of one stretch share their times: Claude does not say where one ends and the next begins. */
export function startSteps(job: Job, { first, last }: Stretch): void {
  const startedAt = job.now();
  const steps = job.plan.steps.slice(first - 1, last);
  job.record(
    ...steps.map(
      ({ text }, index) =>
        ({ type: 'step', number: first + index, text: clip(text, 100), state: 'running', startedAt }) as const,
    ),
  );
}

export function endSteps(job: Job, state: 'done' | 'failed'): void {
  const endedAt = job.now();
  job.update({
    events: job.state.events.map((event) =>
      event.type === 'step' && event.state === 'running' ? { ...event, state, endedAt } : event,
    ),
  });
}
