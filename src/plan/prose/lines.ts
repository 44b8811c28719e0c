import { withLineFeeds } from '../../text/invisible.js';
import { type Block, readBlocks } from '../../text/markdown/blocks.js';
import { lineStart } from '../../text/markdown/edits.js';

/** One line of a plan, with what the Markdown around it makes of it. */
export interface Line {
  kind: 'heading' | 'item' | 'text' | 'header-row' | 'row' | 'code';
  /** Markdown, without its bullet, number or checkbox. */
  source: string;
  /** A heading's level, or else how many list items hold the line. */
  level: number;
  /** It has a list number or a checkbox. */
  counted: boolean;
  /** The number typed before a list item. */
  number?: number;
  /** It starts at the left edge, or is the first line of a top-level list item. */
  outermost: boolean;
  cells: string[];
}

const CHECKBOX = /^\[[ xX]?\]\s+/;

function linesOf(markdown: string, block: Block): Line[] {
  const slice = ({ start, end }: { start: number; end: number }): string => markdown.slice(start, end);
  const line = { level: block.depth, counted: false, outermost: block.depth === 0, cells: [] };
  if (block.kind === 'row') {
    const cells = block.cells.map((cell) => slice(cell).replaceAll('\\|', '|'));
    return [{ ...line, kind: block.header ? 'header-row' : 'row', source: cells.join(' | '), cells }];
  }
  const sources = slice(block.kind === 'heading' ? block.content : block).split('\n');
  if (block.kind === 'code') return sources.map((source) => ({ ...line, kind: 'code', source, outermost: false }));
  // A heading in a list is that item's text, and dashes under several lines of text were meant as a rule.
  if (block.kind === 'heading' && block.depth === 0 && sources.length === 1) {
    return [{ ...line, kind: 'heading', source: slice(block.content), level: block.level }];
  }
  return block.kind === 'rule' ? [] : paragraphLines(markdown, block, sources);
}

function paragraphLines(markdown: string, block: Block, sources: readonly string[]): Line[] {
  const number = /\d+/.exec(markdown.slice(lineStart(markdown, block.start), block.start))?.[0];
  return sources.map((raw, index) => {
    const text = raw.replace(/^[\s>]+/, '').trimEnd();
    const isItem = index === 0 && block.item !== undefined;
    return {
      kind: isItem ? 'item' : 'text',
      source: text.replace(CHECKBOX, ''),
      level: block.depth,
      counted: (isItem && block.item === 'numbered') || CHECKBOX.test(text),
      outermost: block.depth === (isItem ? 1 : 0) || (index > 0 && !/^\s/.test(raw)),
      number: isItem && number !== undefined ? Number(number) : undefined,
      cells: [],
    };
  });
}

export function readLines(markdown: string): Line[] {
  const text = withLineFeeds(markdown);
  return (readBlocks(text) ?? []).flatMap((block) => linesOf(text, block));
}

/** Far more of a line than a name or a label takes. Reading no further keeps the patterns for them cheap. */
export function head(source: string): string {
  return source.slice(0, 1000);
}
