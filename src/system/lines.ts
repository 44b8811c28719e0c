import type { Readable } from 'node:stream';

const NEWLINE = 0x0a;

/** Far above the longest reply of a model. Only tool results are larger, and Plangate does not read those. */
export const MAX_JSON_LINE_BYTES = 8 * 1024 * 1024;

/**
 * Calls `onLine` with each line until the stream ends or is destroyed. Unlike `node:readline`, it keeps only the first
 * `maxBytes` of a line, so memory stays flat whatever is printed.
 */
export function readLines(stream: Readable, maxBytes: number, onLine: (line: string) => void): Promise<void> {
  let parts: Buffer[] = [];
  let size = 0;
  const keep = (part: Buffer): void => {
    if (size < maxBytes) parts.push(part.subarray(0, maxBytes - size));
    size += part.length;
  };
  const flush = (): void => {
    const line = Buffer.concat(parts).toString();
    parts = [];
    size = 0;
    onLine(line.endsWith('\r') ? line.slice(0, -1) : line);
  };

  stream.on('data', (chunk: Buffer) => {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end !== -1; end = chunk.indexOf(NEWLINE, start)) {
      keep(chunk.subarray(start, end));
      flush();
      start = end + 1;
    }
    keep(chunk.subarray(start));
  });
  // A read error ends the input like any other end: callers judge by what they got.
  stream.on('error', () => undefined);
  return new Promise((resolve) => {
    stream.once('close', () => {
      if (size > 0) flush();
      resolve();
    });
  });
}

/** The value in `text`, or undefined when it is cut off or not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
