import { clip, code } from '../../text/escape.js';
import { repositoryPath } from '../paths.js';
import { entriesIn, type FileListEntry, leavesOut, mentionsIn } from './entry.js';
import { LABEL_RANK, type PlacedLine, readTopic } from './sections.js';

const RELATED = /related|relevant/i;

function depthOf({ kind, level, subheading, outermost }: PlacedLine): number {
  if (subheading) return kind === 'heading' ? level - 8 : -1;
  return kind === 'item' || (outermost && kind !== 'code') ? level : level + 1;
}

/** What is nested under a path, or under a line such as "Do not touch:", is not an entry. */
function readEntries(lines: readonly PlacedLine[]): FileListEntry[] {
  let parent: { line: PlacedLine; entry?: FileListEntry } | undefined;
  return lines.flatMap((line) => {
    if (parent && parent.line.label === line.label && depthOf(line) > depthOf(parent.line)) {
      // The files under a folder say what is meant, and the folder would allow far more.
      if (parent.entry?.name.endsWith('/') && mentionsIn(line.source).length > 0) parent.entry.planned = false;
      return [];
    }
    const section = line.label?.name ?? '';
    if (line.kind === 'code' || line.kind === 'header-row' || leavesOut(section)) return [];
    // A row is read with the first cell that holds a path in front.
    const path = line.cells.find((cell) => entriesIn(cell).length > 0);
    const entries = entriesIn(path ? [path, ...line.cells.filter((cell) => cell !== path)].join(' | ') : line.source);
    const group = line.subheading || /:\W{0,2}$/.test(line.source) ? line.source : '';
    parent = entries.length > 0 || leavesOut(group) || RELATED.test(group) ? { line, entry: entries[0] } : undefined;
    return RELATED.test(section) ? entries.map((entry) => ({ ...entry, sure: false })) : entries;
  });
}

export function readFiles(lines: PlacedLine[], workspace: string): { files: string[]; doubts: string[] } {
  const entries = readTopic(lines, 'files', readEntries);
  // An exclusion stays whatever is said of it, because the scope would be wider without it.
  const kept = entries.filter(({ name, planned }) => planned || name.startsWith('!'));
  const files = [...new Set(kept.flatMap(({ name }) => repositoryPath(name, workspace) ?? []))];

  // With no heading for them, files are named step by step, and a step may name its own in some other way.
  const hasHeading = lines.some(({ topic, loose, rank }) => topic === 'files' && !loose && rank < LABEL_RANK);
  const mayList = ({ topic, kind }: PlacedLine): boolean =>
    topic === 'files' || (topic === 'steps' && (kind === 'row' || (kind !== 'code' && !hasHeading)));
  const known = new Set(entries.flatMap(({ name }) => [name, name.slice(name.lastIndexOf('/') + 1)]));
  const unlisted = lines.filter(mayList).flatMap(({ source }) => mentionsIn(source).filter((name) => !known.has(name)));
  const unsure = entries.flatMap(({ name, sure }) => (sure && repositoryPath(name, workspace) ? [] : name));
  return {
    files: files.some((path) => !path.startsWith('!')) ? files : [],
    doubts: [...unsure, ...unlisted].map((name) => `it is unclear whether ${code(clip(name, 80))} will change`),
  };
}
