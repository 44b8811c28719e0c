import type { Log } from '../core/log.js';
import { duration } from '../render/parts/format.js';
import { defuse } from '../text/log-commands.js';
import type { Secrets } from '../text/secrets.js';
import { indent, paint } from './terminal.js';

const CLEAR_LINE = '\r\u001b[K';
const TICK_MS = 500;

/** `isShown` says, by the title of its group, whether a line that is no warning is printed. */
export function terminalLog(
  stream: NodeJS.WriteStream,
  secrets: Secrets,
  isShown: (group: string | undefined) => boolean = () => true,
): Log {
  let group: { title: string; startedAt: number } | undefined;
  const isLive = stream.isTTY && process.env.TERM !== 'dumb';
  const safe = (text: string): string => defuse(secrets.redact(text));
  const progress = (): string => (group ? `  … ${duration(Date.now() - group.startedAt)}` : '');
  /** In a terminal, the last line says how long the present group has taken. */
  const write = (lines: string): void => void stream.write(isLive ? CLEAR_LINE + lines + progress() : lines);
  return {
    info(text) {
      if (isShown(group?.title)) write(`${paint('dim', indent(safe(text), '  '), stream)}\n`);
    },
    warning: (text) => write(`${paint('yellow', indent(safe(text), '  '), stream)}\n`),
    async group(title, work) {
      group = { title, startedAt: Date.now() };
      write(`${paint('dim', `> ${safe(title)}`, stream)}\n`);
      const ticker = isLive ? setInterval(() => write(''), TICK_MS).unref() : undefined;
      try {
        return await work();
      } finally {
        clearInterval(ticker);
        group = undefined;
        write('');
      }
    },
  };
}
