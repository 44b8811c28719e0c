import { type AuditEvent, eventsOf } from '../../core/events.js';
import type { Failure } from '../../core/failure.js';
import { blocks, code, fence } from '../../text/escape.js';
import { bullets, counted, fitText, folded, paths } from './format.js';

const MESSAGE_CHARS = 6_000;
const DETAIL_CHARS = 3_000;

function verbatim(text: string): string {
  return fitText(text, DETAIL_CHARS, (shown) => fence(shown, 'text'));
}

const CODE_SPAN_OR_FULL_STOP = /(`+)(?!`)[^]*?(?<!`)\1(?!`)|\.(?=\s)/g;

function firstSentence(markdown: string): string {
  const stop = [...markdown.matchAll(CODE_SPAN_OR_FULL_STOP)].find(([text]) => text === '.');
  return stop ? markdown.slice(0, stop.index + 1) : markdown;
}

/** What happened, then the words of whatever failed, and only then Plangate's advice, which may be a guess. */
export function explainFailure({
  reason,
  message,
  detail = '',
}: Pick<Failure, 'reason' | 'message' | 'detail'>): string {
  const words = detail.trim() && verbatim(detail.trim());
  // A cut could open a code span of the message and let the text inside act as Markdown, so a long one goes in a fence.
  if (message.length > MESSAGE_CHARS) return blocks(words, verbatim(message));
  // A stack trace is for Plangate's maintainers.
  if (reason === 'internal-error') return blocks(message, words && folded('Details', words));
  if (!words) return message;
  const what = firstSentence(message);
  return blocks(what, words, message.slice(what.length).trim());
}

const LIST_CHARS = 2_000;

export function deniedCall({ tool, input, rule }: { tool: string; input: string; rule?: string }): string {
  const why = rule === undefined ? '' : `, which matches the rule ${fitText(rule, 250, code)}`;
  return `${fitText(tool, 100, code)} ${fitText(input, 250, code)}${why}`;
}

/** Claude is told only that a call is denied, so it may not know why. */
export function refusingRulesWarning(events: readonly AuditEvent[]): string | false {
  const rules = [...new Set(eventsOf('denial', events).flatMap(({ rule }) => rule ?? []))];
  return (
    rules.length > 0 &&
    `The project's \`ask\` or \`deny\` rules refused calls of Claude's: ${paths(rules)}. No comment lifts a rule, so change it where it is set, or do that part yourself.`
  );
}

export function foldedDenials(events: readonly AuditEvent[]): string | undefined {
  const denials = eventsOf('denial', events);
  if (denials.length === 0) return undefined;
  return folded(`${counted(denials.length, 'tool call')} denied`, bullets(denials, LIST_CHARS, deniedCall));
}
