import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { isInside } from '../../system/environment.js';
import { parseJson } from '../../system/lines.js';
import type { Settings } from './schemas.js';

// Which MCP servers the settings turn off. `enabledMcpjsonServers` and `enableAllProjectMcpServers` turn off none: they
// answer a question that a headless CLI does not ask.

/** An entry has a `serverName`, a `serverCommand` or a `serverUrl`. */
const entries = z.catch(z.optional(z.array(z.object({ serverName: z.optional(z.string()) }))), undefined);
// A list of the wrong shape is the CLI's to report.
const policySchema = z.object({
  disabledMcpjsonServers: z.catch(z.array(z.string()), []),
  deniedMcpServers: entries,
  allowedMcpServers: entries,
});

const serverFile = z.object({ mcpServers: z.record(z.string(), z.unknown()) });

function asInToolNames(name: string): string {
  return name.replace(/[^\w-]/g, '_');
}

/** The CLI applies `disabledMcpjsonServers` only to the servers that it finds by itself. */
export function isDisabled(settings: Settings, name: string): boolean {
  return policySchema.parse(settings).disabledMcpjsonServers.map(asInToolNames).includes(asInToolNames(name));
}

/** Whether the deny list or the allow list rules a server out, whatever its command or address. */
export function isBlockedByName(settings: Settings, name: string): boolean {
  const { deniedMcpServers: denied = [], allowedMcpServers: allowed } = policySchema.parse(settings);
  if (denied.some(({ serverName }) => serverName === name)) return true;
  return allowed?.every(({ serverName }) => serverName !== undefined && serverName !== name) ?? false;
}

/** The CLI matches such entries itself, after it has filled in variables, and leaves a blocked server off its list. */
export function blocksByCommandOrUrl(settings: Settings): boolean {
  const { deniedMcpServers: denied = [], allowedMcpServers: allowed = [] } = policySchema.parse(settings);
  return [...denied, ...allowed].some(({ serverName }) => serverName === undefined);
}

/** The servers that the CLI would find by itself: those of every `.mcp.json` from this folder up. */
export function serversOnDisk(folder: string): string[] {
  const parent = path.dirname(folder);
  return [...serversIn(folder), ...(parent === folder ? [] : serversOnDisk(parent))];
}

function serversIn(folder: string): string[] {
  try {
    const file = fs.realpathSync(path.join(folder, '.mcp.json'));
    // Confined code could make it a link to a file that only Plangate can read.
    if (!isInside(file, folder) || !fs.statSync(file).isFile()) return [];
    return Object.keys(serverFile.parse(parseJson(fs.readFileSync(file, 'utf8').trim())).mcpServers);
  } catch {
    return []; // What is missing or malformed gives the CLI no servers either.
  }
}
