import { restoreOriginalFiles } from '../../../src/git/workspace/original-files.js';
import { setUp } from '../fixture.js';

test.each([
  ['a step has staged a file', 'git clone -q $URL .; echo staged > action/built.js; git add -A'],
  [
    'a blobless checkout is on neither branch',
    `git -C "\${URL#file://}" config uploadpack.allowFilter true
    git clone -q --filter=blob:none --sparse $URL .; git sparse-checkout set action
    echo merged > action/post.js; git commit -qam Merge`,
  ],
])('the original files come back though %s', async (_, script) => {
  const machine = setUp({ 'action/post.js': 'base', 'src/a': 'a' }, { 'action/post.js': 'pr' });
  machine.sh(script, { URL: machine.url });
  const original = machine.disk();
  const { repository } = await machine.checkOut();
  await restoreOriginalFiles(repository);
  expect(machine.disk()).toEqual(original);
});
