import { Secrets } from '../../src/text/secrets.js';

const SECRET = 'made-up/secret+value=1';

function knowing(...values) {
  const secrets = new Secrets();
  secrets.add(...values);
  return secrets;
}

test.each([
  ['as it is, twice', `${SECRET} ${SECRET}`, /^\*\*\* \*\*\*$/],
  ['in a URL', `?key=${encodeURIComponent(SECRET)}`, /^\?key=\*\*\*$/],
  ...['', 'a', 'ab'].map((lead) => [`in base64 after "${lead}"`, btoa(`${lead}${SECRET}!`), /^.{0,3}\*\*\*.{0,5}$/]),
])('a secret is found and removed %s', (_, text, redacted) => {
  const secrets = knowing(` ${SECRET}\n`);
  expect(secrets.appearIn(text)).toBe(true);
  expect(secrets.redact(text)).toMatch(redacted);
});

test('a secret that holds another is removed whole', () => {
  const secrets = knowing(SECRET);
  secrets.add(`${SECRET}-and-more`);
  expect(secrets.redact(`${SECRET}-and-more ${SECRET}`)).toBe('*** ***');
});

test('placeholders are not secrets', () => {
  const secrets = knowing(undefined, '', 'unused', '          ');
  expect(secrets.appearIn('unused')).toBe(false);
  expect(secrets.forms).toEqual([]);
});
