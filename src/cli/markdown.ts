// A comment as terminal text: folded parts are opened, tables aligned, and links, which lead nowhere here, dropped.
import { stripVTControlCharacters } from 'node:util';
import type { List, Nodes, Table } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { gfm } from 'micromark-extension-gfm';
import { splitMarker } from '../gate/ledger/marker.js';
import { withoutLogCommands } from '../text/log-commands.js';
import { indent, paint, paintDiff, printable } from './terminal.js';

const RULE = '─'.repeat(60);
const RUN_LINK = /\/actions\/runs\/\d+$/;

const widthOf = (text: string): number => stripVTControlCharacters(text).length;

function inline(nodes: readonly Nodes[]): string {
  // Dropping the link to the run can leave the separator before it.
  return nodes.map(render).join('').replace(/ · $/, '');
}

function blocks(nodes: readonly Nodes[], gap = '\n\n'): string {
  return nodes.map(render).filter(Boolean).join(gap);
}

function renderList({ children, ordered, start }: List): string {
  const items = children.map((item, index) => {
    const bullet = ordered ? `${(start ?? 1) + index}. ` : '- ';
    const box = typeof item.checked === 'boolean' ? `[${item.checked ? 'x' : ' '}] ` : '';
    return bullet + box + indent(blocks(item.children, '\n'), ' '.repeat(bullet.length)).trimStart();
  });
  return items.join('\n');
}

function renderTable({ children, align }: Table): string {
  const rows = children.map((row) => row.children.map((cell) => inline(cell.children)));
  const lines = rows.map((cells) =>
    cells
      .map((cell, column) => {
        const padding = ' '.repeat(Math.max(...rows.map((row) => widthOf(row[column] ?? ''))) - widthOf(cell));
        return align?.[column] === 'right' ? padding + cell : cell + padding;
      })
      .join('  ')
      .trimEnd(),
  );
  return lines.map((line, index) => (index === 0 ? paint('dim', line) : line)).join('\n');
}

/** The only HTML in a comment is Plangate's own: folds, and code in their titles. */
function renderHtml(html: string): string {
  const text = printable(html.replace(/<\/?(details|summary|code)( open)?>/g, '')).trim();
  return text && paint('bold', text);
}

function render(node: Nodes): string {
  switch (node.type) {
    case 'root':
      return blocks(node.children);
    case 'heading':
      return paint('bold', `${'#'.repeat(node.depth)} ${inline(node.children)}`);
    case 'strong':
      return paint('bold', inline(node.children));
    case 'delete':
      return `~~${inline(node.children)}~~`;
    case 'inlineCode':
      return paint('cyan', `\`${printable(node.value)}\``);
    case 'code':
      return indent(node.lang === 'diff' ? paintDiff(node.value) : printable(node.value), '    ');
    case 'blockquote':
      return indent(blocks(node.children).replace(/^\[!(\w+)\]/, paint('yellow', '$1')), '> ');
    case 'link':
      return RUN_LINK.test(node.url) ? '' : inline(node.children);
    case 'list':
      return renderList(node);
    case 'table':
      return renderTable(node);
    case 'thematicBreak':
      return paint('dim', RULE);
    case 'break':
      return '\n';
    case 'html':
      return renderHtml(node.value);
    default:
      return 'children' in node ? inline(node.children) : 'value' in node ? printable(node.value) : '';
  }
}

/** `isPlain`: it does not go to standard output, which is what colours are chosen for. */
export function renderMarkdown(markdown: string, { isPlain = false } = {}): string {
  const text = render(fromMarkdown(markdown, { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] }));
  return withoutLogCommands(isPlain ? stripVTControlCharacters(text) : text);
}

/** Without the hidden record, and set off from the command line's own words by a bar. */
export function renderComment(body: string): string {
  const visible = splitMarker(body)?.text ?? body;
  return indent(renderMarkdown(visible), '│ ');
}
