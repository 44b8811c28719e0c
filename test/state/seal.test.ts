import { deflateRawSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { deriveKeys } from '../../src/state/keys.js';
import { seal, unseal } from '../../src/state/seal.js';
import { KEYS, RECORD, SECRET, TEXT } from './samples.js';

const BODY = seal(KEYS, TEXT, RECORD, 20);
const MARKER = BODY.split('\n').at(-1);
const PAYLOAD = MARKER.split(':')[3];
const OTHER_KEYS = deriveKeys('another key', 4711, 12);
const BROKEN = { kind: 'broken' };

const open = (body, id = 20, keys = KEYS) => unseal(keys, { id, body });
const withPayload = (body, json) => body.replace(PAYLOAD, deflateRawSync(json).toString('base64'));

test('a record opens whole, also after a browser has saved the comment unchanged', () => {
  const whole = { kind: 'valid', record: RECORD, bound: true, text: TEXT, textIntact: true };
  expect([open(BODY), open(`${BODY.replaceAll('\n', '\r\n')}\r\n`)]).toEqual([whole, whole]);
});

test('a new comment is not yet bound', () => {
  expect(open(seal(KEYS, TEXT, RECORD), 99)).toMatchObject({ kind: 'valid', bound: false });
});

test.each([BODY.replace('Fix', 'Drop'), `Also this\n${BODY}`, MARKER])('an edit of the text shows (%#)', (body) => {
  expect(open(body)).toMatchObject({ kind: 'valid', record: RECORD, textIntact: false });
});

test('an edit of the record breaks it', () => {
  const json = inflateRawSync(Buffer.from(PAYLOAD, 'base64')).toString();
  expect(open(withPayload(BODY, json.replace('"stopped"', '"open"')))).toEqual(BROKEN);
});

test.each([
  ['comment', 21, KEYS],
  ['pull request', 20, deriveKeys(SECRET, 4711, 13)],
  ['repository', 20, deriveKeys(SECRET, 4712, 12)],
  ['comment, under another key', 21, OTHER_KEYS],
])('a copy in another %s is broken', (_, id, keys) => expect(open(BODY, id, keys)).toEqual(BROKEN));

test("a record inside a plan's text is only text", () => {
  const own = { ...RECORD, role: 'posting', ledger: undefined };
  expect(open(seal(KEYS, BODY, own, 20))).toMatchObject({ record: { role: 'posting' }, text: BODY, textIntact: true });
});

test.each([`${BODY}\nmore`, `> ${MARKER}`, `\`\`\`\n${MARKER}\n\`\`\``, 'text\n<!-- plangate 1.1 -->', ''])(
  'a comment that does not end in a record has none (%#)',
  (body) => expect(open(body)).toBeUndefined(),
);

test.each([
  ['another key', seal(OTHER_KEYS, TEXT, RECORD, 20)],
  ['a later version', BODY.replace('plangate:2:', 'plangate:3:')],
])('of a record under %s, only the spend is read', (_, body) => {
  expect(open(body)).toEqual({ kind: 'foreign', spentUsd: 1.25, hasPlan: true });
});

test('and not even that if it is unbound', () => {
  expect(open(seal(OTHER_KEYS, TEXT, RECORD))).toEqual({ kind: 'foreign', spentUsd: 0, hasPlan: false });
});

test("claiming the key's id does not pass for having the key", () => {
  expect(open(seal({ ...OTHER_KEYS, id: KEYS.id }, TEXT, RECORD, 20))).toEqual(BROKEN);
});

test('a record that unpacks to megabytes is not read', () => {
  const padded = inflateRawSync(Buffer.from(PAYLOAD, 'base64')) + ' '.repeat(3_000_000);
  expect(open(withPayload(BODY, padded), 20, OTHER_KEYS)).toEqual(BROKEN);
});

describe('the parser', () => {
  const RUNS = { seed: 1, numRuns: 1_000 };
  const awkward = fc.constantFrom('\n', '\r', '\r\n', ' ', '-->', '<!-- plangate', ':', MARKER);
  const anyText = fc.string({ unit: fc.oneof(fc.string({ unit: 'binary', maxLength: 2 }), awkward) });

  test('gives back any text and record', () => {
    const roundTrip = fc.property(anyText, anyText, fc.maxSafeNat(), (text, task, id) => {
      const record = { ...RECORD, events: [], ledger: { ...RECORD.ledger, lastTask: { text: task } } };
      const shown = text.replaceAll('\r\n', '\n').trimEnd();
      const whole = { kind: 'valid', record, bound: true, text: shown, textIntact: true };
      expect(open(seal(KEYS, text, record, id), id)).toEqual(whole);
    });
    fc.assert(roundTrip, RUNS);
  });

  test('takes any damage without crashing, and never vouches for something else', () => {
    const damage = fc.property(fc.nat(BODY.length), fc.nat(5), anyText, (at, cut, inserted) => {
      const {
        kind,
        record = RECORD,
        textIntact,
        text,
      } = open(BODY.slice(0, at) + inserted + BODY.slice(at + cut)) ?? {};
      expect([undefined, 'broken', 'foreign', 'valid']).toContain(kind);
      expect([record, textIntact ? text : TEXT]).toEqual([RECORD, TEXT]);
    });
    fc.assert(damage, RUNS);
  });

  test('takes any payload without crashing', () => {
    const here = (record) =>
      JSON.stringify({ repositoryId: 4711, pullNumber: 12, commentId: 20, textHash: '', record });
    const json = fc.oneof(
      anyText,
      fc.json(),
      fc.jsonValue().map(here),
      fc.jsonValue().map((ledger) => here({ ledger })),
    );
    const payloads = fc.property(json, (payload) => {
      expect(open(withPayload(BODY, payload))).toEqual(BROKEN);
      expect(['broken', 'foreign']).toContain(open(withPayload(BODY, payload), 20, OTHER_KEYS).kind);
    });
    fc.assert(payloads, RUNS);
  });
});
