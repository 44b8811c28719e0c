import { Readable } from 'node:stream';
import { buildConfiguration } from '../../../src/claude/settings/configuration.js';
import { parseEvent } from '../../../src/claude/run/events.js';
import { readLines } from '../../../src/system/lines.js';
import { describeInput } from '../../../src/claude/run/log-lines.js';
import { Observation } from '../../../src/claude/run/observation.js';
import { oneLine } from '../../../src/system/excerpt.js';
import { judge } from '../../../src/claude/run/verdict.js';
import { recordingLog } from '../support.js';

const says = (id: string, text: string, more = {}) => ({
  type: 'assistant',
  message: { id, model: 'model', content: [{ type: 'thinking' }, { type: 'text', text }] },
  ...more,
});
const ends = (reason: string) => ({
  type: 'stream_event',
  event: { type: 'message_delta', delta: { stop_reason: reason } },
});

function observe(...events: unknown[]) {
  const seen = new Observation();
  for (const event of events.map((each) => parseEvent(JSON.stringify(each)))) if (event) seen.add(event);
  return seen;
}

test('lines are whole across chunks, and an overlong one is cut without harming the next', async () => {
  const bytes = Buffer.from(`a🦒\r\n${'x'.repeat(50)}\n\nlast`);
  const lines: string[] = [];
  await readLines(Readable.from([...bytes].map((byte) => Buffer.of(byte))), 10, (line) => lines.push(line));
  expect(lines).toEqual(['a🦒', 'x'.repeat(10), '', 'last']);
});

test('a word, which may be a secret, is shown whole or not at all', () => {
  const text = 'curl -H\nsk-0123456789 address';
  const shown = new Set(Array.from(text, (_, limit) => oneLine(text, limit + 1)));
  expect([...shown]).toEqual(['…', 'curl …', 'curl -H …', 'curl -H sk-0123456789 …', 'curl -H sk-0123456789 address']);
  expect(describeInput({ token: 'a"b\\c', nested: {} })).toBe('token: a"b\\c, nested');
});

test.each([
  ['the last message', [says('1', 'Looking'), ends('tool_use'), says('2', 'A'), says('2', 'B')], 'A\n\nB'],
  [
    'joined across limits',
    [says('1', 'A'), ends('max_tokens'), says('2', 'B'), ends('max_tokens'), says('3', 'C')],
    'ABC',
  ],
  ['without a part that broke off', [says('1', 'A'), ends('max_tokens'), says('2', 'b'), says('3', 'B')], 'AB'],
  [
    'without an earlier cut',
    [says('1', 'a'), ends('max_tokens'), says('2', 'b'), ends('tool_use'), says('3', 'C')],
    'C',
  ],
  ["not a subagent's", [says('1', 'A'), says('2', 'b', { parent_tool_use_id: 'tool' })], 'A'],
])('the reply is %s', (_, events, reply) => {
  expect(observe(...events).replies.at(-1)).toBe(reply);
});

test.each([
  ['API Error: 429 {"type":"error"}', { transient: true, failure: { message: expect.stringContaining('rate limit') } }],
  ['API Error: 529 Overloaded', { transient: true, failure: { message: expect.stringContaining('`fallback-model`') } }],
  ['API Error: Unable to connect to API (ECONNREFUSED)', { transient: true, failure: { reason: 'api-error' } }],
  ['Failed to authenticate. API Error: 401 {}', { failure: { reason: 'bad-credential' } }],
  ['API Error: Could not load credentials from any providers', { failure: { reason: 'bad-credential' } }],
  ["You've hit your weekly limit", { failure: { reason: 'no-credit' } }],
  ['API Error: 400 messages.1.content.0: Invalid signature', { sessionUnusable: true, failure: {} }],
])('an error with no status field is judged by its text: %s', (result, expected) => {
  const claude = {
    executable: '',
    workspace: '',
    env: {},
    configuration: buildConfiguration({}),
    log: recordingLog().log,
  };
  const seen = observe({ type: 'result', subtype: 'success', is_error: true, result });
  const verdict = judge(claude, { seen, exit: { code: 1, signal: null }, stderr: '' }, true);
  expect(verdict).toMatchObject(expected);
  expect(Object.keys(verdict).sort()).toEqual(Object.keys(expected).sort());
});
