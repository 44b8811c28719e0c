import { clip, code } from '../../text/escape.js';
import { revealInvisible } from '../../text/invisible.js';
import type { Command } from './parse.js';

// A command on a line says where it stands in its own words. So the place is kept and passed on wherever they are.

const PATH_CHARS = 300;
const THREAD_TASK = 'Do what that thread asks for.';

export interface Line {
  /** The id of the thread's first comment. */
  threadId: number;
  path: string;
  /** Absent for a comment on a whole file. */
  number?: number;
  /** On the left side of the diff. */
  isOnBase: boolean;
}

/** As in the address of a thread on GitHub. */
export function threadName(threadId: number): string {
  return `#discussion_r${threadId}`;
}

export function threadsNamedIn(texts: readonly string[]): number[] {
  const names = texts.flatMap((text) => [...text.matchAll(/#discussion_r(\d+)/g)]);
  return [...new Set(names.map(([, id]) => Number(id)))];
}

/** The branch chooses the path, so it is quoted and stays on one line. */
function lead({ threadId, path, number, isOnBase }: Line): string {
  const file = `the file named ${code(JSON.stringify(revealInvisible(clip(path, PATH_CHARS))))}`;
  const place = number === undefined ? file : `line ${number} of ${isOnBase ? "the base's version of " : ''}${file}`;
  return `On ${place}, in the review thread ${threadName(threadId)}:`;
}

/** Puts the place before a command's text, if it has any. A `plan` with no task is for what the thread says. */
export function onLine(given: Command, line: Line): Command {
  const command = given.name === 'plan' && given.task === '' ? { ...given, task: THREAD_TASK } : given;
  const placed = Object.entries(command)
    .filter(([key, text]) => key !== 'name' && key !== 'planId' && text !== '')
    .map(([key, text]) => [key, `${lead(line)}\n${text}`] as const);
  return { ...command, ...Object.fromEntries(placed) };
}
