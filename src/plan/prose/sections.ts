import { plain } from '../../text/markdown/plain.js';
import { stopMarker } from './hard-stop.js';
import { BOLD_LINE, type Label, readLabel } from './labels.js';
import { head, type Line } from './lines.js';

interface Section extends Pick<Label, 'topic' | 'loose'> {
  /** What opened the section. */
  label?: Label;
  /** The level of its heading. */
  rank: number;
}

/** A `subheading` is a heading, or a bold line that acts as one, inside its section. */
export type PlacedLine = Line & Section & { subheading?: boolean };

/** "Step 2", "Task 2:", "2." or "2)" at the start of plain text. */
export const STEP_NUMBER =
  /^[^\p{L}\p{N}]{0,8}(?:(?:step|task)\s*#?\d+[a-z]?(?:\.\d+)*\b\s*[-–—:.)]?|\d+(?:(?:\.\d+)*[.):]|(?:\.\d+)+|\s[-–—]|\uFE0F?\u20E3)(?=\s|$))\s*/iu;
export const NUMBERED_PART = /^\W{0,8}(?:step|task|phase)\s*#?\d/i;

/** Below all real headings: a line that names a section. A bold line that names none is one lower. */
export const LABEL_RANK = 7;

const innermost = (open: readonly Section[]): Section => open.at(-1) ?? { topic: 'other', loose: true, rank: 0 };
const inSteps = (open: readonly Section[]): boolean => open.some(({ topic, loose }) => topic === 'steps' && !loose);

/** The level at which a line acts as a heading, if it does. */
function rankOf(line: Line, label: Label | undefined, open: readonly Section[]): number | undefined {
  if (!label && stopMarker(line.source) === 'leading') return undefined;
  if (line.kind === 'heading') return line.level;
  if (!line.outermost || line.cells.length > 0) return undefined;
  const isBold = BOLD_LINE.test(line.source);
  const underHeading = open.some(({ rank, loose }) => rank < LABEL_RANK && !loose);
  // A plan may be an outline, with a list item for each section.
  const isOutline = label?.rest === '' && !underHeading && (!line.counted || (isBold && !label.loose));
  if (line.kind === 'item') return isOutline ? LABEL_RANK : undefined;
  // Inside a section, "Notes: be careful" is a remark and not the start of another.
  if (label && (label.rest === '' || !(inSteps(open) || underHeading))) return LABEL_RANK;
  return isBold || /^\W{0,4}step \d/i.test(line.source) ? LABEL_RANK + 1 : undefined;
}

/** The sections that are open after a heading. */
function enter(text: string, rank: number, label: Label | undefined, open: readonly Section[]): Section[] {
  const outer = open.filter((section) => section.rank < rank);
  const parent = innermost(outer);
  // "### 3. Verification" under "## Steps" is a step, but "## 3. Verification" beside it is a section.
  if (NUMBERED_PART.test(text) || (STEP_NUMBER.test(text) && parent.topic === 'steps' && !(parent.loose && label))) {
    const kept = outer.filter((section) => parent.topic === 'steps' || section.rank < LABEL_RANK);
    const { topic, loose } = innermost(kept);
    return [...kept, topic === 'steps' || !loose ? { ...innermost(kept), rank } : { topic: 'steps', loose, rank }];
  }
  // Under "## Files", "### Tests" is a group of files.
  const groupsFiles = parent.topic === 'files' && label?.loose && !/verif|valid/i.test(text);
  if (!label || groupsFiles) return [...outer, { ...parent, rank }];
  // A step's own "Files:" is a detail of that step.
  const loose = label.loose || (inSteps(outer) && label.topic !== 'steps');
  return [...outer, { topic: label.topic, loose, label, rank }];
}

/** Says which section each line is in. Of a line that names a section, only what follows the name is kept. */
export function placeLines(lines: readonly Line[]): PlacedLine[] {
  let open: Section[] = [];
  let lastStep: { number: number; open: Section[] } | undefined;
  return lines.flatMap((line): PlacedLine[] => {
    const label = readLabel(line);
    const rank = rankOf(line, label, open);
    const rest: Line = { ...line, kind: 'text', source: label?.rest ?? '' };
    if (rank !== undefined) {
      open = enter(plain(head(line.source)), rank, label, open);
      if (!label || innermost(open).label !== label) return [{ ...line, ...innermost(open), subheading: true }];
      if (rank < LABEL_RANK && !inSteps(open)) lastStep = undefined;
      return label.rest === '' ? [] : [{ ...rest, ...innermost(open) }];
    }
    if (line.number !== undefined && line.outermost) {
      // The numbers go on after a step's details that were not indented under it.
      if (lastStep?.number === line.number - 1) open = lastStep.open;
      lastStep = innermost(open).topic === 'steps' ? { number: line.number, open } : undefined;
    }
    const placed: PlacedLine = { ...line, ...innermost(open), kind: line.kind === 'heading' ? 'text' : line.kind };
    const isAside = label?.rest && label.topic !== 'steps' && label.topic !== placed.topic;
    return isAside ? [placed, { ...placed, ...rest, topic: label.topic, loose: true, label }] : [placed];
  });
}

/** What `read` finds in the sections that are clearly about the topic, or else in those that may be. */
export function readTopic<T>(lines: PlacedLine[], topic: Label['topic'], read: (lines: PlacedLine[]) => T[]): T[] {
  const clear = read(lines.filter((line) => line.topic === topic && !line.loose));
  return clear.length > 0 ? clear : read(lines.filter((line) => line.topic === topic));
}
