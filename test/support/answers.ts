// What the scripted model says, the good answers and the habits of a real Claude.
import type { StatedPlan, StatedReport } from '../../src/plan/answer-schema.js';
import { type ModelReply, stated } from '../../src/rehearsal/model-reply.js';
import type { ModelRequest } from '../../src/rehearsal/model.js';

const STOP = '**HARD STOP** ';

const CHANGELOG_PLAN = {
  title: 'Start a changelog',
  overview: 'The project has no changelog. It gets one with a first entry.',
  /** One that starts with `**HARD STOP** ` is one. */
  steps: ['Create `CHANGELOG.md`'],
  files: ['CHANGELOG.md'],
  criteria: ['`CHANGELOG.md` has one entry'],
  confidence: 92,
};

type Parts = Partial<typeof CHANGELOG_PLAN>;

/** A valid plan. By default it is the plan that `WRITE_CHANGELOG` carries out. */
export function statedPlan(parts: Parts = {}): StatedPlan {
  const { steps, files, ...rest } = { ...CHANGELOG_PLAN, ...parts };
  return {
    ...rest,
    steps: steps.map((step) => ({ text: step.replace(STOP, ''), hardStop: step.startsWith(STOP) })),
    files: files.map((path) => ({ path, change: 'create' })),
    risks: ['None known'],
  };
}

export const planOf = (parts?: Parts) => stated({ plan: statedPlan(parts) });
export const PLAN = planOf();

/** The same plan in prose, from a Claude that ignores the tool. */
export function planText(parts: Parts = {}) {
  const { title, overview, steps, files, criteria, confidence } = { ...CHANGELOG_PLAN, ...parts };
  return [
    `# ${title}`,
    `## Overview\n${overview}`,
    `## Steps\n${steps.map((step, index) => `- [ ] ${index + 1}. ${step}`).join('\n')}`,
    `## Files\n${files.map((file) => `- \`${file}\` (create)`).join('\n')}`,
    `## Acceptance criteria\n${criteria.map((criterion) => `- ${criterion}`).join('\n')}`,
    '## Risks\n- None known',
    `Confidence: ${confidence}`,
  ].join('\n\n');
}

/** Writes the plan file that the CLI's own instructions ask for. */
export const draftFile =
  (content: string) =>
  ({ raw }: ModelRequest): ModelReply => ({
    tool: 'Write',
    input: { file_path: /your plan at (\S+\.md)/.exec(raw)?.[1], content },
  });

/** Each step is `done`, `not-needed`, or what blocked it. */
export function reportOn(steps: Record<number, string>, more: Partial<StatedReport> = {}) {
  const entries = Object.entries(steps).map(([step, note]) =>
    note === 'done' || note === 'not-needed'
      ? { step: Number(step), state: note }
      : { step: Number(step), state: 'blocked' as const, note },
  );
  return stated({ report: { summary: 'See the steps.', steps: entries, ...more } });
}

/** The steps that the newest prompt asks for. */
export function stepsAsked({ raw }: Pick<ModelRequest, 'raw'>) {
  const [, list = '', whole = ''] =
    [...raw.matchAll(/<steps_\w{8}>(.*?)<\/steps_|Carry out the whole plan now: ([^.]*)\./g)].at(-1) ?? [];
  const last = Number(/\d+$/.exec(whole)?.[0] ?? 0);
  if (last > 0) return Array.from({ length: last }, (_, index) => index + 1);
  return [...list.matchAll(/\\n(\d+)\. /g)].map(([, number]) => Number(number));
}

/** Reports as done whatever was asked for. */
export const DONE = (request: ModelRequest) =>
  reportOn(Object.fromEntries(stepsAsked(request).map((step) => [step, 'done'])), {
    summary: 'Done.',
    criteria: [{ criterion: 1, met: true, evidence: 'I read it back.' }],
  });
