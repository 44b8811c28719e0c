import type { RootContent } from 'mdast';
import { lineEnd, lineStart, type Span } from './edits.js';
import { closesFence, fenceOpenedBy } from './fences.js';
import { parseInWindows, spanOf } from './parse.js';

interface Place extends Span {
  /** How many list items hold the block. */
  depth: number;
  /** Set on the first block of a list item. */
  item?: 'numbered' | 'bullet';
  /** Where the top-level block or list item that holds this block starts. Text can be cut there freely. */
  unit: number;
}

export type Block = Place &
  (
    | { kind: 'paragraph' | 'rule' }
    | { kind: 'heading'; level: number; content: Span }
    | { kind: 'code'; fence?: string }
    | { kind: 'row'; cells: Span[]; columns: number; header: boolean }
  );

const BLOCK_SYNTAX = /^([-\d \t>*_+=#~`.):|]*)(.*)$/s;

/**
 * Blanks out all that cannot start a block or end a table cell, keeping every offset. That leaves the parser
 * no HTML, links or definitions to find, and little to be slow about.
 */
function skeleton(line: string): string {
  const [, lead = '', rest = ''] = BLOCK_SYNTAX.exec(line) ?? [];
  // A later backtick stops a line from opening a fence.
  const filler = lead.includes('```') ? /\\[\\|]|[^|` \t]/g : /\\[\\|]|[^| \t]/g;
  return lead + rest.replace(filler, (match) => '%'.repeat(match.length));
}

function contentOf(node: { children: RootContent[] }, offset: number, end: number): Span {
  const [first, last] = [node.children[0], node.children.at(-1)];
  return first && last ? { start: spanOf(first, offset).start, end: spanOf(last, offset).end } : { start: end, end };
}

/**
 * The leaf blocks of a text with LF line ends, in order, as GitHub reads them once its HTML and link definitions are
 * escaped. Undefined for text that is too tangled to parse.
 */
export function readBlocks(markdown: string): Block[] | undefined {
  const windows = parseInWindows(markdown.split('\n').map(skeleton).join('\n'));
  const blocks: Block[] = [];
  let pendingItem: Place['item'];

  function visit(node: RootContent, offset: number, depth: number, outerUnit?: number): void {
    const span = spanOf(node, offset);
    const unit = outerUnit ?? span.start;
    const place = { ...span, depth, unit, item: pendingItem };
    if (node.type === 'list') {
      for (const item of node.children) {
        pendingItem = node.ordered ? 'numbered' : 'bullet';
        for (const child of item.children) visit(child, offset, depth + 1, outerUnit ?? spanOf(item, offset).start);
      }
    } else if (node.type === 'blockquote') {
      for (const child of node.children) visit(child, offset, depth, unit);
    } else if (node.type === 'table') {
      const columns = node.align?.length ?? 0;
      for (const [index, row] of node.children.entries()) {
        const cells = row.children.map((cell) => contentOf(cell, offset, spanOf(cell, offset).start));
        blocks.push({ ...place, ...spanOf(row, offset), kind: 'row', cells, columns, header: index === 0 });
      }
    } else if (node.type === 'heading') {
      blocks.push({ ...place, kind: 'heading', level: node.depth, content: contentOf(node, offset, span.end) });
    } else if (node.type === 'code') {
      const firstLine = markdown.slice(span.start, lineEnd(markdown, span.start));
      blocks.push({ ...place, kind: 'code', fence: /^\s/.test(firstLine) ? undefined : fenceOpenedBy(firstLine) });
    } else {
      blocks.push({ ...place, kind: node.type === 'thematicBreak' ? 'rule' : 'paragraph' });
    }
    pendingItem = undefined;
  }

  for (const { nodes, offset } of windows ?? []) for (const node of nodes) visit(node, offset, 0);
  return windows && blocks;
}

/** The parts of a block in which inline Markdown is read, each on its own. */
export function inlineSpans(block: Block): Span[] {
  if (block.kind === 'row') return block.cells;
  if (block.kind === 'heading') return [block.content];
  return block.kind === 'paragraph' ? [block] : [];
}

interface FencedBlock {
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
