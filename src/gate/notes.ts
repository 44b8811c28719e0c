import { type AuditEvent, type EventOf, postsPlan } from '../core/events.js';
import { notesForClaude } from './approval.js';
import type { Note, PlanState } from './ledger/ledger.js';

// What became of the notes that came with a plan's `approve` and `continue` commands, by its audit trail.

/**
 * `withheld`: its writer could not approve alone. `release`: it came with a release, which calls no model.
 * `waiting`: Claude has not worked since, and gets it when it does. `unused`: it has not, and the note is no longer kept.
 * `unknown`: an older release of Plangate ran Claude since, and did not record what it passed on.
 */
export type Fate = 'given' | 'withheld' | 'release' | 'waiting' | 'unused' | 'unknown';

type CommandEvent = EventOf<'approval' | 'release' | 'continue'>;

interface Start {
  command: CommandEvent;
  ranClaude: boolean;
}

function isCommand(event: AuditEvent): event is CommandEvent {
  return event.type === 'approval' || event.type === 'release' || event.type === 'continue';
}

/** Each command since the plan was posted, and whether Claude worked before the next one. */
function startsIn(history: readonly AuditEvent[]): Start[] {
  const posted = history.findLastIndex(postsPlan);
  const starts: Start[] = [];
  for (const event of history.slice(posted + 1)) {
    const last = starts.at(-1);
    const isWork = event.type === 'cost' ? event.phase === 'execute' && event.cost.usd > 0 : event.type === 'report';
    if (isCommand(event)) starts.push({ command: event, ranClaude: false });
    else if (last && isWork) last.ranClaude = true;
  }
  return starts;
}

/** `since` begins with the note's own command. */
function fateOf({ type, by, note, notesForClaude: own }: CommandEvent, since: readonly Start[], plan: PlanState): Fate {
  const isIn = (notes: readonly Note[] = []): boolean => notes.some((each) => each.login === by && each.note === note);
  const runs = since.filter(({ ranClaude }) => ranClaude).map(({ command }) => command.notesForClaude);
  if (type === 'release') return 'release';
  if (runs.some(isIn)) return 'given';
  if (runs.includes(undefined)) return 'unknown';
  if (plan.stage !== 'done' && plan.stage !== 'held' && isIn(notesForClaude(plan))) return 'waiting';
  const couldPass = own ? isIn(own) : type === 'continue' || plan.approvals.length === 1;
  return couldPass ? 'unused' : 'withheld';
}

export function fatesOfNotes(history: readonly AuditEvent[], plan: PlanState): (Note & { fate: Fate })[] {
  const starts = startsIn(history.filter(({ planId }) => planId === plan.id));
  return starts.flatMap(({ command }, index) => {
    const { by: login, note } = command;
    return note === '' ? [] : { login, note, fate: fateOf(command, starts.slice(index), plan) };
  });
}
