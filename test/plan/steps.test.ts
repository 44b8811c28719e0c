import { nextStretch } from '../../src/plan/steps.js';

/** `w` is work, `!` a bare HARD STOP, and `W` work that ends in one. */
const stepsOf = (letters) => [...letters].map((letter) => ({ hasWork: letter !== '!', hardStop: letter !== 'w' }));

test.each([
  ['www', 0, false, [1, 3, true, false]],
  ['w!w!', 0, false, [1, 2, true, true]],
  ['w!ww', 2, false, [3, 4, true, false]],
  ['wWw', 0, false, [1, 2, true, true]],
  ['!w', 0, false, [1, 1, false, true]],
  ['ww!', 1, true, [2, 2, true, false]],
  ['ww!', 2, true, [3, 3, false, true]],
])('%s with %i done, step by step: %s', (letters, done, stepByStep, [first, last, hasWork, endsAtHardStop]) => {
  expect(nextStretch(stepsOf(letters), done, stepByStep)).toEqual({ first, last, hasWork, endsAtHardStop });
});

test('nothing follows the last step', () => expect(nextStretch(stepsOf('w!'), 2, false)).toBeUndefined());
