import { startChild } from '../../system/child.js';
import { newTag } from '../../system/processes.js';
import type { Claude } from './types.js';

const ANSWER_WAIT_MS = 20_000;

export function isAtLeast(version: string | null | undefined, least: string): boolean {
  return (version ?? '').localeCompare(least, 'en', { numeric: true }) >= 0;
}

/** For what must be decided before a call, which tells its version only once it has the prompt. */
export async function askVersion({ executable, launch, workspace, env }: Claude): Promise<string | undefined> {
  let version: string | undefined;
  const child = startChild(launch, {
    executable,
    args: ['--version'],
    cwd: workspace,
    env,
    tag: newTag(),
    needs: { workspace: 'copy' },
    maxLineBytes: 1_000,
    onStdout(line) {
      version ??= /^(\d+\.\d+\.\d+)\S* \(Claude Code\)/.exec(line)?.[1];
    },
    onStderr: () => undefined,
  });
  child.endInput();
  child.escalate([[ANSWER_WAIT_MS, 'SIGKILL']]);
  await child.done;
  return version;
}
