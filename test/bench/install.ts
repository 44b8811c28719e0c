// The first run on a machine, which downloads the CLI from the npm registry.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { DEFAULTS } from '../../src/inputs/inputs.js';
import { findClaude } from '../../src/claude/install.js';
import { heading, ms, row } from './measure.js';

export async function benchInstall() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'plangate-bench-'));
  const passes = /^(PATH|HOME|npm_config_(registry|userconfig|cafile)|(https?|no)_proxy|NODE_EXTRA_CA_CERTS)$/i;
  const own = Object.entries(process.env).filter((entry): entry is [string, string] => passes.test(entry[0]));
  const env = { ...Object.fromEntries(own), npm_config_cache: path.join(folder, 'npm') };
  const log = { info() {}, warning: console.warn, group: <T>(_: string, work: () => Promise<T>) => work() };
  heading('Installing the CLI (once)', 'Tool cache', 'Time');
  try {
    for (const state of ['cold', 'warm']) {
      const started = performance.now();
      await findClaude({ version: DEFAULTS['claude-version']!, toolCache: folder, tempDir: folder, env, log });
      row(state, ms(performance.now() - started));
    }
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
