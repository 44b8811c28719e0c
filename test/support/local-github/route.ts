import type * as plain from '../../../src/rehearsal/local-github/rest.js';
import type { TestStore } from './store.js';
import type { Need } from './token.js';

export type Call = plain.Call<TestStore>;

export interface Route {
  needs?: Need;
  answer: plain.Route<TestStore>;
}
