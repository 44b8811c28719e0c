/** `npm run test:long` runs these, so that `npm test` is over in two minutes. */
export const LONG_TESTS = [
  // They start many processes: the bundle, the CLI, git or npm.
  'e2e/(?!cycle).*',
  'claude/(contract|install|cost/call-cost|run/run|run/faults|run/tools)',
  'cli/(demo|try|plan-file)/.*',
  'git/(?!remote/faults).*',
  'on-github/signed-push',
  'rehearsal/.*',
  // They compute for long.
  'on-github/histories',
  'render/long-plans',
].map((name) => `/test/${name}\\.test\\.ts$`);

export const common = {
  roots: ['<rootDir>/test'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  testEnvironment: '<rootDir>/test/support/environment.js',
  testSequencer: '<rootDir>/test/support/sequencer.js',
  // Jest would leave one core unused, which is half of a small machine.
  maxWorkers: '100%',
  testTimeout: 120_000,
};

export default { ...common, testRegex: '\\.test\\.ts$', testPathIgnorePatterns: LONG_TESTS };
