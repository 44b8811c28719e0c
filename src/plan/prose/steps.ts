import { stopMarker, type StopMarker } from './hard-stop.js';
import { head, plain } from './lines.js';
import { readTopic, STEP_NUMBER, type PlacedLine } from './sections.js';

export interface PlanStep {
  /** The first line, plain, with no number or checkbox. */
  text: string;
  /** The run pauses after this step. */
  hardStop: boolean;
  /** False for a step that is only a checkpoint. */
  hasWork: boolean;
}

function isNumbered(line: PlacedLine): boolean {
  return line.counted || STEP_NUMBER.test(plain(head(line.source)));
}

/** The lines that each start a step. The rest are their details. */
function stepLines(lines: readonly PlacedLine[]): PlacedLine[] {
  const headings = lines.filter((line) => line.subheading);
  const items = lines.filter((line) => line.kind === 'item');
  const top = items.reduce((level, item) => Math.min(level, item.level), Infinity);
  const outer = items.filter((item) => item.level === top);
  const numbered = outer.filter(isNumbered);
  const shapes = [
    headings.filter(isNumbered),
    numbered.length > 0 ? outer.filter((item) => isNumbered(item) || stopMarker(item.source) === 'leading') : [],
    headings.filter((heading) => heading.kind === 'heading' && heading.level > 1),
    lines.filter((line) => line.kind === 'row' && outer.length === 0),
    outer,
    lines.filter((line) => (line.kind === 'text' || line.kind === 'code') && isNumbered(line)),
    headings.filter((heading) => heading.kind !== 'heading'),
  ];
  const chosen = new Set(shapes.find((shape) => shape.length > 0));
  // A checkpoint with its own number is a step in any shape.
  const isCheckpoint = (line: PlacedLine): boolean =>
    line.kind === 'text' && stopMarker(line.source) === 'leading' && isNumbered(line);
  return chosen.size === 0 ? [] : lines.filter((line) => chosen.has(line) || isCheckpoint(line));
}

function toStep(line: PlacedLine): PlanStep {
  const source =
    line.cells.find((cell) => /\p{L}{2}/u.test(cell) && !/^\W*step \d+\W*$/i.test(head(cell))) ?? line.source;
  const text = plain(source)
    .replace(STEP_NUMBER, '')
    .replace(/^\[[ xX]\]\s+/, '');
  return {
    text: text || plain(source),
    hardStop: stopMarker(line.source) !== undefined || stopMarker(source) !== undefined,
    hasWork: stopMarker(source) !== 'leading',
  };
}

/** Between two steps any marker counts. Prose before or after them must set it off, and code must start with it. */
function isMention(line: PlacedLine, marker: StopMarker, betweenSteps: boolean): boolean {
  if (line.kind === 'code') return marker !== 'leading' || line.topic !== 'steps';
  return marker === 'capitals' && line.kind !== 'item' && line.outermost && !betweenSteps;
}

/** A marker that is not a step itself pauses after the step that it follows, so steps keep the plan's numbers. */
export function readSteps(lines: readonly PlacedLine[]): PlanStep[] {
  const starts = new Set(readTopic(lines, 'steps', stepLines));
  const steps: PlanStep[] = [];
  const named: number[] = [];
  let remaining = starts.size;

  for (const line of lines) {
    if (starts.has(line)) {
      steps.push(toStep(line));
      remaining--;
      continue;
    }
    const marker = stopMarker(line.source);
    if (marker === undefined || isMention(line, marker, steps.length > 0 && remaining > 0)) continue;
    const [, side, number] = /\b(after|before) step (\d+)/i.exec(line.source) ?? [];
    const previous = steps.at(-1);
    const amongSteps = line.topic === 'steps' || (previous !== undefined && (remaining > 0 || line.loose));
    if (number !== undefined && (line.outermost || !amongSteps)) {
      named.push(Number(number) - (side?.toLowerCase() === 'before' ? 1 : 0));
    } else if (amongSteps && previous) {
      previous.hardStop = true;
    } else if (amongSteps && marker === 'leading' && remaining > 0) {
      steps.push(toStep(line));
    }
  }
  const stops = new Set(named.map((number) => Math.min(Math.max(number, 1), steps.length)));
  return steps.map((step, index) => {
    // "HARD STOP after step 2" may only describe the checkpoint that is step 3.
    const isNamed = stops.has(index + 1) && steps[index + 1]?.hasWork !== false;
    return isNamed ? { ...step, hardStop: true } : step;
  });
}
