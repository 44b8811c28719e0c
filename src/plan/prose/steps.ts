import { clip, code } from '../../text/escape.js';
import { plain } from '../../text/markdown/plain.js';
import type { PlanStep } from '../plan.js';
import { wordingOf } from '../wording.js';
import { mentionsStop, stopMarker } from './hard-stop.js';
import { head, type Line } from './lines.js';
import { NUMBERED_PART, type PlacedLine, readTopic, STEP_NUMBER } from './sections.js';

// A paused plan stores only how many steps are done, so a change to what counts as a step would shift them.

/** `markers` are the lines that ask for a pause after the step. A checkpoint asks for nothing else. */
interface Step {
  text: string;
  markers: string[];
  isCheckpoint: boolean;
}

const isNumbered = (line: Line): boolean => line.counted || STEP_NUMBER.test(plain(head(line.source)));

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

function toStep({ cells, source: whole }: Line): Step {
  const source = cells.find((cell) => /\p{L}{2}/u.test(cell) && !/^\W*step \d+\W*$/i.test(head(cell))) ?? whole;
  const text = wordingOf(source).replace(STEP_NUMBER, '') || wordingOf(source);
  const markers = (stopMarker(whole) ?? stopMarker(source)) ? [whole] : [];
  return { text, markers, isCheckpoint: stopMarker(source) === 'leading' };
}

/** The steps are numbered from 1 on, in one section, with no other heading among them. */
function arePlain(starts: ReadonlySet<PlacedLine>, lines: readonly PlacedLine[]): boolean {
  const [first] = starts;
  const isStray = (line: PlacedLine): boolean =>
    line.label === first?.label
      ? !!line.subheading && !starts.has(line)
      : !line.loose || NUMBERED_PART.test(line.source);
  const isInOrder = (line: PlacedLine, index: number): boolean =>
    isNumbered(line) && (line.number ?? Number(/\d+/.exec(line.source)?.[0])) === index + 1;
  return [...starts].every(isInOrder) && !lines.some((line) => line.topic === 'steps' && isStray(line));
}

/** A marker that is not a step itself pauses after the step that it follows, so steps keep the plan's numbers. */
export function readSteps(all: readonly Line[], lines: PlacedLine[]): { steps: PlanStep[]; doubts: string[] } {
  const starts = new Set(readTopic(lines, 'steps', stepLines));
  const steps: Step[] = [];
  const named: number[] = [];
  let remaining = starts.size;
  for (const line of lines) {
    if (starts.has(line)) {
      steps.push(toStep(line));
      remaining--;
      continue;
    }
    const marker = stopMarker(line.source);
    const isBetween = steps.length > 0 && remaining > 0;
    // Between two steps any marker counts. Prose before or after them must set it off, and code must start with it.
    if (!marker || (marker === 'capitals' && line.kind !== 'item' && line.outermost && !isBetween)) continue;
    if (line.kind === 'code' && (marker !== 'leading' || line.topic !== 'steps')) continue;
    const [, side, number] = /\b(after|before) step (\d+)/i.exec(line.source) ?? [];
    const isAmong = line.topic === 'steps' || isBetween || (steps.length > 0 && line.loose);
    if (number && (line.outermost || !isAmong)) named.push(Number(number) - (side?.toLowerCase() === 'before' ? 1 : 0));
    else if (isAmong && steps.length === 0 && marker === 'leading' && remaining > 0) steps.push(toStep(line));
    else if (isAmong) steps.at(-1)?.markers.push(line.source);
  }

  // "HARD STOP after step 2" may only describe the checkpoint that is step 3.
  const clamped = named.map((number) => Math.min(Math.max(number, 1), steps.length));
  const stops = new Set(clamped.filter((number) => !steps[number]?.isCheckpoint));
  const understood = new Set(steps.flatMap(({ markers }) => markers));
  const lost = all.find(({ source }) => mentionsStop(source) && !understood.has(source));
  const doubts = starts.size === 0 || arePlain(starts, lines) ? [] : ['it is unclear which lines are its steps'];
  if (lost) doubts.push(`it is unclear where ${code(clip(plain(lost.source), 80))} pauses the run, if at all`);
  const pauses = (step: Step, index: number): boolean => step.markers.length > 0 || stops.has(index + 1);
  return { steps: steps.map((step, index) => ({ text: step.text, hardStop: pauses(step, index) })), doubts };
}
