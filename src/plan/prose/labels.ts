import { head, type Line } from './lines.js';

export type Topic = 'steps' | 'files' | 'criteria' | 'confidence' | 'other';

export interface Section {
  topic: Topic;
  /** A name that may mean this topic, used only when no section clearly does. */
  loose: boolean;
}

export interface Label extends Section {
  /** The Markdown after the colon. */
  rest: string;
}

const NAMES: readonly [Topic, 'clear' | 'loose', RegExp][] = [
  [
    'other',
    'clear',
    /^(?:files? .*\b(?:not|unchanged|untouched|read|reviewed|reference)\b.*|(?:reference|unchanged|untouched|read only) files)$/,
  ],
  [
    'other',
    'clear',
    /^(?:not? (?:changed?|modified|touched|touching|in scope|changes)|do not \w+|unchanged|out of scope|non goals)$/,
  ],
  [
    'other',
    'clear',
    /^(?:overview|summary|context|background|goals?|problem|assumptions|(?:open )?questions|alternatives.*|rollback.*|(?:potential |known )?risks?\b.*|notes|next steps|follow ups?|future work|steps to reproduce|checkpoints|hard stops)$/,
  ],
  [
    'criteria',
    'clear',
    /^(?:(?:acceptance|success|completion|exit|done|verification)(?: \w+)? criteria\b.*|criteria(?: for \w+)?|acceptance(?: tests| checks)?|definition of done|done when)$/,
  ],
  [
    'criteria',
    'loose',
    /^(?:(?:verification|validation|testing|tests?)(?: (?:and \w+|plan|steps|strategy|checklist))?|how to (?:verify|test|check)\b.*|verify|checks|expected (?:outcomes?|results?))$/,
  ],
  [
    'files',
    'clear',
    /^(?:(?:\w+ ){0,3}files|(?:critical |key )?files (?:to|that|for|in|and|affected|changed|touched|modified|created|involved|impacted)\b.*|file (?:changes|list|manifest|tree|structure)|file|affected (?:paths|areas))$/,
  ],
  [
    'steps',
    'clear',
    /^(?:(?:\w+ ){0,2}(?:steps|tasks)|steps (?:to|for|in|and)\b.*|step by step\b.*|task (?:list|breakdown)|to ?dos?(?: list)?|action (?:items|plan))$/,
  ],
  [
    'steps',
    'loose',
    /^(?:(?:the |proposed |detailed |implementation |execution |work )?(?:plan|approach|changes|implementation|solution)(?: details)?|checklist|phases)$/,
  ],
  ['confidence', 'clear', /^(?:overall |my )?confidence(?: level| score| rating)?$/],
];

const BOLD_LINE = /^[^\p{L}\p{N}*_`]{0,8}(\*\*|__)(?:(?!\1).)+\1:?$/u;

export function isBoldLine(line: Line): boolean {
  return BOLD_LINE.test(head(line.source));
}

function sectionNamed(name: string): Section | undefined {
  if (name.length > 80) return undefined;
  const words = name
    .toLowerCase()
    .replace(/\([^()]*\)|^:\w+:/g, '')
    .replaceAll('&', ' and ')
    .replace(/[^a-z]+/g, ' ')
    .trim();
  const found = NAMES.find(([, , pattern]) => pattern.test(words));
  return found && { topic: found[0], loose: found[1] === 'loose' };
}

/** Splits "**Files:** `a.ts`" into the section that it names and the Markdown after the colon. */
export function readLabel(line: Line): Label | undefined {
  const [, name = line.source, rest = ''] =
    /^((?::\w+:)?[^:`]{1,80}):(?:\*\*|__|\*(?=\s))?(.*)$/s.exec(line.source) ?? [];
  const marked = name !== line.source || line.kind === 'heading' || isBoldLine(line);
  const bare = line.kind === 'text' && /^[A-Z][A-Za-z]*(?: [A-Za-z]+){0,2}$/.test(line.source);
  const section = marked || bare ? sectionNamed(name) : undefined;
  return section && { ...section, rest: rest.trim() };
}

export function isSectionName(text: string): boolean {
  return sectionNamed(text)?.loose === false;
}
