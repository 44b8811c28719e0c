// In a fresh clone Jest has no timings, and starts the largest files first. The slowest files are small, and one that
// starts last keeps the run going while the other workers have nothing to do.
import Sequencer from '@jest/test-sequencer';

const SLOWEST_FIRST = ['/e2e/sweep-', '/flow/histories', '/e2e/', '/cli/', '/claude/'];

function rank({ path }) {
  const index = SLOWEST_FIRST.findIndex((part) => path.includes(`/test${part}`));
  return index < 0 ? SLOWEST_FIRST.length : index;
}

export default class extends Sequencer {
  async sort(tests) {
    return (await super.sort(tests)).toSorted((a, b) => rank(a) - rank(b));
  }
}
