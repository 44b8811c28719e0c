import type { Scope } from '../plan/scope.js';

export type HoldMode = 'sensitive' | 'unplanned' | 'always';
export type HoldReason = 'sensitive-changes' | 'unplanned-changes' | 'always-hold';

export function whyHold(scope: Scope, mode: HoldMode): HoldReason | undefined {
  if (scope.unplannedSensitive.length > 0) return 'sensitive-changes';
  if (mode !== 'sensitive' && scope.unplanned.length > 0) return 'unplanned-changes';
  return mode === 'always' ? 'always-hold' : undefined;
}
