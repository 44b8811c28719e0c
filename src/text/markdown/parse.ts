import type { Nodes, RootContent } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { gfm } from 'micromark-extension-gfm';
import { lineEnd, lineStart, type Span } from './edits.js';
import { closesFence, fenceOpenedBy } from './fences.js';

/** Top-level nodes, and what to add to their offsets to get offsets in the whole text. */
export interface Window {
  nodes: RootContent[];
  offset: number;
}

export const OPTIONS = {
  // Emphasis hides nothing and holds no structure, and pairing its marks is quadratic.
  extensions: [gfm(), { disable: { null: ['attention', 'strikethrough'] } }],
  mdastExtensions: [gfmFromMarkdown()],
};

const WINDOW_LINES = 48;
/** Some seconds of parsing at worst, and enough for an ordinary plan of 500,000 characters. */
const BUDGET = 100_000_000;
const COST_OF_A_MARK = 500;
const TOO_DEEP = /^(?:[ \t]*(?:>|(?:[-+*]|\d{1,9}[.)])[ \t])){24}(?![-* \t]*$)/m;

export function spanOf(node: Nodes, offset: number): Span {
  return { start: offset + (node.position?.start.offset ?? 0), end: offset + (node.position?.end.offset ?? 0) };
}

function estimatedCost(source: string): number {
  const count = (pattern: RegExp): number => source.length - source.replace(pattern, '').length;
  const marks = count(/[-\n+*_=~`<>[\]\\&!]/g) + count(/\||^[ \t]+/gm) / 4;
  return marks * (marks + COST_OF_A_MARK) + source.length * 10;
}

function afterLines(text: string, start: number, lines: number): number {
  let end = start;
  for (let line = 0; line < lines && end < text.length; line++) end = lineEnd(text, end) + 1;
  return Math.min(end, text.length);
}

/** Where the fence that opens on this line ends, if one does. */
function endOfFence(text: string, start: number): number | undefined {
  let end = lineEnd(text, start);
  const fence = fenceOpenedBy(text.slice(start, end));
  if (fence === undefined) return undefined;
  while (end < text.length) {
    const from = end + 1;
    end = lineEnd(text, from);
    if (closesFence(text.slice(from, end), fence)) break;
  }
  return end;
}

function fenceNode(source: string): RootContent {
  const point = (offset: number): { line: number; column: number; offset: number } => ({ line: 1, column: 1, offset });
  return { type: 'code', value: '', position: { start: point(source.search(/\S/)), end: point(source.length) } };
}

/** Takes off the last block or list item, which may go on past the window, and returns it. */
function takeUnfinished(nodes: RootContent[]): RootContent | undefined {
  const last = nodes.at(-1);
  if (last?.type === 'list' && last.children.length > 1) return last.children.pop();
  let taken = nodes.pop();
  // What directly follows a definition may turn out to be its title.
  while (nodes.at(-1)?.type === 'definition' && taken?.type === 'paragraph') taken = nodes.pop();
  return taken;
}

/**
 * Parses GitHub's Markdown a few lines at a time, because micromark is quadratic in what it is given at once.
 * Read the source through positions: a long code block has no `value`, and a long list comes as several.
 * `preambleFor` gives what is parsed before a window: the definitions that its references need.
 * Returns undefined for text that would take too long, which is nothing that a person could read.
 */
export function parseInWindows(text: string, preambleFor?: (window: string) => string): Window[] | undefined {
  const windows: Window[] = [];
  let budget = BUDGET;
  let lines = WINDOW_LINES;

  for (let start = 0; start < text.length;) {
    const fenceEnd = endOfFence(text, start);
    if (fenceEnd !== undefined) {
      windows.push({ nodes: [fenceNode(text.slice(start, fenceEnd))], offset: start });
      start = fenceEnd + 1;
      continue;
    }

    const end = afterLines(text, start, lines);
    const preamble = preambleFor?.(text.slice(start, end)) ?? '';
    const source = preamble + text.slice(start, end);
    budget -= estimatedCost(source);
    if (budget < 0 || TOO_DEEP.test(source)) return undefined;

    const offset = start - preamble.length;
    const nodes = fromMarkdown(source, OPTIONS).children.filter((node) => spanOf(node, offset).start >= start);
    const unfinished = end < text.length ? takeUnfinished(nodes) : undefined;
    const next = unfinished ? lineStart(text, spanOf(unfinished, offset).start) : end;
    windows.push({ nodes, offset });
    lines = next > start ? WINDOW_LINES : lines * 2;
    start = next;
  }
  return windows;
}
