import type { Nodes } from 'mdast';
import { jobSummary } from '../../src/render/job-summary.js';
import { emptyReport } from '../../src/core/report.js';
import { GALLERY } from '../support/gallery.js';
import { nodesOf } from '../support/markdown.js';
import { cost, execution, spendOf } from '../support/samples.js';

const exhibits = Object.entries(GALLERY).flatMap(([group, texts]) =>
  Object.entries(texts).map(([title, text]) => ({ group, name: `${group}: ${title}`, text })),
);

const namesWhere = (isWrong, groups = Object.keys(GALLERY)) =>
  exhibits.filter(({ group, text }) => groups.includes(group) && isWrong(text)).map(({ name }) => name);

const proseOf = (node: Nodes): string =>
  node.type === 'text' ? node.value : 'children' in node ? node.children.map(proseOf).join('') : '';

const unfolded = (text) => text.replace(/<details[^]*?<\/details>/g, '');

const occurrences = (text, part) => text.split(part).length - 1;

test.each(exhibits)('$name', ({ text }) => {
  expect(text).toMatchSnapshot();
});

describe('across the gallery', () => {
  test('no paragraph or cell has the two dollar signs that a formula needs', () => {
    const hasPair = (text) =>
      nodesOf(text).some((node) => /paragraph|tableCell/.test(node.type) && occurrences(proseOf(node), '$') > 1);
    expect(namesWhere(hasPair)).toEqual([]);
  });

  test('the comment of a run shows its cost on one line, as an estimate, and no table', () => {
    const costLines = (text) =>
      unfolded(text)
        .split('\n')
        .filter((line) => /\$\d/.test(line) && !/budget of/.test(line));
    const isWrong = (text) =>
      /^\| /m.test(unfolded(text)) ||
      costLines(text).some((line, index) => index > 0 || !line.startsWith('Estimated cost'));
    expect(namesWhere(isWrong, ['progress', 'plans', 'results', 'stops', 'answers'])).toEqual([]);
    expect(namesWhere((text) => costLines(text).length === 0, ['results'])).toEqual([]);
  });

  test("a result's warnings and notes come before Claude's summary, the folds and the cost", () => {
    const isLate = (text) => text.lastIndexOf('> [!') > text.search(/Claude's summary|<details|Estimated cost|$/);
    expect(namesWhere(isLate, ['results', 'stops'])).toEqual([]);
  });

  test('only a progress comment says that work is going on', () => {
    const final = Object.keys(GALLERY).filter((group) => group !== 'progress');
    expect(namesWhere((text) => /working|in progress/i.test(text), final)).toEqual([]);
  });

  test('a plan and held changes have no box to click, and no heading as large as the first', () => {
    const texts = [
      ...Object.values(GALLERY.plans),
      ...Object.values(GALLERY.results).filter((text) => text.includes('on hold')),
    ];
    const isWrong = (node) => typeof node.checked === 'boolean' || (node.depth <= 3 && node.position.start.offset > 0);
    expect(texts.filter((text) => nodesOf(text).some(isWrong))).toEqual([]);
  });

  test('every refusal and stop gives a command to type, ahead of any table or fold', () => {
    const advice = (text) => text.slice(text.indexOf('\n')).split(/\n\| |<details/)[0];
    expect(namesWhere((text) => !advice(text).includes('`/claude '), ['refusals', 'stops'])).toEqual([]);
  });
});

describe('the job summary', () => {
  test.each(['planned', 'executed'])(
    'of a run that %s shows the budget and the usage once, outside any fold',
    (name) => {
      expect(occurrences(unfolded(GALLERY.summaries[name]), 'Budget used')).toBe(1);
      expect(occurrences(unfolded(GALLERY.summaries[name]), 'tokens: ')).toBe(1);
    },
  );

  test.each([GALLERY.stops.budget, 'The pull request was closed.'])('explains an overshoot once (%#)', (text) => {
    const own = [execution(cost(10.21))];
    const report = emptyReport({ status: 'failed', reason: 'budget-reached' });
    expect(occurrences(unfolded(jobSummary({ report, text, own, spend: spendOf(own) })), 'over its budget')).toBe(1);
  });
});
