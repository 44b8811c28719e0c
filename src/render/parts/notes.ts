import type { AuditEvent } from '../../core/events.js';
import { LIMITS } from '../../core/limits.js';
import type { Draft, Note, PlanState } from '../../gate/ledger/ledger.js';
import { type Fate, fatesOfNotes } from '../../gate/notes.js';
import { blocks, sentences } from '../../text/escape.js';
import { stripHidden } from '../../text/hidden.js';
import { quote } from '../../text/markdown/free-text.js';
import { counted, excerpt, fitItems, fitText, integer, people } from './format.js';

// What became of people's words: the notes that came with their commands, and whatever was passed over.

/** A note of the greatest length fits whole, unless much of it needs escaping. */
const NOTE_CHARS = LIMITS.noteChars * 1.5;
const ALL_NOTES_CHARS = 12_000;
const EXCERPT_CHARS = 300;

const FATES: Record<Fate, string> = {
  given: 'Claude got it, as part of the plan',
  withheld: 'not passed to Claude, as its author could not approve this plan alone',
  release: 'not passed to Claude, as approving held changes calls no model',
  waiting: 'Claude has not got it yet, and will when it next works on this plan',
  unused: 'not passed to Claude, which did no work while the note was kept',
  unknown: 'there is no record of whether Claude got it',
};

export const NOTE_ONLY_RECORDED =
  'Your note is recorded, but not passed to Claude, as you cannot approve alone. To change the work, use `revise`.';

export const NOTE_NOT_RECORDED =
  'This further note is neither recorded nor passed to Claude. To change the work, use `revise`.';

/** Each note to the plan, and whether Claude got it. If they do not all fit, the newest do. */
export function notesAndFates(history: readonly AuditEvent[], plan: PlanState | undefined): string | undefined {
  const notes = plan ? fatesOfNotes(history, plan) : [];
  const shown = fitItems(
    notes.toReversed(),
    ALL_NOTES_CHARS,
    ({ login, note, fate }) => `Note from ${people([login])} (${FATES[fate]}):\n\n${fitText(note, NOTE_CHARS, quote)}`,
  );
  const hidden = notes.length - shown.length;
  return blocks(hidden > 0 && `The report has ${counted(hidden, 'earlier note')}.`, ...shown.toReversed()) || undefined;
}

function quoted(text: string): string {
  return `“${excerpt(text, EXCERPT_CHARS)}”`;
}

function whoSaid(answers: readonly Note[]): string {
  return answers.map(({ login, note }) => `${people([login])} added ${quoted(note)}`).join('; ');
}

export function planningAnswersNote(answers: readonly Note[]): string {
  return `Part of the request to Claude: ${whoSaid(answers)}`;
}

export function draftSetAsideNote({ kind, text, answers }: Draft): string {
  return sentences(
    `An unfinished ${kind === 'plan' ? 'plan' : 'revision'} is set aside, with what was asked for it${text === undefined ? '.' : `: ${quoted(text)}`}`,
    answers && whoSaid(answers),
  );
}

export function leftOutLinesNote(lines: string): string | undefined {
  const visible = stripHidden(lines)
    .replace(/^[ \t>]+/gm, '')
    .trim();
  if (visible === '') return undefined;
  return `Not passed to Claude, as it stands above the command or reads as a quote or the end of an email: ${quoted(visible)}`;
}

/** For a note as it is stored. The cut may fall one short, so as not to split a character. */
export function cutNote(note: string): string | undefined {
  if (note.length < LIMITS.noteChars - 1 || !note.endsWith('…')) return undefined;
  return `The note was cut at ${integer(LIMITS.noteChars)} characters, and the rest was not passed to Claude. \`revise\` takes more.`;
}
