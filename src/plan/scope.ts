import picomatch from 'picomatch';

export interface Scope {
  planned: string[];
  unplanned: string[];
  /** Plan entries that matched no change. */
  untouched: string[];
  unplannedSensitive: string[];
}

type Matcher = (path: string) => boolean;

const OPTIONS = { dot: true, nonegate: true, noextglob: true, windows: false, flags: 's' };
const LONGEST_GLOB = 300;
const MOST_OF_EACH_WILDCARD = 3;

/** A glob becomes a backtracking expression, in which each of these multiplies the work. */
function isCheapToMatch(glob: string): boolean {
  const wildcards = [/\*\*/g, /\*(?![*/]|$)/g, /\{/g];
  return (
    glob.length <= LONGEST_GLOB &&
    // picomatch loops for ever on some runs of backslashes.
    !glob.includes('\\') &&
    wildcards.every((wildcard) => (glob.match(wildcard)?.length ?? 0) <= MOST_OF_EACH_WILDCARD)
  );
}

function withoutDotSlash(entry: string): string {
  return entry.replace(/^(?:\.?\/)+/, '');
}

/** What a plan entry covers. A glob that would be slow to match only matches its own name. */
function entryMatcher(entry: string): Matcher {
  if (/^\.\/?$/.test(entry)) return () => true;
  const name = withoutDotSlash(entry);
  const directory = `${name.replace(/\/(?:\*\*)?$/, '')}/`;
  const literal: Matcher = (path) => path === name || path.startsWith(directory);
  if (!/[*?[{]/.test(name) || !isCheapToMatch(name)) return literal;
  // picomatch passes these through as regular-expression syntax; in a plan they are part of a name, as in `app/(shop)`.
  const glob = name.replace(/[()|+"]/g, '\\$&').replace(/\/$/, '/**/*');
  const matches = picomatch(glob, OPTIONS);
  return (path) => literal(path) || matches(path);
}

function isNegation(entry: string): boolean {
  return entry.startsWith('!');
}

interface ScopeEntry {
  text: string;
  covers: Matcher;
}

/** A negation takes paths away from the other entries, and covers none itself. */
function compile(planFiles: readonly string[]): ScopeEntry[] {
  const exclusions = planFiles.filter(isNegation).map((entry) => entryMatcher(entry.slice(1)));
  return planFiles
    .filter((text) => !isNegation(text))
    .map((text) => {
      const matches = entryMatcher(text);
      return { text, covers: (path) => matches(path) && !exclusions.some((excludes) => excludes(path)) };
    });
}

function anySensitiveGlob(globs: readonly string[]): Matcher {
  const names = globs.map((glob) => withoutDotSlash(glob).replace(/\/$/, '')).filter((name) => name !== '');
  const withContents = names.flatMap((name) => (name.endsWith('/*') ? [name] : [name, `${name}/**`]));
  return picomatch(withContents, { ...OPTIONS, noextglob: false, flags: 'is' });
}

function sensitiveMatcher(globs: readonly string[]): Matcher {
  const included = anySensitiveGlob(globs.filter((glob) => !isNegation(glob)));
  const excluded = anySensitiveGlob(globs.filter(isNegation).map((glob) => glob.slice(1)));
  return (path) => included(path) && !excluded(path);
}

/** Read as a plain path, the entry is sensitive: the reviewer saw the sensitive name. */
function namesSensitive(entry: string, isSensitive: Matcher): boolean {
  return isSensitive(withoutDotSlash(entry).replace(/\/$/, ''));
}

/** One shallow path that the glob matches. */
function exampleOf(glob: string): string {
  return withoutDotSlash(glob)
    .replaceAll('**/', '')
    .replace(/\{([^{},]*)[^{}]*\}/g, '$1')
    .replace(/(?<=^|\/)\*+(?=\/|$)|\?/g, 'x')
    .replaceAll('*', '');
}

/** Whether an entry spells out the last name of a path, as `db/*.sql` does for `db` and `a.sql`, and `**` for nothing. */
function spellsOut(entry: string, path: string): boolean {
  const name = path.slice(path.lastIndexOf('/') + 1);
  return entry
    .split(/[/{},]/)
    .some((part) => part === name || (/\*[^*]+$/.test(part) && name.endsWith(part.replace(/.*\*/, ''))));
}

/** What a plan's entries say of a path. */
export interface PlannedPaths {
  covers: Matcher;
  /** An entry is exactly that path. */
  names: Matcher;
  /** An entry spells out the name of that file or folder. */
  mentions: Matcher;
  /** An entry covers the path, and spells out `part`: a folder above it, or the path itself. */
  asksFor: (path: string, part: string) => boolean;
}

export function plannedPaths(planFiles: readonly string[]): PlannedPaths {
  const entries = compile(planFiles);
  const names = new Set(planFiles.map(withoutDotSlash));
  return {
    covers: (path) => entries.some((entry) => entry.covers(path)),
    names: (path) => names.has(path),
    mentions: (path) => entries.some(({ text }) => spellsOut(text, path)),
    asksFor: (path, part) => entries.some(({ text, covers }) => spellsOut(text, part) && covers(path)),
  };
}

/** The entries that flag a plan: those that name a sensitive path, and broad ones that would cover one. */
export function sensitiveEntries(
  planFiles: readonly string[],
  sensitiveGlobs: readonly string[],
  existingFiles: readonly string[],
): string[] {
  const isSensitive = sensitiveMatcher(sensitiveGlobs);
  const examples = sensitiveGlobs.filter((glob) => !isNegation(glob)).map(exampleOf);
  const known = [...examples, ...existingFiles].filter((path) => isSensitive(path));
  const folders = examples.map((example) => example.slice(0, example.lastIndexOf('/') + 1));

  function flags({ text, covers }: ScopeEntry): boolean {
    if (namesSensitive(text, isSensitive) || known.some(covers)) return true;
    if (!isCheapToMatch(text)) return false;
    // Files that do not exist yet: `**/*.yml` would cover a new one in `.github/`.
    const tail = exampleOf(text.slice(text.indexOf('/') + 1));
    const possible = [exampleOf(text), ...folders.map((folder) => folder + tail)];
    return possible.some((path) => covers(path) && isSensitive(path));
  }

  return compile(planFiles)
    .filter(flags)
    .map((entry) => entry.text);
}

export function compareScope(
  changedPaths: readonly string[],
  planFiles: readonly string[],
  sensitiveGlobs: readonly string[],
): Scope {
  const isSensitive = sensitiveMatcher(sensitiveGlobs);
  const entries = compile(planFiles);
  const touched = new Set<ScopeEntry>();
  const scope: Scope = { planned: [], unplanned: [], untouched: [], unplannedSensitive: [] };

  for (const path of changedPaths) {
    const covering = entries.filter((entry) => entry.covers(path));
    for (const entry of covering) touched.add(entry);
    const sensitive = isSensitive(path);
    const planned = covering.some((entry) => !sensitive || namesSensitive(entry.text, isSensitive));
    (planned ? scope.planned : scope.unplanned).push(path);
    if (sensitive && !planned) scope.unplannedSensitive.push(path);
  }
  scope.untouched = entries.filter((entry) => !touched.has(entry)).map((entry) => entry.text);
  return scope;
}
