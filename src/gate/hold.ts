import type { Scope } from '../plan/scope.js';

export type HoldMode = 'sensitive' | 'unplanned' | 'always';
export type HoldReason = 'sensitive-changes' | 'unplanned-changes' | 'always-hold';

export function whyHold(scope: Scope, mode: HoldMode, clashes: readonly string[] = []): HoldReason | undefined {
  // No plan can have named the loss of someone's changes, so a clash is held like a sensitive surprise.
  if (scope.unplannedSensitive.length > 0 || clashes.length > 0) return 'sensitive-changes';
  if (mode !== 'sensitive' && scope.unplanned.length > 0) return 'unplanned-changes';
  return mode === 'always' ? 'always-hold' : undefined;
}
