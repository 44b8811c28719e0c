import { withLineFeeds } from '../../text/invisible.js';
import { type Block, readBlocks } from '../../text/markdown/blocks.js';
import { lineStart } from '../../text/markdown/edits.js';
import { closesFence } from '../../text/markdown/fences.js';

/** One line of a plan, with what the Markdown around it makes of it. */
export interface Line {
  /** Its place among the plan's lines. */
  index: number;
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
/** Far more than a name, a step's summary or a list of paths takes. It keeps every pattern below cheap. */
const LONGEST_READ = 1000;

function linesOf(markdown: string, block: Block): Omit<Line, 'index'>[] {
  const slice = ({ start, end }: { start: number; end: number }): string => markdown.slice(start, end);
  const line = { level: block.depth, counted: false, outermost: block.depth === 0, cells: [] };
  switch (block.kind) {
    case 'rule':
      return [];
    case 'heading': {
      const sources = slice(block.content).split('\n');
      // One in a list is that item's text, and dashes under several lines of text were meant as a rule.
      if (block.depth > 0 || sources.length > 1) return paragraphLines(markdown, block, sources);
      return [{ ...line, kind: 'heading', source: slice(block.content), level: block.level }];
    }
    case 'row': {
      const cells = block.cells.map((cell) => slice(cell).replaceAll('\\|', '|'));
      return [{ ...line, kind: block.header ? 'header-row' : 'row', source: cells.join(' | '), cells }];
    }
    case 'code': {
      const sources = slice(block).split('\n');
      const { fence } = block;
      const content = fence ? sources.slice(1).filter((source) => !closesFence(source.trim(), fence)) : sources;
      return content.map((source) => ({ ...line, kind: 'code', source, outermost: false }));
    }
    case 'paragraph':
      return paragraphLines(markdown, block, slice(block).split('\n'));
  }
}

function paragraphLines(markdown: string, block: Block, sources: readonly string[]): Omit<Line, 'index'>[] {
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
  return (readBlocks(text) ?? []).flatMap((block) => linesOf(text, block)).map((line, index) => ({ ...line, index }));
}

/** The start of a line: all that the rules for names, labels and paths look at. */
export function head(source: string): string {
  return source.slice(0, LONGEST_READ);
}
