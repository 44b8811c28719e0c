import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Configuration } from '../claude/settings/configuration.js';
import { enabledPlugins, redirectMarketplaces } from '../claude/settings/plugins.js';
import { exportFolders } from '../git/objects/export.js';
import type { Repository } from '../git/repository.js';
import { isInside } from '../system/environment.js';

/** The workspace's own links are the pull request's, so only a path from outside is followed on disk. */
function inRepository(workspace: string, location: string): string | undefined {
  const root = fs.realpathSync(workspace);
  const file = path.resolve(root, location);
  const folder = [root, workspace].find((each) => isInside(file, each));
  if (folder) return path.relative(folder, file);
  const real = fs.existsSync(file) ? fs.realpathSync(file) : file;
  return isInside(real, root) ? path.relative(root, real) : undefined;
}

/**
 * A plugin's hooks run before any approval, so a marketplace in the repository is loaded from a copy of the base
 * branch's. The copy is outside the workspace, where the pull request's own stays for Claude to read and change.
 */
export async function withBaseMarketplaces(
  repository: Repository,
  base: string,
  configuration: Configuration,
  { workspace, directory }: { workspace: string; directory: string },
): Promise<Configuration> {
  const copy = path.join(fs.realpathSync(directory), `marketplaces-${randomUUID()}`);
  const { settings, folders } = redirectMarketplaces(configuration.settings, copy, (location) =>
    inRepository(workspace, location),
  );
  if (folders.length === 0 || enabledPlugins(settings).length === 0) return { ...configuration, settings };
  fs.mkdirSync(copy);
  await exportFolders(repository, base, folders, copy);
  return { ...configuration, settings, marketplaceCopy: copy };
}
