import type { Failure } from '../../core/failure.js';
import type { Configuration } from '../settings/configuration.js';
import { settingsSchema } from '../settings/schemas.js';
import { blocksByCommandOrUrl } from '../settings/mcp-policy.js';
import type { InitEvent, LoadedSettings, McpStatus } from './events.js';
import { mcpServersFailed, modeDowngraded, settingsRejected } from './failures.js';
import type { Claude } from './types.js';

// The CLI goes on in silence without its settings, its servers or its mode. These checks compare what it reports as it
// starts with what it was given.

export function checkSettings(
  { configuration, log }: Claude,
  { sources, errors }: LoadedSettings,
): Failure | undefined {
  const ours = sources.find(({ source }) => source === 'flagSettings');
  if (!ours) return settingsRejected(errors);
  const loaded = settingsSchema.safeParse(ours.settings).data;
  if (!loaded) return undefined;

  const { hooks = {}, permissions } = configuration.settings;
  for (const [event, groups] of Object.entries(hooks)) {
    if (groups.length > 0 && !loaded.hooks?.[event]) log.warning(`Claude Code ignores the hooks for "${event}".`);
  }
  // Rules with a path from the root are rewritten on their way to the CLI.
  for (const rule of permissions?.deny?.filter((each) => !each.includes('(/')) ?? []) {
    if (!loaded.permissions?.deny?.includes(rule)) log.warning(`Claude Code ignores the deny rule "${rule}".`);
  }
  return undefined;
}

function isUsable({ status }: McpStatus): boolean {
  return status === 'connected' || status === 'pending';
}

function isBlocked({ settings }: Configuration, servers: McpStatus[], name: string): boolean {
  return blocksByCommandOrUrl(settings) && !servers.some((server) => server.name === name);
}

export function checkServers(configuration: Configuration, servers: McpStatus[]): Failure | undefined {
  const dead = configuration.requiredMcpServers
    .filter((name) => !isBlocked(configuration, servers, name))
    .map((name) => servers.find((each) => each.name === name) ?? { name, status: 'not loaded' })
    .filter((server) => !isUsable(server));
  return dead.length > 0 ? mcpServersFailed(dead) : undefined;
}

export function areStarting({ requiredMcpServers }: Configuration, servers: McpStatus[]): boolean {
  return servers.some(({ name, status }) => status === 'pending' && requiredMcpServers.includes(name));
}

export function checkInit({ configuration, log }: Claude, mode: string, init: InitEvent): Failure | undefined {
  if (init.permissionMode !== mode) return modeDowngraded(mode, init.permissionMode);
  const failure = checkServers(configuration, init.mcp_servers);
  if (failure) return failure;
  // The CLI's list adds the servers of plugins.
  for (const name of new Set([
    ...Object.keys(configuration.mcpServers),
    ...init.mcp_servers.map((each) => each.name),
  ])) {
    if (isBlocked(configuration, init.mcp_servers, name)) {
      log.info(`The settings turn off the MCP server "${name}".`);
    } else if (!init.mcp_servers.some((server) => server.name === name && isUsable(server))) {
      log.warning(`The MCP server "${name}" did not start. Claude goes on without it.`);
    }
  }
  return undefined;
}
