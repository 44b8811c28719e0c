import { jest } from '@jest/globals';
import { rehearse } from '../rehearsal/open.js';

/** The pauses that the client has asked for. None of them takes any time. */
export const pauses = [];
beforeEach(() => void pauses.splice(0));
jest.unstable_mockModule('node:timers/promises', () => ({ setTimeout: async (ms) => void pauses.push(ms) }));

const { Client } = await import('../../src/github/client.js');
const { Comments } = await import('../../src/github/comments.js');
const { Pull } = await import('../../src/github/pull.js');
export const { lookUpPerson } = await import('../../src/github/people.js');
export const { listArtifacts, lookUpRun } = await import('../../src/github/runs.js');

export function adaptersFor(apiUrl, token = 'made-up') {
  const run = new AbortController();
  const log = { info: () => undefined };
  const client = new Client({ token, apiUrl, owner: 'example', repo: 'sample', log, cancellation: run.signal });
  return { run, client, comments: new Comments(client, 12), pull: new Pull(client, 12) };
}

/** The adapters, and the local GitHub that they talk to. */
export async function connect() {
  const { github } = await rehearse();
  return { github, ...adaptersFor(github.apiUrl, github.token.value) };
}

/** The next requests get these faults, one each. */
export function failNext(github, ...faults) {
  github.fault = () => faults.shift();
}
