import { secretsInConfiguration } from '../../src/local/credentials.js';

const BASIC = Buffer.from('x-access-token:made-up-token').toString('base64');

test.each([
  ['remote.origin.url=https://gitlab-ci-token:made-up-token@example.com/a.git', ['made-up-token']],
  ['url.https://a-made-up-token-as-user@example.com/.insteadof=https://example.com/', ['a-made-up-token-as-user']],
  [`http.https://example.com/.extraheader=AUTHORIZATION: basic ${BASIC}`, [BASIC, 'made-up-token']],
  ['http.extraheader=Authorization: Bearer made-up-token', ['made-up-token']],
  ['remote.origin.url=ssh://git@example.com:22/a.git\nuser.email=team@example.com', []],
])('%s holds the secrets %j', (listing, secrets) => expect(secretsInConfiguration(listing)).toEqual(secrets));
