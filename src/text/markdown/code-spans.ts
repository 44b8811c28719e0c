import { applyEdits, type Span } from './edits.js';

/** The code spans in the source of one paragraph, heading or table cell, backticks included. Linear in its length. */
export function codeSpans(source: string): Span[] {
  const runs = [...source.matchAll(/`+/g)].map((run) => ({ start: run.index, end: run.index + run[0].length }));
  // For each length, the runs still to come, nearest last.
  const ahead = new Map<number, Span[]>();
  for (const run of runs.toReversed()) {
    const sameLength = ahead.get(run.end - run.start) ?? [];
    sameLength.push(run);
    ahead.set(run.end - run.start, sameLength);
  }

  const spans: Span[] = [];
  let done = 0;
  for (const run of runs) {
    if (run.start < done) continue;
    const start = isEscaped(source, run.start) ? run.start + 1 : run.start;
    const closers = ahead.get(run.end - start) ?? [];
    let closer = closers.pop();
    while (closer && closer.start < run.end) closer = closers.pop();
    if (!closer) continue;
    spans.push({ start, end: closer.end });
    done = closer.end;
  }
  return spans;
}

export function isEscaped(source: string, offset: number): boolean {
  let first = offset;
  while (source[first - 1] === '\\') first--;
  return (offset - first) % 2 === 1;
}

/** The source with each code span, backticks included, overwritten by `filler`. Offsets stay the same. */
export function blankCode(source: string, filler: string): string {
  const edits = codeSpans(source).map((span) => ({ ...span, text: filler.repeat(span.end - span.start) }));
  return applyEdits(source, edits);
}
