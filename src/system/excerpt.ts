/**
 * The start of `text`, cut only at whitespace. Secrets are redacted later, by their whole value, so a cut inside a
 * word could let most of one through.
 */
export function cutAtWhitespace(text: string, limit: number): string {
  if (text.length <= limit) return text;
  let end = limit;
  while (end > 0 && !/\s/.test(text.charAt(end))) end--;
  return `${text.slice(0, end).trimEnd()} …`.trimStart();
}

export function oneLine(text: string, limit = 200): string {
  return cutAtWhitespace(text.trim(), limit).replace(/[\r\n]+/g, ' ');
}

/** Keeps the first and last lines of an output of any size. */
export class Excerpt {
  private readonly head: string[] = [];
  private readonly tail: string[] = [];
  private headSize = 0;
  private tailSize = 0;
  private dropped = 0;

  constructor(
    private readonly headLimit: number,
    private readonly tailLimit: number,
  ) {}

  add(whole: string): void {
    const line = cutAtWhitespace(whole, this.tailLimit / 2);
    if (this.tail.length === 0 && this.headSize + line.length < this.headLimit) {
      this.head.push(line);
      this.headSize += line.length + 1;
      return;
    }
    this.tail.push(line);
    this.tailSize += line.length + 1;
    while (this.tailSize > this.tailLimit) {
      this.tailSize -= (this.tail.shift() ?? '').length + 1;
      this.dropped++;
    }
  }

  toString(): string {
    const gap = this.dropped > 0 ? [`[… ${this.dropped} lines left out …]`] : [];
    return [...this.head, ...gap, ...this.tail].join('\n');
  }
}
