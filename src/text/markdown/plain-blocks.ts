import type { Nodes } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { toString } from 'mdast-util-to-string';
import { removeInvisible } from '../invisible.js';
import { OPTIONS } from './parse.js';
import { withoutEmphasis } from './plain.js';

function wordsOf(node: Nodes): string {
  if (node.type === 'break') return ' ';
  return 'children' in node ? node.children.map(wordsOf).join(node.type === 'tableRow' ? ' | ' : '') : toString(node);
}

function linesOf(node: Nodes): string[] {
  switch (node.type) {
    case 'list':
    case 'table':
    case 'blockquote':
      return node.children.flatMap(linesOf);
    case 'listItem':
      return node.children.flatMap(linesOf).map((line, index) => (index === 0 ? `- ${line}` : line));
    case 'code':
      return node.value.split('\n');
    default:
      return [wordsOf(node)];
  }
}

/** A short Markdown text without its markup. Each paragraph, list item, table row and line of code is one line. */
export function plainBlocks(markdown: string): string {
  const tidy = (line: string): string => removeInvisible(line.replace(/\s/g, ' ')).replace(/ +/g, ' ').trim();
  return fromMarkdown(withoutEmphasis(markdown), OPTIONS)
    .children.map((node) => linesOf(node).map(tidy).filter(Boolean).join('\n'))
    .filter(Boolean)
    .join('\n\n');
}
