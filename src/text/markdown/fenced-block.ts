import type { Block } from './blocks.js';
import { lineEnd, lineStart } from './edits.js';
import { closesFence } from './fences.js';

export interface FencedBlock {
  fence: string;
  /** The text after the opening fence. */
  info: string;
  /** What starts a further line inside the same lists and quotes. */
  margin: string;
  /** Where the opening line ends. */
  infoEnd: number;
  closed: boolean;
}

function width(margin: string): number {
  let columns = 0;
  for (const character of margin) columns += character === '\t' ? 4 - (columns % 4) : 1;
  return columns;
}

export function asFencedBlock(markdown: string, block: Block): FencedBlock | undefined {
  if (block.kind !== 'code' || block.fence === undefined) return undefined;
  const infoEnd = lineEnd(markdown, block.start);
  const margin = markdown.slice(lineStart(markdown, block.start), block.start).replace(/[^>\t]/g, ' ');
  const lastStart = lineStart(markdown, block.end);
  const [, lastMargin = '', last = ''] = /^([ \t>]*)(.*)$/s.exec(markdown.slice(lastStart, block.end)) ?? [];
  // A fence at the top level may itself be indented, which gives its closing line no more room.
  const room = block.unit === block.start ? 3 : width(margin) + 3;
  const sameQuote = lastMargin.split('>').length === margin.split('>').length;
  return {
    fence: block.fence,
    info: markdown.slice(block.start + block.fence.length, infoEnd).trim(),
    margin,
    infoEnd,
    closed: lastStart > infoEnd && sameQuote && width(lastMargin) <= room && closesFence(last, block.fence),
  };
}
