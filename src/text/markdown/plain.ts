import { decodeString } from 'micromark-util-decode-string';
import { blankCode, codeSpans } from './code-spans.js';
import { applyEdits } from './edits.js';

/** Bold and italics. Underscores count only around several words or a label, as `__init__` is a name. */
const EMPHASIS = [
  /(?<![\w*/\\])(\*{1,3})(?![\s*/]|\.\w)[^*]*[^\s*/]\1(?![\w*/])/g,
  /(?<![\w*/\\])(\*\*)(?![\s*/])[^*]*[^\s*]\1(?![*/])/g,
  /(?<![\w/\\])(_{1,2})(?=[^_]*[\s:\uFFFC]|[A-Z])[^\s_][^_]*(?<=\S)\1(?![\w/]|\.\w)/g,
];

/** Takes out emphasis marks, but not the asterisks of a glob or the underscores of a name. */
export function withoutEmphasis(source: string): string {
  let text = source;
  for (const pattern of [...EMPHASIS, ...EMPHASIS]) {
    const edits = [...blankCode(text, '\uFFFC').matchAll(pattern)].flatMap(({ index, 0: whole, 1: mark = '' }) => [
      { start: index, end: index + mark.length, text: '' },
      { start: index + whole.length - mark.length, end: index + whole.length, text: '' },
    ]);
    text = applyEdits(text, edits);
  }
  return text;
}

/** The words as a reader sees them, without emphasis, backticks or escapes. */
export function plain(source: string): string {
  if (!/[*_`\\&]/.test(source)) return source.trim();
  const text = withoutEmphasis(source);
  let result = '';
  let done = 0;
  for (const { start, end } of codeSpans(text)) {
    const ticks = text.slice(start, end).search(/[^`]/);
    result += decodeString(text.slice(done, start)) + text.slice(start + ticks, end - ticks).trim();
    done = end;
  }
  return (result + decodeString(text.slice(done))).trim();
}
