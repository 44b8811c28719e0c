import { plain } from '../../text/markdown/plain.js';
import { head, type Line } from './lines.js';

const LABEL =
  /(?:^\P{L}*|[.|·]\s+(?=confidence:))(?:(?:my|overall|plan) )?confidence(?: level| score| rating)?(?: \([^()]*\))?(?: is)?\s*([:：=|–—-]?)\s*(.*)/iu;
const FIGURE =
  /^(?:[^\p{L}\p{N}]|about|around|roughly|approx\w*|very|high|medium|moderate|low)*?(\d*[.,]?\d+)(?:\s*[-–]\s*[\d.]+)?\s*(%|(?:\/|out of)\s*(\d+))?/iu;
const WORDS: readonly [RegExp, number][] = [
  [/^\W*(?:(?:medium|moderate)(?:[-/]| to )high|(?:moderately|fairly) high)\b/i, 75],
  [/^\W*(?:very )?high\b/i, 90],
  [/^\W*(?:medium|moderate)\b/i, 60],
  [/^\W*(?:very )?low\b/i, 30],
];
const IN_A_SENTENCE = /(?:\d%|low|not|n't) (?:\w+ )?confiden|confidence\b(?! interval).{0,40}(?:\d|\blow\b)/i;
/** The template's last line, in any language. */
const CLOSING_FIGURE = /^[\p{L} ]{1,20}[:：]\s*\d{1,3}%?$/u;

function percentage(text: string): number | undefined {
  const [, digits, unit, scale] = FIGURE.exec(text.slice(0, 80)) ?? [];
  const worded = WORDS.find(([pattern]) => pattern.test(text))?.[1];
  if (digits === undefined || (worded !== undefined && unit === undefined && /^\d$/.test(digits))) return worded;
  const value = Number(digits.replace(',', '.'));
  const isFraction = unit === undefined && value <= 1 && /[.,]/.test(digits);
  const result = Math.round((value * 100) / Number(scale ?? (isFraction ? 1 : 100)));
  return result <= 100 ? result : undefined;
}

/** The lowest figure given, so that a second one cannot lift a plan out of being flagged. */
export function readConfidence(lines: readonly Line[]): { confidence?: number; doubts: string[] } {
  const textAt = (index: number): string => plain(head(lines.at(index)?.source ?? ''));
  const labelled = lines.flatMap(({ kind, source }, index) => {
    const [, colon, rest] = (kind !== 'code' && /confidence/i.test(source) && LABEL.exec(textAt(index))) || [];
    if (rest === undefined) return [];
    const text = rest || textAt(index + 1);
    const isStated = colon !== '' || rest === '';
    const value = percentage(text) ?? (isStated ? percentage(/\d{1,3}%/.exec(text)?.[0] ?? '') : undefined);
    // "Confidence 0.5 is the cut-off" is about something else.
    const isSubject = !isStated && /^\S+ (?:is|means|marks) /.test(text);
    return isStated || value !== undefined ? [{ value, isSubject }] : [];
  });
  const stated = labelled.filter(({ isSubject }) => !isSubject);
  const values = new Set((stated.length > 0 ? stated : labelled).map(({ value }) => value));
  const figures = [...values].filter((value) => value !== undefined);
  const isUnclear =
    stated.length > 0
      ? values.size > 1 || values.has(undefined)
      : lines.some(({ source }) => IN_A_SENTENCE.test(source)) || CLOSING_FIGURE.test(textAt(-1));
  return {
    ...(figures.length > 0 ? { confidence: Math.min(...figures) } : {}),
    doubts: isUnclear ? ['it is unclear what its confidence is'] : [],
  };
}
