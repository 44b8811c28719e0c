import type { AuditEvent } from '../../core/events.js';
import { type Deviation, deviationsIn } from '../../plan/deviations.js';
import { blocks, sentences } from '../../text/escape.js';
import { quote } from '../../text/markdown/free-text.js';
import { type CommentContext, counted, fitItems, fitText, runLink } from './format.js';

// Where the work differs from the approved plan, by Claude's own account.

const OPENING = '> [!WARNING]\n';
/** An empty line of the alert. */
const GAP = '\n>\n';
/** For a deviation's title, and the line that says that it is cut. */
const FRAME_CHARS = 300;
const SHORTEST_CUT = 100;

type Quoted = Deviation & { quoted: string };

function quotedIn(history: readonly AuditEvent[]): Quoted[] {
  return deviationsIn(history).map((deviation) => ({ ...deviation, quoted: quote(deviation.text) }));
}

function title({ step, mayBeUndone }: Deviation): string {
  return sentences(
    `> **Step ${step} differs from the plan,** Claude says.`,
    mayBeUndone && 'Unpushed work was lost or undone since, so check whether this still holds.',
  );
}

function show(context: CommentContext, deviation: Quoted, maxChars: number): string {
  const fits = deviation.quoted.length <= maxChars;
  const words = fits ? deviation.quoted : fitText(deviation.text, maxChars, quote);
  const cut = `> _Cut for lack of room. ${runLink(context, "The run's summary", deviation.runId)} has all of it._`;
  return [title(deviation), words, ...(fits && !deviation.isCut ? [] : [cut])].join(GAP);
}

/** Whole if they fit. Otherwise the longest are cut, and only after that are any left out. */
export function deviationsWarning(
  context: CommentContext,
  history: readonly AuditEvent[],
  maxChars: number,
): string | undefined {
  const deviations = quotedIn(history);
  if (deviations.length === 0) return undefined;
  const whole = OPENING + deviations.map((deviation) => show(context, deviation, Infinity)).join(GAP);
  if (whole.length <= maxChars) return whole;

  const room = maxChars - FRAME_CHARS;
  const sizeAt = (chars: number): number =>
    deviations.reduce((sum, { quoted }) => sum + Math.min(quoted.length, chars) + FRAME_CHARS, 0);
  let each = room;
  while (each > SHORTEST_CUT && sizeAt(each) > room) each = Math.floor(each * 0.9);
  const shown = fitItems(deviations, room, (deviation) => show(context, deviation, each));
  const left = deviations.length - shown.length;
  const rest = `> _${counted(left, 'deviation')} left out for lack of room. ${runLink(context, "The run's summary")} has them._`;
  return OPENING + [...shown, ...(left > 0 ? [rest] : [])].join(GAP);
}

/** For the job summary: those that `comment` does not have whole. */
export function deviationsMissingFrom(comment: string, history: readonly AuditEvent[]): string | undefined {
  const missing = quotedIn(history)
    .map((deviation) => title(deviation) + GAP + deviation.quoted)
    .filter((whole) => !comment.includes(whole));
  return missing.length > 0 ? blocks('#### Deviations from the plan', ...missing) : undefined;
}
