import type { Failure } from '../../core/failure.js';
import { fence } from '../../text/escape.js';
import { fitText } from './fit.js';
import { folded } from './format.js';

const MESSAGE_CHARS = 6_000;
const DETAIL_CHARS = 3_000;

function verbatim(text: string): string {
  return fitText(text, DETAIL_CHARS, (shown) => fence(shown, 'text'));
}

/** A cut could open one of its code spans and let the text inside act as Markdown, so a long message goes in a fence. */
export function failureMessage({ message }: Pick<Failure, 'message'>): string {
  return message.length <= MESSAGE_CHARS ? message : verbatim(message);
}

export function foldedDetail({ detail }: Pick<Failure, 'detail'>): string | undefined {
  const text = detail?.trim();
  return text ? folded('Details', verbatim(text)) : undefined;
}
