import fs from 'node:fs';
import { exportFolders } from '../../../src/git/objects/export.js';
import { setUp } from '../fixture.js';

test('a folder comes with what its links lead to, and without links that leave the tree', async () => {
  const wanted = {
    market: { symlink: 'tools/märket' },
    'tools/märket/a': 'base',
    'tools/märket/shared': { symlink: '../../lib' },
    'lib/b': 'base',
    'lib/back': { symlink: '../market' },
  };
  const unwanted = { 'tools/märket/out': { symlink: '../../../out' }, 'tools/märket2/c': 'base' };
  const machine = setUp({ ...wanted, ...unwanted }, { 'tools/märket/a': 'pr', 'lib/new': 'pr' });
  const repository = await machine.open();
  const { base } = await repository.fetch(machine.origin.head, 'main');
  await exportFolders(repository, base, ['market', 'missing'], machine.workspace);
  expect(machine.disk()).toEqual(wanted);
});

test('a script stays executable', async () => {
  const machine = setUp({ 'market/hook': { executable: '#!/bin/sh\n' } });
  const repository = await machine.open();
  const { base } = await repository.fetch(machine.origin.head, 'main');
  await exportFolders(repository, base, ['.'], machine.workspace);
  expect(fs.statSync(`${machine.workspace}/market/hook`).mode & 0o100).toBe(0o100);
});
