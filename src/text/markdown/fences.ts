// No package imports: the command parser uses this on the start-up fast path.

/** The run of backticks or tildes with which this line opens a code fence. */
export function fenceOpenedBy(line: string): string | undefined {
  return /^ {0,3}(`{3,}(?=[^`]*$)|~{3,})/.exec(line)?.[1];
}

export function closesFence(line: string, fence: string): boolean {
  return /^ {0,3}(`+|~+)[ \t]*$/.exec(line)?.[1]?.startsWith(fence) ?? false;
}

/** The length of the longest run of `mark` in the text. A longer fence cannot be closed by it. */
export function longestRun(text: string, mark: '`' | '~'): number {
  let longest = 0;
  for (const [run] of text.matchAll(mark === '`' ? /`+/g : /~+/g)) longest = Math.max(longest, run.length);
  return longest;
}
