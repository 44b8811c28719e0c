import fs from 'node:fs';
import path from 'node:path';
import { ACTION } from '../support/world.js';

test('the entry file, which every comment and post step loads, has no library in it', () => {
  const sources = fs.readFileSync(path.join(ACTION, 'dist/index.js'), 'utf8').match(/(?<=CONCATENATED MODULE: )\S+/g);
  expect(sources).toContain('./src/action/start.ts');
  expect(sources?.filter((source) => source.includes('node_modules'))).toEqual([]);
});
