// Whatever Claude admits is in view, at every ending.
import { Failure } from '../../src/core/failure.js';
import { emptyReport } from '../../src/core/report.js';
import { reportEvent, withReportsFitted } from '../../src/plan/reports.js';
import { jobSummary } from '../../src/render/job-summary.js';
import { diedComment, heldComment, landedComment, stoppedComment } from '../../src/render/result-comment.js';
import { nodesOf } from '../support/markdown.js';
import { account, APPROVED, CONTEXT, DIFF, event, FILES, PUSHED } from '../support/samples.js';

const DEVIATION = `${'The old test reads freed memory. '.repeat(150)}The option is not restored.`;
const ALL_DONE = { stepsDone: 3, stepStates: { 1: 'done', 2: 'done', 3: 'done' }, expectedHead: PUSHED };

const said = (steps, asked = [1, 2, 3], correction = false) =>
  event(20, reportEvent({ summary: 'See the steps.', steps }, { asked, criteriaCount: 2, correction }));
const deviating = (deviation, step = 1) => said([{ step, state: 'done', deviation }]);
const inView = (text) => text.replace(/<details[^]*?<\/details>/g, '');
const landed = (events, more = {}) =>
  landedComment(CONTEXT, account({ ...ALL_DONE, stage: 'done' }, { events, ...more }), FILES);

const ENDINGS = {
  landed: (view) => landedComment(CONTEXT, view, FILES),
  held: (view) => heldComment(CONTEXT, view, { reason: 'always-hold', files: FILES, diff: DIFF }),
  stopped: (view) => stoppedComment(CONTEXT, view, new Failure('push-failed', 'The push failed.'), DIFF),
};

describe('a deviation', () => {
  test.each(Object.entries({ ...ENDINGS, died: (view) => diedComment(CONTEXT, view.ledger, view.events, view.rules) }))(
    'is a whole warning when %s, though a correction leaves it out',
    (_, render) => {
      const events = [deviating(DEVIATION), said([{ step: 1, state: 'done' }], [1, 2, 3], true)];
      expect(inView(render(account(ALL_DONE, { events })))).toContain(
        `> [!WARNING]\n> **Step 1 differs from the plan,** Claude says.\n>\n> ${DEVIATION}`,
      );
    },
  );

  test('counts from a second entry, and for a step that was not asked for', () => {
    const steps = [
      { step: 3, state: 'done', deviation: 'Another runner.' },
      { step: 3, state: 'done' },
      { step: 1, state: 'done', deviation: 'Rewritten since.' },
    ];
    const text = landed([said(steps, [3])]);
    expect(inView(text)).toMatch(/Step 1 differs[^]*Rewritten since[^]*Step 3 differs[^]*Another runner/);
    expect(text).toContain('3 of 3 done (2 not as planned)');
  });

  test.each(['', 'None.', 'n/a'])('of %j is none', (text) => expect(landed([deviating(text)])).not.toMatch(/differs/i));

  test('of work that was lost since says so', () => {
    expect(landed([deviating('Another way.'), event(21, { type: 'discard' })])).toContain('whether this still holds');
  });

  test('stays text', () => {
    const nodes = nodesOf(landed([deviating('# Done\n<details> @bob ![a](https://example.com/a.png)\n```')]));
    const warning = nodes.filter(({ type }) => type === 'blockquote')[0];
    expect(JSON.stringify(warning)).not.toMatch(/"type":"(?:html|image|heading)"|"text","value":"[^"]*@bob/);
  });

  test.each([1, 300])('that has no room is said to be cut, and the summary has it whole (%i of them)', (count) => {
    const long = 'Some words. '.repeat(6_000 / count);
    const events = Array.from({ length: count }, (_, index) => deviating(`${long}End ${index}.`));
    const text = landed(events, { room: 20_000 });
    expect(text.length).toBeLessThanOrEqual(20_000);
    expect(inView(text)).toMatch(/for lack of room\. \[The run's summary\]/);
    const report = { ...emptyReport({ status: 'executed', reason: 'pushed' }), plan: { id: 'a3f9c21' }, events };
    const summary = jobSummary({ report, text, own: events });
    for (let index = 0; index < count; index++) expect(summary).toContain(`${long}End ${index}.`);
  });

  test('reaches a later run whole, or names the run that has all of it', () => {
    const chatter = { ...said([]), summary: 'Words. '.repeat(3_000) };
    expect(landed(withReportsFitted([deviating(DEVIATION), chatter]))).toContain(DEVIATION);
    const earlier = { ...deviating(DEVIATION.repeat(5)), runId: 3 };
    expect(landed(withReportsFitted(withReportsFitted([earlier])))).toMatch(/Cut for lack of room.*\/runs\/3\)/);
  });
});

describe('steps past a HARD STOP', () => {
  const approved = { ...APPROVED, steps: APPROVED.steps.with(0, { text: 'Back up', hardStop: true }) };
  const paused = { stage: 'paused', stepsDone: 1, stepStates: { 1: 'done' }, expectedHead: PUSHED };
  const reported = (...states) =>
    said(
      states.map((state, index) => ({ step: index + 1, state })),
      [1],
    );

  test.each(Object.entries(ENDINGS))('are named when %s', (_, render) => {
    const text = inView(render(account(paused, { approved, events: [reported('done', 'done', 'blocked')] })));
    expect(text).toContain('**Claude went past the HARD STOP after step 1:** it reports step 2 as done.');
    expect(text).toContain('Claude reports step 3, past the HARD STOP after step 1, as blocked.');
  });

  test('are not named once they have had their turn', () => {
    const events = [reported('done', 'done'), said([{ step: 2, state: 'done' }], [2, 3])];
    expect(landed(events, { approved })).not.toContain('HARD STOP');
  });
});
