// Jest runs tests in a `vm` context, where every use of a global such as `Math` is a call into C++ that V8 cannot
// optimise. Constants of the same names are found first, and cost nothing.
import vm from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

// Not `Date` or the timers: tests replace those.
const BUILT_INS = `Array, Boolean, Error, JSON, Map, Math, Number, Object, Promise, Reflect, RegExp, Set, String, Symbol,
  Uint8Array, WeakMap, WeakSet, parseInt`;

export default class extends TestEnvironment {
  async setup() {
    await super.setup();
    vm.runInContext(`const { ${BUILT_INS} } = globalThis;`, this.getVmContext());
  }
}
