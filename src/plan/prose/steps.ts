import { clip, code } from '../../text/escape.js';
import { plain } from '../../text/markdown/plain.js';
import type { PlanStep } from '../plan.js';
import { mentionsStop, stopMarker, type StopMarker } from './hard-stop.js';
import { head, type Line } from './lines.js';
import { NUMBERED_PART, type PlacedLine, readTopic, STEP_NUMBER } from './sections.js';

// A paused plan stores only how many steps are done, so a change to what counts as a step would shift them.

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

function stepSource({ cells, source }: Line): string {
  return cells.find((cell) => /\p{L}{2}/u.test(cell) && !/^\W*step \d+\W*$/i.test(head(cell))) ?? source;
}

function toStep(line: Line): PlanStep {
  const text = plain(stepSource(line));
  return {
    text: text.replace(STEP_NUMBER, '').replace(/^\[[ xX]\]\s+/, '') || text,
    hardStop: (stopMarker(line.source) ?? stopMarker(stepSource(line))) !== undefined,
  };
}

/** Whether the steps may be some other list, or leave out a part of the work. */
function areUnclear(lines: readonly PlacedLine[], starts: ReadonlySet<PlacedLine>): boolean {
  const [first] = starts;
  const isPart = (line: PlacedLine): boolean => NUMBERED_PART.test(line.source) || isNumbered(line);
  let heading: PlacedLine | undefined;
  // A heading that has had no step yet.
  let empty: PlacedLine | undefined;
  for (const line of lines.filter(({ topic }) => topic === 'steps')) {
    if (line.subheading) heading = line;
    if (starts.has(line)) {
      const isAside = heading !== undefined && heading.label === line.label && !isPart(heading);
      const restarts = line.number === 1 && line !== first;
      if (line.label !== first?.label || (line.loose ? isAside || !isPart(line) : isAside && restarts)) return true;
      if (empty && (empty.label !== line.label || (line.subheading && line.level <= empty.level))) return true;
      empty = undefined;
    } else if (line.kind === 'heading' && (isPart(line) || (line.label === first?.label && !first?.subheading))) {
      if (empty && line.level <= empty.level) return true;
      empty = line;
    }
  }
  return first !== undefined && empty !== undefined;
}

/** Between two steps any marker counts. Prose before or after them must set it off, and code must start with it. */
function isMention(line: PlacedLine, marker: StopMarker, betweenSteps: boolean): boolean {
  if (line.kind === 'code') return marker !== 'leading' || line.topic !== 'steps';
  return marker === 'capitals' && line.kind !== 'item' && line.outermost && !betweenSteps;
}

/** A marker that is not a step itself pauses after the step that it follows, so steps keep the plan's numbers. */
export function readSteps(all: readonly Line[], lines: readonly PlacedLine[]): { steps: PlanStep[]; doubts: string[] } {
  const starts = new Set(readTopic(lines, 'steps', stepLines));
  const steps: PlacedLine[] = [];
  // For each line with a marker, the number of the step after which it pauses.
  const follows = new Map<number, number>();
  const names = new Map<number, number>();
  let remaining = starts.size;

  for (const line of lines) {
    if (starts.has(line)) {
      steps.push(line);
      remaining--;
      if (toStep(line).hardStop) follows.set(line.index, steps.length);
      continue;
    }
    const marker = stopMarker(line.source);
    if (marker === undefined || isMention(line, marker, steps.length > 0 && remaining > 0)) continue;
    const [, side, number] = /\b(after|before) step (\d+)/i.exec(line.source) ?? [];
    const amongSteps = line.topic === 'steps' || (steps.length > 0 && (remaining > 0 || line.loose));
    if (number !== undefined && (line.outermost || !amongSteps)) {
      names.set(line.index, Number(number) - (side?.toLowerCase() === 'before' ? 1 : 0));
    } else if (amongSteps) {
      if (steps.length === 0 && marker === 'leading' && remaining > 0) steps.push(line);
      follows.set(line.index, steps.length);
    }
  }

  const isCheckpoint = (line?: Line): boolean => line !== undefined && stopMarker(stepSource(line)) === 'leading';
  const named = [...names.values()].map((number) => Math.min(Math.max(number, 1), steps.length));
  // "HARD STOP after step 2" may only describe the checkpoint that is step 3.
  const stops = new Set([...follows.values(), ...named.filter((number) => !isCheckpoint(steps[number]))]);
  const isPlaced = ({ index }: Line): boolean => steps[(follows.get(index) ?? names.get(index) ?? 0) - 1] !== undefined;
  const lost = all.filter((line) => (mentionsStop(line.source) || stopMarker(line.source)) && !isPlaced(line));
  return {
    steps: steps.map((line, index) => ({ ...toStep(line), hardStop: stops.has(index + 1) })),
    doubts: [
      ...(areUnclear(lines, starts) ? ['it is unclear which lines are its steps'] : []),
      ...lost.map(({ source }) => `it is unclear where ${code(clip(plain(source), 80))} pauses the run, if at all`),
    ],
  };
}
