// Loads the real flow, from `handleRequest` down, with stand-ins for the disk, git, the CLI and sleeping.
import { jest } from '@jest/globals';
import { idealSeal } from './ideal-seal.js';

/** Dependencies must be replaced before the modules that import them. */
async function replace(path, overrides) {
  const real = await import(`../../../src/${path}.js`);
  jest.unstable_mockModule(`../../../src/${path}.js`, () => ({ ...real, ...overrides(real) }));
}

const stub = (path, exports) => jest.unstable_mockModule(`../../../src/${path}.js`, () => exports);

/** The histories use few texts, and parsing them again would take most of the time. */
function remembered(pure, keyOf = (first) => first) {
  const known = new Map();
  return (...given) => {
    const key = keyOf(...given);
    if (!known.has(key)) known.set(key, pure(...given));
    return known.get(key);
  };
}
const asJson = (...given) => JSON.stringify(given);

jest.unstable_mockModule('node:timers/promises', () => ({
  setTimeout: async (ms, _, options) => options?.signal.sleep(ms),
}));
stub('claude/run/run', { runClaude: (machine, options) => machine.runClaude(options) });
stub('git/workspace/worktree', { Worktree: { reopen: (repository) => repository.worktree } });
stub('flow/operation/checkout', {
  download: ({ machine }, wanted) => machine.download(wanted),
  checkOut: (_, { machine }, ...given) => machine.checkOut(...given),
});
stub('flow/execution/signed-push', { pushSigned: (_, repository, ...given) => repository.pushSigned(...given) });
stub('flow/planning/read-context', { readContext: async () => ({ items: [], omissions: [], gaps: [] }) });
stub('flow/operation/save', {
  saveArchive: ({ machine }, operation) => machine.saveArchive(operation),
  savingIfDelayed: (_services, _operation, work) => work(),
});

await replace('claude/session', () => ({ transcriptPath: () => undefined }));
await replace('core/events', (real) => ({ timestamp: remembered(real.timestamp) }));
await replace('text/markdown/free-text', (real) => ({
  freeLine: remembered(real.freeLine),
  quote: remembered(real.quote),
  listItem: remembered(real.listItem, asJson),
}));
await replace('plan/plan-text', (real) => ({
  writePlan: remembered(real.writePlan, asJson),
  readPlan: remembered(real.readPlan),
}));
await replace('plan/answer-schema', () => ({ mapTexts: (answer) => answer }));
await replace('plan/scope', (real) => ({
  plannedPaths: remembered(real.plannedPaths, asJson),
  compareScope: remembered(real.compareScope, asJson),
  sensitiveEntries: remembered(real.sensitiveEntries, asJson),
}));
await replace('render/parts/format', (real) => ({ people: remembered(real.people, asJson) }));
await replace('state/seal', (real) => ({
  seal: (keys, ...rest) => (keys.ideal ? idealSeal : real).seal(keys, ...rest),
  unseal: (keys, comment) => (keys.ideal ? idealSeal : real).unseal(keys, comment),
}));

export const { writePlan } = await import('../../../src/plan/plan-text.js');
export const { unseal } = await import('../../../src/state/seal.js');
export const { CommentStore } = await import('../../../src/on-github/services/comment-store.js');
export const { handleRequest } = await import('../../../src/on-github/step/handle-request.js');
export const { readLabel } = await import('../../../src/on-github/services/approval-label.js');
