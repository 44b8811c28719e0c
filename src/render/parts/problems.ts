import { type AuditEvent, eventsOf } from '../../core/events.js';
import type { Failure } from '../../core/failure.js';
import { code, fence } from '../../text/escape.js';
import { bullets, counted, fitText, folded } from './format.js';

const MESSAGE_CHARS = 6_000;
const DETAIL_CHARS = 3_000;

function verbatim(text: string): string {
  return fitText(text, DETAIL_CHARS, (shown) => fence(shown, 'text'));
}

/** A cut could open one of its code spans and let the text inside act as Markdown, so a long message goes in a fence. */
export function failureMessage({ message }: Pick<Failure, 'message'>): string {
  return message.length <= MESSAGE_CHARS ? message : verbatim(message);
}

export function foldedDetail({ detail }: Pick<Failure, 'detail'>, open = false): string | undefined {
  const text = detail?.trim();
  return text ? folded('Details', verbatim(text), open) : undefined;
}

const LIST_CHARS = 2_000;

export function deniedCall({ tool, input }: { tool: string; input: string }): string {
  return `${fitText(tool, 100, code)} ${fitText(input, 250, code)}`;
}

export function foldedDenials(events: readonly AuditEvent[]): string | undefined {
  const denials = eventsOf('denial', events);
  if (denials.length === 0) return undefined;
  return folded(`${counted(denials.length, 'tool call')} denied`, bullets(denials, LIST_CHARS, deniedCall));
}
