import type { Settings } from './schemas.js';

const WEB_RULE = /^(WebSearch|WebFetch)(\(|$)/;

/** From this version on, plan mode refuses an allowed MCP tool unless its server marks it as read-only. */
export const REFUSES_MCP_WRITES = '2.1.240';

export function isMcpRule(rule: string): boolean {
  return rule.startsWith('mcp__');
}

/** The allow rules that cannot make plan mode write. `Skill` is not among them, as a skill brings rules of its own. */
export function readOnlyRules({ permissions }: Settings): string[] {
  return (permissions?.allow ?? []).filter((rule) => isMcpRule(rule) || WEB_RULE.test(rule));
}
