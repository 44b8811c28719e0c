import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { messageOf } from '../core/failure.js';
import type { Environment, Log } from '../core/log.js';
import type { Overlays } from './overlays.js';

const INSTALL = ['apt-get', 'install', '--yes', '--quiet', '--no-install-recommends', '-o', 'DPkg::Lock::Timeout=60'];
const INSTALL_ATTEMPTS = 3;
const TIMEOUT_MS = 3 * 60_000;

/** The changes that Plangate makes as root, and only on a machine that GitHub throws away after the job. */
export class HostedRunner {
  constructor(
    private readonly env: Environment,
    private readonly log: Log,
    private readonly signal?: AbortSignal,
  ) {}

  async #sudo(args: readonly string[], cwd = '/'): Promise<boolean> {
    try {
      await promisify(execFile)('sudo', ['-n', ...args], {
        cwd,
        env: this.env,
        timeout: TIMEOUT_MS,
        signal: this.signal,
      });
      return true;
    } catch (error) {
      this.log.info(messageOf(error));
      return false;
    }
  }

  async installBubblewrap(): Promise<void> {
    for (let attempt = 1; attempt <= INSTALL_ATTEMPTS && !this.signal?.aborted; attempt++) {
      // The image's package lists are often fresh enough.
      if (attempt > 1) await this.#sudo(['apt-get', 'update', '--quiet']);
      if (await this.#sudo([...INSTALL, 'bubblewrap'])) {
        this.log.info('Installed bubblewrap with apt-get.');
        return;
      }
    }
  }

  /**
   * Ubuntu 24.04 denies user namespaces to any program without such a profile. Later versions have one for bubblewrap
   * that lets it mount no overlay. That is named `bwrap` too, so this one replaces it.
   */
  async allowNamespaces(bwrap: string, directory: string): Promise<void> {
    const file = path.join(directory, 'bwrap.profile');
    fs.writeFileSync(
      file,
      `abi <abi/4.0>,\nprofile bwrap "${fs.realpathSync(bwrap)}" flags=(unconfined) {\n  userns,\n}\n`,
    );
    if (await this.#sudo(['apparmor_parser', '--replace', '--skip-cache', file])) {
      this.log.info(`Loaded an AppArmor profile that lets ${bwrap} create user namespaces.`);
    }
  }

  /**
   * An overlay that a user mounts cannot write in root's folders, and the hosted tool cache and `/usr/local` are made of
   * those. The mounts are in the home, and a user cannot overlay a folder that has one inside. So the home must be the
   * first of `folders`, and if root cannot mount it, root mounts none.
   */
  async mountOverlays(overlays: Overlays, folders: readonly string[]): Promise<void> {
    // If folders could be renamed, a link could take the place of one that bubblewrap mounts something in.
    const flags = 'nosuid,nodev,redirect_dir=off,volatile,lowerdir=lower,upperdir=upper';
    for (const covered of folders) {
      const options = `${flags},workdir=${path.basename(overlays.newWorkFolder(covered))}`;
      await this.#sudo(['mount', '-t', 'overlay', '-o', options, 'overlay', 'view'], overlays.folderFor(covered));
      if (overlays.isMounted(covered)) this.log.info(`Mounted a throwaway overlay of ${covered}.`);
      else if (covered === folders[0]) return;
    }
  }

  async removeOverlays(overlays: Overlays): Promise<void> {
    const views = overlays.mountedViews();
    if (views.length === 0) return;
    if (!(await this.#sudo(['umount', '--lazy', ...views]))) {
      throw new Error("The sandbox's overlays are still mounted.");
    }
    await this.#sudo(['rm', '-rf', '--one-file-system', ...views.map((view) => path.dirname(view))]);
  }
}
