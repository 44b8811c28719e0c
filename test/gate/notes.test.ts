import { fatesOfNotes } from '../../src/gate/notes.js';
import { PLAN } from './samples.js';

const NOTE = { login: 'ann', note: 'Use SQLite' };
const said = (type, notesForClaude) => ({ type, by: 'ann', note: NOTE.note, notesForClaude });
const goOn = (notesForClaude) => ({ type: 'continue', by: 'bob', note: '', notesForClaude });
const cost = (usd) => ({ type: 'cost', phase: 'execute', cost: { usd } });
const WORK = { type: 'report' };
const QUORUM = { approvals: [NOTE, { login: 'bob', note: '' }] };

test.each([
  ['Claude reports', [said('approval', [NOTE]), WORK], {}, 'given'],
  ['Claude is stopped at work', [said('continue', [NOTE]), cost(0.1)], { stage: 'stopped' }, 'given'],
  [
    'the run stops before Claude',
    [said('continue', [NOTE]), cost(0)],
    { stage: 'stopped', answers: [NOTE] },
    'waiting',
  ],
  ['the next run gets there', [said('continue', [NOTE]), goOn([NOTE]), WORK], {}, 'given'],
  ['a run only pushes, and the next works', [said('continue', [NOTE]), goOn([]), WORK], {}, 'unused'],
  ['a quorum', [said('approval', []), WORK], QUORUM, 'withheld'],
  ['a release', [said('release', []), goOn([]), WORK], {}, 'release'],
  ['an older record of a quorum, run now', [said('approval'), goOn([]), WORK], QUORUM, 'withheld'],
  ['an older record of a run', [said('approval'), WORK, goOn([]), WORK], QUORUM, 'unknown'],
  ['an answer to the planner', [said('continue'), { type: 'plan' }, goOn([]), WORK], {}, undefined],
])('%s', (_, events, plan, fate) => {
  const history = events.map((event) => ({ ...event, planId: PLAN.id }));
  expect(fatesOfNotes(history, { ...PLAN, stage: 'done', ...plan })).toEqual(fate ? [{ ...NOTE, fate }] : []);
});
