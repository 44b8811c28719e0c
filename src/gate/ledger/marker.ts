export const MARKER_START = '<!-- plangate';

/** Without what a browser changes when it saves a comment. */
export function asRead(text: string): string {
  return text.replaceAll('\r\n', '\n').trimEnd();
}

/**
 * Splits a comment of Plangate's into its visible text and the hidden last line. Only the last line counts,
 * so a marker that is quoted, or imitated inside a plan, is just text.
 */
export function splitMarker(body: string): { text: string; marker: string } | undefined {
  const whole = asRead(body);
  const start = whole.lastIndexOf('\n') + 1;
  if (!whole.startsWith(MARKER_START, start) || !whole.endsWith('-->')) return undefined;
  return { text: whole.slice(0, start).trimEnd(), marker: whole.slice(start) };
}
