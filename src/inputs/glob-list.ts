import { type Fault, listEntries, trailingComments, wordsOf } from './list.js';

// The globs of `sensitive-paths`. `a b` may be one path or two, and `a\b` an escape or a Windows path. Such an entry
// stands for all its readings: one too many holds a change for a look, while one too few lets it through unseen.

const FAULTS: [RegExp, string][] = [
  [/^!/, 'is an exception, and there are none'],
  [
    /^(?:[a-z]:[/\\]|[a-z]+:\/\/|~[/\\]|\/(?:home\/runner|github\/workspace|__w)\/)/i,
    'is an absolute path or an address',
  ],
  [/(?:^|[/\\])\.\.(?:[/\\]|$)/, 'has `..` in it'],
  [/^\$(?:\{|[A-Z_]{2,}[/\\])/, 'starts with a variable that was not filled in'],
  [/^\^|\w\$$/, 'is a regular expression'],
  [/["“”`]|^['‘]|\*['’]$/, 'has a quote with no partner'],
];

const LONE_BRACKET = /^[^[]*(?<!\\)\]|(?<!\\)\[[^\]]*$|^[^{]*(?<!\\)\}|(?<!\\)\{[^}]*$/;

export function globEntries(text: string): string[] | Fault {
  // YAML's `>` folds lines into one, and the first comment then swallows every later glob.
  const comment = trailingComments(text).find((each) => each.includes('*'));
  if (comment) return { entry: comment, problem: 'is a comment with a glob in it. Give it a line of its own' };
  const entries = listEntries(text);
  if (entries.length > 0 || /^\[\s*\]$/.test(text)) return entries;
  return { problem: 'names no path. If that is meant, write `[]`' };
}

/** From the root, and with all that is in it if it ends as a folder does. */
function normalised(glob: string): string {
  return glob
    .replace(/\/{2,}/g, '/')
    .replace(/^(?:\.?\/)+(?=.)/, '')
    .replace(/^\.?\/?$/, '**')
    .replace(/\/$/, '/**');
}

function spellings(typed: string): string[] {
  const withSlashes = typed.replace(/\\+/g, '/');
  // In a glob, `{a, b}` keeps its space, `{a}` is no choice, and `(shop)` and `[...slug]` are not folders' names.
  const withoutPadding = withSlashes.replace(/\s*,\s*|\{\s+|\s+\}/g, (mark) => mark.trim());
  const unwrapped = withoutPadding.replace(/\{([^{},]*)\}/g, '$1');
  const literal = unwrapped.replace(/[()[\]]/g, '\\$&');
  // The matcher can loop for ever on a run of backslashes.
  return [...(/\\(?:\\|$)/.test(typed) ? [] : [typed]), unwrapped, literal].map(normalised);
}

export function readGlob(entry: string): string[] | Fault {
  // Outside a group such as `@(a|b)`, these too can stand between globs.
  const words = wordsOf(entry.includes('(') ? entry : entry.replace(/\||(?<=\*):/g, ' '));
  for (const [pattern, problem] of FAULTS) {
    const faulty = words.find((word) => pattern.test(word));
    if (faulty !== undefined) return { entry: faulty, problem };
  }
  if (LONE_BRACKET.test(entry)) return { entry, problem: 'has a bracket with no partner' };
  // A word such as the `/` of `a / b` must not stand for the whole repository.
  const readings = [entry, ...words.filter((word) => !/^[./\\]+$/.test(word))];
  // Systems differ on whether `é` is one character or two.
  return [
    ...new Set(readings.flatMap(spellings).flatMap((glob) => [glob, glob.normalize('NFC'), glob.normalize('NFD')])),
  ];
}
