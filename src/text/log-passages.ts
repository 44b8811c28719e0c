import type { LineKind } from './log-lines.js';

export interface Line {
  /** Its place in the whole log. */
  number: number;
  text: string;
  kind: LineKind;
  /** Passing tests divide the log into sections. */
  section: number;
}

/** A line with its neighbours. On both sides the nearest comes first. */
export interface Passage {
  line: Line;
  before: Line[];
  after: Line[];
}

interface Shape {
  /** How many of the first passages are kept, and how many of the last. */
  first: number;
  last: number;
  /** How many lines each has on either side. */
  before: number;
  after: number;
}

/** The first and the last few passages of one kind. */
export class Passages {
  readonly kept: Passage[] = [];

  constructor(private readonly shape: Shape) {}

  /** `earlier` are the lines that lead up to `line`. */
  open(line: Line, earlier: readonly Line[]): void {
    const { first, last, before } = this.shape;
    this.kept.push({ line, before: earlier.slice(Math.max(0, earlier.length - before)).reverse(), after: [] });
    if (this.kept.length > first + last) this.kept.splice(first, 1);
  }

  /** Gives the log's next line to the passages that still lack some. */
  extend(line: Line): void {
    if ((this.kept.at(-1)?.after.length ?? Infinity) >= this.shape.after) return;
    for (const { after } of this.kept) if (after.length < this.shape.after) after.push(line);
  }

  clear(): void {
    this.kept.length = 0;
  }
}

const GAP = '[…]';

/** `before` and `after` are the shares of the room that a passage gets on either side, relative to other passages. */
export interface Claim {
  passage: Passage;
  before: number;
  after: number;
}

/** Each passage grows outwards from its own line, so that a tight limit costs the furthest lines. */
function mostWantedFirst(claims: readonly Claim[], show: (text: string) => string): Line[] {
  const outwards = (lines: readonly Line[], share: number, start: number): { line: Line; cost: number }[] => {
    let chars = start;
    return lines.map((line) => {
      const text = show(line.text);
      chars += text.length + 1;
      return { line: { ...line, text }, cost: chars / share };
    });
  };
  return claims
    .flatMap(({ passage, before, after }) => {
      const own = show(passage.line.text).length;
      // What stands further off belongs to other tests.
      const isNear = ({ section }: Line): boolean => Math.abs(section - passage.line.section) <= 1;
      return [
        ...outwards([passage.line], 4 * Math.max(before, after), 0),
        ...outwards(passage.before.filter(isNear), before, own),
        ...outwards(passage.after.filter(isNear), after, own),
      ];
    })
    .sort((a, b) => a.cost - b.cost)
    .map(({ line }) => line);
}

/** As much of the passages as fits, in the log's order and with each gap marked. */
export function fitPassages(
  claims: readonly Claim[],
  maxChars: number,
  show: (text: string) => string,
): { text: string; lines: Line[] } {
  const shown = new Map<number, Line>();
  const followsGap = (number: number): boolean => number > 0 && !shown.has(number - 1);
  let left = maxChars;
  for (const line of mostWantedFirst(claims, show)) {
    if (shown.has(line.number)) continue;
    const newGaps = Number(followsGap(line.number)) - Number(shown.has(line.number + 1));
    left -= line.text.length + 1 + newGaps * (GAP.length + 1);
    if (left < 0) break;
    shown.set(line.number, line);
  }
  const lines = [...shown.values()].sort((a, b) => a.number - b.number);
  return { text: lines.flatMap(({ number, text }) => (followsGap(number) ? [GAP, text] : [text])).join('\n'), lines };
}
