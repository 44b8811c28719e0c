import type { AuditEvent } from '../../core/events.js';
import { sentences } from '../../text/escape.js';
import { costLine, type Spend } from './cost.js';
import { type CommentContext, runLink } from './format.js';
import { sandboxLine, type SandboxReport } from './sandbox.js';

/** How the comment of every run ends: its cost in one line, how it was confined, and its log. `foldedCost` goes above. */
export function footer(
  context: CommentContext,
  { events, spend, sandbox }: { events: readonly AuditEvent[]; spend: Spend; sandbox?: SandboxReport },
): string {
  const lines = [costLine(events, spend, context.subject), sentences(sandboxLine(sandbox), runLink(context))];
  return lines.filter(Boolean).join('\n');
}
