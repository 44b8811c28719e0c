import { clip, code } from '../../text/escape.js';
import { plain } from '../../text/markdown/plain.js';
import { repositoryPath } from '../paths.js';
import { entriesIn, type Entry, mentionsIn, type Verdict, verdictOf } from './entry.js';
import { head } from './lines.js';
import { type PlacedLine, readTopic } from './sections.js';

const PATH_COLUMN = /^(?:files?(?: ?(?:name|path)s?)?|paths?|location)$/i;
const MAY_BE_BACKGROUND =
  /\b(?:no|not|read|referenc\w+|context|reuse\w*|patterns?|related|relevant|leave|avoid|exclud\w+|un\w+ed)\b/i;

function groupVerdict(name: string): Verdict {
  const verdict = verdictOf(name);
  return verdict === 'probably-changed' && !MAY_BE_BACKGROUND.test(name) ? 'changed' : verdict;
}

function depthOf({ kind, level, subheading, outermost }: PlacedLine): number {
  if (subheading) return kind === 'heading' ? level - 8 : -1;
  if (kind === 'item') return level;
  return outermost && kind !== 'code' ? 0 : level + 1;
}

/** A row, with the cell of its path first. */
function rowSource({ cells }: PlacedLine, header: readonly string[]): string {
  const named = header.findIndex((name) => PATH_COLUMN.test(plain(head(name))));
  const column = named >= 0 ? named : cells.findIndex((cell) => entriesIn(cell).length > 0);
  return [cells[column], ...cells.filter((cell, index) => index !== column && cell !== '')].join(' | ');
}

/** What is nested under a path describes it. What is nested under any other line belongs to that group. */
function readEntries(lines: readonly PlacedLine[]): Entry[] {
  const entries: Entry[] = [];
  let parents: { depth: number; entry?: Entry; group: Verdict }[] = [];
  let header: readonly string[] = [];
  for (const [index, line] of lines.entries()) {
    const depth = depthOf(line);
    parents = parents.filter((parent) => parent.depth < depth && line.label === lines[index - 1]?.label);
    const { entry, group } = parents.at(-1) ?? { group: groupVerdict(line.label?.name ?? '') };
    // The files under a folder say what is meant, and the folder would allow far more.
    if (entry?.name.endsWith('/') && mentionsIn(line.source).length > 0) entry.verdict = 'probably-unchanged';
    if (line.kind === 'header-row') header = line.cells;
    if (entry || line.kind === 'code' || line.kind === 'header-row') continue;
    const found = entriesIn(line.kind === 'row' ? rowSource(line, header) : line.source, group);
    const namesGroup = group === 'changed' && (line.subheading || /:\W{0,2}$/.test(line.source));
    parents.push({ depth, entry: found[0], group: namesGroup ? groupVerdict(line.source) : group });
    for (const each of found) entries.push(each);
  }
  return entries;
}

export function readFiles(lines: readonly PlacedLine[], workspace: string): { files: string[]; doubts: string[] } {
  const entries = readTopic(lines, 'files', readEntries);
  const files = new Set<string>();
  const unclear = new Set<string>();
  for (const { name, verdict } of entries) {
    const path = repositoryPath(name, workspace);
    // An exclusion stays whatever is said of it, because the scope would be wider without it.
    const isKept = verdict === 'changed' || verdict === 'probably-changed' || name.startsWith('!');
    if (isKept && path !== undefined) files.add(path);
    if (verdict.startsWith('probably') || (isKept && path === undefined)) unclear.add(name);
  }

  // With no heading for them, files are named step by step, and a step may name its own in some other way.
  const hasSection = lines.some(({ topic, loose, label }) => topic === 'files' && !loose && label?.isHeading);
  const mayList = ({ topic, kind }: PlacedLine): boolean =>
    topic === 'files' || (topic === 'steps' && (kind === 'row' || (kind !== 'code' && !hasSection)));
  const known = new Set([...files, ...entries.flatMap(({ name }) => [name, name.slice(name.lastIndexOf('/') + 1)])]);
  for (const name of lines.filter(mayList).flatMap((line) => mentionsIn(line.source))) {
    if (!known.has(name) && !known.has(repositoryPath(name, workspace) ?? name)) unclear.add(name);
  }
  return {
    files: [...files].some((path) => !path.startsWith('!')) ? [...files] : [],
    doubts: [...unclear].map((name) => `it is unclear whether ${code(clip(name, 80))} will change`),
  };
}
