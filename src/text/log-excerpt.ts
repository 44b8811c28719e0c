import { removeInvisible } from './invisible.js';
import { isSourceOf, kindOf } from './log-lines.js';
import { type Claim, fitPassages, type Line, Passages } from './log-passages.js';

/** How the runner marks an error, and the start of a step. */
const RUNNER_ERROR = '##[error]';
const STEP_START = '##[group]Run ';

const TIMESTAMP = /^\uFEFF?\d{4}-\d\d-\d\dT[\d:.]+Z ?/;
// eslint-disable-next-line no-control-regex -- A terminal's codes begin with the escape character.
const TERMINAL_CODE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(?:\x07|\x1b\\)?|[ -/]*[0-~])/g;

/** Far more than is shown, so that a secret is whole when it is redacted. */
const HELD_LINE_CHARS = 20_000;
/** No excerpt is longer. */
const HELD_START_CHARS = 20_000;
const SHOWN_LINE_CHARS = 400;
const RECENT_LINES = 100;
/** An error is put down to a test that passes within this many lines. */
const TEST_OUTPUT_LINES = 60;
/** An error's next lines often look like errors too, and need no passage of their own. */
const ERROR_LINES = 5;
/** More of one wording would crowd out the other failures. */
const SIMILAR_FAILURES = 3;
/** Kept for the line that counts the failures that are left out. */
const NOTE_CHARS = 70;

/** Shortens a line, and must leave no part of a secret in it. */
type Cut = (line: string, maxChars: number) => string;

function cleanLine(raw: string): string {
  const line = raw.replace(TIMESTAMP, '').replace(TERMINAL_CODE, '').trimEnd();
  // A progress bar draws over itself.
  return line.slice(line.lastIndexOf('\r') + 1);
}

/** Later failures are often consequences of the first, so each gets less room than the one before. */
function claimsOf({ kept }: Passages, before: number, after: number): Claim[] {
  return kept.map((passage, index) => ({ passage, before: before / (index + 1), after: after / (index + 1) }));
}

/** How many of the passages are about the same words, with other numbers at most. */
function repeatsOf({ text }: Line, { kept }: Passages): number {
  const wording = (line: string): string => line.slice(0, SHOWN_LINE_CHARS).replace(/\d+/g, '');
  const own = wording(text);
  return kept.filter(({ line }) => wording(line.text) === own).length;
}

/** Finds what failed in a job's log or a command's output of any size, in constant memory. */
export class LogExcerpt {
  #unfinished = '';
  #lines = 0;
  #chars = 0;
  #section = 0;
  readonly #start: string[] = [];
  #recent: Line[] = [];
  /** The newest library frame, with its source. */
  #frame: Line[] = [];
  /** An error and what follows it, until it is known whether a passing test printed it. */
  #undecided: Line[] = [];
  /** A failure was reported, and no test has passed since. */
  #isFailing = false;
  #failureLines = 0;

  /** The first is usually the cause. If its step was allowed to fail, the last is. */
  readonly #marks = new Passages({ first: 1, last: 1, before: RECENT_LINES, after: 5 });
  readonly #counts = new Passages({ first: 1, last: 3, before: 2, after: 3 });
  readonly #failures = new Passages({ first: 10, last: 5, before: 12, after: 30 });
  readonly #errors = new Passages({ first: 4, last: 3, before: 12, after: 20 });
  readonly #errorsOfPassingTests = new Passages({ first: 3, last: 3, before: 0, after: 10 });
  readonly #opening = new Passages({ first: 0, last: 1, before: 0, after: 20 });
  readonly #all = [this.#marks, this.#counts, this.#failures, this.#errors, this.#opening];

  /** Takes the next piece of the log, which may end anywhere. */
  add(piece: string): void {
    const lines = (this.#unfinished + piece).split('\n');
    this.#unfinished = (lines.pop() ?? '').slice(0, HELD_LINE_CHARS);
    for (const line of lines) this.#addLine(cleanLine(line.slice(0, HELD_LINE_CHARS)));
  }

  /** For a log that broke off: its last line may end in half a secret, which would not be recognised. */
  dropUnfinishedLine(): void {
    this.#unfinished = '';
  }

  /** Ends the log, and may be called again with another limit. A log that fits is given whole. */
  finish(maxChars: number, cut: Cut): string {
    if (this.#unfinished !== '') this.add('\n');
    this.#keepUndecided();
    if (this.#chars <= Math.min(maxChars, HELD_START_CHARS)) {
      return this.#start.map((text) => cut(removeInvisible(text), maxChars)).join('\n');
    }
    const lineChars = Math.max(SHOWN_LINE_CHARS, Math.floor(maxChars / 16));
    const show = (text: string): string => cut(removeInvisible(text), lineChars);
    const { text, lines } = fitPassages(this.#claims(), maxChars - NOTE_CHARS, show);
    const leftOut = this.#failureLines - lines.filter(({ kind }) => kind === 'failure').length;
    return leftOut > 0 ? `${text}\n[Lines that report a failure and are not shown: ${leftOut}]` : text;
  }

  #claims(): Claim[] {
    // With no error marked, the last line stands for one.
    const [line, ...before] = this.#recent.toReversed();
    const ends = this.#marks.kept.length > 0 || !line ? this.#marks.kept : [{ line, before, after: [] }];
    const hasVerdict = this.#failures.kept.length + this.#counts.kept.length > 0;
    return [
      ...ends.map((passage) => ({ passage, before: hasVerdict ? 3 : 10, after: 1 })),
      ...this.#counts.kept.map((passage) => ({ passage, before: 1, after: 2 })),
      ...claimsOf(this.#failures, 4, 10),
      ...claimsOf(this.#errors, 3, 6),
      ...claimsOf(this.#opening, 1, 1),
      ...(hasVerdict ? [] : claimsOf(this.#errorsOfPassingTests, 1, 3)),
    ];
  }

  #addLine(text: string): void {
    this.#chars += text.length + 1;
    if (this.#chars <= HELD_START_CHARS) this.#start.push(text);
    const line: Line = { number: this.#lines++, text, kind: kindOf(text), section: this.#section };
    const [frame] = this.#frame;
    if (line.kind === 'library') {
      this.#frame = [line];
    } else if (frame && this.#frame.length < 4 && isSourceOf(frame.text, text)) {
      this.#frame.push(line);
    } else {
      // Python names the error right after the frame that raised it, which is worth showing even in a library.
      if (line.kind === 'error' && frame?.text.includes('.py')) for (const each of this.#frame) this.#sort(each);
      if (frame) this.#frame = [];
      this.#sort(line);
    }
  }

  /** Leaves out the tests that passed, and sets aside the errors that they printed. */
  #sort(line: Line): void {
    const { kind, text } = line;
    if (kind === 'started') return;
    if (kind === 'passed') {
      this.#isFailing = false;
      if (this.#recent.at(-1)?.section === this.#section) this.#section++;
      const [error, ...rest] = this.#undecided.splice(0);
      if (error) this.#errorsOfPassingTests.open(error, []);
      for (const each of rest) this.#errorsOfPassingTests.extend(each);
      return;
    }
    if (kind === 'failure' || kind === 'count') this.#isFailing = true;
    const isDecided = this.#isFailing || text.startsWith('##[') || this.#undecided.length === TEST_OUTPUT_LINES;
    if (isDecided) this.#keepUndecided();
    if (!isDecided && (kind === 'error' || this.#undecided.length > 0)) this.#undecided.push(line);
    else this.#keep(line);
  }

  #keepUndecided(): void {
    for (const line of this.#undecided.splice(0)) this.#keep(line);
  }

  #keep(line: Line): void {
    const { kind, text } = line;
    const startsStep = text.includes(STEP_START) && this.#marks.kept.length === 0;
    if (startsStep) {
      // The step before did not fail, whatever it printed.
      for (const passages of [...this.#all, this.#errorsOfPassingTests]) passages.clear();
      this.#recent = [];
      this.#failureLines = 0;
      this.#isFailing = false;
    }
    for (const passages of this.#all) passages.extend(line);

    if (startsStep || this.#opening.kept.length === 0) this.#opening.open(line, []);
    if (text.includes(RUNNER_ERROR)) this.#marks.open(line, this.#recent);
    if (kind === 'count') this.#counts.open(line, this.#recent);
    if (kind === 'failure') {
      this.#failureLines++;
      if (repeatsOf(line, this.#failures) < SIMILAR_FAILURES) this.#failures.open(line, this.#recent);
    }
    if (kind === 'error' && this.#errors.kept.every(({ after }) => after.length > ERROR_LINES)) {
      if (repeatsOf(line, this.#errors) === 0) this.#errors.open(line, this.#recent);
    }
    if (this.#recent.push(line) > RECENT_LINES * 2) this.#recent = this.#recent.slice(-RECENT_LINES);
  }
}
