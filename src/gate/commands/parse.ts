// No package imports: this runs on the start-up fast path.
import { removeInvisible, withLineFeeds } from '../../text/invisible.js';
import { type CommentLine, commentLines } from './comment-lines.js';

export type Command =
  | { name: 'plan'; task: string }
  | { name: 'approve'; planId?: string; note: string }
  | { name: 'revise'; feedback: string }
  | { name: 'reject'; reason: string }
  | { name: 'continue'; note: string }
  | { name: 'status' }
  | { name: 'help' };

export type Hint = {
  name: 'hint';
  problem: 'misspelled' | 'unknown' | 'not-first-line';
  suggestion?: Command['name'];
};

type Name = Command['name'];

const NAMES: readonly Name[] = ['plan', 'approve', 'revise', 'reject', 'continue', 'status', 'help'];

const OTHER_WORDS: Partial<Record<Name, readonly string[]>> = {
  plan: ['replan'],
  approve: ['accept', 'apply', 'approval', 'execute', 'go', 'lgtm', 'ok', 'yes'],
  revise: ['change', 'edit', 'revision', 'update'],
  reject: ['cancel', 'decline', 'deny', 'disapprove', 'discard', 'no', 'unapprove'],
  continue: ['proceed', 'resume', 'retry'],
};

/** The only English words that are also well-formed plan ids. */
const HEX_WORDS = ['acceded', 'defaced', 'effaced'];

/** A line that starts with the prefix. */
interface Address {
  word: string;
  rest: string;
  /** The command is in backticks and more text follows, as in "`/claude approve` does not work". */
  mentioned: boolean;
}

function withoutBackticks(line: string): { text: string; mentioned: boolean } {
  const ticks = /^`*/.exec(line)?.[0] ?? '';
  const text = line.slice(ticks.length);
  const next = text.indexOf(ticks);
  if (ticks === '' || next < 0) return { text: text.trim(), mentioned: false };
  // A backtick after a space opens code inside the command, so the last one closes it.
  const end = /\s/.test(text.charAt(next - 1)) ? text.lastIndexOf(ticks) : next;
  const after = text.slice(end + ticks.length);
  const mentioned = !/^[.!]*$/.test(after);
  return { text: (text.slice(0, end) + (mentioned ? after : '')).trim(), mentioned };
}

function readAddress(line: string, prefix: string): Address | undefined {
  const { text, mentioned } = withoutBackticks(line);
  if (text.slice(0, prefix.length).toLowerCase() !== prefix.toLowerCase()) return undefined;
  const after = text.slice(prefix.length);
  if (/^[.!?:]*$/.test(after)) return { word: 'help', rest: '', mentioned };
  const [head, word] = /^[:,]?\s+([\p{L}\p{N}]+|\S+)/u.exec(after) ?? [];
  if (head === undefined || word === undefined) return undefined;
  return { word: word.toLowerCase(), rest: after.slice(head.length), mentioned };
}

function suggestionFor(word: string): Name | undefined {
  return (
    NAMES.find((name) => OTHER_WORDS[name]?.includes(word)) ??
    NAMES.find((name) => isWithinEdits(word, name, 1)) ??
    NAMES.find((name) => name.length > 5 && isWithinEdits(word, name, 2)) ??
    NAMES.find((name) => word.startsWith(name.slice(0, 5)) || (word.length >= 3 && name.startsWith(word)))
  );
}

function hint(problem: Hint['problem'], suggestion: Name | undefined): Hint {
  return suggestion === undefined ? { name: 'hint', problem } : { name: 'hint', problem, suggestion };
}

/** Drops the punctuation between a command and its text, but not the dot of `.env` or the dashes of `--force`. */
function withoutSeparator(text: string): string {
  return text.replace(/^[^\S\n]*(?:[:,;]|[.!]+(?!\S)|[-–—]+(?!\S))?/, '').trim();
}

/** Errs towards an id: a wrong one is refused, whereas a note would approve whichever plan is open. */
function isMeantAsId(word: string, standsOut: boolean): boolean {
  if (/^[\da-f]{7}$/.test(word)) return standsOut || !HEX_WORDS.includes(word);
  if (!/\d/.test(word)) return standsOut && /^[a-f]{6,8}$/.test(word);
  if (/^[\da-f]+$/.test(word)) return word.length >= (standsOut ? 3 : 5);
  return word.length >= 6 && word.length <= 8 && word.replace(/[\da-f]/g, '').length === 1;
}

function approval(paragraph: string): Command {
  const [head = '', mark = '', typed = ''] =
    /^(?:plan[-\s]?)?(?:id)?[:=\s]*([`"'“‘<[(#*]*)([a-z\d]+)[`"'”’>\])*]*(?=[.!]*(?!\S)|[,:;?–—])/i.exec(paragraph) ??
    [];
  const note = withoutSeparator(paragraph.slice(head.length));
  const planId = typed.toLowerCase();
  if (!isMeantAsId(planId, mark !== '' || note === '')) return { name: 'approve', note: paragraph };
  return { name: 'approve', planId, note };
}

function restOfParagraph(rest: string, following: readonly CommentLine[]): string {
  const end = following.findIndex((line) => line.said === '');
  const lines = end < 0 ? following : following.slice(0, end);
  return withoutSeparator([rest, ...lines.map((line) => line.said)].join('\n'));
}

function wholeText(rest: string, following: readonly CommentLine[]): string {
  return withoutSeparator([rest, ...following.map((line) => line.source)].join('\n'));
}

function build(name: Name, rest: string, following: readonly CommentLine[]): Command {
  const text = wholeText(rest, following);
  switch (name) {
    case 'plan':
      return { name, task: text };
    case 'revise':
      return { name, feedback: text };
    case 'reject':
      return { name, reason: text };
    case 'approve':
      return approval(restOfParagraph(rest, following));
    case 'continue':
      // An answer can run over paragraphs and code. What it quotes is someone else's, and is not for Claude's shell.
      return {
        name,
        note: wholeText(
          rest,
          following.filter((line) => !/^\s*>/.test(line.source)),
        ),
      };
    case 'status':
    case 'help':
      return { name };
  }
}

function isClear(command: Command, { rest, mentioned }: Address): boolean {
  if (command.name === 'status' || command.name === 'help') return !mentioned;
  // "approve?" asks, and "approve-all" is another word.
  if (/^[\s.!]*\?|^[^\s:,;.!–—]|^\.\w/.test(rest)) return false;
  if (command.name !== 'approve' || command.planId === undefined) return !mentioned;
  return mentioned ? command.note === '' : !command.note.startsWith('?');
}

export function parseCommand(body: string, prefix: string): Command | Hint | undefined {
  const lines = commentLines(removeInvisible(withLineFeeds(body)));
  const first = lines.findIndex((line) => line.said !== '');
  const address = readAddress(lines[first]?.said ?? '', prefix);

  if (address === undefined) {
    for (const { said } of lines) {
      const later = readAddress(said, prefix);
      const suggestion = later && !later.mentioned ? suggestionFor(later.word) : undefined;
      if (suggestion !== undefined) return hint('not-first-line', suggestion);
    }
    return undefined;
  }

  const name = NAMES.find((each) => each === address.word);
  if (name === undefined) {
    const suggestion = suggestionFor(address.word);
    return hint(suggestion === undefined ? 'unknown' : 'misspelled', suggestion);
  }
  const command = build(name, address.rest, lines.slice(first + 1));
  return isClear(command, address) ? command : hint('misspelled', name);
}

/** Whether at most `edits` added, dropped, changed or swapped letters turn one word into the other. */
function isWithinEdits(a: string, b: string, edits: number): boolean {
  if (a === b) return true;
  if (edits === 0 || Math.abs(a.length - b.length) > edits) return false;
  const [restOfA, restOfB] = [a.slice(1), b.slice(1)];
  if (a[0] === b[0]) return isWithinEdits(restOfA, restOfB, edits);
  return (
    isWithinEdits(restOfA, b, edits - 1) ||
    isWithinEdits(a, restOfB, edits - 1) ||
    isWithinEdits(restOfA, restOfB, edits - 1) ||
    (a[0] === b[1] && a[1] === b[0] && isWithinEdits(a.slice(2), b.slice(2), edits - 1))
  );
}
