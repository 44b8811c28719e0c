// Large packages that few tests need. Each has a folder in test/on-demand/, and is installed when it is first used.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const MANIFESTS = fileURLToPath(new URL('../on-demand', import.meta.url));
const INSTALLS = fileURLToPath(new URL('../../node_modules/.cache/on-demand', import.meta.url));

/** Workers may race. Each installs into a folder of its own, and the first to finish renames it into place. */
function install(manifests: string, target: string) {
  fs.mkdirSync(INSTALLS, { recursive: true });
  const staging = fs.mkdtempSync(`${target}-`);
  try {
    fs.cpSync(manifests, staging, { recursive: true });
    // An install script puts the CLI's binary in place.
    const flags = ['--ignore-scripts=false', '--prefer-offline', '--no-audit', '--no-fund'];
    execFileSync('npm', ['ci', '--prefix', staging, ...flags], { cwd: staging, stdio: 'pipe' });
    fs.renameSync(staging, target);
  } catch (error) {
    if (!fs.existsSync(target)) throw error;
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
}

function installed(name: string, file: string) {
  const manifests = path.join(MANIFESTS, name);
  const lock = fs.readFileSync(path.join(manifests, 'package-lock.json'));
  const target = path.join(INSTALLS, `${name}-${createHash('sha256').update(lock).digest('hex').slice(0, 12)}`);
  if (!fs.existsSync(target)) install(manifests, target);
  return path.join(target, 'node_modules', file);
}

export const perCallCli = () => installed('claude-code-per-call', '@anthropic-ai/claude-code/bin/claude.exe');
export const exitPlanCli = () => installed('claude-code-exit-plan', '@anthropic-ai/claude-code/cli.js');

export const pnpmFolder = () => installed('pnpm', '.bin');

/** The package's entry point loads every edition of the description, which takes gigabytes. */
export const openApiFile = () => installed('github-openapi', '@octokit/openapi/generated/api.github.com.json');
