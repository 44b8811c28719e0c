import { type AuditEvent, type EventOf, eventsOf } from '../core/events.js';
import { clip } from '../text/escape.js';
import { stripHidden } from '../text/hidden.js';

// What earlier plans and questions on a thread came to, from the audit trail. The notes of approvals are not among it,
// as some must never reach Claude.

const MOST_ITEMS = 10;
const ALL_CHARS = 24_000;
const TEXT_CHARS = 3_000;
const OUTCOME_CHARS = 5_000;

export interface Memory {
  /** Newest first. */
  items: { at: string; planId?: string; text: string }[];
  /** How many older ones did not fit. */
  leftOut: number;
}

function describeReport({ summary, steps, criteria }: EventOf<'report'>): string[] {
  return [
    `You reported: ${clip(summary, TEXT_CHARS) || '(no summary)'}`,
    ...steps.flatMap(({ step, state, note, deviation }) =>
      state === 'done' && !note && !deviation
        ? []
        : `Step ${step} was ${state}. ${note ?? ''} ${deviation ?? ''}`.trim(),
    ),
    ...criteria.flatMap(({ criterion, met, evidence }) =>
      met ? [] : `Criterion ${criterion} was not met: ${evidence}`,
    ),
  ];
}

function describeEvent(event: AuditEvent): string[] {
  switch (event.type) {
    case 'approval':
      return [`${event.by} approved it.`];
    case 'report':
      return describeReport(event);
    case 'commit':
      return [`Its work went onto the branch as ${event.sha}.`];
    case 'hold':
      return ['Its changes were held for review.'];
    case 'discard':
      return ['Its unpushed work was lost or undone.'];
    case 'failure':
      return [`A run stopped early (${event.reason}).`];
    case 'rejection':
      return [`${event.by} rejected it${event.note ? `: ${event.note}` : ', and gave no reason.'}`];
    default:
      return [];
  }
}

/** `own` are the plan's events since it was posted. Of a long story, the end counts most. */
function describePlan(posted: EventOf<'plan' | 'revision'>, text: string | undefined, own: AuditEvent[]): string {
  const story = own.flatMap(describeEvent).join('\n');
  const outcome = story.length > OUTCOME_CHARS ? `…${story.slice(-OUTCOME_CHARS).replace(/^\S*/, '')}` : story;
  return [
    `${posted.by} asked for a ${posted.type}: ${stripHidden(posted.request)}`,
    ...(text === undefined ? [] : [`You proposed:\n${clip(text, TEXT_CHARS)}\n`]),
    stripHidden(outcome) || 'It has not been approved.',
    ...(own.some(({ type }) => type === 'commit') ? [] : ['No commit of it is on record.']),
  ].join('\n');
}

/** `textOf` gives a plan's text where Claude does not get it anyway. Only what came after `since` is recalled. */
export function recall(
  events: readonly AuditEvent[],
  textOf: (planId: string) => string | undefined,
  since?: AuditEvent,
): Memory {
  const recent = events.slice(since ? events.indexOf(since) + 1 : 0);
  const told = [...eventsOf('plan', recent), ...eventsOf('revision', recent), ...eventsOf('answer', recent)];
  const items: Memory['items'] = [];
  let room = ALL_CHARS;
  for (const event of told.sort((a, b) => recent.indexOf(b) - recent.indexOf(a)).slice(0, MOST_ITEMS)) {
    const { at, by, planId = '' } = event;
    const own = recent.slice(recent.indexOf(event)).filter((each) => each.planId === planId);
    const item =
      event.type === 'answer'
        ? { at, text: `${by} asked: ${stripHidden(event.request)}\nYou answered: ${clip(event.answer, TEXT_CHARS)}` }
        : { at, planId, text: describePlan(event, textOf(planId), own) };
    room -= item.text.length;
    if (room < 0) break;
    items.push(item);
  }
  return { items, leftOut: told.length - items.length };
}
