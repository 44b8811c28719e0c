import * as core from '@actions/core';
import type { Log } from '../core/log.js';
import { revealInvisible } from '../text/invisible.js';
import type { Secrets } from '../text/secrets.js';

/** The runner obeys `::name::` at the start of a line and `##[name]` anywhere in one. */
export function defuse(text: string): string {
  return text
    .split(/\r\n|[\r\n\u0085\u2028\u2029]/)
    .map((line) =>
      revealInvisible(line)
        .replaceAll('##[', '## [')
        .replace(/^(\s*)::/, '$1: :'),
    )
    .join('\n');
}

export interface ActionLog extends Log {
  error(text: string): void;
}

export function createLog(secrets: Secrets): ActionLog {
  const safe = (text: string): string => defuse(secrets.redact(text));
  return {
    info: (text) => core.info(safe(text)),
    warning: (text) => core.warning(safe(text)),
    error: (text) => core.setFailed(safe(text)),
    group: (title, work) => core.group(safe(title), work),
  };
}
