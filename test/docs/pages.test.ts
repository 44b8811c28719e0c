import fs from 'node:fs';
import path from 'node:path';
import { toString } from 'mdast-util-to-string';
import { LIMITS } from '../../src/core/limits.js';
import { readPlan } from '../../src/plan/plan-text.js';
import { proposalOf } from '../support/samples.js';
import { REASONS } from '../../src/core/reasons.js';
import { nodesOf, PAGES, read, ROOT, tablesOf } from './pages.js';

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

test('limits.md gives the sizes that the code has', () => {
  const listed = tablesOf('docs/limits.md').Sizes!.map(([what, limit]) => [what, Number(limit!.replace(/\D/g, ''))]);
  expect(Object.fromEntries(listed)).toEqual({
    'prompt, plan-instructions': LIMITS.taskChars,
    'A task that a bare plan can reuse': LIMITS.rememberedTaskBytes,
    'A note or a reason': LIMITS.noteChars,
    'A plan': LIMITS.planChars,
    "A plan's steps": LIMITS.planSteps,
    'Review threads that a plan answers': LIMITS.threadsToAnswer,
    'A session': LIMITS.sessionBytes,
    'Unpushed work, packed': LIMITS.workBytes,
    'The same, where it is kept in git': LIMITS.workInGitBytes,
    'A file in a signed commit, outside Git LFS': LIMITS.signedFileBytes,
    "Comments read for the repository's spend": LIMITS.accountComments,
  });
});

test("the README's figures, which are in bold, are those of performance.md", () => {
  const rows = Object.values(tablesOf('docs/performance.md')).flat();
  const cell = (start: string, column: number) => rows.find(([measure]) => measure!.startsWith(start))![column]!;
  const section = /^## Figures$(.*?)^## /ms.exec(read('README.md'))![1]!;
  expect([...section.matchAll(/\*\*(.+?)\*\*/g)].map(([, figure]) => figure)).toEqual([
    cell('Plan run and execute run', 3),
    cell('Model calls', 3),
    cell('Counted REST requests', 1),
    cell('A plan run with no CLI installed', 3),
    cell('Cycle, beside git and the CLI by hand', 3),
    cell('Fetched', 3),
    cell('main', 3),
    cell('Requests', 1),
    cell('10 → 100 MB of transcript', 4).replace(/.* → /, ''),
  ]);
  // The only other numbers are the sizes that were measured.
  expect(section.replace(/\*\*.+?\*\*/g, '').match(/\d[\d,.]*/g)).toEqual(['6,000', '100']);
});

test('the guide shows every picture, each with a description', () => {
  const shown = nodesOf('docs/guide.md').flatMap((node) => (node.type === 'image' && node.alt ? [node.url] : []));
  const files = fs.readdirSync(path.join(ROOT, 'docs/pictures')).map((name) => `pictures/${name}`);
  expect(shown.sort()).toEqual(files.sort());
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
