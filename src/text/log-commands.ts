import { revealInvisible } from './invisible.js';

/**
 * GitHub obeys `::name::` at the start of a line and `##[name]` anywhere in one. Azure Pipelines and TeamCity obey
 * `##vso[` and `##teamcity[`.
 */
export function withoutLogCommands(text: string): string {
  return text.replace(/##(?=(vso|teamcity)?\[)/gi, '## ').replace(/^([^\S\n]*)::/gm, '$1: :');
}

/** Text that steers neither a CI system nor a terminal. */
export function defuse(text: string): string {
  const lines = text.split(/\r\n|[\r\n\u0085\u2028\u2029]/);
  return withoutLogCommands(lines.map(revealInvisible).join('\n'));
}
