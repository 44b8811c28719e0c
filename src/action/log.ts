import * as core from '@actions/core';
import type { Log } from '../core/log.js';
import { defuse } from '../text/log-commands.js';
import type { Secrets } from '../text/secrets.js';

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
