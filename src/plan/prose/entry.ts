import { decodeString } from 'micromark-util-decode-string';
import { plain, withoutEmphasis } from '../../text/markdown/plain.js';
import { head } from './lines.js';

/** A listed path. What is not `sure` is a doubt, and `planned` is then the reading for a plan that is posted. */
export interface FileListEntry {
  name: string;
  planned: boolean;
  sure: boolean;
}
type Verdict = Omit<FileListEntry, 'name'>;

const CHANGE_WORD = String.raw`(?:new|(?:creat|modif|updat|edit|add|delet|remov|renam|mov|chang|rewrit|replac|extend|fix|refactor|implement)(?:e|y|ed|ied)?)(?: files?)?`;
const CHANGES = new RegExp(String.raw`(?:^|\| )\P{L}{0,4}${CHANGE_WORD}(?![\w-]|\W{1,3}no(?:t|ne|thing)\b)`, 'iu');
/** A whole clause, since a description such as "read the port from the config" is a change. */
const LEFT_ALONE =
  /^(?:(?:is|stays?|remains?|left|leave|keep|existing|the|a) ){0,3}(?:no (?:\w+ )?(?:change|edit|modification)s?(?: needed| required| expected)?|none|un(?:changed|touched|modified)|as[- ]is|alone|(?:do |will )?not (?:be )?(?:modif|chang|touch|edit)\w*|(?:only )?read(?:[- ]only)?|reused?|(?:read )?(?:for context|(?:for )?reference)(?: only)?|(?:pattern|example|template)s? to (?:follow|copy|mirror)\b.*)$/i;
const MAY_NOT_CHANGE =
  /\b(?:no|not|never|except|see|read|reuse\w*|referenc\w+|context|patterns?|leave|keep|avoid|exclud\w+|un(?:changed|touched|modified)|as[- ]is|maybe|perhaps)\b/i;

const DECORATION = /^(?:[\p{Extended_Pictographic}\uFE0F•\s]|:\w+:|\d+[.)] )+/u;
/** "Modify", "[NEW]" or "Backend:" before a path. */
const PREFIX = new RegExp(String.raw`^(?:[[(]?${CHANGE_WORD}[\])]?(?: [-–—])?|[\p{L} -]{1,30}:)\s+`, 'iu');
const NAME = /`[^`]+`|(?:\{[^{}\s]*\}|\([^()\s]*\)(?=\/)|(?!->|&lt;br)[^\s,;()`→–—、，（【：])+/;
const LABEL = /\s*[(（[【]((?:[^()（）[\]【】]|\([^()]*\)|\[\])*)[)）\]】]/;
const JOINER = /\s*(?:[,;、，]\s*(?:and\s)?|(?:and|to|[&+/])\s|[-=]>|→|&lt;br\s?\/?>)\s*/;
const LISTED = new RegExp(`(${NAME.source})(?:${LABEL.source})?(${JOINER.source})?`, 'gy');
const LOCATION = /(?::L?\d+(?:[-–:,]L?\d+)*|#L\d+(?:-L?\d+)?|(?<=\.\w{1,9})::?[A-Za-z_][\w.:]*(?:\(\))?)$/;
const FILE_NAME =
  /\.(?:[a-z][a-z\d]{0,3}|astro|config|csproj|gradle|graphql|prisma|properties|proto|scala|svelte|swift|\{.*\})$|^\.[a-z]|\w\/$|^\*\*?\/.|\/\*+$|^(?:[A-Z][a-z]+file|LICEN[CS]E|README|CHANGELOG|CODEOWNERS)$/;
const NOT_A_NAME = /^(?:|e\.g|i\.e|n\/a|\/\*+)$|:\/\/|[=;'"<>]|\w\(|^[^/]*\s/i;
const WORD = /`[^`\s]+`|`[\w.-]+\/[\w./ -]+`|(?:[\w.*/\\@[\]#:-]|\{[\w,]*\}|\(\w+\)(?=\/))+\(?/g;
const LONGEST_PATH = 300;

function nameOf(written: string): string {
  if (written.length > LONGEST_PATH) return '';
  const name = written.startsWith('`') ? written.slice(1, -1).trim() : decodeString(written).replace(/[.:]$/, '');
  return name.replace(LOCATION, '').replace(/\\(?=[\w.*])/g, '/');
}

/** A slash is enough only in code, as prose has "read/write". */
function looksLikePath(written: string): boolean {
  const name = nameOf(written);
  return !NOT_A_NAME.test(name) && (FILE_NAME.test(name) || /^`[^/@][^/]*\//.test(written));
}

/** Undoes what safeMarkdown did to links, and to bare paths that it took for mentions. */
function asWritten(source: string): string {
  return withoutEmphasis(source)
    .replace(/\[([^[\]]+)\]\\\([^()]*\)/g, '$1')
    .replace(/(?<=\/)`(@[^`]+)`|`(@[^`]+)`(?=\/)/g, '$1$2');
}

/** In a label or the name of a group, one word is enough to leave a file out. */
export function leavesOut(name: string): boolean {
  return MAY_NOT_CHANGE.test(name) && !CHANGES.test(name.replace(/^\W*files (?:to )?/i, ''));
}

function fromDescription(description: string): Verdict {
  const text = plain(head(description));
  const clauses = text.split(/[,;.:()|–—]|(?:^| )-+ /).flatMap((clause) => clause.trim() || []);
  const leftAlone = clauses.filter((clause) => LEFT_ALONE.test(clause));
  if (leftAlone.length > 0) return { planned: false, sure: leftAlone.length === clauses.length };
  return { planned: true, sure: clauses.length === 0 || CHANGES.test(text) };
}

/** A label that is understood outweighs the description. One in another script may well say "unchanged". */
function fromLabel(label: string, described: Verdict): Verdict {
  if (CHANGES.test(label)) return { planned: true, sure: true };
  const labelled = fromDescription(label);
  const isHarmless = !leavesOut(label) && !/(?![a-z])\p{L}/iu.test(label);
  return labelled.planned ? { planned: isHarmless && described.planned, sure: false } : labelled;
}

/** The paths that a line starts with, which all share its verdict. Those further on are only mentioned. */
export function entriesIn(source: string): FileListEntry[] {
  const line = asWritten(source).replace(DECORATION, '');
  const prefix = PREFIX.exec(line)?.[0] ?? '';
  const names: string[] = [];
  const labels = /^(?:$|files?:)/i.test(prefix) ? [] : [prefix];
  let end = prefix.length;
  for (const [whole, written = '', label, joiner] of line.slice(end).matchAll(LISTED)) {
    // A name such as `bin` could be an identifier, unless it stands alone or is said to change.
    const isMeant = names.length === 0 && (written === line ? /^`|\//.test(line) : CHANGES.test(label ?? ''));
    if (isMeant ? NOT_A_NAME.test(nameOf(written)) : !looksLikePath(written)) break;
    names.push(nameOf(written));
    if (label !== undefined) labels.push(label);
    end += whole.length;
    if (joiner === undefined) break;
  }

  const described = fromDescription(line.slice(end));
  const verdicts = labels.length > 0 ? labels.map((label) => fromLabel(label, described)) : [described];
  const planned = verdicts.every((verdict) => verdict.planned);
  const sure = verdicts.every((verdict) => verdict.sure && verdict.planned === planned);
  // After `src/a.ts`, `b.ts` may be beside it or in the root.
  return names.map((name) => ({ name, planned, sure: sure && (name.includes('/') || !names[0]?.includes('/')) }));
}

/** The words of a line that look like paths, wherever they are. */
export function mentionsIn(source: string): string[] {
  return (asWritten(source).match(WORD) ?? []).filter(looksLikePath).map(nameOf);
}
