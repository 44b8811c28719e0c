import { withLineFeeds } from '../../text/invisible.js';
import { blankCode } from '../../text/markdown/code-spans.js';
import { closesFence, fenceOpenedBy } from '../../text/markdown/fences.js';
import { plain } from '../../text/markdown/plain.js';
import type { Plan } from '../plan.js';
import { readConfidence } from './confidence.js';
import { readFiles } from './files.js';
import { sectionNamed } from './labels.js';
import { head, type Line, readLines } from './lines.js';
import { placeLines, readTopic } from './sections.js';
import { readSteps } from './steps.js';

const QUESTION = /[？؟՞፧\u037E]|\?[*_)"'”»]{0,4}(?:\s|$)|\p{sc=Greek};$|か。/u;
const CHATTER =
  /^(?:ok(?:ay)?$|good$|great$|perfect$|excellent$|(?:now )?i(?: now)?(?: have|'ve got)(?: now)? (?:everything|all|enough|what i need|(?:a|the) \w+ (?:picture|understanding))\b|(?:here(?: is|'s)|below is|(?:now )?(?:let me|i'll|i will)) (?:\w+ ){1,5}plan$|here it is$)/i;
const RESERVATION = /\b(?:but|however|though|although|except|not?|only|if)\b|stop|confiden|assum|warn|risk|n't|[\d`]/i;

function isSectionName(text: string): boolean {
  return sectionNamed(text)?.loose === false;
}

function readCriteria(lines: readonly Line[]): string[] {
  const listed = lines.filter(({ kind }) => kind === 'item' || kind === 'row');
  return (listed.length > 0 ? listed : lines.filter(({ kind }) => kind === 'text' || kind === 'code'))
    .map((line) => plain(line.source))
    .filter((text) => text !== '' && !/^confidence(?: \w+)?\s*[:\d]/i.test(text));
}

function readTitle(lines: readonly Line[]): string {
  const [first] = lines;
  const isWritten = first?.kind === 'text' && /^(?:\*\*.*\*\*$|\W*title:)/i.test(first.source);
  const line = isWritten ? first : lines.find((each) => each.kind === 'heading');
  const text = plain(head(line?.source ?? ''));
  const isTitle = !isSectionName(text) || (line?.level === 1 && lines.filter(isTopHeading).length === 1);
  return isTitle ? text.replace(/^(?:title|(?:implementation )?plan)\s*[:–—]\s*(?=\S)/i, '') : '';
}

function isTopHeading(line: Line): boolean {
  return line.kind === 'heading' && line.level === 1;
}

/**
 * Reads the output of safeMarkdown. What it does not find is empty. Each doubt completes "This cannot be approved:",
 * and the plan beside them is the safest reading, for one that is already posted.
 */
export function readProse(markdown: string, workspace: string): { plan: Plan; doubts: string[] } {
  const lines = readLines(markdown);
  const title = readTitle(lines);
  // "# Remove unused files" is a title, not a Files section.
  const titleLine = isSectionName(title) ? lines.find(isTopHeading) : undefined;
  const placed = placeLines(lines.filter((line) => line !== titleLine));
  const { steps, doubts: aboutSteps } = readSteps(lines, placed);
  const { files, doubts: aboutFiles } = readFiles(placed, workspace);
  const { doubts: aboutConfidence, ...confidence } = readConfidence(lines);
  return {
    plan: { title, steps, files, criteria: readTopic(placed, 'criteria', readCriteria), ...confidence },
    doubts: [...new Set([...aboutSteps, ...aboutConfidence, ...aboutFiles])],
  };
}

/** Questions want a person's answer. Another round with the model would only make it guess. */
export function asksQuestions(text: string, { steps, files, criteria }: Plan): boolean {
  const hasWork = steps.some((step) => !QUESTION.test(step.text));
  if (files.length > 0 || (hasWork && criteria.length > 0)) return false;
  // Beside steps, a heading or a table asks only what the plan itself answers.
  const kinds = hasWork ? ['text', 'item'] : ['text', 'item', 'heading', 'row'];
  return readLines(text).some(({ kind, source }) => kinds.includes(kind) && QUESTION.test(blankCode(source, 'x')));
}

/** Takes a plan out of the Markdown fence that wraps it. Any words before and after the fence stay. */
function unwrap(text: string): string {
  const lines = text.split('\n');
  const isHeading = (line: string): boolean => /^#{1,6} /.test(line);
  const first = lines.findIndex((line) => fenceOpenedBy(line) !== undefined);
  const fence = fenceOpenedBy(lines[first] ?? '');
  if (fence === undefined) return text;
  // The last such line, because models nest fences of the same length.
  const closing = lines.findLastIndex((line, index) => index > first && closesFence(line, fence));
  const last = closing < 0 ? lines.length : closing;
  const [before, inside, after] = [lines.slice(0, first), lines.slice(first + 1, last), lines.slice(last + 1)];
  const around = [...before, ...after].filter((line) => line.trim() !== '');
  const language = lines[first]?.trim().slice(fence.length).trim() ?? '';
  const isMarkdown = /^(?:markdown|md|gfm)$/i.test(language) || (language === '' && around.length === 0);
  const parts = [before, inside, after].flatMap((part) => part.join('\n').trim() || []);
  return isMarkdown && around.length <= 4 && !around.some(isHeading) && inside.some(isHeading)
    ? parts.join('\n\n')
    : text;
}

/** The reply from its title on, if all that comes before it is known to say nothing. */
export function withoutChatter(reply: string): string {
  const text = unwrap(withLineFeeds(reply).trim());
  const title = /^#{1,2} (.*)/m.exec(text);
  if (!title || title.index > 300 || isSectionName(title[1] ?? '')) return text;
  const before = text.slice(0, title.index).replaceAll('’', "'");
  const clauses = before.split(/[.,;:!\n–—]|-{3,}/).flatMap((clause) => clause.trim() || []);
  return clauses.every((clause) => CHATTER.test(clause)) && !RESERVATION.test(before) ? text.slice(title.index) : text;
}
