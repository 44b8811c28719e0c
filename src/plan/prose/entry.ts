import { decodeString } from 'micromark-util-decode-string';
import { plain, withoutEmphasis } from '../../text/markdown/plain.js';
import { head } from './lines.js';

// One line of a list of files: the paths that it starts with, and what it says of them.

/** The `probably` ones are doubts. Of those, a plan that is already posted may change the `probably-changed`. */
export type Verdict = 'changed' | 'probably-changed' | 'probably-unchanged' | 'unchanged';

export interface Entry {
  name: string;
  verdict: Verdict;
}

const CHANGE_WORD = String.raw`(?:new|(?:creat|modif|updat|edit|add|delet|remov|renam|mov|chang|rewrit|replac|extend|fix|refactor|implement)(?:e|y|ed|ied)?)`;
const CHANGES = new RegExp(
  String.raw`(?:^|\| )[^\p{L}|]{0,4}(?:to |minor |small )?${CHANGE_WORD}(?![\w-])(?!\W{1,3}(?:is )?(?:not|none|nothing)\b)`,
  'iu',
);
const LEFT_ALONE =
  /^(?:(?:is|stays?|remains?|left|leave|keep|existing|the|a) ){0,3}(?:no (?:\w+ )?(?:change|edit|modification)s?(?: needed| required| expected)?|none|un(?:changed|touched|modified)|as[- ]is|alone|(?:do |will )?not (?:be )?(?:modif|chang|touch|edit)\w*|(?:only )?read(?:[- ]only)?|reused?|(?:read )?(?:for context|(?:for )?reference)(?: only)?|(?:pattern|example|template)s? to (?:follow|copy|mirror)\b.*)$/i;

const DECORATION = /^(?:[\p{Extended_Pictographic}\uFE0F•\s]|:\w+:|\d+[.)] )+/u;
/** "Modify", "[NEW]" or "Backend:" before a path. */
const PREFIX = new RegExp(
  String.raw`^(?:[[(]?${CHANGE_WORD}(?: files?)?[\])]?(?::| [-–—])?|(?![^:]*\b(?:no|not|never|without|except|see)\b)[\p{L} -]{1,30}:)\s+`,
  'iu',
);
const NAME = /`[^`]+`|(?:\{[^{}\s]*\}|\([^()\s]*\)(?=\/)|(?!->|&lt;br)[^\s,;()`→–—、，（【：])+/y;
const LABEL = /\s*(?:[(（]((?:[^()（）]|\([^()]*\))*)[)）]|[[【]([^[\]【】]*)[\]】])/y;
const JOINER = /\s*(?:[,;、，]\s*(?:and\s)?|(?:and|to|[&+/])\s|[-=]{1,2}>|[→⇒]|&lt;br\s?\/?>|(?=`))\s*/y;
const LOCATION = /(?::L?\d+(?:[-–:,]L?\d+)*|#L\d+(?:-L?\d+)?|(?<=\.\w{1,9})::?[A-Za-z_][\w.:]*(?:\(\))?)$/;
const FILE_NAME =
  /\.(?:[a-z][a-z\d]{0,3}|astro|config|csproj|gradle|graphql|prisma|properties|proto|scala|svelte|swift|\{.*\})$|^\.[a-z]|\w\/$|^\*\*?\/.|\/\*+$|^(?:[A-Z][a-z]+file|LICEN[CS]E|README|CHANGELOG|CODEOWNERS)$/;
const NOT_A_NAME = /^(?:e\.g|i\.e|n\/a|\/\*+)$|:\/\/|[=;'"<>]|\w\(|^[^/]*\s/i;
const LONGEST_PATH = 300;

function nameOf(written: string): string {
  if (written.length > LONGEST_PATH) return '';
  const name = written.startsWith('`')
    ? written.replaceAll('`', '').trim()
    : decodeString(written).replace(/[.:]$/, '');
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

/** What a description says of its file. */
export function verdictOf(description: string): Verdict {
  const text = plain(head(description));
  const clauses = text.split(/[,;.:()|–—]|(?:^| )-+ /).flatMap((clause) => clause.trim() || []);
  const leftAlone = clauses.filter((clause) => LEFT_ALONE.test(clause));
  if (leftAlone.length > 0) return leftAlone.length === clauses.length ? 'unchanged' : 'probably-unchanged';
  return clauses.length === 0 || CHANGES.test(text) ? 'changed' : 'probably-changed';
}

function labelVerdict(label: string): Verdict {
  if (CHANGES.test(plain(head(label)))) return 'changed';
  return verdictOf(label) === 'unchanged' ? 'unchanged' : 'probably-unchanged';
}

/** The paths that a line starts with. Those further on are only mentioned. A label outweighs the rest. */
export function entriesIn(source: string, group: Verdict = 'changed'): Entry[] {
  const text = asWritten(source).replace(DECORATION, '');
  const prefix = PREFIX.exec(text)?.[0] ?? '';
  const found: { name: string; label?: Verdict }[] = [];
  let [at, end] = [prefix.length, prefix.length];

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    at += match?.[0].length ?? 0;
    return match;
  }

  do {
    const written = take(NAME)?.[0] ?? '';
    const [name, bracket] = [nameOf(written), take(LABEL)];
    const label = bracket ? labelVerdict(bracket[1] ?? bracket[2] ?? '') : undefined;
    // A name such as `bin` could be an identifier, unless it stands alone or is said to change.
    const standsAlone = written === text && /^`|\//.test(written);
    const isName = found.length === 0 && name !== '' && !NOT_A_NAME.test(name) && (standsAlone || label === 'changed');
    if (!isName && !looksLikePath(written)) break;
    found.push({ name, label });
    end = at;
  } while (take(JOINER));

  if (found.length === 0 && text.startsWith('`')) return [{ name: plain(head(text)), verdict: 'probably-unchanged' }];
  const remarks = [prefix.replace(/^(?:tests?|(?:test )?files?):/i, '').trim(), text.slice(end)];
  const described = verdictOf(remarks.filter((remark) => remark !== '').join(' | '));
  let verdict = group === 'changed' || described.endsWith('unchanged') ? described : group;
  const entries = found.toReversed().map(({ name, label }): Entry => {
    // A label after several paths is about them all.
    verdict = label ?? verdict;
    // After `src/a.ts`, `b.ts` may be beside it or in the root.
    const isAmbiguous = verdict === 'changed' && !name.includes('/') && found[0]?.name.includes('/');
    return { name, verdict: isAmbiguous ? 'probably-changed' : verdict };
  });
  return entries.toReversed();
}

/** Everything in a line that looks like a path, wherever it is. */
export function mentionsIn(source: string): string[] {
  const words = asWritten(source).match(
    /`[^`\s]+`|`[\w.-]+\/[\w./ -]+`|(?:\([\w.-]+\)(?=\/)|[\w.*/\\@[\]{}!#:-]|,(?=[\w,]{1,40}\}))+\(?/g,
  );
  return (words ?? []).filter(looksLikePath).map(nameOf);
}
