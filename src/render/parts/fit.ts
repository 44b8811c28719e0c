import { clip } from '../../text/escape.js';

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
