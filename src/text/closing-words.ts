/** On a merge, these words close the issue that follows them in a description or in a commit's message. */
const CLOSING_WORDS =
  /(?<![a-z\d])((?:close[sd]?|fix(?:e[sd])?|resolve[sd]?)[:*_]{0,8})\s*(?=[*_[<\\]*(?:(?:(?<=[\s:*_[<])[\w.-]+\/[\w.-]+)?#\d|GH-\d|https?:\S+\/(?:issues|pull)\/\d))/gi;

/** The reference stays a link, and closes nothing. */
export function withoutClosingWords(text: string): string {
  return text.replace(CLOSING_WORDS, '$1 issue ');
}
