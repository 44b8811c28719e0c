import { clip, code, inline, joinWithAnd, sentences } from '../../text/escape.js';

const MOST_PEOPLE = 10;
const MOST_PATHS = 10;
const PATH_CHARS = 300;
const PATH_LIST_CHARS = 1_200;
const ALERT_CHARS = 3_000;

/** What a comment needs to know to tell people what to type and where to look. */
export interface CommentContext {
  prefix: string;
  label: string;
  /** Empty where there is no page to link to. */
  repositoryUrl: string;
  pullNumber: number;
  /** What has that number. */
  subject: 'pull request' | 'issue' | 'plan file';
  runId: number;
  /** Set where it is known to be no longer open. */
  closed?: 'closed' | 'merged';
  /** Set where people answer with `plangate plan` and `plangate apply`. The flags say whether they gave `--push` and `--with`. */
  planFile?: { name: string; pushes: boolean; hasInputs: boolean };
}

/** What becomes of finished work. Without `--push`, the command line only commits it. */
export function landing({ planFile }: CommentContext): { verb: string; past: string; gerund: string } {
  return planFile?.pushes === false
    ? { verb: 'commit', past: 'committed', gerund: 'committing' }
    : { verb: 'push', past: 'pushed', gerund: 'pushing' };
}

function link(context: CommentContext, text: string, url: string): string {
  return context.repositoryUrl === '' ? text : `[${text}](${url})`;
}

export function command(context: CommentContext, rest: string): string {
  return code(`${context.prefix} ${rest}`);
}

export function runUrl(context: CommentContext, runId = context.runId): string {
  return `${context.repositoryUrl}/actions/runs/${runId}`;
}

export function runLink(context: CommentContext, text?: string, runId = context.runId): string {
  if (text === undefined && context.repositoryUrl === '') return '';
  return link(context, text ?? 'Run log', runUrl(context, runId));
}

export function pullUrl({ repositoryUrl }: CommentContext, number: number): string {
  return `${repositoryUrl}/pull/${number}`;
}

export function commentUrl(context: CommentContext, commentId: number | undefined): string {
  const { repositoryUrl, subject, pullNumber } = context;
  const page = subject === 'issue' ? `${repositoryUrl}/issues/${pullNumber}` : pullUrl(context, pullNumber);
  return commentId === undefined ? page : `${page}#issuecomment-${commentId}`;
}

export function planLink(context: CommentContext, plan: { id: string; commentIds: number[] }): string {
  return link(context, `\`${plan.id}\``, commentUrl(context, plan.commentIds[0]));
}

export function commitLink(context: CommentContext, sha: string): string {
  return link(context, `\`${sha.slice(0, 7)}\``, `${context.repositoryUrl}/commit/${sha}`);
}

/** Without the @, which would notify them at every step. */
export function people(logins: readonly string[]): string {
  const names = logins.slice(0, MOST_PEOPLE).map((login) => `**${login.replace(/[[\]_]/g, '\\$&')}**`);
  if (logins.length > MOST_PEOPLE) names.push(counted(logins.length - MOST_PEOPLE, 'other'));
  return joinWithAnd(names);
}

/** GitHub can read the text between two dollar signs as a formula, so a paragraph or cell holds one amount at most. */
export function usd(amount: number): string {
  return `$${amount >= 1 ? amount.toFixed(2) : amount.toFixed(4).replace(/00$/, '')}`;
}

export function integer(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${integer(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function duration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  return seconds < 60 ? `${seconds} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** Someone else's words, as inert text on one line. */
export function excerpt(text: string, maxChars: number): string {
  return fitText(text, maxChars, inline);
}

export function folded(summary: string, body: string, open = false): string {
  return `<details${open ? ' open' : ''}><summary>${summary}</summary>\n\n${body}\n\n</details>`;
}

/** The first items that fit, and a count of the rest. */
export function bullets<T>(items: readonly T[], maxChars: number, render: (item: T) => string): string {
  const shown = fitItems(items, maxChars, render);
  if (shown.length < items.length) shown.push(`And ${integer(items.length - shown.length)} more.`);
  return shown.map((item) => `- ${item}`).join('\n');
}

export function alert(kind: 'NOTE' | 'WARNING', items: readonly (string | false)[]): string | undefined {
  const present = items.filter((item) => item !== false);
  const [first] = present;
  if (first === undefined) return undefined;
  const body = present.length === 1 && first.length <= ALERT_CHARS ? first : bullets(present, ALERT_CHARS, String);
  return `> [!${kind}]\n${body.replace(/^/gm, '> ')}`;
}

/** `align` has an `l` or an `r` for each column. */
export function table(align: string, head: readonly string[], rows: readonly (readonly string[])[]): string {
  const rule = Array.from(align, (side) => (side === 'r' ? '--:' : '---'));
  return [head, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** A long path keeps its end, which names the file. */
export function path(name: string): string {
  let shown = code(name);
  for (let length = PATH_CHARS - 10; shown.length > PATH_CHARS; length = Math.floor(length / 2)) {
    shown = code(`…${Array.from(name).slice(-length).join('')}`);
  }
  return shown;
}

export function paths(list: readonly string[], most = MOST_PATHS): string {
  const shown = fitItems(list.slice(0, most), PATH_LIST_CHARS, path);
  return sentences(shown.join(', '), shown.length < list.length && `and ${integer(list.length - shown.length)} more`);
}

/** A line of Plangate's own Markdown, for the log. */
export function plainText(markdown: string): string {
  return markdown.replace(/\]\(http[^)]*\)/g, ']').replace(/^#+ |\*\*|\[(?=`)|(?<=`)\]/g, '');
}

// Escaping can make text many times longer, so every limit here applies to the finished Markdown.

/** Renders as much of the start of `text` as fits. */
export function fitText(text: string, maxChars: number, render: (text: string) => string): string {
  for (let length = maxChars; ; length = Math.floor(Math.min(length, text.length) * 0.75)) {
    const markdown = render(clip(text, length));
    if (markdown.length <= maxChars || length <= 0) return markdown;
  }
}

/** Renders the first items that fit, with a separator of up to four characters after each. */
export function fitItems<T>(items: readonly T[], maxChars: number, render: (item: T) => string): string[] {
  const shown: string[] = [];
  let left = maxChars;
  for (const item of items) {
    const markdown = render(item);
    left -= markdown.length + 4;
    if (left < 0) break;
    shown.push(markdown);
  }
  return shown;
}

const LEFT_OUT = '_Some details are left out for lack of room._';

/** The paragraphs that fit, each whole. Earlier ones have first claim. */
export function fitBlocks(parts: readonly (string | false | undefined)[], maxChars: number): string {
  const present = parts.filter((part) => typeof part === 'string');
  let left = maxChars - LEFT_OUT.length;
  const kept: string[] = [];
  for (const part of present) {
    if (part.length + 2 > left) continue;
    left -= part.length + 2;
    kept.push(part);
  }
  return (kept.length < present.length ? [...kept, LEFT_OUT] : kept).join('\n\n');
}
