// No package imports: the command parser uses this on the start-up fast path.

/** Draws nothing, or changes how its neighbours are drawn. Tabs, line ends and the Arabic number signs do show. */
const INVISIBLE =
  /(?![\t\n\u0600-\u0605\u06DD]|\r\n)[\p{Default_Ignorable_Code_Point}\p{Noncharacter_Code_Point}\p{Cc}\p{Cf}\p{Co}\p{Cs}\p{Zl}\p{Zp}\u2800\uFFFC]/u;

const JOINING_SCRIPTS = 'Arab Syrc Nkoo Deva Beng Guru Gujr Orya Taml Telu Knda Mlym Sinh Mymr'
  .split(' ')
  .map((script) => `\\p{scx=${script}}`)
  .join('');

/** Where such a character is part of what the reader sees. Each allows one, so that none can carry a message. */
const NEEDED = [
  String.raw`(?=\p{Emoji}\p{Emoji_Modifier}?[\u200D\uFE0F\u{E0067}])\p{RGI_Emoji}`,
  String.raw`\p{Extended_Pictographic}[\uFE0E\uFE0F]`,
  String.raw`[[${JOINING_SCRIPTS}]&&[\p{L}\p{M}]][\u200C\u200D]`,
  // A Persian suffix on a Latin word or a number, or on code, which a mention becomes.
  String.raw`(?<=[A-Za-z\p{Nd}\x60])\u200C(?=[\p{sc=Arab}&&\p{L}])`,
].join('|');

let neededOrInvisible: RegExp | undefined;

function replaceInvisible(text: string, replacement: (character: string) => string): string {
  if (!INVISIBLE.test(text)) return text;
  // Built on first use: the list of all emoji is slow to compile.
  neededOrInvisible ??= new RegExp(`(${NEEDED})|${INVISIBLE.source}`, 'gv');
  return text.replace(neededOrInvisible, (match: string, needed?: string) => needed ?? replacement(match));
}

/** The visible stand-in for a character, such as `[U+202E]`. */
export function markerFor(character: string): string {
  return `[U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}]`;
}

export function revealInvisible(text: string): string {
  return replaceInvisible(text, markerFor);
}

export function removeInvisible(text: string): string {
  return replaceInvisible(text, () => '');
}

export function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}
