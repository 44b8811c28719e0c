import type { StepRange, StepStates } from '../plan/steps.js';
import { clip } from '../text/escape.js';
import type { Job } from './job.js';

/** The steps of one turn share their times: Claude does not say where one ends and the next begins. */
export function startSteps(job: Job, { numbers }: StepRange): void {
  const startedAt = job.now();
  for (const number of numbers) {
    const text = clip(job.plan.steps[number - 1]?.text ?? '', 100);
    job.record({ type: 'step', number, text, state: 'running', startedAt });
  }
}

/** Without `states`, the run was stopped. */
export function endSteps(job: Job, states: StepStates = {}): void {
  const endedAt = job.now();
  job.update({
    events: job.state.events.map((event) =>
      event.type === 'step' && event.state === 'running'
        ? { ...event, state: states[event.number] ?? 'failed', endedAt }
        : event,
    ),
  });
}
