import { fence, inline } from '../escape.js';
import { withLineFeeds } from '../invisible.js';
import { type Block, readBlocks } from './blocks.js';
import { applyEdits, type Edit } from './edits.js';
import { safeMarkdown } from './safe-markdown.js';

// A model's Markdown, made fit to stand inside Plangate's own: safe, with no heading and no box to click.

/** A heading that is turned into text can make a heading of the line after it. */
const MOST_ROUNDS = 4;
const CHECKBOX = /^\[([ \txX])\](?:[ \t]+|(?=\n|$))/;

function structureEdits(markdown: string, block: Block): Edit[] {
  if (block.kind === 'heading') {
    const words = markdown.slice(block.content.start, block.content.end).replace(/\s*\n[ \t>]*/g, ' ');
    const bold = words === '' || words.includes('**') ? words : `**${words}**`;
    const isOutermost = block.unit === block.start;
    return [{ start: block.start, end: block.end, text: isOutermost ? `\n${bold}\n` : bold }];
  }
  const box = block.item && block.kind !== 'code' ? CHECKBOX.exec(markdown.slice(block.start, block.end)) : null;
  if (!box) return [];
  return [{ start: block.start, end: block.start + box[0].length, text: /x/i.test(box[0]) ? '☑ ' : '☐ ' }];
}

/** Any number of paragraphs. Text that does not settle is shown as code. */
export function freeText(markdown: string): string {
  let text = markdown;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const safe = safeMarkdown(text);
    const edits = readBlocks(safe)?.flatMap((block) => structureEdits(safe, block)) ?? [];
    if (edits.length === 0) return safe;
    text = applyEdits(safe, edits);
  }
  return fence(markdown.trim(), 'text');
}

/** One line, which keeps its inline Markdown unless it would start a block of another kind. */
export function freeLine(markdown: string): string {
  const line = markdown.trim().replace(/\s*[\r\n]\s*/g, ' ');
  const startsBlock = /^(?:[>#]|[-+*](?:\s|$)|\d+[.)](?:\s|$)|\[[\sxX]\]|```|~~~|[-*_\s]+$)/.test(line);
  const safe = safeMarkdown(startsBlock ? inline(line) : line);
  return safe.includes('\n') ? inline(line) : safe;
}

function nested(markdown: string, wrap: (lines: string[]) => string[]): string {
  const wrapped = (body: string): string => wrap(body.split('\n')).join('\n').trimEnd();
  const result = wrapped(freeText(markdown));
  // A margin moves the tab stops, which can turn code into live text.
  return freeText(result) === result ? result : wrapped(fence(markdown.trim(), 'text'));
}

/** A list item whose first line follows `marker`. All its other lines are indented, so nothing in it leaves the item. */
export function listItem(marker: string, markdown: string): string {
  const [first = '', ...others] = withLineFeeds(markdown).trim().split('\n');
  const rest = others.join('\n');
  const lead = `${marker} ${freeLine(first)}`;
  if (rest.trim() === '') return lead;
  const margin = ' '.repeat(marker.length + 1);
  return nested(rest, (lines) => [lead, '', ...lines.map((line) => line && margin + line)]);
}

export function quote(markdown: string): string {
  return nested(markdown, (lines) => lines.map((line) => (line ? `> ${line}` : '>')));
}

/** Items that have a body are set apart, so that the next one does not run on from it. */
export function list(items: readonly string[]): string {
  return items.join(items.some((item) => item.includes('\n')) ? '\n\n' : '\n');
}
