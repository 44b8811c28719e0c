import { type AuditEvent, eventsOf } from '../../core/events.js';
import { code } from '../../text/escape.js';
import { fitText } from './fit.js';
import { bullets, counted, folded } from './format.js';

const LIST_CHARS = 2_000;

export function deniedCall({ tool, input }: { tool: string; input: string }): string {
  return `${fitText(tool, 100, code)} ${fitText(input, 250, code)}`;
}

export function foldedDenials(events: readonly AuditEvent[]): string | undefined {
  const denials = eventsOf('denial', events);
  if (denials.length === 0) return undefined;
  return folded(`${counted(denials.length, 'tool call')} denied`, bullets(denials, LIST_CHARS, deniedCall));
}
