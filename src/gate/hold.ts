import type { Doubt } from '../core/doubt.js';
import type { Scope } from '../plan/scope.js';

export type HoldMode = 'sensitive' | 'unplanned' | 'always';
export type HoldReason = 'sensitive-changes' | 'unplanned-changes' | 'always-hold';

export function whyHold(scope: Scope, mode: HoldMode, doubts: readonly Doubt[] = []): HoldReason | undefined {
  // No plan can have named what is in doubt, so it is held like a sensitive surprise.
  if (scope.unplannedSensitive.length > 0 || doubts.length > 0) return 'sensitive-changes';
  if (mode !== 'sensitive' && scope.unplanned.length > 0) return 'unplanned-changes';
  return mode === 'always' ? 'always-hold' : undefined;
}
