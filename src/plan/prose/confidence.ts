import { plain } from '../../text/markdown/plain.js';
import { head, type Line } from './lines.js';

const STATED = /^confidence: ?(100|\d\d?) ?%?$/i;
const STATED_SOMEHOW = /^\W*confidence\b|confidence(?::|\b.{0,40}(?:\d|\blow\b))|(?:%|low|not|n't) (?:\w+ )?confiden/i;
/** The template's last line, in any language. */
const CLOSING_FIGURE = /^[\p{L} ]{1,20}[:：]\s*\d{1,3}%?$/u;

/** Only the template's line is read. Any other could hold a lower figure, which would have flagged the plan. */
export function readConfidence(lines: readonly Line[]): { confidence?: number; doubts: string[] } {
  const figures = lines.flatMap((line) => {
    const text = plain(head(line.source));
    const statesOne = STATED_SOMEHOW.test(text) || (line === lines.at(-1) && CLOSING_FIGURE.test(text));
    return statesOne ? [line.kind === 'code' ? undefined : STATED.exec(text)?.[1]] : [];
  });
  const isClear = figures.every((figure) => figure !== undefined && figure === figures[0]);
  if (!isClear) return { doubts: ['it is unclear what its confidence is'] };
  return { confidence: figures.map(Number)[0], doubts: [] };
}
