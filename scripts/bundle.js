// Builds dist/: the action, and the command line in dist/cli/. An argument names another folder to build into.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const ncc = createRequire(import.meta.url).resolve('@vercel/ncc/dist/ncc/cli.js');
const out = process.argv[2] ?? 'dist';

async function build(entry, folder) {
  const flags = ['--transpile-only', '--no-cache', '--quiet', '--license', 'licenses.txt'];
  const child = spawn(process.execPath, [ncc, 'build', entry, '--out', folder, ...flags], { stdio: 'inherit' });
  const [code] = await once(child, 'exit');
  if (code !== 0) throw new Error(`ncc could not build ${entry}.`);
}

fs.rmSync(out, { recursive: true, force: true });
await Promise.all([build('src/main.ts', out), build('src/cli/main.ts', path.join(out, 'cli'))]);
fs.chmodSync(path.join(out, 'cli/index.js'), 0o755);
