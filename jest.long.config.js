import os from 'node:os';
import { common, LONG_TESTS } from './jest.config.js';

export default {
  ...common,
  testRegex: LONG_TESTS,
  // These tests wait out real back-offs and time-outs, and a spare worker uses the core meanwhile.
  maxWorkers: os.availableParallelism() + 1,
};
