import type { AuditEvent } from '../core/events.js';
import { entriesOf } from './reports.js';

/** Claude's word that its work on a step differs from what was approved. */
export interface Deviation {
  step: number;
  text: string;
  /** The run in which Claude said it. */
  runId: number;
  /** It comes from a record that had no room for all of it. */
  isCut: boolean;
  /** Unpushed work was lost or undone after it, so it may no longer hold. */
  mayBeUndone: boolean;
}

/** Every deviation in a plan's events, by step. A later report adds to them, and takes none away. */
export function deviationsIn(history: readonly AuditEvent[]): Deviation[] {
  const found = new Map<string, Deviation>();
  history.forEach((event, index) => {
    if (event.type !== 'report') return;
    const fate = history.slice(index).find(({ type }) => type === 'commit' || type === 'discard');
    for (const { step, deviation: text, deviationCut: isCut = false } of entriesOf(event)) {
      if (text === undefined) continue;
      found.set(`${step} ${text}`, { step, text, runId: event.runId, isCut, mayBeUndone: fate?.type === 'discard' });
    }
  });
  return [...found.values()].sort((a, b) => a.step - b.step);
}
