import fs from 'node:fs';
import path from 'node:path';
import type { Rehearsal, RehearsalOptions } from '../../src/rehearsal/rehearsal.js';
import { TestRehearsal } from '../support/rehearsal.js';
import { closeAfterTest, PROJECT, scratchFolder } from '../support/world.js';

const MANIFEST = `
inputs:
  github-token: { default: '\${{ github.token }}' }
  greeting: { default: hello }
runs: { using: node24, main: dist/index.mjs, post: dist/index.mjs }
`;

/** A rehearsal of a tiny action made of these two scripts, which may use `core`, `fs` and the project's packages. */
export async function rehearse({ main = '', post = '', ...options }: Partial<RehearsalOptions & Scripts> = {}) {
  const action = scratchFolder();
  const source = `
    import fs from 'node:fs';
    import * as core from '@actions/core';
    if (core.getState('ran')) { ${post} } else { core.saveState('ran', 'yes'); ${main} }`;
  fs.writeFileSync(path.join(action, 'action.yml'), MANIFEST);
  fs.mkdirSync(path.join(action, 'dist'));
  fs.writeFileSync(path.join(action, 'dist/index.mjs'), source);
  fs.symlinkSync(path.join(PROJECT, 'node_modules'), path.join(action, 'dist/node_modules'));
  return closeAfterTest(await TestRehearsal.open({ action, ...options }));
}

interface Scripts {
  main: string;
  post: string;
}

export const REPO = '/repos/example/sample';

/** Calls the REST API with the token, as in `call(rehearsal, 'GET /repos/…')`. */
export async function call({ github }: Rehearsal, line: string, body?: unknown, headers = {}) {
  const [method, target] = line.split(' ');
  const response = await fetch(new URL(target!, github.apiUrl), {
    method,
    redirect: 'manual',
    headers: { authorization: `token ${github.token.value}`, ...headers },
    body: JSON.stringify(body),
  });
  const text = await response.text();
  return { status: response.status, headers: response.headers, json: text ? JSON.parse(text) : undefined };
}
