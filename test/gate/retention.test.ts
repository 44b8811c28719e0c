import { retentionDays } from '../../src/gate/retention.js';

test.each([
  ['a plan outlives its approval by a day', 168, false, 90, 8],
  ['a part of a day counts as one', 1, false, 90, 2],
  ['stopped work stays a month', 168, true, 90, 30],
  ['or as long as a plan would', 1_200, true, 90, 51],
  ["the repository's limit comes first", 168, true, 5, 5],
])('%s', (_, hours, hasStoppedWork, limit, days) => expect(retentionDays(hours, hasStoppedWork, limit)).toBe(days));
