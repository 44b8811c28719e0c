import { parseInputs } from '../../src/inputs/inputs.js';

const parse = (value) => parseInputs((name) => (name === 'commit-trailers' ? value : '')).commitTrailers;
const SIGN_OFF = 'Signed-off-by: Lee, Ann <ann@example.com>';
const REFS = 'Refs: #12, https://example.com/a';

test.each([
  `${SIGN_OFF}\n${REFS}`,
  `\uFEFF${SIGN_OFF} \r\n\r\n  ${REFS}\r\n`,
  `# For the DCO\n- "${SIGN_OFF}"\n- ${REFS}`,
  `${SIGN_OFF.replace(': ', '\u00A0:\t')}\r${REFS.replace(': ', ':')}`,
])('%j is two trailers', (text) => {
  expect(parse(text)).toEqual([SIGN_OFF, REFS]);
});

test.each([
  ['Signed off by: Ann', 'does not start with a key'],
  [`${SIGN_OFF}\n---`, '`---` does not start with a key'],
  ['https://example.com', 'does not start with a key'],
  ['Signed-off-by:', 'has no value'],
  ['approved-by: eve', 'Plangate writes itself'],
  [`${SIGN_OFF} ${REFS}`, 'holds more than one'],
  [`${REFS}\\n${SIGN_OFF}`, 'holds more than one'],
  [`Refs: ${'a'.repeat(4_000)}`, 'is longer than'],
])('a line that is no trailer is refused with the fix (%#)', (text, problem) => {
  expect(() => parse(text)).toThrow(/`commit-trailers`.*Use one git trailer on each line, such as `Signed-off-by: /);
  expect(() => parse(text)).toThrow(problem);
});
