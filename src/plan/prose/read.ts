import { closesFence, fenceOpenedBy } from '../../text/markdown/fences.js';
import { withLineFeeds } from '../../text/invisible.js';
import { readFiles } from './files.js';
import { head, plain, readLines, type Line } from './lines.js';
import { isSectionName } from './labels.js';
import { placeLines, readTopic, type PlacedLine } from './sections.js';
import { readSteps, type PlanStep } from './steps.js';

export type { PlanStep };

export interface Plan {
  /** Empty when the plan has none. */
  title: string;
  steps: PlanStep[];
  /** Normalised paths or globs, relative to the repository. */
  files: string[];
  criteria: string[];
  /** From 0 to 100. */
  confidence?: number;
}

const CONFIDENCE_LABEL =
  /^[^\p{L}\p{N}]*(?:(?:my|overall|plan) )?confidence(?: (?:level|score|rating))?(?: \([^()]*\))?(?: is)?\s*[:=|–—-]?\s*/iu;
const CONFIDENCE_WORDS: readonly [RegExp, number][] = [
  [/^\W*(?:(?:medium|moderate)(?:[-/]| to )high|(?:moderately|fairly) high)(?![a-z])/i, 75],
  [/^\W*(?:very )?high(?![a-z])/i, 90],
  [/^\W*(?:medium|moderate)(?![a-z])/i, 60],
  [/^\W*(?:very )?low(?![a-z])/i, 30],
];

function percentage(text: string): number | undefined {
  const figure =
    /^(?:[^\p{L}\p{N}]|about|around|roughly|approx\w*|very|high|medium|moderate|low)*?(\d*[.,]?\d+)(?:\s*[-–]\s*[\d.]+)?\s*(%|(?:\/|out of)\s*(\d+))?/iu;
  const [, digits, unit, scale] = figure.exec(text.slice(0, 80)) ?? [];
  const worded = CONFIDENCE_WORDS.find(([pattern]) => pattern.test(text))?.[1];
  if (digits === undefined || (worded !== undefined && unit === undefined && /^\d$/.test(digits))) return worded;
  const value = Number(digits.replace(',', '.'));
  const isFraction = unit === undefined && value <= 1 && /[.,]/.test(digits);
  const result = Math.round((value * 100) / Number(scale ?? (isFraction ? 1 : 100)));
  return result <= 100 ? result : undefined;
}

/** The lowest figure given, so that a second one cannot lift a plan out of being flagged. */
function readConfidence(lines: readonly PlacedLine[]): number | undefined {
  const stated = lines.flatMap((line, index) => {
    const opensSection = line.topic === 'confidence' && lines[index - 1]?.topic !== 'confidence';
    if (line.kind === 'code' || !(opensSection || /confidence/i.test(line.source))) return [];
    const text = plain(head(line.source));
    const [, closing] = /[.|·]\s+(confidence:.*)/i.exec(text) ?? [];
    const statement = closing ?? text;
    if (!opensSection && !CONFIDENCE_LABEL.test(statement)) return [];
    const inSentence = opensSection ? /\d+%/.exec(statement)?.[0] : undefined;
    return percentage(statement.replace(CONFIDENCE_LABEL, '')) ?? percentage(inSentence ?? '') ?? [];
  });
  return stated.length > 0 ? stated.reduce((a, b) => Math.min(a, b)) : undefined;
}

function readCriteria(lines: readonly PlacedLine[]): string[] {
  const ofKind = (...kinds: Line['kind'][]): PlacedLine[] => lines.filter((line) => kinds.includes(line.kind));
  const listed = ofKind('item', 'row');
  return (listed.length > 0 ? listed : ofKind('text', 'code'))
    .map((line) => plain(line.source))
    .filter((text) => text !== '' && !/^confidence(?: \w+)?\s*[:\d]/i.test(text));
}

function readTitle(lines: readonly Line[]): string {
  const [first] = lines;
  const line =
    first?.kind === 'text' && /^(?:\*\*.*\*\*$|\W*title:)/i.test(first.source)
      ? first
      : lines.find((each) => each.kind === 'heading');
  const text = plain(head(line?.source ?? ''));
  const isTitle = !isSectionName(text) || (line?.level === 1 && lines.filter(isTopHeading).length === 1);
  return isTitle ? text.replace(/^(?:title|(?:implementation )?plan)\s*[:–—]\s*(?=\S)/i, '') : '';
}

function isTopHeading(line: Line): boolean {
  return line.kind === 'heading' && line.level === 1;
}

/** Reads the output of safeMarkdown, generously. What it does not find is empty. */
export function parsePlan(markdown: string): Plan {
  const lines = readLines(withLineFeeds(markdown));
  const title = readTitle(lines);
  // "# Remove unused files" is a title, not a Files section.
  const titleLine = title !== '' && isSectionName(title) ? lines.find(isTopHeading) : undefined;
  const placed = placeLines(lines.filter((line) => line !== titleLine));
  const confidence = readConfidence(placed);
  return {
    title,
    steps: readSteps(placed),
    files: readTopic(placed, 'files', readFiles),
    criteria: readTopic(placed, 'criteria', readCriteria),
    ...(confidence === undefined ? {} : { confidence }),
  };
}

export function missingSections(plan: Plan): ('steps' | 'files' | 'acceptance criteria')[] {
  const missing: ReturnType<typeof missingSections> = [];
  if (!plan.steps.some((step) => step.hasWork)) missing.push('steps');
  if (plan.files.length === 0) missing.push('files');
  if (plan.criteria.length === 0) missing.push('acceptance criteria');
  return missing;
}

/** Takes a plan out of the Markdown fence that wraps it. Any words before and after the fence stay. */
export function unwrapPlan(reply: string): string {
  const text = reply.trim();
  const lines = withLineFeeds(text).split('\n');
  const isHeading = (line: string): boolean => /^#{1,6} /.test(line);
  const first = lines.findIndex((line) => fenceOpenedBy(line) !== undefined);
  const fence = fenceOpenedBy(lines[first] ?? '');
  if (fence === undefined) return text;
  // The last such line, because models nest fences of the same length.
  const closing = lines.findLastIndex((line, index) => index > first && closesFence(line, fence));
  const last = closing < 0 ? lines.length : closing;
  const [before, inside, after] = [lines.slice(0, first), lines.slice(first + 1, last), lines.slice(last + 1)];
  const language = lines[first]?.trim().slice(fence.length).trim() ?? '';
  const around = [...before, ...after].filter((line) => line.trim() !== '');
  const isMarkdown = /^(?:markdown|md|gfm)$/i.test(language);
  const wraps =
    around.length === 0
      ? isMarkdown || (language === '' && inside.some(isHeading))
      : isMarkdown && around.length <= 4 && !around.some(isHeading) && inside.some(isHeading);
  if (!wraps) return text;
  return [before, inside, after]
    .map((part) => part.join('\n').trim())
    .filter((part) => part !== '')
    .join('\n\n');
}
