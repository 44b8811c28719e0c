import { removeInvisible } from '../text/invisible.js';

/** A path or glob from the repository's root. Nothing for one that leads elsewhere, or that cannot be shown as it is. */
export function repositoryPath(written: string, workspace: string): string | undefined {
  const path = written.trim();
  const relative = path.startsWith(`${workspace}/`) ? path.slice(workspace.length + 1) : path;
  if (/^(?:\/|~\/|[A-Za-z]:[/\\])|:\/\/|[\t\r\n]|`{64}/.test(relative) || removeInvisible(relative) !== relative) {
    return undefined;
  }
  const parts = relative.split('/').filter((part) => part !== '' && part !== '.');
  if (relative === '' || parts.includes('..')) return undefined;
  return parts.length === 0 ? '.' : parts.join('/') + (relative.endsWith('/') ? '/' : '');
}
