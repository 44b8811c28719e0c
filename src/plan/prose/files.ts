import { head, plain } from './lines.js';
import { isClearlyPath, isLeftAlone, pathsIn } from './paths.js';
import type { PlacedLine } from './sections.js';

const TREE_MARGIN = /^(?:[\s│├└─┬]|[|+`\\]--+|\|(?=\s)|[-*]\s)*/;
const PATH_COLUMN = /\b(?:files?|paths?|filename|location|from|to|old|new|source|destination)\b/i;

interface Entry {
  /** Greater for an entry that is nested in the one before. */
  indent: number;
  paths: string[];
  inTree: boolean;
}

function rowPaths(row: PlacedLine, header: readonly string[]): string[] {
  const isPathColumn = (index: number): boolean => {
    const name = plain(head(header[index] ?? ''));
    return PATH_COLUMN.test(name) && !/\b(?:what|why|how|changes?|type)\b/i.test(name);
  };
  const named = row.cells.filter((_, index) => isPathColumn(index)).flatMap((cell) => pathsIn(cell, true));
  if (named.length > 0) return named;
  return row.cells.map((cell) => pathsIn(cell, false)).find((paths) => paths.length > 0) ?? [];
}

function entriesOf(lines: readonly PlacedLine[]): Entry[] {
  let header: readonly string[] = [];
  return lines.flatMap((line): Entry[] => {
    if (line.kind === 'header-row') header = line.cells;
    if (line.kind === 'header-row' || isLeftAlone(line.source)) return [];
    if (line.kind === 'row') return [{ indent: 0, paths: rowPaths(line, header), inTree: false }];
    if (line.kind === 'code') {
      const margin = TREE_MARGIN.exec(head(line.source))?.[0] ?? '';
      const name = line.source.slice(margin.length).trim();
      // In a drawn tree, a lone word is a name even with no dot or slash.
      const paths = /[─-]{2}/.test(margin) && /^[\w-]+$/.test(name) ? [name] : pathsIn(name, false);
      return paths.length > 0 ? [{ indent: margin.length + 1, paths, inTree: true }] : [];
    }
    const paths = pathsIn(line.source, line.kind === 'item');
    if (line.kind === 'item') return [{ indent: line.level, paths, inTree: false }];
    const indent = line.outermost ? 0 : line.level + 1;
    return [{ indent: line.subheading ? -1 : indent, paths: paths.filter(isClearlyPath), inTree: false }];
  });
}

/** The paths of a Files section. What is nested under a directory is in it, and under a file it is a description. */
export function readFiles(lines: readonly PlacedLine[]): string[] {
  const files = new Set<string>();
  const parents: { indent: number; path: string }[] = [];

  for (const { indent, paths, inTree } of entriesOf(lines)) {
    while ((parents.at(-1)?.indent ?? -Infinity) >= indent) parents.pop();
    const parent = parents.at(-1)?.path ?? '';
    const isDirectory = parent.endsWith('/') || (inTree && parent !== '' && !/\.\w+$/.test(parent));
    const directory = isDirectory ? parent.replace(/\/?$/, '/').replace(/^\.\/$/, '') : '';
    // Under a file, only a full path is another file.
    const listed = paths.filter(
      (path) =>
        parent === '' || (inTree && isDirectory) || (isClearlyPath(path) && (isDirectory || path.includes('/'))),
    );
    const full = listed.map((path) => (path.startsWith(directory) ? path : directory + path));
    // The files in it say what is meant, and the directory would allow far more.
    if (isDirectory && full.length > 0) files.delete(parent);
    for (const path of full) files.add(path);
    if (full[0] !== undefined && (indent !== 0 || full[0].endsWith('/'))) parents.push({ indent, path: full[0] });
  }
  return [...files].some((path) => !path.startsWith('!')) ? [...files] : [];
}
