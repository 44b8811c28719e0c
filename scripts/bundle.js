// Builds dist/: the action, and the command line in dist/cli/. An argument names another folder to build into.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import * as prettier from 'prettier';

const ncc = createRequire(import.meta.url).resolve('@vercel/ncc/dist/ncc/cli.js');
const out = process.argv[2] ?? 'dist';

async function build(entry, folder) {
  const flags = ['--transpile-only', '--no-cache', '--quiet', '--license', 'licenses.txt'];
  const child = spawn(process.execPath, [ncc, 'build', entry, '--out', folder, ...flags], { stdio: 'inherit' });
  const [code] = await once(child, 'exit');
  if (code !== 0) throw new Error(`ncc could not build ${entry}.`);
}

/** Copies the pinned CLI's hashes out of the lock file, which is too large to bundle and is not in the npm package. */
async function writeLockedHashes(file) {
  const { packages } = JSON.parse(fs.readFileSync('package-lock.json', 'utf8'));
  const name = '@anthropic-ai/claude-code';
  const { version, optionalDependencies } = packages[`node_modules/${name}`];
  const hashes = Object.keys(optionalDependencies).map((each) => {
    const locked = packages[`node_modules/${each}`];
    if (locked?.version !== version || !locked.integrity?.startsWith('sha512-')) {
      throw new Error(`package-lock.json has no SHA-512 hash of ${each}@${version}. Run "npm install".`);
    }
    return [each.slice(name.length + 1), locked.integrity];
  });
  const source = `// Written by \`npm run bundle\` from package-lock.json. Do not edit.

    export const LOCKED_VERSION = ${JSON.stringify(version)};

    /** The hash of each platform's tarball. */
    export const LOCKED_HASHES: Record<string, string> = ${JSON.stringify(Object.fromEntries(hashes))};`;
  const text = await prettier.format(source, { ...(await prettier.resolveConfig(file)), filepath: file });
  if (!fs.existsSync(file) || fs.readFileSync(file, 'utf8') !== text) fs.writeFileSync(file, text);
}

await writeLockedHashes('src/claude/install/locked.ts');
fs.rmSync(out, { recursive: true, force: true });
await Promise.all([build('src/main.ts', out), build('src/cli/main.ts', path.join(out, 'cli'))]);
fs.chmodSync(path.join(out, 'cli/index.js'), 0o755);
