import fs from 'node:fs';
import path from 'node:path';
import type { Environment } from '../../core/log.js';
import type { Session } from '../session.js';
import { escapeRulePath } from '../settings/call-settings.js';
import type { Settings } from '../settings/schemas.js';
import { serversOnDisk } from '../settings/mcp-policy.js';
import { enabledPlugins } from '../settings/plugins.js';
import type { Claude } from './types.js';

const PLUGIN_VARIABLES: Environment = {
  // Otherwise the CLI installs plugins in the background, for a next session that never comes.
  CLAUDE_CODE_SYNC_PLUGIN_INSTALL: '1',
  // A marketplace that does not answer costs its plugins, not the phase.
  CLAUDE_CODE_SYNC_PLUGIN_INSTALL_TIMEOUT_MS: '60000',
  ENABLE_CLAUDEAI_MCP_SERVERS: 'false',
};

/** What a call needs for the enabled plugins to load, or for nothing to load if there are none. */
export interface PluginOptions {
  args: string[];
  /** The workflow's own variables outrank these. */
  env: Environment;
  settings: Settings;
  /** Allow rules, for every mode. */
  allow: string[];
}

export function pluginOptions({ configuration, workspace }: Claude, session: Session): PluginOptions {
  const { settings, marketplaceCopy } = configuration;
  if (enabledPlugins(settings).length === 0) return { args: ['--strict-mcp-config'], env: {}, settings: {}, allow: [] };
  const folders = [path.join(fs.realpathSync(session.directory), 'plugins'), marketplaceCopy ?? []].flat();
  return {
    // `--strict-mcp-config` would drop the plugins' servers too, so the others are turned off by name. That leaves
    // those of `--mcp-config` running.
    args: [],
    env: PLUGIN_VARIABLES,
    settings: { disabledMcpjsonServers: serversOnDisk(fs.realpathSync(workspace)) },
    // A skill refers to files beside it. The rest of a copy may be what a deny rule guards in the workspace.
    allow: folders.map((folder) => `Read(/${escapeRulePath(folder)}/**/skills/**)`),
  };
}
