import { describe, test } from '@jest/globals';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';

const works = spawnSync('bwrap', ['--unshare-user', '--dev-bind', '/', '/', 'true']).status === 0;

/** Skips where bubblewrap is missing or may not run, but not in CI. */
export function describeWithBubblewrap(name: string, tests: () => void) {
  if (works) return describe(name, tests);
  if (process.env.PLANGATE_TEST_SANDBOX === 'required') throw new Error('Bubblewrap does not work on this machine.');
  process.stderr.write(`Skipped, as bubblewrap does not work on this machine: ${name}\n`);
  return describe.skip(name, tests);
}

/** Skips where a program is missing, but not in CI. */
export function testWith(program: string) {
  if (spawnSync(program, ['--version']).status === 0) return test;
  if (process.env.PLANGATE_TEST_SANDBOX === 'required') throw new Error(`${program} is not installed.`);
  process.stderr.write(`A test is skipped, as ${program} is not installed.\n`);
  return test.skip;
}

/** The ids of the processes whose command line has this word, which the test has made up. */
export function processesWith(word: string) {
  const has = (pid: string) => {
    try {
      return fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0').includes(word);
    } catch {
      return false;
    }
  };
  return fs
    .readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name) && has(name))
    .map(Number);
}
