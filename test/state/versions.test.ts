// What released versions wrote is still on pull requests. Never regenerate these samples: add a new version's beside them.
import fs from 'node:fs';
import path from 'node:path';
import { readPostedPlan } from '../../src/plan/posted.js';
import { readArchive } from '../../src/state/archive.js';
import { deriveKeys } from '../../src/state/keys.js';
import { unseal } from '../../src/state/seal.js';
import { scratchFolder } from '../support/world.js';
import { KEYS, TEXT, VERSIONS } from './samples.js';

const sample = (name) => fs.readFileSync(new URL(`../fixtures/${name}`, import.meta.url));

describe.each(Object.entries(VERSIONS))('of %s', (version, { record, manifest }) => {
  const open = (name, keys = KEYS) => unseal(keys, { id: 20, body: sample(`${version}/${name}`).toString() });

  test.each([
    ['final.md', true, record],
    ['progress.md', true, { ...record, role: 'progress', layout: undefined }],
    ['posting.md', false, { job: record.job, role: 'posting', events: [], layout: record.layout }],
    ['claim.md', false, { job: record.job, role: 'claim', events: [] }],
  ])('the comment %s opens whole', (name, bound, expected) => {
    expect(open(name)).toEqual({ kind: 'valid', bound, record: expected, text: TEXT, textIntact: true });
  });

  test('the spend can be read under another key', () => {
    const keys = deriveKeys('another key', KEYS.repositoryId, KEYS.pullNumber);
    expect(open('final.md', keys)).toEqual({ kind: 'foreign', spentUsd: 1.25, hasPlan: true });
  });

  test('the archive opens whole', async () => {
    const file = path.join(scratchFolder(), 'session.bin');
    fs.writeFileSync(file, sample(`${version}/session.bin`));
    const archive = await readArchive(file, KEYS, manifest.ledger.plan.saved.name);
    expect(archive.manifest).toEqual(manifest);
    expect(fs.readFileSync(archive.transcript)).toEqual(sample('v1/transcript.jsonl'));
    expect(fs.readFileSync(archive.pack)).toEqual(sample('v1/work.pack'));
  });

  test('a posted plan has the same steps, files and criteria', () => {
    expect(readPostedPlan(sample(`${version}/plan.md`).toString(), version !== 'v1', '/work')).toEqual({
      title: 'Start a changelog',
      steps: [
        { text: 'Create `CHANGELOG.md`', hardStop: false },
        { text: expect.stringMatching(/read it$/), hardStop: true },
        { text: 'Announce it', hardStop: false },
      ],
      files: ['CHANGELOG.md'],
      criteria: ['`CHANGELOG.md` has one entry'],
      confidence: 92,
    });
  });
});
