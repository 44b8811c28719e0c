import path from 'node:path';
import { unescape } from 'node:querystring';
import * as z from 'zod/mini';
import type { Settings } from './schemas.js';

// A value of the wrong shape is the CLI's to report.
const byName = z.catch(z.record(z.string(), z.unknown()), {});
const localPath = z.looseObject({ source: z.enum(['directory', 'file']), path: z.string() });
/** A clone of the workspace would be the pull request's, so it counts as that folder. */
const localClone = z.pipe(
  z.object({ source: z.literal('git'), url: z.string().check(z.startsWith('file:///')) }),
  z.transform(({ url }) => ({
    source: 'directory',
    path: unescape(url.slice('file://'.length)).replace(/\/\.git\/?$/, ''),
  })),
);
const localMarketplace = z.looseObject({ source: z.union([localPath, localClone]) });

/** Each as `plugin@marketplace`. */
export function enabledPlugins(settings: Settings): string[] {
  return Object.entries(byName.parse(settings.enabledPlugins))
    .filter(([, value]) => value === true || Array.isArray(value))
    .map(([id]) => id);
}

/**
 * Points the marketplaces that lie in the repository at the same paths under `copy`, and names the folders that the
 * copy needs. `inRepository` gives a path from the repository's root, or nothing for one outside it.
 */
export function redirectMarketplaces(
  settings: Settings,
  copy: string,
  inRepository: (location: string) => string | undefined,
): { settings: Settings; folders: string[] } {
  const redirected: Record<string, unknown> = {};
  const folders: string[] = [];
  const marketplaces = byName.parse(settings.extraKnownMarketplaces);
  for (const [name, value] of Object.entries(marketplaces)) {
    const marketplace = localMarketplace.safeParse(value).data;
    const location = marketplace && inRepository(marketplace.source.path);
    if (!marketplace || location === undefined) continue;
    redirected[name] = { ...marketplace, source: { ...marketplace.source, path: path.join(copy, location) } };
    // Such a file is `.claude-plugin/marketplace.json` in the marketplace's folder.
    folders.push(marketplace.source.source === 'file' ? path.dirname(path.dirname(location)) : location);
  }
  if (folders.length === 0) return { settings, folders };
  return { settings: { ...settings, extraKnownMarketplaces: { ...marketplaces, ...redirected } }, folders };
}

/** The enabled plugins that are not among those loaded. Old CLIs list a plugin without its marketplace. */
export function missingPlugins(settings: Settings, loaded: { name: string; source?: string | null }[]): string[] {
  return enabledPlugins(settings).filter(
    (id) => !loaded.some(({ name, source }) => (source ? source === id : id.startsWith(`${name}@`))),
  );
}
