// No package imports: this runs on the start-up fast path.
import { removeInvisible, withLineFeeds } from '../../text/invisible.js';
import { type CommentLine, commentLines } from './comment-lines.js';

export const DEFAULT_PREFIX = '/claude';

export type Command =
  | { name: 'plan'; task: string }
  | { name: 'approve'; planId?: string; note: string }
  | { name: 'revise'; feedback: string }
  | { name: 'reject'; reason: string }
  | { name: 'continue'; note: string }
  | { name: 'ask'; question: string }
  | { name: 'status' }
  | { name: 'costs' }
  | { name: 'help' };

export type Hint = {
  name: 'hint';
  problem: 'misspelled' | 'unknown' | 'not-first-line' | 'mentioned';
  suggestion?: Command['name'];
  /** What stands after the prefix, where that may be a task or a question. */
  text?: string;
};

type Name = Command['name'];

const NAMES: readonly Name[] = ['plan', 'approve', 'revise', 'reject', 'continue', 'ask', 'status', 'costs', 'help'];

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
  /** The word as it was typed, and the rest. */
  text: string;
  /** The command is written as code and more text follows, as in "`/claude approve` does not work". */
  mentioned: boolean;
}

/** Four columns make a code block, and a tab reaches that far. */
const INDENTED = /^(?: {4}| {0,3}\t)/;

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

function readAddress({ source, said }: CommentLine, isLast: boolean, prefix: string): Address | undefined {
  const { text, mentioned: goesOn } = withoutBackticks(said);
  const isCode = said.startsWith('`') || INDENTED.test(source);
  const mentioned = isCode && (goesOn || !isLast);
  if (text.slice(0, prefix.length).toLowerCase() !== prefix.toLowerCase()) return undefined;
  const after = text.slice(prefix.length);
  if (/^[.!?:]*$/.test(after)) return { word: 'help', rest: '', text: '', mentioned };
  const [head, word] = /^[:,]?\s+([\p{L}\p{N}]+|\S+)/u.exec(after) ?? [];
  if (head === undefined || word === undefined) return undefined;
  const rest = after.slice(head.length);
  return { word: word.toLowerCase(), rest, text: word + rest, mentioned };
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

function approval(text: string): Command {
  const [head = '', mark = '', typed = ''] =
    /^(?:plan[-\s]?)?(?:id)?[:=\s]*([`"'“‘<[(#*]*)([a-z\d]+)[`"'”’>\])*]*(?=[.!]*(?!\S)|[,:;?–—])/i.exec(text) ?? [];
  const note = withoutSeparator(text.slice(head.length));
  const planId = typed.toLowerCase();
  if (!isMeantAsId(planId, mark !== '' || note === '')) return { name: 'approve', note: text };
  return { name: 'approve', planId, note };
}

function joined(rest: string, following: readonly string[]): string {
  return withoutSeparator([rest, ...following].join('\n'));
}

/** A note can run over paragraphs and code. What it quotes is someone else's, and is not for Claude's shell. */
function ownWords(lines: readonly CommentLine[]): string[] {
  return lines.flatMap(({ source, said, fenced }) => {
    if (fenced || source.trim() === said) return source;
    return said === '' ? [] : said;
  });
}

function build(name: Name, rest: string, following: readonly CommentLine[]): Command {
  const sources = following.map((line) => line.source);
  const text = joined(rest, name === 'approve' || name === 'continue' ? ownWords(following) : sources);
  switch (name) {
    case 'plan':
      return { name, task: text };
    case 'revise':
      return { name, feedback: text };
    case 'reject':
      return { name, reason: text };
    case 'ask':
      return { name, question: text };
    case 'approve':
      return approval(text);
    case 'continue':
      return { name, note: text };
    case 'status':
    case 'costs':
    case 'help':
      return { name };
  }
}

function whyUnclear(command: Command, { rest, mentioned }: Address, isLast: boolean): Hint['problem'] | undefined {
  const hasId = command.name === 'approve' && command.planId !== undefined;
  // The id may stand outside the backticks, as in "`/claude approve` 1a2b3c4".
  if (mentioned && !(isLast && hasId && command.note === '')) return 'mentioned';
  if (command.name === 'status' || command.name === 'costs' || command.name === 'help') return undefined;
  // "approve?" asks, and "approve-all" is another word.
  const isOther = /^[\s.!]*\?|^[^\s:,;.!–—]|^\.\w/.test(rest) || (hasId && command.note.startsWith('?'));
  return isOther ? 'misspelled' : undefined;
}

export function parseCommand(body: string, prefix: string): Command | Hint | undefined {
  const lines = commentLines(removeInvisible(withLineFeeds(body)));
  const first = lines.findIndex((line) => line.said !== '');
  const last = lines.findLastIndex((line) => line.source.trim() !== '');
  const addresses = lines.map((line, index) => readAddress(line, index === last, prefix));
  const address = addresses[first];

  if (address === undefined) {
    for (const later of addresses) {
      const suggestion = later && !later.mentioned ? suggestionFor(later.word) : undefined;
      if (suggestion !== undefined) return hint('not-first-line', suggestion);
    }
    return undefined;
  }

  const name = NAMES.find((each) => each === address.word);
  if (name === undefined) {
    const suggestion = suggestionFor(address.word);
    const text = [address.text, ...lines.slice(first + 1).map((line) => line.source)].join('\n').trim();
    // "update the docs" starts with a word for `revise`, and is more likely a task.
    const mayBeRequest = suggestion === undefined || /\s/.test(text);
    return { ...hint(suggestion === undefined ? 'unknown' : 'misspelled', suggestion), ...(mayBeRequest && { text }) };
  }
  const command = build(name, address.rest, lines.slice(first + 1));
  const problem = whyUnclear(command, address, first === last);
  return problem ? hint(problem, name) : command;
}

/**
 * What a command's comment says outside the command's text: all above the command, what a mail program seems to have
 * added, and the quotes in a note.
 */
export function linesLeftOut(body: string, name: Name): string {
  const text = removeInvisible(withLineFeeds(body));
  const lines = commentLines(text);
  const first = lines.findIndex((line) => line.said !== '');
  const isNote = name === 'approve' || name === 'continue';
  const skipped = lines.filter(({ said, fenced }, index) => index < first || (isNote && said === '' && !fenced));
  return [...skipped.map((line) => line.source), ...text.split('\n').slice(lines.length)].join('\n').trim();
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
