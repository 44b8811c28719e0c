import { code, inline } from '../text/escape.js';
import { codeSpans } from '../text/markdown/code-spans.js';
import { plain, withoutEmphasis } from '../text/markdown/plain.js';

// The wording of a step or a criterion is one line of plain text, in which only code spans are marked up.

interface Writers {
  prose: (text: string) => string;
  code: (content: string) => string;
}

/** Writes the prose and the code of a line each in its own way, and keeps the spaces between them. */
function rewrite(line: string, write: Writers): string {
  let result = '';
  const add = (piece: string): void => {
    // Backticks that touch would be read as one run.
    result += result.endsWith('`') && piece.startsWith('`') ? ` ${piece}` : piece;
  };
  const addProse = (text: string): void => add(text.replace(/\S(?:[^]*\S)?/, (words) => write.prose(words)));
  let done = 0;
  for (const { start, end } of codeSpans(line)) {
    const ticks = line.slice(start, end).search(/[^`]/);
    addProse(line.slice(done, start));
    add(write.code(line.slice(start + ticks, end - ticks).trim()));
    done = end;
  }
  addProse(line.slice(done));
  return result.trim();
}

export function wordingOf(markdown: string): string {
  return rewrite(withoutEmphasis(markdown), { prose: plain, code });
}

/** Inert Markdown, whatever the text holds. */
export function wordingAsMarkdown(wording: string): string {
  return rewrite(wording.replace(/\s+/g, ' '), { prose: inline, code });
}

export function wordingAsText(wording: string): string {
  return rewrite(wording, { prose: String, code: String });
}
