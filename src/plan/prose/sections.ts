import { plain } from '../../text/markdown/plain.js';
import { stopMarker } from './hard-stop.js';
import { isBoldLine, type Label, readLabel, type Topic } from './labels.js';
import { head, type Line } from './lines.js';

interface Section extends Pick<Label, 'topic' | 'loose'> {
  /** What opened the section. */
  label?: Label;
}

export interface PlacedLine extends Line, Section {
  /** A heading, or a bold line that acts as one, inside its section. */
  subheading: boolean;
}

/** "Step 2", "Task 2:", "2." or "2)" at the start of plain text. */
export const STEP_NUMBER =
  /^[^\p{L}\p{N}]{0,8}(?:(?:step|task)\s*#?\d+[a-z]?(?:\.\d+)*\b\s*[-–—:.)]?|\d+(?:(?:\.\d+)*[.):]|(?:\.\d+)+|\s[-–—]|\uFE0F?\u20E3)(?=\s|$))\s*/iu;
export const NUMBERED_PART = /^\W{0,8}(?:step|task|phase)\s*#?\d/i;

/** Below all real headings: a bold line that names a section, and below that one that does not. */
const LABEL_LEVEL = 7;
const SUBLABEL_LEVEL = 8;

interface Open extends Section {
  level: number;
}

function innermost(open: readonly Open[]): Open {
  return open.at(-1) ?? { topic: 'other', loose: true, level: 0 };
}

function hasClearHeading(open: readonly Open[]): boolean {
  return open.some(({ level, loose }) => level < LABEL_LEVEL && !loose);
}

function inSteps(open: readonly Open[]): boolean {
  return open.some(({ topic, loose }) => topic === 'steps' && !loose);
}

/** The level at which a line acts as a heading, if it does. */
function headingLevel(line: Line, label: Label | undefined, open: readonly Open[]): number | undefined {
  if (!label && stopMarker(line.source) === 'leading') return undefined;
  if (line.kind === 'heading') return line.level;
  if (!line.outermost) return undefined;
  if (line.kind === 'item') {
    // A plan written as an outline, with a list item for each section.
    const namesSection = label?.rest === '' && (!line.counted || (!label.loose && isBoldLine(line)));
    return namesSection && !hasClearHeading(open) ? LABEL_LEVEL : undefined;
  }
  if (line.kind !== 'text') return undefined;
  // Inside a section, "Notes: be careful" is a remark and not the start of another.
  if (label && (label.rest === '' || !(inSteps(open) || hasClearHeading(open)))) return LABEL_LEVEL;
  return isBoldLine(line) || /^\W{0,4}step \d/i.test(line.source) ? SUBLABEL_LEVEL : undefined;
}

/** The sections that are open after a heading, and whether it names one or is a subheading. */
function enter(line: Line, level: number, label: Label | undefined, open: readonly Open[]): [Open[], boolean] {
  const text = plain(head(line.source));
  const above = (limit: number): Open[] => open.filter((section) => section.level < limit);
  const outer = above(level);
  const parent = innermost(outer);

  // "### 3. Verification" under "## Steps" is a step, but "## 3. Verification" beside it is a section.
  const isNumberedStep = STEP_NUMBER.test(text) && parent.topic === 'steps' && !(parent.loose && label);
  if (isNumberedStep || NUMBERED_PART.test(text)) {
    const kept = parent.topic === 'steps' ? outer : above(Math.min(level, LABEL_LEVEL));
    const section = innermost(kept);
    const inherits = section.topic === 'steps' || !section.loose;
    return [[...kept, inherits ? { ...section, level } : { topic: 'steps', loose: true, level }], false];
  }

  // Under "## Files", "### Tests" is a group of files.
  const groupsFiles = parent.topic === 'files' && label?.loose && !/verif|valid/i.test(text);
  if (!label || groupsFiles) return [[...outer, { ...parent, level }], false];
  // A step's own "Files:" is a detail of that step.
  const loose = label.loose || (inSteps(outer) && label.topic !== 'steps');
  return [[...outer, { topic: label.topic, loose, label, level }], true];
}

/** Says which section each line is in. Lines that only name a section are left out. */
export function placeLines(lines: readonly Line[]): PlacedLine[] {
  const placed: PlacedLine[] = [];
  let open: Open[] = [];
  let lastStep: { number: number; open: Open[] } | undefined;

  function put(line: Line, { topic, loose, label }: Section, subheading = false): void {
    placed.push({ ...line, topic, loose, label, subheading });
  }

  for (const line of lines) {
    const label = readLabel(line);
    const level = headingLevel(line, label, open);
    const afterLabel: Line = { ...line, kind: 'text', source: label?.rest ?? '' };

    if (level !== undefined) {
      const [entered, namesSection] = enter(line, level, label, open);
      open = entered;
      if (namesSection && level < LABEL_LEVEL && !inSteps(open)) lastStep = undefined;
      if (!namesSection) put(line, innermost(open), true);
      else if (afterLabel.source !== '') put(afterLabel, innermost(open));
      continue;
    }

    if (line.number !== undefined && line.outermost) {
      // The numbers go on after a step's details that were not indented under it.
      if (lastStep?.number === line.number - 1) open = lastStep.open;
      lastStep = innermost(open).topic === 'steps' ? { number: line.number, open } : undefined;
    }
    put(line.kind === 'heading' ? { ...line, kind: 'text' } : line, innermost(open));
    if (label?.rest && label.topic !== 'steps' && label.topic !== innermost(open).topic) {
      put(afterLabel, { topic: label.topic, loose: true, label });
    }
  }
  return placed;
}

/** What `read` finds in the sections that are clearly about the topic, or else in those that may be. */
export function readTopic<T>(lines: readonly PlacedLine[], topic: Topic, read: (lines: PlacedLine[]) => T[]): T[] {
  const clear = read(lines.filter((line) => line.topic === topic && !line.loose));
  return clear.length > 0 ? clear : read(lines.filter((line) => line.topic === topic));
}
