// Never regenerate the sample: add a new version's beside it.
import fs from 'node:fs';
import path from 'node:path';
import { planFileKeys, readPlanFile, writePlanFile } from '../../src/state/plan-file.js';
import { scratchFolder } from '../support/world.js';
import { PLAN_FILE_V1, SECRET } from './samples.js';

const sample = (name) => fs.readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const SEALED = sample('plan-file-v1/change.plan');
const KEYS = planFileKeys(SECRET);

function open(bytes, keys = KEYS) {
  const folder = scratchFolder();
  fs.writeFileSync(path.join(folder, 'change.plan'), bytes);
  return readPlanFile(path.join(folder, 'change.plan'), keys, folder);
}

test('a plan file of version 1 opens whole', async () => {
  const { manifest, transcript, pack } = await open(SEALED);
  expect(manifest).toEqual(PLAN_FILE_V1);
  expect(fs.readFileSync(transcript)).toEqual(sample('v1/transcript.jsonl'));
  expect(fs.readFileSync(pack)).toEqual(sample('v1/work.pack'));
});

test('no cut and no changed byte goes unnoticed', async () => {
  for (let at = 0; at < SEALED.length; at += at < 60 ? 1 : 97) {
    expect(typeof (await open(SEALED.subarray(0, at)))).toBe('string');
    expect(typeof (await open(SEALED.map((byte, index) => (index === at ? byte ^ 1 : byte))))).toBe('string');
  }
});

test('another key and a later version are told from damage', async () => {
  expect(await open(SEALED, planFileKeys('another key'))).toBe('other-key');
  expect(await open(Buffer.from(SEALED.toString('latin1').replace('plan 1', 'plan 2'), 'latin1'))).toBe('newer');
});

test('a write that fails leaves the old file, and nothing beside it', async () => {
  const folder = scratchFolder();
  const file = path.join(folder, 'change.plan');
  fs.writeFileSync(file, SEALED);
  const content = { manifest: PLAN_FILE_V1, transcript: path.join(folder, 'missing') };
  await expect(writePlanFile(file, content, KEYS)).rejects.toThrow('ENOENT');
  expect([fs.readdirSync(folder), fs.readFileSync(file)]).toEqual([['change.plan'], SEALED]);
});
