import fs from 'node:fs';
import path from 'node:path';
import { toString } from 'mdast-util-to-string';
import { LIMITS } from '../../src/core/limits.js';
import { readPlan } from '../../src/plan/plan-text.js';
import { proposalOf } from '../support/samples.js';
import { REASONS } from '../../src/core/reasons.js';
import { nodesOf, PAGES, ROOT, tablesOf } from './pages.js';

/** A page's anchors, as GitHub makes them from its headings. */
function anchorsOf(page: string) {
  const headings = nodesOf(page).filter(({ type }) => type === 'heading');
  return headings.map((heading) =>
    toString(heading)
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function relativeLinks(page: string) {
  return nodesOf(page)
    .flatMap((node) => ('url' in node && !/^[a-z]+:/.test(node.url) ? [node.url.split('#')] : []))
    .map(([file, anchor]) => ({ file: file ? path.join(path.dirname(page), file) : page, anchor }));
}

test.each(PAGES)('the links of %s lead to files and headings that exist', (page) => {
  const broken = relativeLinks(page).filter(
    ({ file, anchor }) => !fs.existsSync(path.join(ROOT, file)) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test('the README links to every page', () => {
  const linked = relativeLinks('README.md').map(({ file }) => file);
  expect(PAGES.filter((page) => page !== 'README.md' && !linked.includes(page))).toEqual([]);
});

test('troubleshooting.md lists each reason code once, under its status', () => {
  const tables = Object.entries(tablesOf('docs/troubleshooting.md'));
  const listed = tables.flatMap(([status, rows]) => rows.map(([reason]) => `${status}: ${reason}`));
  const real = Object.entries(REASONS).flatMap(([status, reasons]) => reasons.map((reason) => `${status}: ${reason}`));
  expect(listed.sort()).toEqual(real.sort());
});

test('reference.md lists each status', () => {
  const listed = tablesOf('docs/reference.md').Statuses!.map(([status]) => status);
  expect(listed.sort()).toEqual(Object.keys(REASONS).sort());
});

test('limits.md gives the limits that the code has, in its order', () => {
  const listed = tablesOf('docs/limits.md').Sizes!.map(([, limit]) => Number(limit!.replace(/\D/g, '')));
  expect(listed).toEqual(Object.values(LIMITS));
});

test('the plan in commands.md can be approved, and pauses at its second step', () => {
  const sample = nodesOf('docs/commands.md').find((node) => node.type === 'code' && node.lang === 'markdown');
  const proposal = proposalOf(toString(sample));
  expect(proposal.kind).toBe('plan');
  // The smoke workflow tells a stated plan from prose by these words.
  const smoke = fs.readFileSync(path.join(ROOT, '.github/workflows/smoke.yml'), 'utf8');
  expect(proposal.text).toContain(/--fixed-strings '(.+?)'/.exec(smoke)![1]);
  expect(readPlan(proposal.text).steps.map(({ hardStop }) => hardStop)).toEqual([false, true, false]);
});
