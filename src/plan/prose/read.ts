import { withLineFeeds } from '../../text/invisible.js';
import { blankCode } from '../../text/markdown/code-spans.js';
import { closesFence } from '../../text/markdown/fences.js';
import { plain } from '../../text/markdown/plain.js';
import type { Plan } from '../plan.js';
import { wordingOf } from '../wording.js';
import { readConfidence } from './confidence.js';
import { readFiles } from './files.js';
import { sectionNamed } from './labels.js';
import { head, type Line, readLines } from './lines.js';
import { placeLines, readTopic } from './sections.js';
import { readSteps } from './steps.js';

const QUESTION = /[？؟՞፧\u037E]|\?[*_)"'”»]{0,4}(?:\s|$)|\p{sc=Greek};$|か。/u;
/** One short line before the title, with no code and nothing that Plangate enforces, and perhaps a rule. */
const LEAD_IN = /^(?!.*(?:stop|confiden|`|~~~))\p{L}.{0,200}\n\s{0,9}(?:---\s{1,9})?(?=##? (.*))/iu;
/** A fence that opens on a heading. It must say that it is Markdown, unless the reply starts with it. */
const WRAPPED = /^(|[^#`~]{0,500}\n(?=[`~]{3,9}(?:markdown|md)\n))(`{3,9}|~{3,9})(?:markdown|md)?\n+(?=#{1,6} )/i;

const isSectionName = (text: string): boolean => sectionNamed(text)?.loose === false;

function readCriteria(lines: readonly Line[]): string[] {
  const listed = lines.filter(({ kind }) => kind === 'item' || kind === 'row');
  const texts = (listed.length > 0 ? listed : lines).map(({ source }) => wordingOf(source));
  return texts.filter((text) => !/^(?:$|confidence:|```|~~~)/i.test(text));
}

/**
 * Reads the output of safeMarkdown. What it does not find is empty. Each doubt completes "This cannot be approved:",
 * and the plan beside them is the safest reading, for one that is already posted.
 */
export function readProse(markdown: string, workspace: string): { plan: Plan; doubts: string[] } {
  const lines = readLines(markdown);
  const [heading, ...others] = lines.filter(({ kind }) => kind === 'heading');
  const name = plain(head(heading?.source ?? '')).replace(/^(?:title|(?:implementation )?plan)\s*[:–—]\s*(?=\S)/i, '');
  // "# Remove unused files" is a title, not a Files section.
  const isAboveAll = heading?.level === 1 && others.every(({ level }) => level > 1);
  const title = isAboveAll || !isSectionName(name) ? name : '';
  const placed = placeLines(isSectionName(title) ? lines.filter((line) => line !== heading) : lines);
  const { steps, doubts: aboutSteps } = readSteps(lines, placed);
  const { files, doubts: aboutFiles } = readFiles(placed, workspace);
  const { confidence, doubts: aboutConfidence } = readConfidence(lines);
  const plan = { title, steps, files, criteria: readTopic(placed, 'criteria', readCriteria), confidence };
  return { plan, doubts: [...new Set([...aboutSteps, ...aboutConfidence, ...aboutFiles])] };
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
  const [opening, before = '', fence = ''] = WRAPPED.exec(text) ?? [];
  if (opening === undefined) return text;
  const lines = text.slice(opening.length).split('\n');
  // The last such line, because models nest fences of the same length.
  const closing = lines.findLastIndex((line) => closesFence(line, fence));
  const inside = lines.map((line, index) => (index === closing ? '' : line));
  return (before + inside.join('\n')).trim();
}

/** The reply from its title on, if only a lead-in comes before it. */
export function withoutChatter(reply: string): string {
  const text = unwrap(withLineFeeds(reply).trim());
  const [leadIn = '', title = ''] = LEAD_IN.exec(text) ?? [];
  return QUESTION.test(leadIn) || isSectionName(title) ? text : text.slice(leadIn.length);
}
