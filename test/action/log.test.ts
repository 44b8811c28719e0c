import { jest } from '@jest/globals';
import fc from 'fast-check';
import { createLog } from '../../src/action/log.js';
import { defuse } from '../../src/text/log-commands.js';
import { Secrets } from '../../src/text/secrets.js';

const isObeyed = (line) => line.replace(/^[\s\u0085]+/, '').startsWith('::') || line.includes('##[');

test('no text can give the runner a command', () => {
  const pieces = [
    ':',
    '::',
    '#',
    '##',
    '[',
    'error',
    ' ',
    '\t',
    '\n',
    '\r',
    '\u0085',
    '\u00a0',
    '\u2028',
    '\ufeff',
    '\0',
  ];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 }), (text) => {
      expect(
        defuse(text)
          .split(/[\r\n]/)
          .filter(isObeyed),
      ).toEqual([]);
    }),
    { seed: 1, numRuns: 5_000 },
  );
});

test.each([
  ['std::vector in a[0] ## Title\n  next', 'std::vector in a[0] ## Title\n  next'],
  ['\u001b[2Ka\u202eb', '[U+001B][2Ka[U+202E]b'],
])('%j is logged as %j', (text, logged) => expect(defuse(text)).toBe(logged));

test.each(['info', 'warning', 'error', 'group'])('%s redacts and defuses', async (method) => {
  const secrets = new Secrets();
  secrets.add('made-up-token');
  const { exitCode } = process;
  const write = jest.spyOn(process.stdout, 'write').mockReturnValue(true);
  await createLog(secrets)[method]('made-up-token ##[add-mask]x', async () => undefined);
  const written = write.mock.calls.join('');
  write.mockRestore();
  process.exitCode = exitCode;
  expect(written).toContain('*** ## [add-mask]x');
});
