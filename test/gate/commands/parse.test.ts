import fc from 'fast-check';
import { linesLeftOut, parseCommand } from '../../../src/gate/commands/parse.js';
import { AWKWARD_TEXTS } from '../../support/awkward-text.js';
import { markdownSoup } from '../../support/markdown.js';

const parse = (body) => parseCommand(body, '/claude');
const APPROVE = { name: 'approve', note: '' };

describe('parseCommand', () => {
  test.each([
    '/claude approve',
    '/Claude APPROVE',
    '  /claude \t approve  \r\n',
    '\n\n/claude\u00A0approve',
    '\uFEFF/cla\u200Bude approve\u200D',
    '/claude approve.',
    '/claude approve!!',
    '/claude: approve',
    '`/claude approve`',
    '`/claude approve`.',
    '`` /claude approve ``',
    '```/claude approve```',
    '> /claude reject\n\n/claude approve',
    '> the plan\n/claude approve',
    '```\n/claude reject\n```\n/claude approve',
    '<!-- a template\n/claude reject\n-->\n/claude approve',
    '<!-- a --> /claude approve',
    '    /claude approve\n\n',
    '\t/claude approve\nSent from my iPhone',
    '/claude approve\n\n<!-- a\ntemplate -->',
    '/claude approve\n> quoted',
    '/claude approve\r\nOn Mon, 3 Aug 2026 at 10:00, Bot <a@b.co>\r\nwrote:\r\n\r\n> /claude reject',
    '/claude approve\nSent from my iPhone',
  ])('%j approves', (body) => {
    expect(parse(body)).toEqual(APPROVE);
  });

  test.each([
    '',
    'Looks good',
    'Type /claude approve when ready',
    '/claudette approve',
    '/claude-review',
    '> /claude approve',
    '```\n/claude approve\n```',
    '````\n```\n/claude approve',
    '~~~\n/claude approve',
    '<!--\n/claude approve',
    'Type\n\n    /claude approve\n\nwhen ready',
    'Note:\n`/claude approve` is what to type',
    'Thanks\n\n-----Original Message-----\n/claude approve',
  ])('%j is nothing', (body) => {
    expect(parse(body)).toBeUndefined();
  });

  test.each([
    ['/claude', { name: 'help' }],
    ['/claude help?', { name: 'help' }],
    ['/claude costs?', { name: 'costs' }],
    ['/claude status please', { name: 'status' }],
    ['/claude plan', { name: 'plan', task: '' }],
    ['/claude plan.', { name: 'plan', task: '' }],
    ['/claude plan: do X.', { name: 'plan', task: 'do X.' }],
    ['/claude plan - do X', { name: 'plan', task: 'do X' }],
    ['/claude plan .env support', { name: 'plan', task: '.env support' }],
    ['/claude plan --force flag 👩‍💻', { name: 'plan', task: '--force flag 👩‍💻' }],
    ['/claude plan\r\n- One\r\n- Two', { name: 'plan', task: '- One\n- Two' }],
    ['`/claude plan fix `a` now`', { name: 'plan', task: 'fix `a` now' }],
    ['/claude plan Fix\n\n```\n  -- \n```\n> Error!', { name: 'plan', task: 'Fix\n\n```\n  -- \n```\n> Error!' }],
    ['/claude revise Why two?\n\nOn 3 Aug, Bot wrote:\n> Plan', { name: 'revise', feedback: 'Why two?' }],
    ['/claude reject, too big', { name: 'reject', reason: 'too big' }],
    [
      '/claude continue Use this:\n> Quoted\n\n```\nport = 1\n```',
      { name: 'continue', note: 'Use this:\n\n```\nport = 1\n```' },
    ],
  ])('reads %j', (body, command) => {
    expect(parse(body)).toEqual(command);
  });

  test.each([
    ['a1b2c3d', 'a1b2c3d', ''],
    ['`A1B2C3D`.', 'a1b2c3d', ''],
    ['plan a1b2c3d - Ship it!', 'a1b2c3d', 'Ship it!'],
    ['#1234567, fine\nby me\n\nBye', '1234567', 'fine\nby me\n\nBye'],
    ['\n\nKeep this:\n> not mine\n```\n>>> 1\n```', undefined, 'Keep this:\n```\n>>> 1\n```'],
    ['\na1b2c3d', 'a1b2c3d', ''],
    ['abcdefa go on', 'abcdefa', 'go on'],
    ['a1b2c3 go on', 'a1b2c3', 'go on'],
    ['a1b2c3d4', 'a1b2c3d4', ''],
    ['a1b2c3o', 'a1b2c3o', ''],
    ['defaced', 'defaced', ''],
    ['`defaced` go on', 'defaced', 'go on'],
    ['defaced page is urgent', undefined, 'defaced page is urgent'],
    ['added tests look fine', undefined, 'added tests look fine'],
    ['2 nits, no more', undefined, '2 nits, no more'],
    ['plan looks good', undefined, 'plan looks good'],
    ['👍', undefined, '👍'],
  ])('approve %j has id %j and note %j', (text, planId, note) => {
    expect(parse(`/claude approve ${text}`)).toEqual({ name: 'approve', planId, note });
  });

  test.each([
    ['/claude aprove', 'misspelled', 'approve'],
    ['/claude approved', 'misspelled', 'approve'],
    ['/claude approve?', 'misspelled', 'approve'],
    ['/claude approve a1b2c3d?', 'misspelled', 'approve'],
    ['/claude approve-all', 'misspelled', 'approve'],
    ['`/claude approve` does not work', 'mentioned', 'approve'],
    ['`/claude approve` or `/claude reject`', 'mentioned', 'approve'],
    ['`/claude approve`\n\nis what you type', 'mentioned', 'approve'],
    ['    /claude approve\n\nis what you type', 'mentioned', 'approve'],
    ['\r\n \t/claude approve\r\nis what you type', 'mentioned', 'approve'],
    ['> How?\n\n    /claude approve a1b2c3d\n\n> says the guide', 'mentioned', 'approve'],
    ['    /claude continue\n    /claude reject', 'mentioned', 'continue'],
    ['/claude disapprove', 'misspelled', 'reject'],
    ['/claude paln a thing', 'misspelled', 'plan'],
    ['/claude resume', 'misspelled', 'continue'],
    ['/claude fix the bug', 'unknown', undefined],
    ['Looks good\n\n/claude approve', 'not-first-line', 'approve'],
  ])('%j gets a hint', (body, problem, suggestion) => {
    expect({ ...parse(body), text: undefined }).toEqual({ name: 'hint', problem, suggestion });
  });

  test.each([
    ['/claude Why does this fail?\n\nIt passed before.', 'Why does this fail?\n\nIt passed before.'],
    ['/claude update the docs', 'update the docs'],
    ['/claude aprove', undefined],
  ])('the hint for %j offers the text %j', (body, text) => {
    expect(parse(body)?.text).toBe(text);
  });

  test('a question may run over lines', () => {
    expect(parse('/claude ask: why\nnot?')).toEqual({ name: 'ask', question: 'why\nnot?' });
  });

  test('takes any prefix literally', () => {
    expect(parseCommand('@Bot+ approve', '@bot+')).toEqual(APPROVE);
    expect(parseCommand('/claude approve', '/c.aude')).toBeUndefined();
  });

  test('a command counts only on the first line, whatever follows', () => {
    fc.assert(
      fc.property(fc.oneof(markdownSoup, fc.string({ unit: 'binary' })), (text) => {
        expect(parse(`   /claude approve\n\n${text}`)).toMatchObject({ name: 'approve' });
        expect(parse(`Hello ${text}\n/claude approve`)?.name ?? 'hint').toBe('hint');
        expect(parse(`/claude plan Do ${text}`)).toMatchObject({ name: 'plan' });
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  test.each(Object.entries(AWKWARD_TEXTS))('copes with %s', (_name, generate) => {
    expect(parse(`/claude approve so ${generate(65_000)}`)?.name).toBe('approve');
    expect(parse(generate(65_000))).toBeUndefined();
  });
});

test.each([
  ['revise', '> above\n\n/claude revise This\n> below', '> above'],
  ['plan', '/claude plan This\nOn 3 Aug, Ann wrote:\n> It fails', 'On 3 Aug, Ann wrote:\n> It fails'],
  ['continue', '/claude continue\n> below\n```\n> code\n```', '> below'],
  ['approve', '\n/claude approve One\n\nTwo', ''],
])('`%s` leaves out of %j the lines %j', (name, body, lines) => expect(linesLeftOut(body, name)).toBe(lines));
