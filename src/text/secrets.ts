const MASK = '***';

/** Shorter values are placeholders, and removing them would mangle ordinary text. */
const SHORTEST_SECRET = 8;

/** The secret as it appears inside longer base64 text, at each of the three alignments. */
function base64Forms(secret: string): string[] {
  return [0, 1, 2].map((offset) => {
    const bytes = Buffer.concat([Buffer.alloc(offset), Buffer.from(secret)]);
    return bytes.toString('base64').slice(Math.ceil((offset * 4) / 3), Math.floor((bytes.length * 4) / 3));
  });
}

/** The secrets that Plangate knows of, in the forms that programs usually print them. */
export class Secrets {
  #forms: string[] = [];
  readonly #suspects = new Set<string>();

  add(...values: (string | undefined)[]): void {
    const secrets = values.flatMap((value) => (value && value.trim().length >= SHORTEST_SECRET ? [value.trim()] : []));
    const forms = secrets.flatMap((secret) => [secret, encodeURIComponent(secret), ...base64Forms(secret)]);
    this.#forms = [...new Set([...this.#forms, ...forms])].sort((a, b) => b.length - a.length);
  }

  /** For a line that is known to hold a secret. What looks like a key in it is masked, and no more: it is a guess. */
  suspect(line: string): void {
    const words = line.match(/[\w+/.~-]{16,}/g) ?? [];
    for (const word of words) if (/\d/.test(word) && /[a-z]/i.test(word)) this.#suspects.add(word);
  }

  get forms(): readonly string[] {
    return this.#forms;
  }

  appearIn(text: string): boolean {
    return [...this.#forms, ...this.#suspects].some((form) => text.includes(form));
  }

  redact(text: string): string {
    return [...this.#forms, ...this.#suspects].reduce((redacted, form) => redacted.replaceAll(form, MASK), text);
  }

  /** Each string is redacted before it is escaped, which could hide a secret in it. */
  redactedJson(value: unknown, indent?: number): string {
    return JSON.stringify(
      value,
      (_key, each: unknown) => (typeof each === 'string' ? this.redact(each) : each),
      indent,
    );
  }
}
