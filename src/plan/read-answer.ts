import * as z from 'zod/mini';
import { type Answer, answerSchema } from './answer-schema.js';

// Reads an answer whose shape is slightly wrong and whose meaning is plain. No value is guessed and no words are
// dropped, so an unknown key that holds something, such as a misspelt `hardStop`, still goes back to Claude.

type Shape = z.core.JSONSchema.JSONSchema;
type Fields = Record<string, unknown>;

const MOST_WRAPPERS = 4;
const FENCED = /^```(?:json)?\n([^]*)\n```$/;

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** What a string holds as JSON. Any other value stays as it is. */
function decoded(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  try {
    return decoded(JSON.parse(value.trim().replace(FENCED, '$1')));
  } catch {
    return value;
  }
}

function isBlank(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() === '';
  return typeof value === 'object' ? Object.values(value ?? {}).every(isBlank) : value === undefined;
}

/** `given` with the JSON in its strings and its nulls read as `shape` would have them. */
function mended(given: unknown, shape: Shape): unknown {
  if (shape.type === 'string') return given ?? '';
  const value = decoded(given);
  if (shape.type === 'array' && isFields(shape.items)) {
    const { items } = shape;
    const list: unknown[] = Array.isArray(value) ? value : isBlank(value) ? [] : [value];
    return list.filter((item) => item !== null).map((item) => mended(item, items));
  }
  if (shape.type !== 'object' || !isFields(value)) return value;
  const { properties = {}, required = [] } = shape;
  const fields = Object.entries('risks' in properties ? { risks: [], ...value } : value)
    .filter(([key, field]) => required.includes(key) || !isBlank(decoded(field)))
    .map(([key, field]) => [key, isFields(properties[key]) ? mended(field, properties[key]) : field]);
  return Object.fromEntries(fields);
}

/** What `input` may stand for, the most literal first: itself, a part without its own key, or what its one key wraps. */
function readings(input: unknown, wrappersLeft: number): Fields[] {
  const value = decoded(input);
  if (!isFields(value)) return [];
  const { questions, ...part } = value;
  const filled = Object.values(value).filter((field) => !isBlank(field));
  const inside = filled.length === 1 && wrappersLeft > 0 ? readings(filled[0], wrappersLeft - 1) : [];
  return [value, { plan: part, questions }, { report: part, questions }, ...inside];
}

function readWrapped({ answer, ...others }: Answer): Answer | undefined {
  const inside = isBlank(others) ? readAnswer(answer) : undefined;
  return isBlank(inside) ? undefined : inside;
}

/** Nothing if its meaning is not plain. */
export function readAnswer(input: unknown): Answer | undefined {
  const exact = answerSchema.safeParse(input).data;
  // `answer` is also a likely name for a wrapper around JSON in a string.
  if (exact) return (isFields(decoded(exact.answer)) && readWrapped(exact)) || exact;
  const shape = z.toJSONSchema(answerSchema);
  return readings(input, MOST_WRAPPERS)
    .map((reading) => answerSchema.safeParse(mended(reading, shape)).data)
    .find((answer) => answer !== undefined);
}
