import type { Reply } from '../../../src/rehearsal/local-github/reply.js';
import type * as plain from '../../../src/rehearsal/local-github/rest.js';
import type { TestStore } from './store.js';
import type { Need } from './token.js';

export type Call = plain.Call & { store: TestStore };

export interface Route {
  needs?: Need;
  answer(call: Call): Reply;
}
