import { withoutClosingWords } from './closing-words.js';

// GitHub, CI systems and git act on some words of a commit's message. The model's words must not be among them.

/** Two short of 72, as `withPlainStart` can lengthen a line. */
const WIDTH = 70;
const SKIP_CI = /\[((?:skip|no)[ -](?:ci|actions)|(?:ci|actions)[ -]skip)\]/gi;
const SKIP_CHECKS = /(skip-checks) ?:[: ]*/gi;
/** Backticks do not stop a mention here, as a commit's message is not Markdown. */
const MENTION = /(?<![a-z\d])@(?=[a-z\d])/gi;
const SCISSORS = /-+ ?(?:>8|8<|>%|%<)(?: ?-+)?|(?:>8|8<|>%|%<) ?-+/g;
/** Git reads trailers only in the last paragraph, but checks for a sign-off and release tools read any line. */
const TRAILER = /^( *(?:- )?)([a-z]\w*(?:-\w+)+(?= ?:)|(?:BREAKING )?[a-z]\w*(?= ?:(?: |$))) ?:[: ]*/i;
/** Git takes the first for a comment, and the others for the start of a patch. */
const ENDS_MESSAGE = /^(?=#|---|diff -)/;

/** Text that closes no issue and keeps no CI from running. */
export function withoutCommitCommands(text: string): string {
  return withoutClosingWords(text).replace(SKIP_CI, '($1)').replace(SKIP_CHECKS, '$1 - ');
}

/** A word that is longer than a line stays whole, as it may be a path or an address. */
function wrap(line: string): string[] {
  const indent = line.startsWith('- ') ? '  ' : '';
  const lines: string[] = [];
  for (const word of line.split(/ +/)) {
    const last = lines.pop();
    if (last === undefined) lines.push(word);
    else if (last === '-' || last.length + word.length < WIDTH) lines.push(`${last} ${word}`);
    else lines.push(last, indent + word);
  }
  return lines;
}

function withPlainStart(line: string): string {
  return line.replace(TRAILER, '$1$2 - ').replace(ENDS_MESSAGE, ' ').trimEnd();
}

/** Plain text as the body of a commit: wrapped, and with nothing in it that anything acts on. */
export function commitBody(text: string): string {
  return withoutCommitCommands(text.replace(SCISSORS, '…').replace(MENTION, '(at)'))
    .split('\n')
    .flatMap(wrap)
    .map(withPlainStart)
    .join('\n');
}
