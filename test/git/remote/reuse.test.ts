import fs from 'node:fs';
import { deflateSync } from 'node:zlib';
import { addCommits, setUp } from '../fixture.js';

test('what actions/checkout has fetched is not fetched again', async () => {
  const large = Array.from({ length: 20_000 }, (_, line) => `${(line * 7919) ** 2}\n`).join('');
  const machine = setUp({ 'large.txt': large });
  machine.actionsCheckout();
  await machine.checkOut();
  const packs = fs.readdirSync(`${machine.directory}/objects/pack`).filter((name) => name.endsWith('.pack'));
  const sizes = packs.map((name) => fs.statSync(`${machine.directory}/objects/pack/${name}`).size);
  expect(sizes.map((size) => size > 10_000).sort()).toEqual([false, true]);
});

test.each([
  ['forged', (file) => fs.writeFileSync(file, deflateSync('blob 6\0forged'))],
  ['damaged', (file) => fs.writeFileSync(file, 'junk')],
  ['missing', () => undefined],
])('an object there that is %s is not used', async (_, replace) => {
  const machine = setUp({ 'a.txt': 'real' });
  machine.actionsCheckout();
  const id = machine.sh('git rev-parse HEAD:a.txt; rm a.txt');
  const file = `${machine.workspace}/.git/objects/${id.slice(0, 2)}/${id.slice(2)}`;
  fs.rmSync(file);
  replace(file);
  await machine.checkOut();
  expect(machine.disk()['a.txt']).toBe('real');
});

test('a blobless, sparse checkout works', async () => {
  const machine = setUp({ 'a/a.txt': 'a', 'b/b.txt': 'b' });
  machine.sh(`git clone -q --depth=1 --filter=blob:none --sparse ${machine.url} .; git sparse-checkout set a`);
  const { changes } = await machine.checkOut();
  expect(machine.disk()).toEqual({ 'a/a.txt': 'a', 'b/b.txt': 'b', 'pr.txt': 'pr\n' });
  expect(await changes()).toEqual({});
});

test('a base branch that is far ahead is fetched back to the head, and no further', async () => {
  const machine = setUp();
  const { origin } = machine;
  addCommits(origin, 'main', 300);
  const mergeBase = origin.base;
  origin.git('update-ref', 'refs/heads/feature', mergeBase);
  addCommits(origin, 'feature', 2);
  addCommits(origin, 'main', 100);
  machine.actionsCheckout();
  expect(await (await machine.open()).fetch(origin.head, 'main', 'feature')).toMatchObject({ mergeBase });
  expect(machine.privateGit('rev-list', '--count', origin.base)).toBe('118\n');
});
