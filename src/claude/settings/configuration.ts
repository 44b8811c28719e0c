import * as z from 'zod/mini';
import { Failure, messageOf } from '../../core/failure.js';
import { oneLine } from '../../system/excerpt.js';
import { isBlockedByName, isDisabled } from './mcp-policy.js';
import { readOnlyRules } from './planning-rules.js';
import { mcpSchema, type McpServer, type Settings, settingsSchema } from './schemas.js';

export type ExecutionMode = 'bypassPermissions' | 'acceptEdits' | 'dontAsk';

export interface Source {
  /** How errors name it, such as "the `settings` input". */
  label: string;
  text: string;
}

export interface Configuration {
  /** All sources in one: later values win, and lists add up. */
  settings: Settings;
  /** The label of a source that sets `disableBypassPermissionsMode`. */
  bypassDisabledBy?: string;
  /** The allow rules that apply while planning. Only the workflow can give them. */
  planningRules: string[];
  /** Less those that the settings turn off by name. */
  mcpServers: Record<string, McpServer>;
  /** The servers that the workflow asked for by name. Claude does not start without them. */
  requiredMcpServers: string[];
  /** The folder that holds the base branch's marketplaces. */
  marketplaceCopy?: string;
}

export function buildConfiguration(sources: {
  baseSettings?: Source;
  baseLocalSettings?: Source;
  inputSettings?: Source;
  baseMcp?: Source;
  inputMcp?: Source;
}): Configuration {
  const layers = [sources.baseSettings, sources.baseLocalSettings, sources.inputSettings]
    .filter(hasText)
    .map((source) => ({ source, settings: parse(source, settingsSchema) }));
  const merged = settingsSchema.parse(layers.reduce<unknown>((below, { settings }) => layer(below, settings), {}));
  const input = layers.find(({ source }) => source === sources.inputSettings)?.settings ?? {};
  const leftOn = (all: Record<string, McpServer> | undefined, disabling: Settings): Record<string, McpServer> =>
    Object.fromEntries(
      Object.entries(all ?? {}).filter(([name]) => !isDisabled(disabling, name) && !isBlockedByName(merged, name)),
    );
  const baseServers = hasText(sources.baseMcp) ? parse(sources.baseMcp, mcpSchema.base).mcpServers : {};
  const inputServers = hasText(sources.inputMcp) ? parse(sources.inputMcp, mcpSchema.input).mcpServers : {};
  // The base branch's `disabledMcpjsonServers` is about its own `.mcp.json`, not about what a workflow asks for.
  const required = leftOn(inputServers, input);
  return {
    settings: merged,
    bypassDisabledBy: layers.find(({ settings }) => settings.permissions?.disableBypassPermissionsMode)?.source.label,
    planningRules: readOnlyRules(input),
    mcpServers: { ...leftOn(baseServers, merged), ...required },
    requiredMcpServers: Object.keys(required),
  };
}

function hasText(source: Source | undefined): source is Source {
  return source !== undefined && source.text.trim() !== '';
}

/** The CLI silently ignores a whole file that has one value of the wrong shape, deny rules and all. */
function parse<Schema extends z.ZodMiniType>(source: Source, schema: Schema): z.output<Schema> {
  // A rule with a mangled path would match nothing.
  if (source.text.includes('\uFFFD')) {
    throw new Failure('invalid-settings', `Text that is not UTF-8 in ${source.label}. Save it as UTF-8.`);
  }
  let json: unknown;
  try {
    json = JSON.parse(source.text.trim()); // `trim` also drops a byte order mark.
  } catch (error) {
    // V8 quotes a few characters around the fault, which could be part of a secret.
    const detail = messageOf(error).replace(/, (\.\.\.)?"[^]*$/, '');
    const message = `Malformed JSON in ${source.label}. Correct it: JSON has no comments or trailing commas.`;
    throw new Failure('invalid-settings', message, detail);
  }
  const result = z.safeParse(schema, json);
  if (result.success) return result.data;
  const problems = result.error.issues.slice(0, 3).map(({ path, message }) => {
    const key = oneLine(z.core.toDotPath(path)).replaceAll('`', "'");
    return `${key ? `\`${key}\`` : 'the whole'} must be ${message}`;
  });
  throw new Failure('invalid-settings', `In ${source.label}, ${problems.join('; ')}.`);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Merges as the CLI does between its own sources. */
function layer(below: unknown, above: unknown): unknown {
  if (Array.isArray(below) && Array.isArray(above)) {
    const items = [below, above].flat() as unknown[];
    return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
  }
  if (isRecord(below) && isRecord(above)) {
    const layered = Object.entries(above).map(([key, value]): [string, unknown] => [key, layer(below[key], value)]);
    return { ...below, ...Object.fromEntries(layered) };
  }
  return above;
}
