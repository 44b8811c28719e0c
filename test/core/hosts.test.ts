import { allows, hostEntry } from '../../src/core/hosts.js';

test.each([
  ['Example.COM', 'example.com'],
  ['*.example.com:8443', '*.example.com:8443'],
  ['127.0.0.1:5432', 'localhost:5432'],
  ...['localhost', '*', '*.localhost:80', 'a*.com', 'https://a.com', 'a.com/b', 'a.com:0', 'a.com:70000'].map(
    (text) => [text, undefined],
  ),
])('the entry %s is %s', (text, entry) => {
  expect(hostEntry(text)).toBe(entry);
});

test.each([
  ['https://a.test/x', true],
  ['http://A.test.:81', true],
  ['https://sub.a.test', false],
  ['https://a.test.evil.test', false],
  ['https://a.test@evil.test', false],
  ['https://x.y.b.test', true],
  ['https://b.test', false],
  ['https://evilb.test', false],
  ['https://c.test', true],
  ['http://c.test', false],
  ['http://[::1]:5432', true],
  ['http://localhost:5433', false],
])('%s is allowed: %s', (address, isAllowed) => {
  expect(allows(['a.test', '*.b.test', 'c.test:443', 'localhost:5432'], new URL(address))).toBe(isAllowed);
});
