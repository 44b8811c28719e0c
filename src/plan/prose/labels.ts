import type { Line } from './lines.js';

/** A line that names a section, such as "## Files" or "**Files:** `a.ts`". */
export interface Label {
  topic: 'steps' | 'files' | 'criteria' | 'other';
  /** A name that may mean this topic, used only when no section clearly does. */
  loose: boolean;
  name: string;
  /** The Markdown after the colon. */
  rest: string;
}

const NOT_FILES =
  /^(?:files? .*\b(?:not|unchanged|untouched|read|reviewed|reference)\b.*|(?:reference|unchanged|untouched|read only) files|not? (?:changed?|modified|touched|touching|in scope|changes)|do not \w+|unchanged|out of scope|non goals)$/;
const OTHER =
  /^(?:overview|summary|context|background|goals?|problem|assumptions|(?:open )?questions|alternatives.*|rollback.*|(?:potential |known )?risks?\b.*|notes|next steps|follow ups?|future work|steps to reproduce|checkpoints|hard stops|(?:overall |my )?confidence(?: level| score| rating)?)$/;
const CRITERIA =
  /^(?:(?:acceptance|success|completion|exit|done|verification)(?: \w+)? criteria\b.*|criteria(?: for \w+)?|acceptance(?: tests| checks)?|definition of done|done when)$/;
const MAYBE_CRITERIA =
  /^(?:(?:verification|validation|testing|tests?)(?: (?:and \w+|plan|steps|strategy|checklist))?|how to (?:verify|test|check)\b.*|verify|checks|expected (?:outcomes?|results?))$/;
const FILES =
  /^(?:(?:\w+ ){0,3}files|(?:critical |key )?files (?:to|that|for|in|and|affected|changed|touched|modified|created|involved|impacted)\b.*|file (?:changes|list|manifest|tree|structure)|file|affected (?:paths|areas))$/;
const STEPS =
  /^(?:(?:\w+ ){0,2}(?:steps|tasks)|steps (?:to|for|in|and)\b.*|step by step\b.*|task (?:list|breakdown)|to ?dos?(?: list)?|action (?:items|plan))$/;
const MAYBE_STEPS =
  /^(?:(?:the |proposed |detailed |implementation |execution |work )?(?:plan|approach|changes|implementation|solution)(?: details)?|checklist|phases)$/;
export const BOLD_LINE = /^[^\p{L}\p{N}*_`]{0,8}(\*\*|__)(?:(?!\1).){1,1000}\1:?$/u;

export function sectionNamed(name: string): Pick<Label, 'topic' | 'loose'> | undefined {
  if (name.length > 80) return undefined;
  const words = name
    .toLowerCase()
    .replace(/\([^()]*\)|^:\w+:/g, '')
    .replaceAll('&', ' and ')
    .replace(/[^a-z]+/g, ' ')
    .trim();
  if (NOT_FILES.test(words) || OTHER.test(words)) return { topic: 'other', loose: false };
  if (CRITERIA.test(words) || MAYBE_CRITERIA.test(words)) return { topic: 'criteria', loose: !CRITERIA.test(words) };
  if (FILES.test(words)) return { topic: 'files', loose: false };
  return STEPS.test(words) || MAYBE_STEPS.test(words) ? { topic: 'steps', loose: !STEPS.test(words) } : undefined;
}

export function readLabel(line: Line): Label | undefined {
  if (line.kind === 'code' || line.cells.length > 0) return undefined;
  const [, name = line.source, rest = ''] =
    /^((?::\w+:)?[^:`]{1,80}):(?:\*\*|__|\*(?=\s))?(.*)$/s.exec(line.source) ?? [];
  const bare = line.kind === 'text' && /^[A-Z][A-Za-z]*(?: [A-Za-z]+){0,2}$/.test(line.source);
  const isName = name !== line.source || line.kind === 'heading' || BOLD_LINE.test(line.source) || bare;
  const section = isName ? sectionNamed(name) : undefined;
  return section && { ...section, name, rest: rest.trim() };
}
