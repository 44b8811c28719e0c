import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { z } from 'zod';
import { DEFAULTS } from '../inputs/inputs.js';
import type { Invocation } from '../local/setting.js';
import type { RunOptions } from '../rehearsal/runner/job.js';
import { networkEnvironment } from './user-environment.js';

export interface Installation {
  /** The folder with `action.yml` and `dist/`. */
  root: string;
  version: string;
}

/** Found from the running script, `dist/cli/index.js`, which npm's `bin` folder only links to. */
export function findInstallation(): Installation {
  const root = path.resolve(fs.realpathSync(z.string().parse(process.argv[1])), '../../..');
  const manifest: unknown = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
  return { root, version: z.object({ version: z.string() }).parse(manifest).version };
}

function checkoutClaude({ root }: Installation): string | undefined {
  const executable = path.join(root, 'node_modules/@anthropic-ai/claude-code/bin/claude.exe');
  // Asked, not assumed: after an install without scripts the file is only a placeholder.
  const { status, stdout } = spawnSync(executable, ['--version'], { env: {}, encoding: 'utf8' });
  return status === 0 && stdout.split(' ')[0] === DEFAULTS['claude-version'] ? executable : undefined;
}

function userToolCache(): string {
  const { XDG_CACHE_HOME: cache = '' } = process.env;
  return path.join(path.isAbsolute(cache) ? cache : path.join(os.homedir(), '.cache'), 'plangate');
}

/**
 * Where a command gets Claude Code: as the inputs say, or the pinned one from a checkout's `node_modules`, or else an
 * install from npm. Never `PATH`, whose `claude` may be any version.
 */
export function programsFor(
  installation: Installation,
  inputs: Record<string, string>,
): Pick<Invocation, 'given' | 'toolCache' | 'bundleFolder'> {
  const isChosen = 'claude-path' in inputs || 'claude-version' in inputs;
  return {
    given: isChosen ? inputs : { ...inputs, 'claude-path': checkoutClaude(installation) },
    toolCache: userToolCache(),
    bundleFolder: path.join(installation.root, 'dist'),
  };
}

/** The same, for the demo's runner. */
export function claudeSource(installation: Installation): RunOptions {
  const claudePath = checkoutClaude(installation);
  return {
    inputs: { 'claude-path': claudePath },
    toolCache: claudePath ? undefined : userToolCache(),
    env: networkEnvironment(),
  };
}
