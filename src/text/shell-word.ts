/** For a command that is shown to a person, and for the few places that take only a shell string, such as a hook. */
export function shellWord(word: string): string {
  return /^[\w./+@:=-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}
