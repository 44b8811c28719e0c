import { blankCode } from '../../text/markdown/code-spans.js';

/** Opens the line, after any checkbox, number, emoji or emphasis. Lower case needs punctuation to count. */
const LEAD = /^(?:\[[ xX]\]|(?:[Ss]tep|STEP)\s*\d+|:\w+:|&lt;!--|[^\p{L}]){0,24}/u;
const LEADING = [
  /^HARD[-_\s]?STOP(?![A-Za-z])/,
  /^hard[-_\s]?stop(?:\s*(?:$|[:.,!*_\])(–—]|-\s)|\s(?:here|before|until|for|and|after)\b)/i,
];

/** Set off by emphasis or brackets, or as a sentence of its own. */
const SET_OFF =
  /(?:\*\*|__|[[(])[^\p{L}\p{N}]{0,4}hard[-_\s]?stop(?![a-z])|(?:[.:;|–—]|\bthen|\s-)\s+hard[-\s]stop\s*(?:$|[:.!|])|(?:[.;|–—]\s)(?=HARD)hard[-_\s]stop(?![a-z])/giu;
const CAPITALS = /(?<![A-Za-z_])HARD[-\s]STOP(?![A-Za-z_])/g;
const DENIED_BEFORE = /\b(?:no|not|without|never)\s(?:(?:need|needs|needing|require|for|a|an|any)\s){0,3}[*_]*$/i;
const DENIED_AFTER = /^[*_:\s]{0,6}(?:none\b|n\/a|(?:is\s)?not\s(?:needed|required|necessary)|no\.?$)/i;

function isDenied(text: string, start: number, end: number): boolean {
  return DENIED_BEFORE.test(text.slice(Math.max(0, start - 40), start)) || DENIED_AFTER.test(text.slice(end, end + 40));
}

function holds(prose: string, pattern: RegExp): boolean {
  return [...prose.matchAll(pattern)].some(({ index, 0: match }) => !isDenied(prose, index, index + match.length));
}

/** Any words that could ask for a pause, markers or not. */
export function mentionsStop(source: string): boolean {
  return holds(source, /hard[-\s]stops?(?![a-z])/gi) || stopMarker(source) !== undefined;
}

/**
 * How a line of Markdown holds the HARD STOP marker: it starts with it, sets it off, or only has it in capitals.
 * "No HARD STOP is needed", a name in code and "a hard stop" in a sentence are not markers.
 */
export function stopMarker(source: string): 'leading' | 'set-off' | 'capitals' | undefined {
  if (!/hard[-_\s]?stop/i.test(source)) return undefined;
  const text = source.replace(/(?<![a-z] )`(HARD STOP:?)`|`(HARD STOP:?)`(?! [a-z])/g, '$1$2');
  const opening = text.replace(LEAD, '');
  if (LEADING.some((pattern) => pattern.test(opening)) && !isDenied(opening, 0, 'hard stop'.length)) return 'leading';
  const prose = blankCode(text, '#');
  if (holds(prose, SET_OFF)) return 'set-off';
  return holds(prose, CAPITALS) ? 'capitals' : undefined;
}
