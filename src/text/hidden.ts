import type { Nodes } from 'mdast';
import { removeInvisible, withLineFeeds } from './invisible.js';
import { applyEdits, type Edit } from './markdown/edits.js';
import { ENTITY, isInvisibleEntity } from './markdown/entities.js';
import { parseInWindows, spanOf, type Window } from './markdown/parse.js';

/** Removing one thing can join its neighbours into another. */
const MOST_ROUNDS = 5;

/** Comments, and what a browser takes for one. Left open, each hides all that follows. */
const HTML_COMMENT = /<!--(?:-?>|[^]*?(?:-->|$))|<!\[CDATA\[[^]*?(?:\]\]>|$)|<(?:[?!]|\/(?![A-Za-z]))[^>]*>?/g;
const HTML_TAG = /(<\/?[A-Za-z][A-Za-z\d-]*)(?:=\s*"[^"]*"?|=\s*'[^']*'?|[^>])*>?/g;
const LINK_TITLE = /(?<=\S)\s+(?:"[^"\n]*"|'[^'\n]*')\s*(?=\))/g;

function withoutInvisibleEntities(text: string): string {
  return text.replace(new RegExp(ENTITY, 'g'), (entity) => (isInvisibleEntity(entity) ? '' : entity));
}

/** Tag names stay: `List<String>` in a task means something, and a name says too little to smuggle a message. */
function withoutHiddenHtml(html: string): string {
  return withoutInvisibleEntities(html.replace(HTML_COMMENT, '').replace(HTML_TAG, bareTag));
}

function bareTag(_tag: string, opening: string): string {
  return opening.length <= 24 ? `${opening}>` : '';
}

function destination(url: string): string {
  return url.replace(/[\s()<>\\]/g, (character) => (/[()]/.test(character) ? `\\${character}` : encodeURI(character)));
}

function* walk(node: Nodes): Generator<Nodes> {
  const pending = [node];
  for (let next = pending.pop(); next; next = pending.pop()) {
    yield next;
    if ('children' in next) for (const child of next.children.toReversed()) pending.push(child);
  }
}

function nodesOf(windows: readonly Window[]): { node: Nodes; offset: number }[] {
  return windows.flatMap(({ nodes, offset }) =>
    nodes.flatMap((top) => [...walk(top)].map((node) => ({ node, offset }))),
  );
}

/** A link and a footnote may share a name. */
function labelOf(node: Nodes): string {
  return 'identifier' in node ? `[${node.type.startsWith('footnote') ? '^' : ''}${node.identifier}]` : '';
}

function isDefinition(node: Nodes): boolean {
  return node.type === 'definition' || node.type === 'footnoteDefinition';
}

/** What stands in square brackets, without the case, spaces and quote marks that a reference may differ in. */
function labelKeys(text: string): string[] {
  const folded = text.replace(/[\s>]/g, '').toLowerCase().toUpperCase();
  return folded.match(/\[[^[\]]*\]/g) ?? [];
}

/** Parses again where there are definitions, as a reference may be far from its own. */
function parse(text: string): ReturnType<typeof nodesOf> | undefined {
  const windows = parseInWindows(text);
  const nodes = windows && nodesOf(windows);
  const labels = new Set(nodes?.filter(({ node }) => isDefinition(node)).map(({ node }) => labelOf(node)));
  if (labels.size === 0) return nodes;
  // Without the blank line, a footnote would take the next definition for its own text.
  const definitions = [...labels].map((label) => ({ key: labelKeys(label)[0], line: `${label}: x\n\n` }));
  // Giving every window all of them would be quadratic.
  const resolved = parseInWindows(text, (window) => {
    const named = new Set<string | undefined>(labelKeys(window));
    return `${definitions.flatMap(({ key, line }) => (named.has(key) ? line : [])).join('')}***\n`;
  });
  return resolved && nodesOf(resolved);
}

function hiddenEdits(text: string): Edit[] | undefined {
  const nodes = parse(text);
  const referenced = nodes?.filter(({ node }) => node.type === 'linkReference' || node.type === 'footnoteReference');
  const awaitingDefinition = new Set(referenced?.map(({ node }) => labelOf(node)));

  return nodes?.flatMap(({ node, offset }): Edit[] => {
    const span = spanOf(node, offset);
    const source = text.slice(span.start, span.end);
    const becomes = (shown: string, start = span.start, end = span.end): Edit[] =>
      shown === text.slice(start, end) ? [] : [{ start, end, text: shown }];
    // Only the first definition of a label counts.
    if (isDefinition(node) && !awaitingDefinition.delete(labelOf(node))) return becomes('');

    switch (node.type) {
      case 'html':
        return becomes(withoutHiddenHtml(source));
      case 'text':
        return becomes(withoutInvisibleEntities(source));
      case 'image':
        return becomes(`![](${destination(node.url)})`);
      case 'imageReference':
        return becomes('![]()');
      case 'definition':
        return node.title ? becomes(`${labelOf(node)}: ${destination(node.url)}`) : [];
      case 'link': {
        const last = node.children.at(-1);
        if (!last) return becomes('');
        return node.title ? becomes(`](${destination(node.url)})`, spanOf(last, offset).end) : [];
      }
      case 'table':
        return node.children.flatMap((row) => {
          const surplus = row.children[node.align?.length ?? 0];
          return surplus ? becomes('|', spanOf(surplus, offset).start, spanOf(row, offset).end) : [];
        });
      case 'code': {
        const [line, language = ''] = /^((?:`{3,}|~{3,})[ \t]*\S{0,24})[^\n]*/.exec(source) ?? [];
        return line === undefined ? [] : becomes(language, span.start, span.start + line.length);
      }
      default:
        return [];
    }
  });
}

/** For text too tangled to tell code from prose: treats it all as prose. */
function stripBlindly(text: string): string {
  const stripped = withoutHiddenHtml(text)
    .replace(/!\[[^[\]]*\]/g, '')
    .replace(/^[ \t>]*\[[^[\]]+\]:.*$/gm, '')
    .replace(LINK_TITLE, '');
  return removeInvisible(stripped);
}

/** Removes what a reader of the rendered text on GitHub does not see, so that it cannot instruct Claude. Code stays. */
export function stripHidden(text: string): string {
  let shown = removeInvisible(withLineFeeds(text));
  if (!/[<[&|`~]/.test(shown)) return shown;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const edits = hiddenEdits(shown);
    if (edits === undefined) break;
    if (edits.length === 0) return shown;
    shown = removeInvisible(applyEdits(shown, edits));
  }
  return stripBlindly(shown);
}
