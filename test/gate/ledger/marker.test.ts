import { splitMarker } from '../../../src/gate/ledger/marker.js';
import { commentRequest, writtenSince } from '../../../src/gate/commands/requests.js';

const MARKER = '<!-- plangate:x -->';

test.each([
  ['on the last line', `text\n\n${MARKER}`, 'text'],
  ['after a browser has saved it', `a\r\nb\r\n\r\n${MARKER}\r\n`, 'a\nb'],
  ['after an imitation', `<!-- plangate:y -->\n${MARKER}`, '<!-- plangate:y -->'],
])('a marker counts %s', (_, body, text) => expect(splitMarker(body)).toEqual({ text, marker: MARKER }));

test.each([`> ${MARKER}`, `see ${MARKER}`, `${MARKER}\nmore`, `${MARKER} more`, '<!-- other -->', ''])(
  '%j has no marker',
  (body) => expect(splitMarker(body)).toBeUndefined(),
);

describe('commands', () => {
  const comment = (id, body, isBot = false) => ({ id, body, author: { login: 'ann', isBot } });

  test("a comment of Plangate's is none, even under a person's name", () => {
    expect(commentRequest(comment(1, `/claude approve\n\n${MARKER}`), '/claude')).toBeUndefined();
  });

  test('are those by people, after the given comment', () => {
    const comments = [1, 2, 3].map((id) => comment(id, '/claude approve', id === 2));
    const written = writtenSince({ commentId: 1 }, [...comments, comment(4, 'hello')], []);
    expect(written.flatMap((each) => commentRequest(each, '/claude') ?? [])).toMatchObject([{ trigger: 'comment:3' }]);
  });
});
