export interface HttpReply {
  status: number;
  headers?: Record<string, string>;
  json?: unknown;
  stream?: AsyncIterable<Buffer> | Iterable<Buffer>;
}

export function errorReply(status: number, message: string, more: object = {}): HttpReply {
  return { status, json: { message, ...more } };
}

export function textReply(status: number, text: string, headers: Record<string, string> = {}): HttpReply {
  return { status, headers: { 'content-type': 'text/plain', ...headers }, stream: [Buffer.from(`${text}\n`)] };
}

export const NOT_FOUND = errorReply(404, 'Not Found');
