import { decodeString } from 'micromark-util-decode-string';
import { codeSpans } from '../../text/markdown/code-spans.js';
import { codeContent, head, withoutEmphasis } from './lines.js';

const ACTION =
  /^(?:[[(]?(?:creat|modif|updat|edit|add|delet|remov|renam|mov|new|chang)(?:e|y|es|ed|ied)?(?: files?)?[\])]?(?:\s*:|\s+[-–—]|(?=\s))|[AMDR+~](?=\s))\s*/i;
const DECORATION = /^(?:[\p{Extended_Pictographic}\uFE0F•\s]|:\w+:)+/u;
const GROUP_LABEL = /^[\p{L} ]{1,30}:\s+/u;
/** What joins two paths, after any "(modify)". */
const JOINER = /^\s*(?:\([^()]*\)\s*)?(?:[,;]\s*(?:and\s)?|and\s|to\s|[&+/]\s|[-=]{1,2}>|[→⇒➜]|&lt;br\s?\/?>|(?=`))\s*/;
const RENAMED = /\b(?:renamed?|moved?)(?: from| to)? `([^`]+)`/i;
const LEFT_ALONE =
  /(?:^|[(|:–—-]\s*)(?:no changes?(?: needed| required)?|unchanged|not (?:modified|changed|touched)|read[- ]only|(?:for )?reference(?: only)?|do not (?:modify|change|touch|edit))\s*(?:$|[)|,;.:])/i;
const NEGATED = /\b(?:no|not|never|none|without|except|unchanged|see)\b|n't/i;

const WELL_KNOWN = /^(?:[A-Z][a-z]+file|LICEN[CS]E|README|CHANGELOG|CODEOWNERS|NOTICE|VERSION)$/;
const BARE_WORD = /^(?:\{[^{}\s]*\}|\([^()\s]*\)(?=\/)|(?!->|&lt;br)[^\s,;()`→–—])+/;
const BARE_WITH_SPACES = /^(?:[\w/-]+ ){1,3}[\w/-]+\.[A-Za-z]\w{0,7}(?=$|\s[-–—(]|[:,])/;
const LINK = /\[([^[\]]+)\]\\\([^()]*\)/g;

function looksLikePath(word: string): boolean {
  if (/^(?:e\.g|i\.e|n\/a|and\/or|etc)\.?$|:\/\/|\(\)$/i.test(word)) return false;
  return /[/*]|\.[A-Za-z]/.test(word) || WELL_KNOWN.test(word);
}

function normalisePath(written: string): string {
  const path = written
    .replace(/(?::L?\d+(?:[-–:,]L?\d+)*|#L\d+(?:-L?\d+)?)$/, '')
    .replace(/(?<=\.\w+)::?[A-Za-z_][\w.:]*(?:\(\))?$/, '')
    .replace(/\\(?=[\w.*])/g, '/')
    .replace(/\/(?:\.?\/)+/g, '/');
  if (path === './') return '.';
  const relative = path.replace(/^\/home\/runner\/work\/[^/]+\/[^/]+\/|^\.?\//, '');
  return relative.split('/').includes('..') || relative.includes(':/') ? '' : relative;
}

/** The path that the text starts with, and how much of the text it takes. */
function leadingPath(text: string, isFirst: boolean): { path: string; length: number } | undefined {
  const [span] = text.startsWith('`') ? codeSpans(text) : [];
  if (span?.start === 0) return { path: codeContent(text.slice(0, span.end)), length: span.end };
  const spaced = isFirst && /^(?:\S*\/|[A-Z]\S* [A-Z])/.test(text) ? BARE_WITH_SPACES.exec(text) : null;
  const [word = ''] = spaced ?? BARE_WORD.exec(text) ?? [];
  const path = decodeString(word)
    .replace(/(?<=[^.])[.:]$/, '')
    .replace(/^["'](.*)["']$/, '$1');
  const labelled = isFirst && /^\s*\((?:creat|modif|updat|edit|delet|remov|new)/i.test(text.slice(word.length));
  return looksLikePath(path) || (labelled && path !== '') ? { path, length: word.length } : undefined;
}

function leadingPaths(text: string): string[] {
  const paths: string[] = [];
  let rest = text;
  for (let found = leadingPath(rest, true); found; found = leadingPath(rest, false)) {
    paths.push(...found.path.split(/\s*(?:->|=>|→)\s*|,\s+/));
    rest = rest.slice(found.length);
    const joiner = JOINER.exec(rest);
    if (!joiner) break;
    rest = rest.slice(joiner[0].length);
  }
  return paths;
}

export function isLeftAlone(source: string): boolean {
  return LEFT_ALONE.test(withoutEmphasis(head(source)));
}

/**
 * The paths that a line lists, but not those that its description only mentions. With `generous`, they may come
 * after a few words, as in "New helper in `src/a.ts`".
 */
export function pathsIn(source: string, generous: boolean): string[] {
  const text = withoutEmphasis(head(source))
    .replace(LINK, '$1')
    .replace(DECORATION, '')
    .replace(ACTION, '')
    .replace(/^the /, '')
    // Undoes safeMarkdown, which took part of a bare path for a mention.
    .replace(/(?<=\/)`(@[^`]+)`|`(@[^`]+)`(?=\/)/g, '$1$2');
  let paths = leadingPaths(text);
  if (paths.length === 0 && !NEGATED.test(text.split('`', 1)[0] ?? '')) {
    paths = leadingPaths(text.replace(GROUP_LABEL, ''));
    if (paths.length === 0 && generous) paths = leadingPaths(text.replace(/^[^`]*/, '')).filter(looksLikePath);
  }
  const renamed = paths.length > 0 ? RENAMED.exec(text)?.[1] : undefined;
  if (renamed !== undefined && looksLikePath(renamed)) paths.push(renamed);
  return paths.map(normalisePath).filter((path) => path !== '');
}

export function isClearlyPath(path: string): boolean {
  return looksLikePath(path) && !/\s|\(\)/.test(path);
}
