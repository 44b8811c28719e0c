import { clip } from './escape.js';
import { removeInvisible } from './invisible.js';

/** How the runner marks an error, and the start of a step. */
const RUNNER_ERROR = '##[error]';
const STEP_START = '##[group]Run ';
/** How test runners and compilers report a failure, which can be far above the runner's mark. */
const FAILURE =
  // eslint-disable-next-line no-control-regex -- Compilers colour the word "error" on its own.
  /FAIL|ERROR|(?:Error|Exception):|error(?:\x1b\[[\d;]*m){0,4}(?::| TS\d|\[E\d)|not ok \d|panic(?::|ked)|Traceback|[✕✗✖●]/;

const TIMESTAMP = /^\uFEFF?\d{4}-\d\d-\d\dT[\d:.]+Z ?/;
// eslint-disable-next-line no-control-regex -- A terminal's codes begin with the escape character.
const TERMINAL_CODE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(?:\x07|\x1b\\)?|[ -/]*[0-~])/g;

const AROUND_ERROR = { before: 80, after: 5 };
const AROUND_FAILURE = { before: 1, after: 10 };
/** This many of the first failures are kept, and as many of the last. */
const FAILURES_KEPT = 3;
/** Far more than is shown, so that a secret is whole when it is redacted. */
const HELD_LINE_CHARS = 20_000;
const SHOWN_LINE_CHARS = 400;
const GAP = '[…]';

/** Consecutive lines around the line numbered `at`. */
interface Passage {
  at: number;
  first: number;
  last: number;
  lines: string[];
}

function cleanLine(raw: string, redact: (text: string) => string): string {
  const line = raw.replace(TIMESTAMP, '').replace(TERMINAL_CODE, '').trimEnd();
  // A progress bar draws over itself.
  return clip(redact(removeInvisible(line.slice(line.lastIndexOf('\r') + 1))), SHOWN_LINE_CHARS);
}

/** Finds the lines around the errors in a job's log of any size, in constant memory. */
export class LogExcerpt {
  #unfinished = '';
  #count = 0;
  #recent: string[] = [];
  #errors: Passage[] = [];
  #failures: Passage[] = [];
  /** The last line that a passage is waiting for. */
  #wantedUntil = -1;

  /** Takes the next piece of the log, which may end anywhere. */
  add(piece: string): void {
    const lines = (this.#unfinished + piece).split('\n');
    this.#unfinished = (lines.pop() ?? '').slice(0, HELD_LINE_CHARS);
    for (const line of lines) this.#addLine(line.slice(0, HELD_LINE_CHARS));
  }

  /** For a log that broke off: its last line may end in half a secret, which would not be recognised. */
  dropUnfinishedLine(): void {
    this.#unfinished = '';
  }

  /** Ends the log. With no error marked, its last lines stand for one. */
  finish(maxChars: number, redact: (text: string) => string): string {
    if (this.#unfinished !== '') this.add('\n');
    const errors = this.#errors.length > 0 ? this.#errors : [this.#passage(AROUND_ERROR)];
    const passages = [...errors, ...this.#failures];
    // Each passage grows outwards from its own line, so that a tight limit costs the furthest lines.
    const nearestFirst = passages
      .flatMap(({ at, first, lines }) =>
        lines.map((raw, index) => ({ raw, number: first + index, distance: Math.abs(first + index - at) })),
      )
      .sort((a, b) => a.distance - b.distance);

    const shown = new Map<number, string>();
    let left = maxChars - passages.length * (GAP.length + 1);
    for (const { raw, number } of nearestFirst) {
      if (shown.has(number)) continue;
      const line = cleanLine(raw, redact);
      left -= line.length + 1;
      if (left < 0) break;
      shown.set(number, line);
    }
    return [...shown]
      .sort(([a], [b]) => a - b)
      .flatMap(([number, line]) => (number === 0 || shown.has(number - 1) ? [line] : [GAP, line]))
      .join('\n');
  }

  #addLine(line: string): void {
    const number = this.#count++;
    if (number <= this.#wantedUntil) {
      for (const passage of this.#errors) if (number <= passage.last) passage.lines.push(line);
      for (const passage of this.#failures) if (number <= passage.last) passage.lines.push(line);
    }
    if (this.#recent.push(line) > AROUND_ERROR.before * 4) this.#recent = this.#recent.slice(-AROUND_ERROR.before - 1);

    if (line.includes(RUNNER_ERROR)) {
      // The first is usually the cause. If its step was allowed to fail, the last is.
      this.#errors[Math.min(this.#errors.length, 1)] = this.#passage(AROUND_ERROR);
    } else if (line.includes(STEP_START)) {
      if (this.#errors.length === 0) this.#failures = [];
    } else if (FAILURE.test(line) && number > (this.#failures.at(-1)?.last ?? -1)) {
      if (this.#failures.length === FAILURES_KEPT * 2) this.#failures.splice(FAILURES_KEPT, 1);
      this.#failures.push(this.#passage(AROUND_FAILURE));
    }
  }

  /** Around the newest line. */
  #passage({ before, after }: { before: number; after: number }): Passage {
    const lines = this.#recent.slice(-before - 1);
    const at = this.#count - 1;
    this.#wantedUntil = Math.max(this.#wantedUntil, at + after);
    return { at, first: this.#count - lines.length, last: at + after, lines };
  }
}
