import { blocks, code } from '../text/escape.js';
import { freeLine, freeText, list, listItem } from '../text/markdown/free-text.js';
import { plain } from '../text/markdown/plain.js';
import type { StatedPlan } from './answer-schema.js';
import type { Plan } from './plan.js';
import { wordingOf } from './wording.js';

// The Markdown that Plangate writes for a plan, and reads back when it runs it. This is a stored format.
// From the last Steps heading on, free text is only ever after a list marker or indented. So every line that starts at
// the left edge is Plangate's own, and reading needs no guess.

const TITLE = '#### ';
const STEPS = '##### Steps';
const FILES = '##### Files';
const CRITERIA = '##### Acceptance criteria';
const HARD_STOP = '⏸️ **HARD STOP:** the run pauses here, until someone has checked and continues it.';
const CONFIDENCE = 'Confidence: ';

/** A stated plan, or one read from prose, which may say neither how a file changes nor how sure Claude is. */
export interface PlanContent extends Omit<StatedPlan, 'files' | 'confidence'> {
  files: { path: string; change?: string }[];
  confidence?: number;
  /** Asked beside the plan. */
  questions: string[];
}

function section(heading: string, body: string): string {
  return body && `${heading}\n\n${body}`;
}

export function numberedList(texts: readonly string[]): string {
  return list(texts.map((text, index) => listItem(`${index + 1}.`, text)));
}

function stepList(steps: PlanContent['steps']): string {
  const items = steps.map(({ text, details, hardStop }, index) => {
    const item = listItem(`${index + 1}.`, blocks(text.trim(), details));
    return blocks(item, hardStop && HARD_STOP);
  });
  return list(items);
}

export function writePlan(plan: PlanContent): string {
  const files = plan.files.map(({ path, change }) => `- ${code(path)}${change ? ` (${change})` : ''}`);
  return blocks(
    plan.title.trim() !== '' && TITLE + freeLine(plan.title),
    freeText(plan.overview),
    section('##### Open questions', numberedList(plan.questions)),
    STEPS,
    stepList(plan.steps),
    section(FILES, list(files)),
    section(CRITERIA, numberedList(plan.criteria)),
    section('##### Risks', list(plan.risks.map((risk) => listItem('-', risk)))),
    plan.confidence !== undefined && `${CONFIDENCE}${plan.confidence}`,
  );
}

function pathIn(line: string): string {
  const content = /^- (`+)(.*)\1(?: \(\w+\))?$/.exec(line)?.[2] ?? '';
  return content.trim();
}

/** Reads what `writePlan` wrote. */
export function readPlan(text: string): Plan {
  const lines = text.split('\n');
  const [first = ''] = lines;
  const title = first.startsWith(TITLE) ? plain(first.slice(TITLE.length)) : '';
  const plan: Plan = { title, steps: [], files: [], criteria: [] };
  let heading = '';
  for (const line of lines.slice(lines.lastIndexOf(STEPS))) {
    const item = /^\d+\. (.*)/.exec(line)?.[1];
    const lastStep = plan.steps.at(-1);
    if (line.startsWith('#')) heading = line;
    else if (line === HARD_STOP && lastStep) lastStep.hardStop = true;
    else if (line.startsWith(CONFIDENCE)) plan.confidence = Number(line.slice(CONFIDENCE.length));
    else if (heading === STEPS && item !== undefined) plan.steps.push({ text: wordingOf(item), hardStop: false });
    else if (heading === CRITERIA && item !== undefined) plan.criteria.push(wordingOf(item));
    else if (heading === CRITERIA && line !== '') plan.criteria.push(`${plan.criteria.pop() ?? ''} ${wordingOf(line)}`);
    else if (heading === FILES && line !== '') plan.files.push(pathIn(line));
  }
  return plan;
}

/** Words in a free text pause nothing, and a reviewer might rely on them. */
export function namesFalseStop(text: string): boolean {
  const isNamedIn = (words: string): boolean => /HARD[- ]STOP/.test(words);
  const isSetIn = (words: string): boolean => words.split('\n').includes(HARD_STOP);
  const [, steps = ''] = text.slice(text.lastIndexOf(`\n${STEPS}\n`) + 1).split(/^#.*/m);
  if (!isSetIn(steps)) return isNamedIn(text);
  return steps.split(/^\d+\. /m).some((step) => !isSetIn(step) && isNamedIn(step));
}
