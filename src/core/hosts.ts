// The entries of `allowed-hosts`: a name, `*.` and a name, either with `:PORT`, or `localhost:PORT`.

const ENTRY = /^(\*\.)?([a-z\d_](?:[a-z\d_.-]*[a-z\d])?)(?::(\d{1,5}))?$/;
const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|\[::1\]|0\.0\.0\.0)$/;
const HIGHEST_PORT = 65_535;

/** The entry in its one spelling, or nothing if it is none. */
export function hostEntry(text: string): string | undefined {
  const [entry, wildcard, name = '', port] = ENTRY.exec(text.toLowerCase()) ?? [];
  if (port !== undefined && (port.startsWith('0') || Number(port) > HIGHEST_PORT)) return undefined;
  if (!LOOPBACK.test(name)) return entry;
  return wildcard || port === undefined ? undefined : `localhost:${port}`;
}

export function portOf(url: URL): number {
  return Number(url.port || (url.protocol === 'https:' ? 443 : 80));
}

/** The entry that would allow this address. */
export function entryFor(url: URL): string {
  return LOOPBACK.test(url.hostname) ? `localhost:${portOf(url)}` : url.hostname.replace(/\.$/, '');
}

export function allows(entries: readonly string[], url: URL): boolean {
  const host = entryFor(url);
  const names = [host, `${host}:${portOf(url)}`];
  return entries.some((entry) =>
    names.some((name) => (entry.startsWith('*.') ? name.endsWith(entry.slice(1)) : name === entry)),
  );
}

export function localPorts(entries: readonly string[]): number[] {
  return [...new Set(entries.flatMap((entry) => /^localhost:(\d+)$/.exec(entry)?.slice(1) ?? []))].map(Number);
}
