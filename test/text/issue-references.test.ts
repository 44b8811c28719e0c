import { issueReferences } from '../../src/text/issue-references.js';

test.each([
  ['Fixes #3, (#4) and GH-5, then #3 again', [3, 4, 5], 0],
  ['Acme/Shop#6 and https://github.com/acme/shop/issues/7#issuecomment-8', [6, 7], 0],
  ['[this](https://github.com/acme/shop/pull/9/files)', [9], 0],
  ['other/shop#1 https://github.com/acme/other/issues/2 https://example.com/acme/shop/issues/3', [], 3],
  ['page#1 &#35; #12ab #0 https://example.com/a/b#4', [], 0],
  ['<!-- #1 --> #2', [2], 0],
])('%s', (text, numbers, elsewhere) => {
  expect(issueReferences([text], 'https://github.com/acme/shop')).toEqual({ numbers, elsewhere });
});
