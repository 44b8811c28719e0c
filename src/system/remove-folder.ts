import { spawnSync } from 'node:child_process';
import fs from 'node:fs';

/** `trustedPath` is where to look for `chmod`, if untrusted code could have put one on the process's own PATH. */
export function removeFolder(folder: string, trustedPath?: string): void {
  // The kernel and some package managers leave folders that their owner may not write.
  if (fs.lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    spawnSync('chmod', ['-R', 'u+rwX', folder], trustedPath === undefined ? {} : { env: { PATH: trustedPath } });
  }
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
