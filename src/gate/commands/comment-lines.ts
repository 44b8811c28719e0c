// No package imports: this runs on the start-up fast path.
import { closesFence, fenceOpenedBy } from '../../text/markdown/fences.js';

export interface CommentLine {
  source: string;
  /** What the author says in their own voice: empty for a line that is blank, quoted, fenced or an HTML comment. */
  said: string;
  /** Part of a code fence, its marks included. */
  fenced: boolean;
}

const MAIL_FOOTER = /^(?:-- |-{2,} ?Original Message ?-{2,}|Sent from my \w+(?: \w+)?|Get Outlook for \w+)$/i;
const WROTE = /\b(?:wrote|schrieb|a écrit|escribió|escreveu|schreef|ha scritto)\b.*:$|escribió:$/;
const LONGEST_ATTRIBUTION = 300;

/** Whether the signature or the quoted original of an email reply starts at this line. */
function startsMailTrailer(lines: readonly string[], index: number): boolean {
  const [line = '', next = ''] = lines.slice(index, index + 2);
  if (line.length + next.length > LONGEST_ATTRIBUTION) return false;
  if (MAIL_FOOTER.test(line)) return true;
  if (/^_{20,}$/.test(line) && next.startsWith('From: ')) return true;
  if (/^From: .*@/.test(line) && /^(?:Sent|Date): /.test(next)) return true;
  // Mail programs wrap "On <date>, <name> wrote:" over two lines.
  return /^(?:On|Am|Le|El|Em|Op|Il) .*\d/.test(line) && [line, next].some((each) => WROTE.test(each.trimEnd()));
}

/** The lines of a comment with LF line ends, up to anything that a mail program added. */
export function commentLines(body: string): CommentLine[] {
  const sources = body.split('\n');
  const lines: CommentLine[] = [];
  let fence: string | undefined;
  let inHtmlComment = false;

  function outsideComments(source: string): string {
    let rest = source.trim();
    while (inHtmlComment || rest.startsWith('<!--')) {
      const end = rest.indexOf('-->');
      inHtmlComment = end < 0;
      if (inHtmlComment) return '';
      rest = rest.slice(end + '-->'.length).trimStart();
    }
    return rest;
  }

  for (const [index, source] of sources.entries()) {
    let said = '';
    const wasFenced = fence !== undefined;
    if (fence !== undefined) {
      if (closesFence(source, fence)) fence = undefined;
    } else {
      if (lines.length > 0 && startsMailTrailer(sources, index)) break;
      const visible = outsideComments(source);
      fence = fenceOpenedBy(visible);
      if (fence === undefined && !visible.startsWith('>')) said = visible;
    }
    lines.push({ source, said, fenced: wasFenced || fence !== undefined });
  }
  return lines;
}
